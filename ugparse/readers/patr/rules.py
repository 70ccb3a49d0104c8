"""The meaning of a PATR `Rule` statement."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from lark import Token

from ugparse.errors import InputError, suggestion
from ugparse.features.dag import EMPTY, Dag, Path, path_value
from ugparse.features.locations import footprint, overlaps
from ugparse.features.unification import DagUnifier
from ugparse.features.values import Value, atom, atom_set
from ugparse.features.work import Work
from ugparse.grammar.definitions import default_names, replace_defaults
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import ANY, END, MOTHER, Constraints, Daughter, Rule, is_word_category
from ugparse.grammar.steps import Condition, LogicalConstraint, PriorityUnion, Step
from ugparse.readers.patr.features import FeatureReader


def category_of(symbol: str) -> str:
    """`NP_2` is an NP, and `X` is anything."""
    name = symbol.partition("_")[0] or symbol
    return ANY if name == "X" else name


class _Span(NamedTuple):
    """Part of a right-hand side: where it can start and end, and in how many ways it can be empty."""

    first: list[int]
    last: list[int]
    empties: int
    text: str


class _RightHandSide:
    """Glushkov's construction: the graph of which daughter can follow which.

    As in PC-PATR, `((A) (B))` can be left out in two ways, so a daughter may follow another twice.
    """

    def __init__(self, choice: Any, work: Work) -> None:
        self._work = work
        self.symbols: list[Token] = []
        self._follow: list[list[int]] = []
        whole = self._span(choice)
        self.text = whole.text
        for position in whole.last:
            self._follow[position].append(END)
        self.follow = [whole.first + self._repeat([END], whole.empties), *self._follow]

    def _span(self, tree: Any) -> _Span:
        if isinstance(tree, Token):
            self.symbols.append(tree)
            self._follow.append([])
            return _Span([len(self.symbols) - 1], [len(self.symbols) - 1], 0, str(tree))
        parts = [self._span(child) for child in tree.children]
        if tree.data == "optional":
            return parts[0]._replace(empties=parts[0].empties + 1, text=f"({parts[0].text})")
        if tree.data == "choice":
            return _Span(
                [position for part in parts for position in part.first],
                [position for part in parts for position in part.last],
                sum(part.empties for part in parts),
                " / ".join(part.text for part in parts),
            )
        span = _Span([], [], 1, "")
        for child, part in zip(tree.children, parts, strict=True):
            for position in span.last:
                self._follow[position] += part.first
                self._work.check_alternatives(len(self._follow[position]))
            grouped = not isinstance(child, Token) and child.data == "choice"
            span = _Span(
                span.first + self._repeat(part.first, span.empties),
                self._repeat(span.last, part.empties) + part.last,
                span.empties * part.empties,
                f"{span.text} {{{part.text}}}".lstrip() if grouped else f"{span.text} {part.text}".lstrip(),
            )
        return span

    def _repeat(self, positions: list[int], times: int) -> list[int]:
        self._work.check_alternatives(max(len(positions), 1) * times)
        return positions * times

    def repeated(self, mother: str) -> set[int]:
        """The positions whose symbol is the mother's, or can already have been used."""
        earlier: list[set[str]] = [{mother} for _ in self.symbols]
        for position, symbol in enumerate(self.symbols):
            for successor in self._follow[position]:
                if successor != END:
                    earlier[successor] |= earlier[position] | {str(symbol)}
        return {position for position, symbol in enumerate(self.symbols) if symbol in earlier[position]}


