"""Every check on a grammar, as one list of findings."""

from __future__ import annotations

from ugparse.errors import Place, Problem
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.compiler import compile_draft
from ugparse.grammar.rules import ANY
from ugparse.limits import Limits, room_to_work
from ugparse.parsing.automaton import Automaton
from ugparse.readers.files import read_draft
from ugparse.readers.options import ReadOptions
from ugparse.readers.text import decode
from ugparse.workbench.check.applicability import Applicability
from ugparse.workbench.check.categories import Categories
from ugparse.workbench.check.cycles import unary_cycles
from ugparse.workbench.check.redundancy import duplicate_lemmas, duplicates, unused
from ugparse.workbench.check.typos import Typos
from ugparse.workbench.lookup import Lexicons

_UTTERANCE = "Utterance"  # by convention, the start symbol for running text


def check(
    files: list[tuple[str, bytes]], options: ReadOptions, limits: Limits, other_starts: tuple[str, ...] = ()
) -> tuple[Grammar, list[Problem]]:
    """The grammar, and what is doubtful in it in the order of its files. Raises `InputError` if it does not load."""
    draft = read_draft(files, options, limits)
    sources = [decode(name, data, options.encoding, lambda problem: None) for name, data in files]
    classes = {name: each.place() for name, each in Lexicons(files, options, limits).classes().items()}
    with room_to_work(limits):
        grammar = Grammar(compile_draft(draft), draft.files)
        for other in other_starts:
            grammar.starting_at(other)  # refuses a category that the grammar lacks
        repeated = [*duplicates(draft), *duplicate_lemmas(grammar)]
        draft.entries += grammar.built_samples()  # they stand for all that lemmas, shapes, guesses and tags give
        feature = grammar.category_feature
        suspects = [rule for rule in draft.rules if rule.category == ANY or rule.steps]
        relabelling = [rule for rule in suspects if Automaton(rule, draft.dags, feature).relabels]
        found = [
            *draft.problems.warnings,
            *Categories(draft, grammar.start, relabelling, [_UTTERANCE, *other_starts]).problems(),
            *Applicability(draft, relabelling).problems(),
            *unary_cycles(grammar, limits),
            *Typos(draft, sources).problems(),
            *repeated,
            *unused(draft, classes),
        ]
    lines = {
        Problem(Place(each.place.file, each.place.line), each.message, kind=each.kind or "reading") for each in found
    }
    return grammar, sorted(lines, key=lambda each: (draft.files.index(each.place.file), each.place.line, each.message))
