"""PC-PATR and Toolbox lexicons: records of `\\w`, `\\c`, `\\g` and `\\f` fields."""

from __future__ import annotations

from ugparse.errors import InputError, LimitError, Place, Problem
from ugparse.features.description import Description
from ugparse.grammar.draft import Draft
from ugparse.readers.options import ReadOptions
from ugparse.readers.patr.features import FeatureReader
from ugparse.readers.patr.standard_format import Field, fields, records
from ugparse.readers.patr.statements import blank_comments, comment_character
from ugparse.readers.text import SourceText

_PC_PATR_MARKERS = {"word": "w", "category": "c", "gloss": "g", "features": "f", "rootgloss": "r"}
_TOOLBOX_MARKERS = _PC_PATR_MARKERS | {"word": "lx", "category": "ps", "gloss": "ge"}


def read(source: SourceText, draft: Draft, options: ReadOptions) -> None:
    comment = options.comment or comment_character(source.text, draft.comment or ";")
    found = list(fields(blank_comments(source.text, comment).split("\n")))
    present = {field.marker for field in found}
    usual = _TOOLBOX_MARKERS if "lx" in present and "w" not in present else _PC_PATR_MARKERS
    markers = usual | dict(options.markers)
    record_marker = markers.get("record", markers["word"])
    if record_marker not in present:
        seen = "".join(f" \\{marker}" for marker in sorted(present)[:10])
        message = f"no line starts with \\{record_marker}, so there are no entries"
        hint = f"; name the markers with --marker word=MARKER (the file has{seen})" if seen else ""
        raise InputError(Problem(Place(source.name), message + hint))
    for field in found:
        if field.marker not in markers.values() and field.marker.lower() in markers.values():
            message = f"\\{field.marker} is not \\{field.marker.lower()}, so this field is ignored"
            draft.problems.warn(Problem(Place(source.name, field.line), message, kind="marker in capitals"))
    for record in records(found, record_marker):
        try:
            _read_record(record, markers, source, draft, options)
        except InputError as error:
            draft.problems.errors += error.problems
        except LimitError as error:
            draft.problems.error(source.problem(record[0].offset, str(error)))


def _read_record(
    record: list[Field], markers: dict[str, str], source: SourceText, draft: Draft, options: ReadOptions
) -> None:
    def warn(message: str, kind: str) -> None:
        draft.problems.warn(Problem(Place(source.name, record[0].line), message, kind=kind))

    def texts(role: str, among: list[Field]) -> list[str]:
        return [" ".join(field.text.split()) for field in among if field.marker == markers[role]]

    word = next(iter(texts("word", record)), "")
    # Toolbox lists a word's senses under one headword: each further category starts another entry.
    starts = [number for number, field in enumerate(record) if field.marker == markers["category"]]
    senses = [record[start:end] for start, end in zip([0, *starts[1:]], [*starts[1:], None], strict=True)]
    for sense in senses:
        category = next(iter(texts("category", sense)), "")
        if not word or not category:
            missing = markers["category" if word else "word"]
            warn(f"this record has no \\{missing} and is ignored", "incomplete record")
            continue
        parts: list[str | Description] = []
        for field in sense:
            if field.marker == markers["features"] and field.text.strip():
                features = FeatureReader(draft, source, field.offset)
                parts += features.parts(features.parse("features", field.text).children[0])
        fixed = draft.definitions.reserved(
            lex=word,
            gloss=next(iter(texts("gloss", sense)), ""),
            rootgloss=next(iter(texts("rootgloss", sense)), "") if options.rootgloss != "off" else "",
        )
        place = Place(source.name, record[0].line)
        draft.entries += draft.definitions.build_entries(draft.dags, word, category, parts, fixed, place, warn)