class RuleReader(FeatureReader):
    """Reads one rule. Its paths start with a symbol of the rule, which stands for a slot."""

    def __init__(self, statement: FeatureReader, named: dict[str, Condition]) -> None:
        super().__init__(statement.draft, statement.source, statement.offset, statement.as_pcpatr)
        self._named = named
        self._slots: dict[str, str] = {}
        self._repeated: set[str] = set()

    def read(self, text: str, start: int) -> Rule:
        name, mother, choice, items = self._parse(text)
        right = _RightHandSide(choice, self.draft.dags.work)
        for symbol in right.symbols:
            if symbol == "|" or is_word_category(symbol):
                message = f"{symbol} is read as a category: PATR writes alternatives with /, and words in a lexicon"
                self.warn(symbol, message, "NLTK notation")
        repeated = right.repeated(str(mother))
        self._repeated = {str(right.symbols[position]) for position in repeated}
        self._slots = {str(symbol): str(symbol) for symbol in right.symbols} | {str(mother): MOTHER}
        daughters = [
            Daughter(f"{symbol}({position})" if position in repeated else str(symbol), category_of(symbol))
            for position, symbol in enumerate(right.symbols)
        ]
        parts = [self._constraints(item) for item in items.children if item.data in ("equation", "disjunction")]
        steps = [
            step
            for kind in ("priority_union", "logical_constraint")
            for step in [self._step(item) for item in items.children if item.data == kind]
            if step is not None
        ]
        return Rule(
            category_of(mother),
            daughters,
            right.follow,
            Constraints.all_of(parts),
            steps,
            self.source.place(start),
            f"{mother} -> {right.text}".rstrip(),
            # FLEx finds a rule by searching the grammar for its name, so there the spacing must stay.
            "" if not name else name[1:-1] if self.as_pcpatr else " ".join(name[1:-1].split()),
        )

    def _parse(self, text: str) -> Any:
        try:
            return self.parse("rule", text).children
        except InputError as error:
            (problem,) = error.problems
            if problem.place.line > self.source.place(self.offset).line and re.match(r"\s*\S+\s*->", problem.excerpt):
                problem = problem._replace(message=f"{problem.message}; each rule starts with the word Rule")
            raise InputError(problem) from None

    def path(self, token: Token) -> Path:
        symbol, *features = super().path(token)
        return (self._slots[symbol], *features)

    def value(self, path: Path, value: Any) -> Constraints:
        if self.as_pcpatr and getattr(value, "data", "") == "value_choice" and len(value.children) > 1:
            message = "in a rule PC-PATR skips a choice of values; write { <path> = a / <path> = b }"
            self.warn(next(value.scan_values(bool), Token("", "")), message, "damaged equation")
            return super().value(path, None)
        return super().value(path, value)

    def _template(self, name: Token, path: Path) -> Constraints:
        found = super()._template(name, path)
        if self.as_pcpatr and found.disjunctions:
            self.warn(name, f"in a rule PC-PATR skips '{name}', as it has alternatives", "damaged equation")
            return Constraints([], [])
        return found

    def _in_rule(self, item: Any) -> bool:
        """Whether every path of `item` starts with a symbol of the rule. Warns where one does not."""
        tokens = item.children[:1] if item.data == "logical_constraint" else item.scan_values(bool)
        for token in [each for each in tokens if each.type == "PATH"]:
            symbol = super().path(token)[0]
            if symbol not in self._slots:
                message = f"'{symbol}' is not in this rule, so the equation is ignored"
                self.warn(token, message + suggestion(symbol, self._slots), "symbol not in the rule")
                return False
            if symbol in self._repeated:
                message = f"'{symbol}' is in this rule twice, and this means the first; write {symbol}_1 for the other"
                self.warn(token, message, "repeated symbol")
        return True

    def _constraints(self, item: Any) -> Constraints:
        if item.data == "equation":
            return self.item(item) if self._in_rule(item) else Constraints([], [])
        parts = [self._constraints(child) for child in item.children]
        return Constraints([], [parts]) if item.data == "disjunction" else Constraints.all_of(parts)

    def _step(self, item: Any) -> Step | None:
        if not self._in_rule(item):
            return None
        path, argument = self.path(item.children[0]), item.children[1]
        if item.data == "logical_constraint":
            return LogicalConstraint(path, self.formula(argument, self._named))
        if argument.type == "PATH":
            return PriorityUnion(path, self.path(argument), None)
        return PriorityUnion(path, (), atom(argument.removeprefix("!") or "!"))


def _weak(name: str) -> Value:
    """What `!name` means in a rule, where no lexicon makes it a fixed value."""
    return atom_set([name], weak=True) or atom(name)


def finish_rule(draft: Draft, rule: Rule) -> None:
    """Give the mother its category, whose feature a later `Parameter` may name, and merge the equations."""

    def weakened(constraints: Constraints) -> Constraints:
        return Constraints(
            [replace_defaults(draft.dags, dag, _weak) for dag in constraints.equations],
            [[weakened(disjunct) for disjunct in each] for each in constraints.disjunctions],
        )

    if rule.category != ANY:
        feature = draft.definitions.feature_names["cat"]
        rule.constraints.equations.insert(0, path_value((MOTHER, feature), atom(rule.category)))
    constraints = _rival_defaults_together(draft.dags, rule.constraints)
    rule.constraints = weakened(constraints.merged(draft.dags, rule.optional_slots()))


def _rival_defaults_together(dags: DagUnifier, constraints: Constraints) -> Constraints:
    """Multiply out the disjunctions through which two different defaults can meet, and no others.

    Such defaults cancel, which they can do only if they are unified before they become weak values:
    `<S g> = !x { <S g> = !y / ... }` becomes `{ <S g> = !x <S g> = !y / <S g> = !x ... }`.
    """
    if not constraints.disjunctions or len({name for dag in constraints.dags() for name in default_names(dag)}) < 2:
        return constraints
    plain = [dag for dag in constraints.equations if not default_names(dag)]
    parts = [Constraints([dag], []) for dag in constraints.equations if default_names(dag)]
    parts += [Constraints([], [each]) for each in constraints.disjunctions]
    base, links = dags.unify_all(plain) or EMPTY, [dag for dag in plain if dag.shared]
    kept = [Constraints(plain, [])]
    for group in overlaps([footprint(base, part.dags()) for part in parts]).groups():
        whole = Constraints.all_of([parts[number] for number in group])
        if whole.disjunctions and len({name for dag in whole.dags() for name in default_names(dag)}) > 1:
            whole = Constraints([], [[Constraints(links + each, []) for each in _choices(whole, dags.work)]])
        kept.append(whole)
    return Constraints.all_of(kept)


def _choices(constraints: Constraints, work: Work) -> list[list[Dag]]:
    """The equations that hold, for each way to choose a disjunct in every disjunction."""
    found = [constraints.equations]
    for disjunction in constraints.disjunctions:
        chosen = [each for disjunct in disjunction for each in _choices(disjunct, work)]
        work.check_alternatives(len(found) * len(chosen))
        found = [before + each for before in found for each in chosen]
    return found
