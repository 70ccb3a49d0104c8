"""The meaning of PATR's feature notation: equations, bracketed structures, templates and formulas."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Token

from ugparse.errors import InputError, suggestion
from ugparse.features.dag import Path, node, path_equation, path_value, ref
from ugparse.features.description import Description
from ugparse.features.values import TOP, Term, Value, atom, default
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import Constraints
from ugparse.grammar.steps import Condition
from ugparse.readers.patr.damage import unmask
from ugparse.readers.syntax import Syntax
from ugparse.readers.text import SourceText

_TERMINALS = {
    "NAME": "a name",
    "SYMBOL": "a symbol",
    "CONSTRAINT_NAME": "the name of a constraint",
    "PATH": "a path such as <NP agr>",
    "RULE_NAME": "a rule name in braces",
    "_OPEN_DISJUNCTION": "'{'",
}


@cache
def _syntax() -> Syntax:
    starts = ["rule", "template", "word", "lexical_rule", "constraint", "parameter", "features"]
    return Syntax("patr/patr", starts, _TERMINALS)


class FeatureReader:
    """Reads the features of one statement, whose text stands at `offset` in `source`.

    With `as_pcpatr`, what PC-PATR would skip is skipped with a warning.
    """

    def __init__(self, draft: Draft, source: SourceText, offset: int, as_pcpatr: bool = False) -> None:
        self.as_pcpatr = as_pcpatr
        self.draft = draft
        self.source = source
        self.offset = offset
        self._tags: dict[str, Path] = {}

    def parse(self, start: str, text: str) -> Any:
        return _syntax().parse(start, text, self.source, self.offset, self.draft.limits)

    def error(self, token: Token, message: str) -> InputError:
        return InputError(self.source.problem(self.offset + (token.start_pos or 0), message))

    def warn(self, token: Token, message: str, kind: str) -> None:
        self.draft.problems.warn(self.source.problem(self.offset + (token.start_pos or 0), message, kind))

    def path(self, token: Token) -> Path:
        path = tuple(unmask(token[1:-1]).split())
        if not path:
            raise self.error(token, "a path needs at least one name between < and >")
        if len(path) > self.draft.limits.max_nesting:
            raise self.error(token, str(self.draft.limits.exceeded("max_nesting")))
        return path

    def atom(self, token: Token) -> Value:
        if token.endswith(",") and len(token) > 1:
            message = f"the comma is part of the atom '{token}'; in PATR, only spaces separate features and values"
            self.warn(token, message, "comma in an atom")
        name = unmask(token)
        return default(name[1:]) if name.startswith("!") and len(name) > 1 else atom(name)

    def parts(self, items: Any) -> list[str | Description]:
        """The items of an entry. Bare names are left for the entry to resolve."""
        return [str(item) if isinstance(item, Token) else self.described(item) for item in items.children]

    def described(self, item: Any) -> Description:
        return self.item(item).describe(self.draft.dags) or Description(disjunctions=((),))

    def item(self, item: Any) -> Constraints:
        if isinstance(item, Token):
            return self._template(item, ())
        if item.data == "equation":
            return self.value(self.path(item.children[0]), item.children[1])
        if item.data == "structure":
            return self.value((), item)
        groups: list[list[Any]] = [[]]  # with slashes, an alternative may be several items
        for member in item.children:
            if member == "/":
                groups.append([])
            elif self.as_pcpatr and isinstance(member, Token):
                message = f"among alternatives PC-PATR takes '{member}' for an atom, so it is skipped; write [{member}]"
                self.warn(member, message, "damaged equation")
            else:
                groups[-1].append(member)
        if len(groups) == 1:
            groups = [[member] for member in groups[0]]
        groups = [group for group in groups if group or not self.as_pcpatr] or [[]]
        return Constraints([], [[Constraints.all_of([self.item(each) for each in group]) for group in groups]])

    def value(self, path: Path, value: Any) -> Constraints:
        """The constraints that put `value` at `path`."""
        if value is None:
            return Constraints([path_value(path, TOP)], [])
        if isinstance(value, Token):
            if value.type == "PATH":
                return self._equate(path, self.path(value))
            return Constraints([path_value(path, self.atom(value))], [])
        if value.data == "value_choice":
            for slash in [each for each in value.children if each == "/" and self.as_pcpatr]:
                self.warn(slash, "PC-PATR takes this '/' for one more value; leave it out", "damaged equation")
            members = [each for each in value.children if each != "/" or self.as_pcpatr]
            return Constraints([], [[self.value(path, each) for each in members]])
        if value.data == "tagged":
            tag, content = value.children
            if self.as_pcpatr and content is None and tag not in self._tags:
                self.warn(
                    tag, f"PC-PATR takes '{tag}' for an atom; write an equation to share a value", "tag as an atom"
                )
                return Constraints([path_value(path, atom(str(tag)))], [])
            link = self._equate(path, self._tags.setdefault(str(tag), path))
            return link if content is None else Constraints.all_of([link, self.value(path, content)])
        parts = [
            self._template(member, path)
            if not label and isinstance(member, Token)
            else self.value(path + label, member)
            for label, member in self._members(value)
        ]
        return Constraints.all_of(parts) if parts else Constraints([path_value(path, TOP)], [])

    def _members(self, structure: Any) -> Iterator[tuple[Path, Any]]:
        """What stands in brackets: each value (None if it is left out) with its label, and the rest with none."""
        for member in structure.children:
            if not _is_arc(member):
                yield (), member
            while _is_arc(member):
                label, member = member.children
                if _is_arc(member):
                    message = f"'{label}' gets no value, as '{member.children[0]}' starts the next feature"
                    self.warn(label, f"{message}; an atom cannot have a colon in it", "label without a value")
                yield (str(label),), None if _is_arc(member) else member

    def _equate(self, left: Path, right: Path) -> Constraints:
        equation = path_equation(left, right)
        if equation is None:
            # A cycle always fails. So does an atom at both paths, and that still names the daughter.
            return Constraints([path_value(path, atom("(cycle)")) for path in (left, right)], [])
        return Constraints([equation], [])

    def _template(self, name: Token, path: Path) -> Constraints:
        definitions = self.draft.definitions
        description = definitions.template(str(name))
        if description is None:
            hint = suggestion(name, definitions.templates)
            self.warn(name, f"the template '{name}' is not defined before this point{hint}", "undefined template")
            return Constraints([], [])
        return Constraints.of(description.under(path) if path else description)

    def formula(self, tree: Any, named: dict[str, Condition], depth: int = 0) -> Condition:
        if depth > self.draft.limits.max_nesting:
            raise self.draft.limits.exceeded("max_nesting")
        if isinstance(tree, Token):
            if tree not in named:
                raise self.error(tree, f"the constraint '{tree}' is not defined{suggestion(tree, named)}")
            self.draft.definitions.used.add(str(tree))
            if depth + named[tree].depth > self.draft.limits.max_nesting:
                raise self.draft.limits.exceeded("max_nesting")
            if named[tree].size > self.draft.limits.max_structure_size:
                raise self.draft.limits.exceeded("max_structure_size")
            return named[tree]
        if tree.data == "structure":
            return _conjunction([Condition("", [], pattern) for pattern in self._patterns(tree)])
        if tree.data == "negated":
            return Condition("~", [self.formula(tree.children[0], named, depth + 1)])
        left, operator, right = tree.children
        return Condition(str(operator), [self.formula(each, named, depth + 1) for each in (left, right)])

    def _patterns(self, tree: Any) -> list[Term]:
        """What a value in a logical constraint asks for. There are several patterns if it repeats a label."""
        if tree is None:
            return [TOP]
        if isinstance(tree, Token) and tree.type != "PATH":
            return [ref(int(tree[1])) if re.fullmatch(r"\^[1-9]", tree) else atom(tree.removeprefix("!"))]
        if isinstance(tree, Token) or tree.data != "structure":
            first = tree if isinstance(tree, Token) else next(tree.scan_values(lambda each: each is not None))
            message = "in a logical constraint a value is an atom, ^1 to ^9, or [...]"
            if not self.as_pcpatr or isinstance(tree, Token) or tree.data != "value_choice":
                raise self.error(first, message)
            if len(tree.children) == 1:
                return self._patterns(tree.children[0])
            self.warn(first, f"{message}, so this feature is skipped", "damaged equation")
            return []
        values: dict[str, list[Term]] = {}
        for label, member in self._members(tree):
            if not label and isinstance(member, Token):
                for feature, value in self._template_arcs(member).items():
                    values.setdefault(feature, []).append(value)
            elif (patterns := self._patterns(member)) and label:
                values.setdefault(label[0], []).extend(patterns)
        rounds = range(max(map(len, values.values()), default=0))
        return [node({key: each[n] for key, each in values.items() if n < len(each)}) for n in rounds] or [TOP]

    def _template_arcs(self, name: Token) -> dict[str, Term]:
        described = self._template(name, ()).describe(self.draft.dags)
        if described is None or described.disjunctions or described.definite.shared:
            raise self.error(name, "a template in a logical constraint can have no disjunction or sharing")
        dag = described.definite
        return {feature: dag.at((feature,)) or TOP for feature in dag.features()}


def _is_arc(member: Any) -> bool:
    return getattr(member, "data", "") == "arc"


def _conjunction(formulas: list[Condition]) -> Condition:
    half = len(formulas) // 2
    return Condition("&", [_conjunction(formulas[:half]), _conjunction(formulas[half:])]) if half else formulas[0]
