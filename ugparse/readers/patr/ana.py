r"""AMPLE analysis files: a record for each word, with its analyses side by side in each field.

\a %2%< N fish > PL%< V fish > 3SG%     the morphemes' glosses, with each root's category
\cat %2%N%V%                            the word's category
\fd %2%=pl%=sg%                         the morphemes' feature descriptors, which name templates
\w fishes                               the word
\n .                                    what follows it in the text
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.tokens import AmpleAnalysis, Token
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr.standard_format import Field, fields, records
from ugparse.readers.text import clean

PC_PATR_FINAL_PUNCTUATION = tuple(".?!:;")
_FINAL_PUNCTUATION = (*PC_PATR_FINAL_PUNCTUATION, *"\u061f\u06d4\u0964\u3002")
# The fields with a value for each analysis, in the order in which they are written.
COLUMNS = ("a", "d", "cat", "p", "fd", "u")
# Those that PC-PATR copies into a word's structure as they stand.
_COPIED = {"d": "decomposition", "u": "underlyingForm", "fd": "featureDescriptors", "p": "properties"}
_AMBIGUOUS = re.compile(r"\s*([^\w\s<])(\d{1,6})\1(.*)\1\s*", re.DOTALL)
_ROOTS = re.compile(r"< (.*?) >")
ESCAPES = {"b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "\\": "\\"}

Warn = Callable[[Problem], None]


class WordRecord(NamedTuple):
    """One word of the text. `fields` has each marker's text, and each of the `analyses` its share of `COLUMNS`."""

    line: int
    word: str
    analyses: list[dict[str, str]]
    fields: dict[str, str]

    @property
    def follower(self) -> str:
        """What stands between this word and the next."""
        return unescaped(self.fields.get("n", " "))


def unescaped(text: str) -> str:
    r"""The text that a `\f` or `\n` field stands for."""
    return re.sub(r"\\(.)|[\n\t]", lambda match: ESCAPES.get(match[1], match[1] or ""), text)


def sentences(
    name: str, lines: Iterable[str], options: ReadOptions, warn: Warn = lambda problem: None
) -> Iterator[tuple[int, list[Token]]]:
    """The words of each sentence, with the line that it starts on."""
    for sentence in split_sentences(word_records(name, lines, warn), _FINAL_PUNCTUATION):
        yield sentence[0].line, [_token(record, options) for record in sentence]


def _token(record: WordRecord, options: ReadOptions) -> Token:
    analyses = [analysis(row, options) for row in record.analyses]
    return Token(spelling(record), [each for each in analyses if each.category] or ())


def split_sentences(words: Iterable[WordRecord], final_punctuation: Sequence[str]) -> Iterator[list[WordRecord]]:
    sentence: list[WordRecord] = []
    for word in words:
        sentence.append(word)
        follower = word.follower
        if any(mark in follower for mark in final_punctuation):
            yield sentence
            sentence = []
    if sentence:
        yield sentence


def word_records(name: str, lines: Iterable[str], warn: Warn) -> Iterator[WordRecord]:
    """Each word. One whose record is damaged gets a warning, and has no analyses."""
    record = None
    for record in records(fields(_without_parses(lines), verbatim=("f", "n")), "a"):
        yield _word_record(name, record, warn)
    if record is None:
        raise InputError(Problem(Place(name), "no line starts with \\a, so this is not an AMPLE analysis file"))


def _without_parses(lines: Iterable[str]) -> Iterator[str]:
    """The trees in a file that PC-PATR wrote can quote markers."""
    in_parse = False
    for line in lines:
        in_parse = line.rstrip() == "\\parse" or (in_parse and not line.startswith(("\\endparse", "\\a ")))
        yield "" if in_parse else line


def _word_record(name: str, record: list[Field], warn: Warn) -> WordRecord:
    by_marker = {field.marker: field for field in record}
    texts = {marker: re.sub(r"\n\s*\Z", "", field.text)[1:] for marker, field in by_marker.items()}
    ambiguous = _AMBIGUOUS.fullmatch(texts["a"]) or re.match(r"\s*(%)(\d{1,6})%(.*)", texts["a"])
    mark, count = (ambiguous[1], int(ambiguous[2])) if ambiguous else ("%", 1)
    word = texts.get("w", ambiguous[3] if ambiguous and not count else "")
    analyses: list[dict[str, str]] = [{} for _ in range(min(count, len(texts["a"]) + 1))]
    for marker in [each for each in COLUMNS if each in texts and count]:
        values, fault = _alternatives(marker, texts[marker], mark, count)
        if fault:
            outcome = "the rest is ignored" if values else "the word counts as unanalysed"
            message = f"expected {count} {'analyses' if count > 1 else 'analysis'} in \\{marker}, but {fault}"
            place = Place(name, by_marker[marker].line)
            warn(Problem(place, f"{message}; {outcome}", kind="damaged word record"))
        if not values:
            return WordRecord(record[0].line, word, [], texts)
        for row, value in zip(analyses, values, strict=True):
            row[marker] = value.replace("\n", " ")
    return WordRecord(record[0].line, word, analyses, texts)


