"""The combiner: what edges carry, interned, and the result of combining any two, memoised.

Nothing here depends on a position, so it all carries over from one sentence to the next.
"""

from __future__ import annotations

from typing import Final

from ugparse.errors import Place
from ugparse.features.dag import EMPTY, Dag, Structure, path_equation
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, END, MOTHER, NO_DAUGHTERS, START, Constraints, Daughter, Entry, Rule
from ugparse.grammar.steps import Filled
from ugparse.parsing.automaton import Automaton, Move, State
from ugparse.parsing.quick_check import QuickCheck
from ugparse.parsing.transitions import Transitions
from ugparse.unifiers.protocol import Unifier

# The category of a rule that is not the grammar's own: it takes a whole sentence's start symbol, and
# applies the checks that belong to the root.
SENTENCE: Final = "(sentence)"
_NOTHING: Final[list[Label]] = []


class Label:
    """What an edge carries. Equal labels are one object, so equal edges pack into one."""

    __slots__ = ("number", "structure")

    def __init__(self, number: int, structure: Structure) -> None:
        self.number = number
        self.structure = structure


class Constituent(Label):
    """The label of a passive edge. `has` is its side of the quick check."""

    __slots__ = ("category", "has")

    def __init__(self, number: int, structure: Structure, category: str, has: int) -> None:
        super().__init__(number, structure)
        self.category = category
        self.has = has


class Item(Label):
    """The label of an active edge: a dotted rule, with what its daughters so far have imposed."""

    __slots__ = ("state", "needs")

    def __init__(self, number: int, structure: Structure, state: State, needs: list[Need]) -> None:
        super().__init__(number, structure)
        self.state = state
        self.needs = needs


class Need:
    """A daughter that an item can take next, and what came of each constituent that was tried."""

    __slots__ = ("structure", "move", "excludes", "results")

    def __init__(self, structure: Structure, move: Move, excludes: int) -> None:
        self.structure = structure
        self.move = move
        self.excludes = excludes
        self.results: dict[int, list[Label]] = {}


class Combiner:
    def __init__(self, grammar: Grammar, unifier: Unifier, filters: bool) -> None:
        self.grammar = grammar
        self.unifier = unifier
        self.work = unifier.work
        self.filters = filters
        self.transitions = Transitions(unifier, grammar.category_feature)
        self.quick_check = QuickCheck(grammar.quick_check if filters else [])
        self.size = 0  # how much is remembered
        self._items: dict[tuple[State, Structure], Item] = {}
        self._constituents: dict[tuple[str, Structure], Constituent] = {}
        self._words: dict[Entry, Constituent | None] = {}
        self._automata: dict[Rule, Automaton] = {}
        self._first_needs: dict[str, list[Need]] = {}
        self.sentence_need = self._initial_needs(_sentence_rule(grammar), grammar.start)[0]

    def combine(self, need: Need, constituent: Constituent) -> list[Label]:
        """The labels that result from filling `need`: none, one, or one for each category of an `X` mother."""
        found = need.results.get(constituent.number)
        if found is not None:
            self.work.memoised += 1
            return found
        self.work.unified += 1
        self.work.tick()
        found = need.results[constituent.number] = self._advance(need.structure, need.move, constituent.structure)
        self.size += 1
        return found

    def _advance(self, active: Structure, move: Move, passive: Structure) -> list[Label]:
        result = self.transitions.advance(active, move, passive)
        if result is None:
            return _NOTHING
        if move.target is not None:
            return [self._item(move.target, result)]
        return [self._constituent(name, part) for name, part in self.transitions.by_category(result, move)]

    def word(self, entry: Entry) -> Constituent | None:
        """The label for a lexical entry; None if its description has no solution."""
        if entry not in self._words:
            description = entry.description
            plain = description.definite == EMPTY and not description.disjunctions
            structure = EMPTY if plain else self.unifier.structure_for(description.under((MOTHER,)))
            self._words[entry] = None if structure is None else self._constituent(entry.category, structure)
            self.size += 1
        return self._words[entry]

    def first_needs(self, category: str) -> list[Need]:
        """The rules that a constituent of `category` can start: the grammar's large side, set up once."""
        found = self._first_needs.get(category)
        if found is None:
            rules = self.grammar.rules_starting_with(category)
            found = [need for rule in rules for need in self._initial_needs(rule, category)]
            if category != ANY:
                found += self.first_needs(ANY)
            self._first_needs[category] = found
        return found

    def without_daughters(self) -> list[tuple[Move, Label]]:
        """What the rules that need no daughters give."""
        found: list[tuple[Move, Label]] = []
        for rule in self.grammar.rules_starting_with(NO_DAUGHTERS):
            automaton = self._automaton(rule)
            if automaton.base is not None:
                move = Move(automaton.state(START), END, True)
                labels = self._advance(automaton.base, move, EMPTY)
                found += [(move, label) for label in labels] * rule.after(START).count(END)
        return found

    def rule_excludes(self, move: Move) -> int:
        """What the rule alone rules out for the daughter of `move`, whatever the other daughters are."""
        if move.excludes < 0:
            move.excludes = self.quick_check.excludes(move.source.automaton.base or EMPTY, move.slot)
        return move.excludes

    def _automaton(self, rule: Rule) -> Automaton:
        found = self._automata.get(rule)
        if found is None:
            number = self.grammar.category_number(rule.category)
            found = self._automata[rule] = Automaton(rule, self.unifier.dags, self.grammar.category_feature, number)
        return found

    def _initial_needs(self, rule: Rule, category: str) -> list[Need]:
        automaton = self._automaton(rule)
        base = automaton.base
        if base is None:
            return []
        moves = [move for move in automaton.state(START).moves() if move.category == category]
        return [Need(base, move, self.rule_excludes(move)) for move in moves]

    def _item(self, state: State, structure: Structure) -> Item:
        found = self._items.get((state, structure))
        if found is None:
            definite = self._admit(structure)
            needs = [Need(structure, move, self.quick_check.excludes(definite, move.slot)) for move in state.moves()]
            found = self._items[state, structure] = Item(self.size, structure, state, needs)
        return found

    def _constituent(self, category: str, structure: Structure) -> Constituent:
        found = self._constituents.get((category, structure))
        if found is None:
            has = self.quick_check.has(self._admit(structure), MOTHER)
            found = self._constituents[category, structure] = Constituent(self.size, structure, category, has)
        return found

    def _admit(self, structure: Structure) -> Dag:
        """Count a new structure, check it against the limits, and return its definite part."""
        self.size += 1
        if isinstance(structure, Dag):
            definite = structure
        else:
            definite = self.unifier.definite(structure)
            held = self.unifier.size(structure)
            self.work.alternatives_held += held
            self.work.check_alternatives(held)
            self.size += held
        self.work.check_size(definite)
        return definite


def _sentence_rule(grammar: Grammar) -> Rule:
    slot = "root"
    equations = [path_equation((MOTHER,), (slot,)) or EMPTY, grammar.start_features.under((slot,))]
    return Rule(
        SENTENCE,
        [Daughter(slot, grammar.start)],
        None,
        Constraints(equations, []),
        [Filled((MOTHER,))] if grammar.has_incomplete else [],
        Place(grammar.files[0]),
        f"{SENTENCE} -> {grammar.start}",
    )
