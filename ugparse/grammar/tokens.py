"""Words that bring their own entries, as from a morphological analyser."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from ugparse.errors import Place
from ugparse.features.dag import Dag, node
from ugparse.features.description import Description
from ugparse.features.unification import DagUnifier
from ugparse.features.values import TOP, Term, atom
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry


class Analysis(NamedTuple):
    """One analysis of a word: its category, names of the grammar's templates, and features of its own.

    `features` is a nested mapping with strings at the leaves: `{"agr": {"num": "sg"}}`.
    """

    category: str
    templates: Sequence[str] = ()
    features: Mapping[str, Any] | None = None
    gloss: str = ""
    rootgloss: str = ""


class AmpleAnalysis(Analysis):
    """An analysis from an AMPLE file. Its clashes are settled as in PC-PATR: see `Definitions.build_entries`."""

    __slots__ = ()


class Tags(NamedTuple):
    """A tagger's analysis of a word, to which the lexicon's `tag` statements give a meaning.

    `joined` are the further words of a token that stands for several. Each then has its own `form`, if known:
    `Tags("zu", ("ADP",), "zu", (Tags("der", ("DET", "Case=Dat"), "dem"),))` is German *zum*.
    """

    lemma: str
    tags: tuple[str, ...]
    form: str = ""
    joined: tuple[Tags, ...] = ()


class Token(NamedTuple):
    """A word with its analyses, which take the place of the lexicon's.

    With none, the word is unknown, unless a PATR rule has the daughter `FAIL`.
    A word with `Tags` keeps the lexicon's entries, and gets more where none of them agrees with the tags.
    """

    word: str
    analyses: Sequence[Analysis | Tags] = ()


def token_entries(grammar: Grammar, dags: DagUnifier, token: Token, warn: Callable[[str, str], None]) -> list[Entry]:
    place = Place("(analysis)")
    if not token.analyses and grammar.notation == "patr" and _takes_failures(grammar):
        # PC-PATR gives a word that could not be analysed this category, and no other feature.
        return [Entry(token.word, "FAIL", Description(Dag(_term({grammar.category_feature: "FAIL"}))), place)]
    entries = []
    for analysis in [each for each in token.analyses if isinstance(each, Analysis)]:
        names = analysis.templates.split() if isinstance(analysis.templates, str) else list(analysis.templates)
        definitions = grammar.definitions([analysis.category, *names])
        parts: list[str | Description] = [*names]
        if analysis.features:
            parts.append(Description(Dag(_term(analysis.features))))
        fixed = definitions.reserved(lex=token.word, gloss=analysis.gloss, rootgloss=analysis.rootgloss)
        origin: Literal["", "ample"] = "ample" if isinstance(analysis, AmpleAnalysis) else ""
        entries += definitions.build_entries(dags, token.word, analysis.category, parts, fixed, place, warn, origin)
    return entries


def _takes_failures(grammar: Grammar) -> bool:
    return any(daughter.category == "FAIL" for rule in grammar.all_rules() for daughter in rule.daughters)


def _term(value: object) -> Term:
    if isinstance(value, Mapping):
        return node({str(feature): _term(child) for feature, child in value.items()}) if value else TOP
    return atom(str(value))
