"""The parts of an explanation as single sentences, and the few lines with which `parse` and `shell` end a failure."""

from __future__ import annotations

from ugparse.grammar.rules import Entry, is_word_category
from ugparse.parsing.parser import Parser
from ugparse.parsing.result import NO_PARSE, UNKNOWN_WORD, Result
from ugparse.workbench.explain.diagnosis import Explanation, explain
from ugparse.workbench.explain.fragments import Expectation
from ugparse.workbench.explain.lattice import MISSING, SURPLUS, WRONG_FORM, Edit
from ugparse.workbench.explain.repairs import Repair, is_doubled
from ugparse.workbench.wording import listed, phrase

_SECONDS = 0.8
_SECONDS_FOR_A_WORD = 0.04
_CATEGORIES_NAMED = 4


def brief_explanation(parser: Parser, result: Result, seconds: float = _SECONDS) -> Explanation | None:
    """That of a failure, in under a second unless the sentence is long."""
    if result.status not in (NO_PARSE, UNKNOWN_WORD):
        return None
    try:
        return explain(parser, result, max(seconds, _SECONDS_FOR_A_WORD * len(result.words)), is_brief=True)
    except Exception:  # a hint must never cost the user the results; `ugparse explain` will show the error
        return None


def hints(explanation: Explanation | None, with_clash: bool = True, most_repairs: int = 1) -> list[str]:
    """The likeliest cause and repair, a line each."""
    if explanation is None:
        return []
    lines = [_cause(explanation)] if with_clash or not explanation.analyses else []
    lines += [disagreement_text(explanation)]
    lines += [repair_text(each, explanation.result.words) for each in explanation.repairs[:most_repairs]]
    lines += [category_text(explanation), _spellings(explanation), *unknown_word_hints(explanation)]
    if (
        not any(lines)
        and not explanation.analyses
        and not explanation.complete
        and explanation.result.status == NO_PARSE
    ):
        return ["the cause takes longer to find: try ugparse explain"]
    return [line for line in lines if line]


def _cause(explanation: Explanation) -> str:
    if explanation.rechecked is not None:
        return explanation.rechecked.summary()
    if explanation.analyses:
        first, *others = explanation.analyses[0].failures
        return first.summary() + f" (and {len(others)} more)" * bool(others)
    if explanation.expected is not None and not explanation.at_least:
        return expectation_text(explanation.expected, explanation.result.words)
    return ""


def _spellings(explanation: Explanation) -> str:
    spellings = explanation.spellings
    found = [(word, listed([f"'{each}'" for each in near], "or")) for word, near in spellings.items() if near]
    return " ".join(f"did you mean {near}{f' for {word!r}' * (len(spellings) > 1)}?" for word, near in found)


def disagreement_text(explanation: Explanation) -> str:
    """Words that came with their analyses have no other forms to try, so only a clash can point to a wrong one."""
    values = explanation.analyses[0].failures[0].values if explanation.analyses else ()
    sources = [origin.source for value in values if not value.is_structure for origin in value.chief_origins()[-1:]]
    words = [phrase([each.word]) for each in sources if isinstance(each, Entry) and each.number < 0]
    return f"{listed(words)} do not agree: one may be in the wrong form" if len(words) == 2 else ""


def unknown_word_hints(explanation: Explanation) -> list[str]:
    """The options that would make unknown words known."""
    own = explanation.left_out_lexicon
    found = [f"-l replaces the grammar's own lexicon: add -l {own} to keep its words"] * bool(own)
    return found + ["with --guess, an unknown word is guessed from its spelling"] * explanation.can_guess


def category_text(explanation: Explanation) -> str:
    """Empty unless the words are a phrase of another category than the start symbol."""
    if not explanation.complete_as:
        return ""
    categories, first = listed(explanation.complete_as, "or", _CATEGORIES_NAMED), explanation.complete_as[0]
    return f"the words are complete as {categories}, but the start symbol is {explanation.start}: try --start {first}"


def repair_text(repair: Repair, words: list[str]) -> str:
    """`"bark" may be in the wrong form: try "barks"`."""
    edit, edits = repair.edit, [repair.edit, *repair.rivals]
    position = edit.position
    if edit.kind == MISSING:
        verb = "try" if edit.word else "perhaps"
        return f"a word may be missing {_gap(words, position)}: {verb} {listed([*map(_missing_word, edits)], 'or')}"
    word = phrase([words[position]])
    if is_doubled(edit, words):
        return f"{word} is doubled: take one out"
    if words.count(words[position]) > 1:
        word += f" (word {position + 1})"
    if edit.kind == WRONG_FORM:
        forms = listed([phrase([each.word]) for each in edits], "or")
        return f"{word} may be {'in the wrong form' if edit.is_sure else 'the wrong word or form'}: try {forms}"
    if edit.kind == SURPLUS:
        return f"{word} may be one word too many: take it out"
    other = phrase([words[edit.target]])
    if abs(edit.target - position) == 1:
        return f"{word} and {other} may be in the wrong order: swap them"
    return f"{word} may be in the wrong place: put it {'after' if edit.target > position else 'before'} {other}"


def _gap(words: list[str], position: int) -> str:
    before, after = phrase(words[position - 1 : position]), phrase(words[position : position + 1])
    if position == len(words):
        return f"after {before}"
    return f"between {before} and {after}" if position else f"before {after}"


def _missing_word(edit: Edit) -> str:
    if not edit.word:
        return f"some {edit.category}"
    return phrase([edit.word]) + f" ({edit.category})" * (not is_word_category(edit.category))


def expectation_text(expected: Expectation, words: list[str]) -> str:
    """`after "the dog", expected VP, but found "the" (Det)`."""
    position = expected.position
    where = f"after {phrase(words[:position])}" if position else "at the start"
    wanted = listed([*expected.categories, *["the end"] * expected.can_end], "or")
    if position == len(words):
        return f"{where}, expected {wanted}, but the sentence ends"
    categories = f" ({listed(expected.found, 'or', _CATEGORIES_NAMED)})" * bool(expected.found)
    unfit = ", whose features do not fit" * any(each in expected.categories for each in expected.found)
    return f"{where}, expected {wanted}, but found {phrase([words[position]])}{categories}{unfit}"