def _alternatives(marker: str, text: str, mark: str, count: int) -> tuple[list[str], str]:
    """A field's value for each of `count` analyses, and what is wrong with it. No values if that is too much."""
    ambiguous = _AMBIGUOUS.fullmatch(text)
    if not ambiguous or ambiguous[1] != mark:
        return ([], f"the last {mark} is missing") if re.match(r"\s*%\d+%", text) else ([text] * count, "")
    found = ambiguous[3].split(mark)
    if len(found) > count and marker == "a":
        # Nothing escapes the mark in a gloss such as `100%`, but inside a root's brackets it separates nothing.
        found = [""]
        for piece in re.split(rf"(< [^<>]* >|{re.escape(mark)})", ambiguous[3]):
            found[-1:] = [found[-1], ""] if piece == mark else [found[-1] + piece]
    if len(found) == count == int(ambiguous[2]):
        return found, ""
    # A mark in the word's own text is the likely cause, except in the fields that name categories and templates.
    usable = len(found) > count == int(ambiguous[2]) and marker not in ("cat", "fd")
    return found[:count] if usable else [], f"found {len(found) if len(found) != count else ambiguous[2]}"


def spelling(record: WordRecord) -> str:
    r"""The word, which has to be pieced together if there is no `\w` field."""
    first = record.analyses[0] if record.analyses else {"a": ""}
    return " ".join((record.word or first.get("d", "").replace("-", "") or glosses(first["a"])).split())


def glosses(morphemes: str) -> str:
    """The glosses in an analysis, without the roots' brackets and categories.

    >>> glosses("un < N fish N net > PL")
    'un fish net PL'
    """
    return _ROOTS.sub(lambda match: " ".join(_roots(match[1])[1::2]), morphemes)


def morphemes(text: str) -> Iterator[tuple[str, str, str]]:
    """Each morpheme's kind and gloss, and its category if it is a root.

    >>> list(morphemes("un < N fish > PL"))
    [('Prefix', 'un', ''), ('Root', 'fish', 'N'), ('Suffix', 'PL', '')]
    """
    for number, piece in enumerate(_ROOTS.split(text)):
        if number % 2:
            roots = _roots(piece)
            yield from (("Root", gloss, category) for category, gloss in zip(roots[::2], roots[1::2], strict=False))
        else:
            yield from (("Suffix" if number else "Prefix", gloss, "") for gloss in piece.split())


def _roots(inside: str) -> list[str]:
    """Category, gloss, category, gloss. FLEx leaves the category empty if the root has none."""
    words = inside.split()
    return ["", *words] if inside.startswith(" ") and len(words) % 2 else words


def analysis(row: dict[str, str], options: ReadOptions) -> AmpleAnalysis:
    """What the parser needs of one analysis."""
    row = {marker: clean(text) for marker, text in row.items()}
    first_roots = _ROOTS.search(row["a"])
    roots = _roots(first_roots[1]) if first_roots else ["", row["a"]]  # with no root, the whole stands for it
    chosen = {"off": [], "all": roots[1::2], "rightheaded": roots[1::2][-1:]}.get(options.rootgloss, roots[1:2])
    features = {feature: row[marker] for marker, feature in _COPIED.items() if row.get(marker, "").strip("= \t")}
    tidy: Callable[[str], str] = str if options.pcpatr else lambda text: " ".join(text.split())
    return AmpleAnalysis(
        category=(row.get("cat", "").split() or ([] if options.pcpatr else roots) or [""])[0],
        templates=tuple(row.get("fd", "").replace("=", " ").split()),
        features={feature: tidy(text) for feature, text in features.items()},
        gloss=tidy(glosses(row["a"])),
        rootgloss=tidy(" ".join(chosen)),
    )
