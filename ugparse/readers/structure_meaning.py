"""What a written structure means, as a description.

A tag or a name can link any two places, inside different disjunctions too, and a description cannot. So the
structure goes under the root feature `BODY`, and each tag and name gets a root feature beside it, through
which the link is made. To drop those features afterwards is the very step that drops a daughter.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.dag import Path, Ref, nest, node, path_value
from ugparse.features.description import Description, Disjunction
from ugparse.features.notation import NO_FEATURE, Bracketed, Expression, OneOf, Tagged, Written, walk
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term, atom
from ugparse.grammar.rules import MOTHER

BODY: Final = MOTHER
_CHOSEN: Final = atom("chosen")
_NOT_CHOSEN: Final = atom("not chosen")

_Placed = tuple[Path, Expression]


def meaning(dags: DagUnifier, written: Written) -> Description | None:
    """The description of `written` under `BODY`, or None if its definite part is contradictory or cyclic."""
    whole = _Conjunction(_Text(dags, written), frozenset(), 0).describe([((BODY,), written.body)])
    if whole is None:
        return None
    failed = [tuple(Description(path_value((f"@{name}",), _NOT_CHOSEN)) for name in each) for each in written.failed]
    return Description(whole.definite, (*whole.disjunctions, *failed))


class _Text:
    """What all the conjunctions of one text have in common."""

    def __init__(self, dags: DagUnifier, written: Written) -> None:
        self.dags = dags
        self.valuation = written.valuation
        self.disjunct_count = 0
        # A tag's value is read wherever the tag stands, and all those copies must make the same choices.
        copied = [each for value in written.valuation.values() for each in walk(value) if isinstance(each, OneOf)]
        self._numbers = {one_of: number for number, one_of in enumerate(copied)}

    def names(self, one_of: OneOf) -> list[str]:
        number = self._numbers.get(one_of)
        return [
            name or ("" if number is None else f"{number}.{position}")
            for position, (name, _) in enumerate(one_of.alternatives)
        ]


class _Conjunction:
    """The whole text, or one alternative. The tags in `entered` have had their values read further out."""

    def __init__(self, text: _Text, entered: frozenset[str], depth: int) -> None:
        if depth > text.dags.work.limits.max_nesting:
            raise text.dags.work.limits.exceeded("max_nesting")
        self.text = text
        self.entered = set(entered)
        self.depth = depth
        self.space = text.dags.workspace()
        self.cells: dict[str, Ref] = {}
        self.tag_values: list[tuple[Ref, Path, Expression]] = []
        # Disjunctions with the same names are one choice: for each alternative, what it says in each place.
        self.choices: dict[frozenset[str] | OneOf, list[tuple[str, list[_Placed]]]] = {}

    def describe(self, values: list[_Placed]) -> Description | None:
        root = self.space.box(TOP, 0)
        for path, value in values:
            term = self._term(path, value)
            if term is not None and not self._add(root, nest(path, term)):
                return None
        for cell, path, value in self.tag_values:  # which grows meanwhile
            if not self._add(cell, self._term(path, value) or TOP):
                return None
        if self.cells:
            self._add(root, node({f"#{tag}": cell for tag, cell in self.cells.items()}))
        definite = self.space.extract(root)
        if definite is None:
            return None
        return Description(definite, tuple(self._disjunction(each) for each in self.choices.values()))

    def _add(self, cell: Ref, term: Term) -> bool:
        self.space.work.tick()
        return self.space.merge(cell, 0, term, 0, True) is not None

    def _term(self, path: Path, value: Expression) -> Term | None:
        """The definite part of `value`, which stands at `path`; None if that does not even make the path."""
        if len(path) > self.space.work.limits.max_structure_depth:
            raise self.space.work.limits.exceeded("max_structure_depth")
        if isinstance(value, OneOf):
            self._add_choice(path, value)
            return None
        if isinstance(value, Tagged):
            return self._cell(path, value)
        if not isinstance(value, Bracketed):
            return None if value is NO_FEATURE else value
        terms = {feature: self._term((*path, feature), child) for feature, child in value.arcs}
        for one_of in value.disjunctions:
            self._add_choice(path, one_of)
        arcs = {feature: term for feature, term in terms.items() if term is not None}
        return node(arcs) if arcs else TOP

    def _cell(self, path: Path, tagged: Tagged) -> Ref:
        if tagged.tag not in self.cells:
            self.cells[tagged.tag] = self.space.box(TOP, 0)
        cell = self.cells[tagged.tag]
        self.tag_values.append((cell, path, tagged.value))
        if tagged.tag in self.text.valuation and tagged.tag not in self.entered:
            self.entered.add(tagged.tag)
            self.tag_values.append((cell, path, self.text.valuation[tagged.tag]))
        return cell

    def _add_choice(self, path: Path, one_of: OneOf) -> None:
        names = self.text.names(one_of)
        key = frozenset(names) if all(names) else one_of
        alternatives = self.choices.setdefault(key, [(name, []) for name in names])
        named = dict(alternatives)
        for position, (name, (_, value)) in enumerate(zip(names, one_of.alternatives, strict=True)):
            (named[name] if name else alternatives[position][1]).append((path, value))

    def _disjunction(self, alternatives: list[tuple[str, list[_Placed]]]) -> Disjunction:
        """Precisely one name of a disjunction is chosen."""
        self.text.disjunct_count += len(alternatives)
        self.space.work.check_alternatives(self.text.disjunct_count)
        names = [name for name, _ in alternatives if name]
        entered = frozenset(self.entered)
        disjuncts = []
        for chosen, values in alternatives:
            switches = Bracketed([(f"@{name}", _CHOSEN if name == chosen else _NOT_CHOSEN) for name in names])
            disjuncts.append(_Conjunction(self.text, entered, self.depth + 1).describe([((), switches), *values]))
        return tuple(each for each in disjuncts if each is not None)
