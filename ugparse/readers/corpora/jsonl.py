"""JSON Lines: an object on each line, with a sentence or a minimal pair. Its keys count as a table's headings."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from ugparse.readers.corpora import columns
from ugparse.readers.corpora.columns import Columns
from ugparse.readers.corpora.items import CorpusFile, Item
from ugparse.readers.text import clean

_LIKELY_JUDGEMENTS = ("label", "acceptability", "grammaticality")


def recognises(line: str) -> bool:
    return bool(re.match(r'\s*\{\s*"[^"]*"\s*:.*\}\s*$', line)) and _is_json(line)


def _is_json(line: str) -> bool:
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def items(file: CorpusFile) -> Iterator[Item]:
    keys, found = None, Columns(0)
    for count, (line, data) in enumerate(_objects(file)):
        if list(data) != keys:
            keys, found = list(data), _columns(file, line, data, is_first=count == 0)
        row = [_text(file, line, key, data[key]) if number in found else "" for number, key in enumerate(data)]
        yield from columns.row_items(file, line, row, found)


def _objects(file: CorpusFile) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in enumerate(file, 1):
        if not line.strip():
            continue
        try:
            data = json.loads(line)
        except (ValueError, RecursionError) as error:
            cause = (
                f"{error.msg.lower()}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else "too big"
            )
            raise file.error(f"expected a JSON object on each line, as in JSON Lines ({cause})", number, line) from None
        if not isinstance(data, dict):
            raise file.error("expected a JSON object on each line, as in JSON Lines", number, line)
        if data.get("format") == "ugparse-results":
            raise file.error("this is a results file, not a corpus; `ugparse report` reads it")
        yield number, data


def _columns(file: CorpusFile, line: int, data: dict[str, Any], is_first: bool) -> Columns:
    headings = [columns.heading(key) for key in data]
    found = columns.under(headings, file.options)
    keys = ", ".join(repr(key[:30]) for key in list(data)[:20])
    if found is None or found.sentence >= len(headings):
        wanted = file.options.column or "sentence' or the keys 'sentence_good' and 'sentence_bad"
        raise file.error(f"expected the key '{wanted}'; give --column with one of these: {keys}", line)
    if is_first and found.judgement is None:
        if named := file.options.judgement_column:
            raise file.error(f"--judgement-column {named} is no key beside the sentence; there are: {keys}", line)
        if found.starred is None and (likely := columns.find(headings, _LIKELY_JUDGEMENTS)) is not None:
            key = list(data)[likely]
            file.warn(f"if '{key}' holds judgements, give --judgement-column {key} to use them")
    return found


def _text(file: CorpusFile, line: int, key: str, value: object) -> str:
    """A value as a table's cell would have it. A list is a sentence's words."""
    if isinstance(value, list) and all(isinstance(word, str) for word in value):
        value = " ".join(value)
    if isinstance(value, list | dict):
        raise file.error(f"expected text, a number or a list of words under '{key[:30]}'", line)
    # An escape can stand for half a character, which nothing could print.
    return "" if value is None else clean(str(value).encode(errors="replace").decode())
