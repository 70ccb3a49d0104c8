"""`option library`: a lexicon that others extend keeps its names to itself where they have chosen the same.

So it can gain classes and domains without breaking a lexicon that was written beside an earlier version of it.
"""

from __future__ import annotations

from ugparse.grammar.lexical_objects.hierarchy import CLASS_KEYWORDS
from ugparse.grammar.lexical_objects.objects import List, LoStatement, Text, references


def library_files(statements: list[LoStatement]) -> list[Text]:
    return [each.text for each in statements if (each.keyword, each.name) == ("option", "library")]


def giving_way(statements: list[LoStatement]) -> list[LoStatement]:
    """`statements`, with a library's class renamed, and its domain widened, where another file has one of that name."""
    libraries = library_files(statements)
    others = [each for each in statements if each.text not in libraries]
    if not libraries or not others:
        return statements
    inside = [each for each in statements if each.text in libraries]
    taken = {_class_name(each) for each in others} & {_class_name(each) for each in inside} - {""}
    domains = {each.name: each for each in others if each.keyword == "domain"}
    result = []
    for statement in statements:
        if statement.keyword == "domain" and statement.text in libraries and statement.name in domains:
            own, other = statement.body, domains[statement.name].body
            assert isinstance(own, List) and isinstance(other, List)
            other.members = other.members + own.members if other.members and own.members else []
        else:
            result.append(_renamed(statement, taken) if taken and statement.text in libraries else statement)
    return result


def _class_name(statement: LoStatement) -> str:
    return statement.name if statement.keyword in CLASS_KEYWORDS else statement.details.class_name


def _renamed(statement: LoStatement, taken: set[str]) -> LoStatement:
    details = statement.details
    written = [statement.body, *details.then]
    written += [item for row in details.rows for item in (row.features, *row.then) if item is not None]
    for reference in [each for item in written for each in references(item) if each.name in taken]:
        reference.name += " of the library"
    if _class_name(statement) not in taken:
        return statement
    name = f"{_class_name(statement)} of the library"
    return (
        statement._replace(details=details._replace(class_name=name))
        if details.class_name
        else statement._replace(name=name)
    )
