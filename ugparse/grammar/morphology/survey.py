"""What a paradigm's forms are made of, found without spelling any of them. It also finds rows that do not fit."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Mapping

from ugparse.errors import suggestion
from ugparse.grammar.morphology.paradigms import LEMMA, STEM, Morph, Paradigm, ParadigmRow


class ParadigmError(Exception):
    """Rows that do not fit together. The argument says how."""


class Survey:
    """A survey of the paradigm `first`, overridden by a lemma's `own` rows. Raises `ParadigmError`.

    Every form is one of the `roots` with at most `depth` of the `prefixes` and `suffixes` added, under one of the
    lists of spelling `rules`. Given a survey of the `regular` paradigm, it finds only what `own` adds to that one.
    """

    def __init__(
        self,
        first: Paradigm,
        own: Mapping[str, ParadigmRow],
        paradigm: Callable[[int], Paradigm],
        regular: Survey | None = None,
    ) -> None:
        self.roots: set[Morph] = set()
        self.prefixes: set[Morph] = set()
        self.suffixes: set[str] = set()
        self.rules = {first.rules}
        self.features: set[int] = set()
        self.used: set[str] = set()  # the rows that something refers to
        self.bases: set[str] = set()  # the rows whose spelling is the base of some word
        self._rows = ChainMap({name: row.over(first.rows.get(name)) for name, row in own.items()}, first.rows)
        self._first = first
        self._paradigm = paradigm
        self._depths: dict[tuple[str, bool], int | None] = {}
        self._later_depths: dict[int, int] = dict(regular._later_depths) if regular else {}
        if regular:
            self.rules |= regular.rules
        depths, further = [0], 0
        self.has_forms: bool = bool(regular and regular.has_forms)
        for name in own if regular else self._rows:
            row = self._rows[name]
            if " " in name:
                further += self._override(name)
            elif not row.is_stem:
                self.has_forms = True
                depths.append(self._row(name, True) + self._onward(row))
            elif regular:
                depths.append(self._row(name, name in regular.bases))
        self.depth: int = max(depths) + further
        if regular and (further or not regular.used.isdisjoint(own)):  # regular affixes may be added to these
            self.depth += regular.depth

    def check(self, name: str) -> None:
        """Make sure that `$name` can be spelled."""
        self._morph(Morph(name, True), False)

    def _morph(self, morph: Morph, is_base: bool) -> int:
        """The number of affixes in `morph`. If it `is_base` of a word, its own root and affixes are noted."""
        is_row = morph.is_row and morph.text in self._rows
        if is_base and (morph.changes or not is_row):
            self.roots.add(morph)
        if is_row:
            self.used.add(morph.text)
            depth = self._row(morph.text, is_base and not morph.changes)
            return 0 if morph.changes else depth
        if morph.is_row:
            self.used.add(morph.text)
            self.bases.update([morph.text] * (is_base and not morph.changes))
            if morph.text not in (LEMMA, STEM):
                hint = suggestion(morph.text, [*self._rows, LEMMA, STEM]) or f"; add one: | ${morph.text}: ..."
                raise ParadigmError(f"there is no row for ${morph.text}{hint}")
        return 0

    def _row(self, name: str, is_base: bool) -> int:
        key = (name, is_base)
        if key not in self._depths:
            self._depths[key] = None
            self.bases.update([name] * is_base)
            row = self._rows[name]
            self._depths[key] = self._spellings(name, row, is_base, lambda base: self._morph(base, is_base))
        depth = self._depths[key]
        if depth is None:
            raise ParadigmError(f"the row '{name}' is built on itself")
        return depth

    def _spellings(self, name: str, row: ParadigmRow, is_base: bool, base_depth: Callable[[Morph], int]) -> int:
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

    def _onward(self, row: ParadigmRow) -> int:
        """The number of affixes that can follow `row`."""
        self.features.update(row.features)
        for number in row.then or ():
            if number not in self._later_depths:
                later = self._paradigm(number)
                self.rules.add(later.rules_after(self._first))
                forms = [(name, each) for name, each in later.rows.items() if not each.is_stem]
                depths = [self._later(later, (name,), each) + self._onward(each) for name, each in forms]
                self._later_depths[number] = max(depths)
        return sum([self._later_depths[number] for number in row.then or ()])

    def _later(self, later: Paradigm, names: tuple[str, ...], row: ParadigmRow) -> int:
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
        later, row = self._first, self._rows.get(first)
        pending: tuple[int, ...] = ()
        for count, name in enumerate(names, 1):
            pending = (*(row.then or ()), *pending) if row else ()
            if not pending or name not in self._paradigm(pending[0]).rows:
                hint = suggestion(name, self._paradigm(pending[0]).rows) if pending else ""
                raise ParadigmError(f"there is no form '{path}'{hint}")
            later, pending = self._paradigm(pending[0]), pending[1:]
            override = self._rows.get(" ".join([first, *names[:count]]))
            row = later.rows[name] if override is None else override.over(later.rows[name])
        assert row is not None
        return self._later(later, (names[-1],), row) + self._onward(row)
