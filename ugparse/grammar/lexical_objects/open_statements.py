"""`shape`, `guess` and `tag` statements, made ready for `morphology/open_words.py`."""

from __future__ import annotations

from typing import Final

from ugparse.errors import Place, Problem
from ugparse.features.values import TOP, Value
from ugparse.grammar.draft import Draft
from ugparse.grammar.lexical_objects.builder import EntryBuilder, Features, Pattern
from ugparse.grammar.lexical_objects.objects import LoStatement
from ugparse.grammar.lexical_objects.prototypes import VARIABLE, with_atoms
from ugparse.grammar.lexical_objects.tables import MorphologyTables
from ugparse.grammar.lexical_objects.trees import Atoms
from ugparse.grammar.morphology.open_words import TagRule, WordShape
from ugparse.grammar.morphology.spelling import regex

OPEN_KEYWORDS: Final = ("shape", "guess", "tag")


def add_shape(
    statement: LoStatement, features: Features, builder: EntryBuilder, tables: MorphologyTables, draft: Draft
) -> None:
    """Add a `shape` or a `guess`. An entry is built for it now, so that its mistakes are found now."""
    source, is_guess = statement.details.regex, statement.keyword == "guess"
    groups = map(str, range(1, regex(source, "").groups + 1))
    pattern = _checked(statement, features, ["word", "lemma", *["stem"] * is_guess, *groups])
    example = statement.name or f"/{source}/"
    values = dict.fromkeys(pattern.variables, example)
    draft.samples += [each.entry for each in builder.build(pattern, values, statement.place())]
    shape = WordShape(source, statement.name, tables.number(features), *_where(statement, draft))
    tables.parts["guesses" if is_guess else "shapes"].append(shape)


def add_tag(statement: LoStatement, features: Features, tables: MorphologyTables, draft: Draft) -> None:
    """A weak value in a `tag` statement is what a new entry gets, but an entry need not have it to agree."""
    category = draft.definitions.feature_names["cat"]
    if any(feature == category for feature, _ in _checked(statement, features, ["word", "lemma"]).uses):
        raise statement.error("a tag's category cannot be a variable")

    def fixed(feature: str, atoms: Atoms) -> Atoms:
        return atoms._replace(weak=False)

    def tested(feature: str, atoms: Atoms) -> Atoms | Value:
        is_ignored = atoms.weak or any(name.startswith(VARIABLE) for name in atoms.names)
        return TOP if is_ignored and feature != category else fixed(feature, atoms)

    rule = TagRule(
        statement.details.words,
        tables.number(features._replace(form=with_atoms(features.form, fixed))),
        tables.number(Features(with_atoms(features.form, tested))),
        any(category in tree.arcs for tree in features.form.trees()),
        *_where(statement, draft),
    )
    tables.parts["tags"].append(rule)


def check_listed(tables: MorphologyTables, draft: Draft) -> None:
    """Report the rows of UniMorph tables to which no `tag` statement gives a category."""
    giving = [set(rule.tags) for rule in tables.parts["tags"] if rule.gives_category]
    firsts: dict[str, Place] = {}
    for _, file, line, analyses in [each for rows in draft.morphology.get("listed", {}).values() for each in rows]:
        for tags in analyses:
            firsts.setdefault(tags, Place(draft.files[file], line))
    for tags, place in firsts.items():
        present = set(tags.split(";"))
        if not any(present >= {tag for tag in needed if not tag.startswith("lemma=")} for needed in giving):
            message = f"no 'tag' statement gives a category to {tags}, so such forms are left out"
            draft.problems.warn(Problem(place, message, kind="tags without a category"))


def _checked(statement: LoStatement, features: Features, allowed: list[str]) -> Pattern:
    pattern = Pattern(features)
    for name in [variable.removeprefix(VARIABLE) for variable in pattern.variables]:
        if name not in allowed:
            known = ", ".join([f"${each}" for each in allowed])
            raise statement.error(f"there is no ${name} in this {statement.keyword}, which has {known}")
    return pattern


def _where(statement: LoStatement, draft: Draft) -> tuple[int, int]:
    place = statement.place()
    return draft.files.index(place.file), place.line
