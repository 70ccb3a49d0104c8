r"""Lexicons in standard format: PC-PATR's records of `\w`, `\c`, `\g` and `\f`, and those made from AMPLE files."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ugparse.errors import InputError, Place, Problem
from ugparse.grammar.draft import Draft
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr import ana, toolbox
from ugparse.readers.patr.senses import Sense, add_entries, of_dictionary
from ugparse.readers.patr.standard_format import Field, fields, records
from ugparse.readers.patr.statements import blank_comments, comment_character
from ugparse.readers.text import SourceText

_MARKERS = {"word": "w", "category": "c", "gloss": "g", "features": "f", "rootgloss": "r"}


def is_analyses(text: str) -> bool:
    r"""Whether this is an AMPLE file: its words have `\a` with a root in brackets or several analyses, and `\cat`."""
    return bool(re.search(r"^\\a (?:%\d+%|.*< .* >)", text, re.MULTILINE) and re.search(r"^\\cat ", text, re.MULTILINE))


def is_pc_kimmo(text: str) -> bool:
    """Whether this is a lexicon of PC-Kimmo's, which lists morphemes and says which can follow which."""
    if re.search(r"^\\w\s", text, re.MULTILINE):
        return False
    declarations = re.search(r"^(?:ALTERNATION|FIELDCODE) +\S+ +[^\s:=]|^INCLUDE +\S+\.lex\b", text, re.MULTILINE)
    return bool(declarations) or all(re.search(rf"^\\{marker}\s", text, re.MULTILINE) for marker in ("lf", "alt"))


def read_analyses(source: SourceText, draft: Draft, options: ReadOptions) -> None:
    """Make a lexicon of the distinct analyses in an AMPLE file, as PC-PATR's `load analysis` does."""
    senses: dict[Sense, int] = {}
    for record in ana.word_records(source.name, source.text.split("\n"), draft.problems.warn):
        for row in record.analyses:
            found = ana.analysis(row, options)
            templates = tuple(dict.fromkeys(found.templates))
            if found.category:
                sense = Sense(0, ana.spelling(record), found.category, found.gloss, found.rootgloss, templates)
                senses.setdefault(sense, record.line)
    add_entries([sense._replace(line=line) for sense, line in senses.items()], source, draft, options)


def read(source: SourceText, draft: Draft, options: ReadOptions) -> None:
    """Add the entries of a PC-PATR lexicon, or of a dictionary from Toolbox or FLEx."""
    chosen = options.lexicon_comment or options.comment
    comment = chosen or comment_character(source.text, draft.comment or ";")
    found = list(fields(blank_comments(source.text, comment).split("\n")))
    present = {field.marker for field in found}
    named = dict(options.markers)
    is_dictionary = "w" not in present and any(toolbox.base(marker) == "lx" for marker in present)
    is_dictionary = is_dictionary and not (options.pcpatr and named)
    markers = _MARKERS | (toolbox.usual_markers(found) if is_dictionary else {}) | named
    markers.setdefault("record", markers["word"])
    if markers["record"] not in present:
        seen = "".join(f" \\{marker}" for marker in sorted(present)[:10])
        message = f"no line starts with \\{markers['record']}, so there are no entries"
        hint = f"; name the markers with --marker word=MARKER (the file has{seen})" if seen else ""
        raise InputError(Problem(Place(source.name), message + hint))
    for field in found:
        if field.marker not in markers.values() and field.marker.lower() in markers.values():
            message = f"\\{field.marker} is not \\{field.marker.lower()}, so this field is ignored"
            draft.problems.warn(Problem(Place(source.name, field.line), message, kind="marker in capitals"))
    if is_dictionary and not chosen:
        found = [_whole(field, source) if field.marker == markers["gloss"] else field for field in found]
    senses: list[Sense] = []
    all_records = list(records(found, markers["record"]))
    dictionary = toolbox.Dictionary(all_records, markers)
    for record in all_records:
        read_here = dictionary.senses(record) if is_dictionary else _senses(record, markers, source, draft, options)
        for sense in read_here:
            if sense.word and sense.category:
                senses.append(sense)
                continue
            role = "category" if sense.word else "word"
            message = f"this record has no \\{markers[role]} and is ignored"
            if is_dictionary and sense.word and sense.line != record[0].line:
                message = message.replace("this record", f"the subentry '{sense.word}'")
            if markers[role] not in present:
                message += f"; if another marker gives the {role}, name it with --marker {role}=MARKER"
            draft.problems.warn(Problem(Place(source.name, sense.line), message, kind="incomplete record"))
    add_entries(of_dictionary(senses, draft) if is_dictionary else senses, source, draft, options)


def _whole(field: Field, source: SourceText) -> Field:
    """A dictionary's gloss, in which `;` is punctuation. Only a comment with a line of its own is left out."""
    first, *rest = source.text[field.offset : field.offset + len(field.text)].split("\n")
    kept = [line for line, blanked in zip(rest, field.text.split("\n")[1:], strict=True) if blanked.strip()]
    return field._replace(text="\n".join([first, *kept]))


def _senses(
    record: list[Field], markers: dict[str, str], source: SourceText, draft: Draft, options: ReadOptions
) -> Iterator[Sense]:
    """A record of PC-PATR's. The last of a repeated field counts; but for us each category starts a sense."""

    def having(role: str, among: list[Field]) -> list[Field]:
        return [field for field in among if field.marker == markers[role]]

    def last(role: str, among: list[Field]) -> str:
        return " ".join(having(role, among)[-1].text.split()) if having(role, among) else ""

    word = last("word", record)
    starts = [] if options.pcpatr else [record.index(field) for field in having("category", record)[1:]]
    for start, end in zip([0, *starts], [*starts, None], strict=True):
        part = record[start:end]
        for role in _MARKERS:
            if len(again := having(role, part)) > 1:
                message = f"this record has more than one \\{markers[role]}; only the last counts"
                draft.problems.warn(Problem(Place(source.name, again[-1].line), message, kind="repeated field"))
        category = last("category", part).partition(" ")[0]
        gloss = last("gloss", part) or (word if having("gloss", part) else "")
        yield Sense(record[0].line, word, category, gloss, last("rootgloss", part), having("features", part)[-1:])
