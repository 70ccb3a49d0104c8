"""Excel workbooks, read with the extra `xlsx`. Every visible sheet is a table."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain, islice
from typing import IO, Any

from ugparse.errors import UgparseError, missing_extra
from ugparse.readers.corpora import columns, layout
from ugparse.readers.corpora.items import CorpusFile, Item
from ugparse.readers.corpora.layout import TableLayout
from ugparse.readers.text import clean

# Other documents are zip archives too. Each is known by a file that it holds.
_OTHER_ARCHIVES = {
    "word/document.xml": "a Word document; save it as plain text",
    "content.xml": "an OpenDocument file; save it as .xlsx, CSV or plain text",
    "xl/workbook.bin": "a binary workbook; save it as .xlsx or CSV",
}


def items(file: CorpusFile, stream: IO[bytes]) -> Iterator[Item]:
    """The items of each sheet that has the heading of sentences, or else of the first. A line is a row."""
    with closing(_open(file, stream if file.path else io.BytesIO(stream.read()))) as book:
        heads = {
            sheet: list(islice(_rows(file, sheet), layout.ROWS_SEARCHED))
            for sheet in book.worksheets
            if sheet.sheet_state == "visible"
        }
        filled = [sheet for sheet, head in heads.items() if any(head)]
        layouts = {sheet: found for sheet in filled if (found := _headed(file, heads[sheet]))}
        if filled and not layouts:
            layouts = {filled[0]: layout.without_sentence_heading(file, heads[filled[0]])}
        for sheet in filled:
            if sheet not in layouts:
                file.warn(f"the sheet '{sheet.title}' is left out, because no column is headed as sentences")
        for sheet, found in layouts.items():
            layout.check_judgements(file, heads[sheet], found)
            section = sheet.title if len(layouts) > 1 else ""
            for line, row in islice(enumerate(_rows(file, sheet), 1), found.skipped, None):
                yield from columns.row_items(file, line, row, found.columns, section)


def _headed(file: CorpusFile, head: layout.Rows) -> TableLayout | None:
    found = [each for number, row in enumerate(head, 1) if (each := layout.under_headings(row, number, file.options))]
    return next(chain((each for each in found if not layout.is_title(head[each.skipped - 1])), found), None)


@contextmanager
def _reading(file: CorpusFile) -> Iterator[None]:
    """openpyxl warns of styles that it lacks, and a damaged file can make it raise anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (UgparseError, MemoryError):
        raise
    except Exception as error:
        message = f"this workbook or zip archive is damaged ({error}); if it opens elsewhere, save the sheet as CSV"
        raise file.error(message) from None


def _open(file: CorpusFile, stream: IO[bytes]) -> Any:
    with _reading(file):
        names = zipfile.ZipFile(stream).namelist()
        if "xl/workbook.xml" not in names:
            known = (what for name, what in _OTHER_ARCHIVES.items() if name in names)
            raise file.error(f"this is {next(known, 'a zip archive; unpack it')}")
        try:
            import openpyxl
        except ImportError:
            raise missing_extra(f"reading the workbook {file.name}", "xlsx", "openpyxl") from None
        return openpyxl.load_workbook(stream, read_only=True, data_only=True)


def _rows(file: CorpusFile, sheet: Any) -> Iterator[list[str]]:
    """Each row as text, up to its last cell that has any."""
    sheet.reset_dimensions()  # some programs state them wrongly, and rows beyond them would be lost
    rows = sheet.iter_rows(values_only=True)
    while True:
        with _reading(file):
            values = next(rows, None)
        if values is None:
            return
        # Excel writes a carriage return in a cell as _x000D_.
        row = ["" if value is None else clean(str(value).replace("_x000D_", " ")) for value in values]
        while row and not row[-1].strip():
            row.pop()
        yield row
