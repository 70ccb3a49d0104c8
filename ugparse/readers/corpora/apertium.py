"""Apertium's stream, as `lt-proc` and `apertium-tagger` write it: `^dogs/dog<n><pl>/dog<vblex><pri><p3><sg>$`.

Every analysis of a word is kept. A sentence ends with a word that is tagged `<sent>`, or with its line.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ugparse.grammar.tokens import Tags, Token
from ugparse.readers.corpora.items import CorpusFile, Item

_TEXT = r"(?:[^\\{}]|\\.)"  # a character that is none of these, or an escaped one
_UNIT = re.compile(rf"\^({_TEXT.format('^$')}+)\$")
# Between units there is text that the analyser passed over, and formatting in brackets, which may go on for lines.
_PART = re.compile(
    rf"{_UNIT.pattern}|\[(?P<format>(?:[^\\\]]|\\.)*)(?P<closed>\]+)?|(?P<text>{_TEXT.format('^$[')}+)|."
)
_WORD = re.compile(rf"({_TEXT.format('<')}*)((?:<[^<>]+>)*)(?:#({_TEXT.format('<+')}*))?((?:<[^<>]+>)*)(?:\+|$)")
_LOOKS = re.compile(r"\^[^$^]*(?:/\*[^$^]+|<\w+>[^$^]*)\$")


def recognises(line: str) -> bool:
    return _LOOKS.search(line) is not None


def items(file: CorpusFile) -> Iterator[Item]:
    is_in_format = False
    for number, line in enumerate(file, 1):
        tokens: list[str | Token] = []
        text = "[" * is_in_format + line.rstrip("\n").replace("\0", "")
        is_in_format = is_ended = False
        for part in _PART.finditer(text):
            if part[1]:
                token = _token(part[1], file, number, line)
                is_stop = _is_stop(token)
                # The deformatter adds a stop of its own, before [], which may follow the text's.
                if is_stop and (is_ended or not tokens) and text.startswith("[]", part.end()):
                    continue
                if is_ended and not is_stop:
                    yield _item(number, tokens)
                    tokens = []
                tokens.append(token)
                is_ended = is_stop
            elif part["text"]:
                tokens += _unescaped(part["text"]).split()
            elif part["format"] is not None:
                is_in_format = not part["closed"]
            else:
                raise file.error(f"this '{part[0]}' is not part of a unit such as ^dogs/dog<n><pl>$", number, line)
        if any(any(map(str.isalnum, _surface(each))) for each in tokens):
            yield _item(number, tokens)


def _is_stop(token: str | Token) -> bool:
    """Apertium tags a colon and a semicolon `<sent>` too, but a grammar may go on after them."""
    if isinstance(token, str) or token.word in (":", ";"):
        return False
    return all(isinstance(each, Tags) and "sent" in each.tags for each in token.analyses)


def _surface(token: str | Token) -> str:
    return token if isinstance(token, str) else token.word


def _item(line: int, tokens: list[str | Token]) -> Item:
    return Item(line, " ".join(map(_surface, tokens)), tokens=tuple(tokens))


def _token(unit: str, file: CorpusFile, number: int, line: str) -> str | Token:
    """A word that the analyser does not know is plain text, for the lexicon and its guesses."""
    fields = re.findall(_TEXT.format("/") + "+", unit)
    has_surface = bool(fields) and not re.search(r"(?<!\\)<", fields[0])  # the tagger may have left it out
    analyses = []
    for field in fields[has_surface:]:
        if not field.startswith("*"):
            words = _words(field)
            if not words:
                raise file.error(f"expected a lemma and its tags, as in dog<n><pl>, but found '{field}'", number, line)
            analyses.append(words[0]._replace(joined=tuple(words[1:])))
    if not fields:
        raise file.error(f"the unit ^{unit}$ has no word", number, line)
    surface = _unescaped(fields[0]) if has_surface else analyses[0].lemma if analyses else fields[0]
    surface = surface if len(fields) > 1 or analyses else surface.removeprefix("*")
    return Token(surface, tuple(analyses)) if analyses else surface


def _words(analysis: str) -> list[Tags]:
    """The words of `take<vblex><inf>+it<prn># away`. What follows `#` is the rest of the first one's lemma."""
    words: list[Tags] = []
    position = 0
    while position < len(analysis):
        match = _WORD.match(analysis, position)
        if match is None or not match[2]:
            return []
        lemma = _unescaped(re.sub(r"(?<!\\)#(?= )", "", match[1]))
        words.append(Tags(lemma, tuple(re.findall(r"<([^<>]+)>", match[2] + match[4]))))
        if match[3]:
            words[0] = words[0]._replace(lemma=words[0].lemma + _unescaped(match[3]))
        position = match.end()
    return words


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text)
