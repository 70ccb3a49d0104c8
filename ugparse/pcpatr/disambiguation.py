"""Taking out of an AMPLE file the analyses that no parse uses."""

from __future__ import annotations

from ugparse.features.unification import DagUnifier
from ugparse.grammar.compiled import Grammar
from ugparse.grammar.rules import Entry
from ugparse.grammar.tokens import AmpleAnalysis, Analysis, Tags, Token, token_entries
from ugparse.parsing.result import Result
from ugparse.pcpatr.settings import Preferences
from ugparse.readers.patr import ana
from ugparse.readers.text import clean

# PC-PATR gives a word with no analysis this category, and no feature for the word itself.
_FAILURE = Token("", [Analysis("FAIL")])


class AnalysedSentence:
    """The word `records` of one sentence, and the `tokens` for parsing it."""

    def __init__(self, records: list[ana.WordRecord], grammar: Grammar, preferences: Preferences) -> None:
        # PC-PATR reverses a word's analyses as it reads them.
        self.records = [record._replace(analyses=record.analyses[::-1]) for record in records]
        self._grammar = grammar
        self._preferences = preferences
        self.words = [record.word or ana.spelling(record) for record in records]
        self.tokens = [
            Token(clean(word), [self._analysis(row) for row in record.analyses])
            if _has_categories(record)
            else _FAILURE
            for word, record in zip(self.words, self.records, strict=True)
        ]

    def _analysis(self, row: dict[str, str]) -> AmpleAnalysis:
        found = ana.analysis(row, self._preferences.reading())
        names = list(found.templates)
        if self._preferences.on["property-is-feature"]:
            names += clean(row.get("p", "")).replace("=", " ").split()
        lexical_rules = self._grammar.definitions([]).lexical_rules  # which PC-PATR applies only in a lexicon
        return found._replace(
            category=found.category or "(none)", templates=tuple(name for name in names if name not in lexical_rules)
        )

    def spellings(self) -> dict[str, str]:
        """For each value that the parser has in normal form, how the file has it."""
        rows = [row for record in self.records for row in record.analyses]
        texts = [*self.words, *[text for row in rows for text in row.values()]]
        for row in rows:
            texts += [ana.glosses(row["a"]), *[gloss for _, gloss, _ in ana.morphemes(row["a"])]]
        return {clean(text): text for text in texts if not text.isascii()}

    def survivors(self, result: Result, dags: DagUnifier) -> list[ana.WordRecord]:
        """The records with only the analyses that some parse uses; with all, if there is no parse."""
        if result.forest is None:
            return self.records
        used = {
            (edge.start, derivation.source.description)
            for edge in result.forest.edges
            for derivation in edge.derivations
            if isinstance(derivation.source, Entry)
        }

        def is_used(position: int, analysis: Analysis | Tags) -> bool:
            alone = Token(self.tokens[position].word, [analysis])
            entries = token_entries(self._grammar, dags, alone, lambda message, kind: None)
            return any((position, entry.description) in used for entry in entries)

        kept = []
        for position, (record, token) in enumerate(zip(self.records, self.tokens, strict=True)):
            if len(token.analyses) > 1:
                rows = zip(record.analyses, token.analyses, strict=True)
                record = record._replace(analyses=[row for row, analysis in rows if is_used(position, analysis)])
            kept.append(record)
        return kept


def _has_categories(record: ana.WordRecord) -> bool:
    return bool(record.analyses) and "cat" in record.analyses[0]


def record_text(record: ana.WordRecord) -> str:
    """A word's record as PC-PATR writes it back, with the blank line after it."""
    fields = record.fields
    if record.analyses:
        columns = {marker: [row[marker] for row in record.analyses] for marker in record.analyses[0]}
        count = len(record.analyses)
        written = {marker: each[0] if count == 1 else f"%{count}%{'%'.join(each)}%" for marker, each in columns.items()}
    elif fields["a"].startswith("%0%"):
        written = {"a": f"%0%{record.word}%"}
    else:  # damaged, so it is kept as it was
        written = {marker: fields[marker] for marker in ana.COLUMNS if marker in fields}
    written |= {marker: fields[marker] for marker in ("w", "f", "c", "n") if marker in fields}
    if written.get("n") == " ":
        del written["n"]
    lines = [f"\\{marker} {text}" if text or marker != "n" else "\\n" for marker, text in written.items()]
    return "\n".join([*lines, "\n"])
