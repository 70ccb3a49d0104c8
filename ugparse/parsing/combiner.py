"""The combiner: what edges carry, interned, and the result of combining any two, memoised.

Nothing here depends on a position, so it all carries over from one sentence to the next.
"""

from __future__ import annotations

from typing import Final

from ugparse.errors import Place
from ugparse.features.dag import EMPTY, Dag, Structure, path_equation
from ugparse.features.description import Description
from ugparse.features.sealing import renamed_apart
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import ANY, END, MOTHER, NO_DAUGHTERS, START, Constraints, Daughter, Entry, Rule
from ugparse.grammar.steps import Filled
from ugparse.parsing.automaton import Automaton, Move, State
from ugparse.parsing.labels import ANY_VARIANT, Constituent, Item, Label, Need
from ugparse.parsing.pending import rechecks
from ugparse.parsing.quick_check import QuickCheck
from ugparse.parsing.transitions import Transitions
from ugparse.unifiers.protocol import Unifier

# The category of a rule that is not the grammar's own: it takes a whole sentence's start symbol, and
# applies the checks that belong to the root.
SENTENCE: Final = "(sentence)"
_NOTHING: Final[list[Label]] = []


class Combiner:
    """The fundamental rule on labels: an item's `Need` and a `Constituent` give the labels of the new edges.

        S -> . NP VP  with  NP[num: sg]   gives   S -> NP . VP[num: sg]

    `Transitions` does the unification, and `SmallAgainstLarge` decides how the backend is given its operands.
    """

    def __init__(self, grammar: Grammar, unifier: Unifier, filters: bool) -> None:
        self.grammar = grammar
        self.unifier = unifier
        self.work = unifier.work
        self.filters = filters
        self.transitions = Transitions(unifier, grammar.category_feature)
        self.quick_check = QuickCheck(grammar.quick_check if filters else [])
        self.has_rechecks = False  # whether a rule used so far has a constraint to check on the finished tree
        self.size = 0  # how much is remembered
        self.skipped: frozenset[str] = frozenset()  # the categories that are not to be built
        self._items: dict[tuple[State, Structure, int], Item] = {}
        self._constituents: dict[tuple[str, Structure], Constituent] = {}
        self._apart: dict[tuple[Structure, str], Structure] = {}
        self._words: dict[Entry, Constituent | None] = {}
        self._automata: dict[Rule, Automaton] = {}
        self._rule_needs: dict[Move, Need] = {}
        self.sentence_need = self.initial_needs(_sentence_rule(grammar), grammar.start)[0]

    def combine(self, need: Need, constituent: Constituent, refuted: int = 0) -> list[Label]:
        """The labels that result from filling `need`: none, one, or one for each category of an `X` mother.

        The variants of the rule in `refuted` are known to lead nowhere, and may be left out.
        """
        key = constituent.number | refuted << 32 if refuted else constituent.number
        found = need.results.get(key)
        if found is not None:
            self.work.memoised += 1
            return found
        self.work.tick()
        found = need.results[key] = self._combine(need, constituent, refuted)
        self.size += 1
        if not found:
            need.excludes |= self._due_excludes(need.move)
        return found

    def _due_excludes(self, move: Move) -> int:
        """What the constraints that come due with `move` rule out. It is worked out once the move has failed."""
        if not move.has_failed:
            move.has_failed = True
            effect = move.effect()
            if not effect.is_idle and effect.due is not None:
                move.due_excludes = self._excluded_by(effect.due, move.source.automaton.base or EMPTY, move.slot)
        return move.due_excludes

    def _excluded_by(self, description: Description, base: Dag, slot: str) -> int:
        """A disjunction rules out what each of its disjuncts does."""
        dag = self.unifier.dags.unify(base, description.definite)
        if dag is None:
            return -1
        found = self.quick_check.excludes(dag, slot)
        for disjunction in description.disjunctions:
            common = -1
            for disjunct in disjunction:
                common &= self._excluded_by(disjunct, dag, slot)
            found |= common
        return found

    def _combine(self, need: Need, constituent: Constituent, refuted: int) -> list[Label]:
        return self._advance(need.structure, need.move, constituent.structure, constituent.is_sealed, need.variants)

    def _advance(self, active: Structure, move: Move, passive: Structure, sealed: bool, variants: int) -> list[Label]:
        self.work.unified += 1
        if sealed and move.target is not None:  # the last daughter's seals differ from the others' as they are
            passive = self._renamed_apart(passive, move.slot)
        result = self.transitions.advance(active, move, passive)
        if result is None:
            return _NOTHING
        if move.target is not None:
            return [self.item(move.target, result, variants)]
        return [self.constituent(name, part) for name, part in self.transitions.by_category(result, move)]

    def _renamed_apart(self, structure: Structure, slot: str) -> Structure:
        found = self._apart.get((structure, slot))
        if found is None:
            renamed = self.unifier.description_of(structure).map(lambda dag: renamed_apart(dag, f"{slot}:"))
            found = self._apart[structure, slot] = self.unifier.structure_for(renamed) or EMPTY
        return found

    def word(self, entry: Entry) -> Constituent | None:
        """The label for a lexical entry; None if its description has no solution."""
        if entry not in self._words:
            description = entry.description
            plain = description.definite == EMPTY and not description.disjunctions
            self._words[entry] = self.described(entry.category, description if plain else description.under((MOTHER,)))
            self.size += 1
        return self._words[entry]

    def described(self, category: str, description: Description) -> Constituent | None:
        """The label for `description`, which has its features under `MOTHER`."""
        structure = self.unifier.structure_for(description)
        return None if structure is None else self.constituent(category, structure)

    def description_of(self, label: Label) -> Description:
        return self.unifier.description_of(label.structure)

    def first_rules(self, category: str) -> list[tuple[Rule, str]]:
        """The rules that a constituent of `category` can start, each with the category that it asks for."""
        wanted = [category] if category == ANY else [category, ANY]
        return [(rule, each) for each in wanted for rule in self.grammar.rules_starting_with(each, self.skipped)]

    def first_needs(self, category: str) -> list[Need]:
        return [need for rule, wanted in self.first_rules(category) for need in self.initial_needs(rule, wanted)]

    def without_daughters(self) -> list[tuple[Move, Label]]:
        """What the rules that need no daughters give."""
        found: list[tuple[Move, Label]] = []
        for rule in self.grammar.rules_starting_with(NO_DAUGHTERS):
            automaton = self._automaton(rule)
            if automaton.base is not None:
                move = Move(automaton.state(START), END, True)
                labels = self._advance(automaton.base, move, EMPTY, False, ANY_VARIANT)
                found += [(move, label) for label in labels] * rule.after(START).count(END)
        return found

    def rule_excludes(self, move: Move) -> int:
        """What the rule alone rules out for the daughter of `move`, whatever the other daughters are."""
        if move.excludes < 0:
            move.excludes = self.quick_check.excludes(move.source.automaton.base or EMPTY, move.slot)
        return move.excludes

    def variants_for(self, move: Move, constituent: Constituent) -> int:
        """The variants of the rule that pass the quick check with `constituent` as the daughter of `move`."""
        return ANY_VARIANT

    def _automaton(self, rule: Rule) -> Automaton:
        found = self._automata.get(rule)
        if found is None:
            found = self._automata[rule] = self._new_automaton(rule)
            self.has_rechecks = self.has_rechecks or len(rechecks(rule, rule.category)) > 0
        return found

    def _new_automaton(self, rule: Rule) -> Automaton:
        number = self.grammar.category_number(rule.category)
        return Automaton(rule, self.unifier.dags, self.grammar.category_feature, number)

    def initial_needs(self, rule: Rule, category: str) -> list[Need]:
        automaton = self._automaton(rule)
        if automaton.base is None:
            return []
        return [self.rule_need(move) for move in automaton.state(START).moves() if move.category == category]

    def rule_need(self, move: Move) -> Need:
        """The need for the first daughter of a rule, which `move` finds."""
        found = self._rule_needs.get(move)
        if found is None:
            found = self._rule_needs[move] = self._new_rule_need(move)
        return found

    def _new_rule_need(self, move: Move) -> Need:
        return Need(move.source.automaton.base or EMPTY, move, self.rule_excludes(move))

    def item(self, state: State, structure: Structure, variants: int) -> Item:
        found = self._items.get((state, structure, variants))
        if found is None:
            found = self._items[state, structure, variants] = self._new_item(state, structure, variants)
        return found

    def _new_item(self, state: State, structure: Structure, variants: int) -> Item:
        definite = self._admit(structure)
        needs = [
            Need(structure, move, self.quick_check.excludes(definite, move.slot) | move.due_excludes, variants)
            for move in state.moves()
        ]
        return Item(self.size, structure, state, needs, variants)

    def constituent(self, category: str, structure: Structure) -> Constituent:
        found = self._constituents.get((category, structure))
        if found is None:
            found = self._constituents[category, structure] = self._new_constituent(category, structure)
        return found

    def _new_constituent(self, category: str, structure: Structure) -> Constituent:
        has = self.quick_check.has(self._admit(structure), MOTHER)
        return Constituent(self.size, structure, category, has)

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
