"""What a paradigm's forms are made of, found without spelling any of them. Lemmas that are alike share the result."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ugparse.errors import suggestion
from ugparse.grammar.morphology.paradigms import LEMMA, STEM, Morph, Paradigm, Row
from ugparse.grammar.morphology.spelling import SpellingRule


class ParadigmError(Exception):
    """Rows that do not fit together. The argument says how."""


class Survey:
    """A survey of the paradigm `first`, overridden by a lemma's `own` rows. Raises `ParadigmError`.

    Every form is one of the `roots` with at most `depth` of the `prefixes` and `suffixes` added, under the
    spelling `rules`. An own row that is plain text has an empty text here, and is among the `irregular`.
    """

    def __init__(self, first: Paradigm, own: Mapping[str, Row], paradigm: Callable[[int], Paradigm]) -> None:
        self.roots: set[Morph] = set()
        self.irregular: set[str] = set()
        self.prefixes: set[Morph] = set()
        self.suffixes: set[str] = set()
        self.rules = {first.rules}
        self.features: set[int] = set()
        self.used: set[str] = set()  # the rows that another is built on
        self.rows = {**first.rows, **{name: row.over(first.rows.get(name)) for name, row in own.items()}}
        self._own = own
        self._first = first
        self._paradigm = paradigm
        self._depths: dict[tuple[str, bool], int | None] = {}
        self._later_depths: dict[int, int] = {}
        forms = {name: row for name, row in self.rows.items() if not row.is_stem and " " not in name}
        self.has_forms = bool(forms)
        self.is_sampled = False  # whether entries have been built for a lemma like this
        self.depth = max([self._row(name, True) + self._onward(row) for name, row in forms.items()], default=0)
        self.depth += sum([self._override(name) for name in self.rows if " " in name])
        self.has_spaces = any(" " in suffix for suffix in self.suffixes)

    def check(self, name: str) -> None:
        """Make sure that `$name` can be spelled."""
        self._morph(Morph(name, True), False)

    def _morph(self, morph: Morph, is_base: bool) -> int:
        """The number of affixes in `morph`. If it `is_base` of a word, its own root and affixes are noted."""
        is_root = bool(morph.changes) or not morph.is_row or morph.text not in self.rows
        if is_root and is_base:
            self.roots.add(morph)
        if morph.is_row and morph.text in self.rows:
            self.used.add(morph.text)
            depth = self._row(morph.text, is_base and not is_root)
            return 0 if is_root else depth
        if morph.is_row and morph.text not in (LEMMA, STEM):
            hint = suggestion(morph.text, [*self.rows, LEMMA, STEM]) or f"; add one: | ${morph.text}: ..."
            raise ParadigmError(f"there is no row for ${morph.text}{hint}")
        return 0

    def _row(self, name: str, is_base: bool) -> int:
        key = (name, is_base)
        if key not in self._depths:
            self._depths[key] = None
            if is_base and name in self._own:
                self.irregular.add(name)
            self._depths[key] = self._spellings(name, self.rows[name], is_base, lambda base: self._morph(base, is_base))
        depth = self._depths[key]
        if depth is None:
            raise ParadigmError(f"the row '{name}' is built on itself")
        return depth

    def _spellings(self, name: str, row: Row, is_base: bool, base_depth: Callable[[Morph], int]) -> int:
        if row.spellings is None:
            raise ParadigmError(f"the row '{name}' has no spelling, and overrides none that has")
        depths = [0]
        for prefixes, base, suffixes in row.spellings:
            for morph in prefixes:
                self._morph(morph, False)
            if is_base:
                self.prefixes.update(prefixes)
                self.suffixes.update(suffixes)
            depths.append(len(prefixes) + base_depth(base) + len(suffixes))
        return max(depths)

    def _onward(self, row: Row) -> int:
        """The number of affixes that can follow `row`."""
        self.features.update(row.features)
        for number in row.then or ():
            if number not in self._later_depths:
                later = self._paradigm(number)
                self.rules.add(self._rules_for(later))
                rows = [(name, row) for name, row in later.rows.items() if not row.is_stem]
                self._later_depths[number] = max(
                    [self._later(later, (name,), row) + self._onward(row) for name, row in rows]
                )
        return sum([self._later_depths[number] for number in row.then or ()])

    def _rules_for(self, later: Paradigm) -> tuple[SpellingRule, ...]:
        return (*self._first.rules, *[each for each in later.rules if each not in self._first.rules])

    def _later(self, later: Paradigm, names: tuple[str, ...], row: Row) -> int:
        """The number of affixes in a row of a paradigm that follows. `names` led to it, and end with its own."""

        def is_local(morph: Morph) -> bool:
            return morph.is_row and (morph.text in later.rows or morph.text == STEM)

        def base_depth(base: Morph) -> int:
            if not is_local(base):
                return self._morph(base, True)
            if base.text in names:
                raise ParadigmError(f"the row '{base.text}' is built on itself")
            return self._later(later, (*names, base.text), later.rows[base.text]) if base.text in later.rows else 0

        if " " in names[-1]:
            raise ParadigmError(f"the row '{names[-1]}' belongs with the lemma, not in a paradigm that follows 'then'")
        for prefixes, base, _ in row.spellings or ():
            if any(map(is_local, prefixes)) or (base.changes and is_local(base)):
                problem = "can only add affixes to the form so far, not change it or use it as a prefix"
                raise ParadigmError(f"the row '{names[-1]}' follows 'then', so it {problem}")
        return self._spellings(names[-1], row, True, base_depth)

    def _override(self, path: str) -> int:
        """Find the row that a name such as `comparative bare` overrides."""
        first, *names = path.split(" ")
        later, row = self._first._replace(rows=self.rows), self.rows.get(first)
        pending: tuple[int, ...] = ()
        for count, name in enumerate(names, 1):
            pending = (*(row.then or ()), *pending) if row else ()
            if not pending or name not in self._paradigm(pending[0]).rows:
                hint = suggestion(name, self._paradigm(pending[0]).rows) if pending else ""
                raise ParadigmError(f"there is no form '{path}'{hint}")
            later, pending = self._paradigm(pending[0]), pending[1:]
            override = self.rows.get(" ".join([first, *names[:count]]))
            row = later.rows[name] if override is None else override.over(later.rows[name])
        assert row is not None
        if path in self._own:
            self.irregular.add(path)
        return self._later(later, (names[-1],), row) + self._onward(row)
