"""What a report in text is made of: paragraphs, tables and listings."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ugparse.evaluation.records import Record
from ugparse.render.columns import columns, shown

TextCell = str | int


def paragraphs(blocks: Iterable[list[str]]) -> str:
    return "\n".join("".join(f"{line}\n" for line in block) for block in blocks if block)


def table(rows: list[list[TextCell]], left: Iterable[int] = (-1,)) -> list[str]:
    """Indented lines with aligned columns. Those in `left` are flush left, and the others flush right."""
    texts = [[f"{cell:,}" if isinstance(cell, int) else shown(cell) for cell in row] for row in rows]
    widths = [max(map(columns, column)) for column in zip(*texts, strict=True)]
    flush_left = {column % len(widths) for column in left}
    lines = []
    for row in texts:
        pads = [" " * (width - columns(text)) for text, width in zip(row, widths, strict=True)]
        cells = [
            text + pads[column] if column in flush_left else pads[column] + text for column, text in enumerate(row)
        ]
        lines.append("  ".join(["", *cells]).rstrip())
    return lines


def listing(
    title: str,
    data: Record,
    headings: list[TextCell],
    cells: Callable[[Record], list[TextCell]],
    left: Iterable[int] = (-1,),
) -> list[str]:
    """A titled table of `data["rows"]`, which are the first of `data["total"]`; nothing if there are none."""
    total, rows = data["total"], data["rows"]
    if not total:
        return []
    extent = f"{total:,} of {data['of']:,}" if "of" in data else f"{total:,}"
    lines = [f"{title}: {extent}{'' if data.get('exact', True) else ' (rare ones are not all counted)'}"]
    if rows:
        lines += table([headings] * bool(headings) + [cells(row) for row in rows], left)
        lines += [f"  and {total - len(rows):,} more"] * (total > len(rows))
    return lines
