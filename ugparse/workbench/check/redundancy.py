"""What is written twice, and what is never used."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping

from ugparse.errors import Place, Problem
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.draft import Draft
from ugparse.grammar.rules import Constraints, Entry, Rule
from ugparse.grammar.steps import LogicalConstraint, PriorityUnion, Step
from ugparse.workbench.wording import formula_text


def duplicates(draft: Draft) -> Iterator[Problem]:
    """NLTK's readers have already dropped theirs, which that notation counts once."""
    firsts: dict[Hashable, Entry | Rule] = {}
    for entry in draft.entries:
        first = firsts.setdefault((entry.word, entry.category, entry.description), entry)
        if first is not entry:
            yield _repeat(f"this entry for '{entry.word}'", entry.place, first.place, "duplicate entry")
    for rule in draft.rules if draft.notation == "patr" else []:
        steps = tuple(map(_step_content, rule.steps))
        first = firsts.setdefault((rule.text, _content(rule.constraints), steps), rule)
        if first is not rule:
            yield _repeat(f"this rule {rule.text}", rule.place, first.place, "duplicate rule")


def duplicate_lemmas(grammar: Grammar) -> Iterator[Problem]:
    firsts: dict[Hashable, Place] = {}
    for lemma in grammar.analyser.lemmas if grammar.analyser else ():
        key = (lemma.name, lemma.features, tuple(lemma.atoms), lemma.paradigm, repr(lemma.rows))
        if key in firsts:
            yield _repeat(f"this lemma '{lemma.name}'", lemma.place, firsts[key], "duplicate entry")
        firsts.setdefault(key, lemma.place)


def _content(constraints: Constraints) -> Hashable:
    return frozenset(constraints.equations), tuple(tuple(map(_content, each)) for each in constraints.disjunctions)


def _step_content(step: Step) -> Hashable:
    if isinstance(step, LogicalConstraint):
        return step.path, formula_text(step.formula)
    return (step.target, step.source, step.value) if isinstance(step, PriorityUnion) else step


def _repeat(name: str, place: Place, first: Place, kind: str) -> Problem:
    where = f"on line {first.line}" if first.file == place.file else f"at {first.file}:{first.line}"
    return Problem(place, f"{name} repeats the one {where}, which doubles its parses", kind=kind)


def unused(draft: Draft, classes: Mapping[str, Place]) -> Iterator[Problem]:
    """Without a lexicon nothing is known to be unused: words may come with their own analyses."""
    definitions = draft.definitions
    defined = {
        "template": {name: each.place for name, each in definitions.templates.items()},
        "lexical rule": {name: each.place for name, each in definitions.lexical_rules.items()},
        "class": classes,
    }
    phrases = {rule.category for rule in draft.rules}
    for what, places in defined.items() if draft.entries else ():
        for name, place in places.items():
            if name not in definitions.used:
                hint = "; one named for a category applies to its words, not to its rules" * (name in phrases)
                yield Problem(place, f"the {what} '{name}' is never used{hint}", kind="unused template")
