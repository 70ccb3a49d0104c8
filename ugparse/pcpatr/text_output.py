"""Parses as text, laid out much as PC-PATR does: a tree with numbered nodes, and then their features."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.values import TOP, Term
from ugparse.grammar.rules import MOTHER
from ugparse.parsing.tree_readings import ParseNode
from ugparse.pcpatr.display import Display
from ugparse.width import columns

_MOST_COUNTED_APART = 10


def parses_text(display: Display) -> str:
    parses, lines = display.parses, []
    for number, root in enumerate(parses.shown, 1):
        if display.preferences.tree != "off":
            lines += ["", f"{number}:", *_tree(display, root), ""]
        if display.preferences.features:
            lines += _features(display, root)
    if parses.count:
        printed = f" ({len(parses.shown)} printed)" if len(parses.shown) < parses.count else ""
        lines.append(f"{parses.count} parse{'s' * (parses.count > 1)} found{printed}")
    return "".join(f"{line}\n" for line in lines)


def statistics(counts: list[int]) -> str:
    """What follows a file's sentences, given the number of parses of each."""
    total, parsed = len(counts), len(counts) - counts.count(0)
    lines = [f"\nFile parsing statistics: {total} sentence{'s' * (total != 1)} read"]
    for parses, sentences in sorted(Counter(min(count, _MOST_COUNTED_APART) for count in counts).items()):
        more = " or more" * (parses == _MOST_COUNTED_APART)
        lines.append(
            f"    {sentences:8} sentence{'s' if sentences > 1 else ' '} with {parses}{more} parse{'s' * (parses != 1)}"
        )
    per_mille = 1000 * parsed // max(total, 1)
    return "\n".join([*lines, f"{parsed} of {total} ({per_mille / 10:.1f} %) parsed at least once\n"])


def _name(display: Display, node: ParseNode) -> str:
    return f"{node.label}_{display.parses.numbers[node]}"


def _label(display: Display, node: ParseNode) -> str:
    return _name(display, node) + "+" * (node in display.parses.in_all)


def _tree(display: Display, root: ParseNode) -> list[str]:
    def leaf(node: ParseNode) -> str:
        gloss = f"  '{display.gloss(node)}'" if display.gloss(node) else ""
        return "" if node.entry is None else f" {display.word(node)}{gloss}"

    def flat(node: ParseNode) -> str:
        return f"({_label(display, node)} {leaf(node)}{''.join([flat(each) for each in node.daughters])})"

    def indented(node: ParseNode, depth: int) -> Iterator[str]:
        yield f"{'    ' * depth}{_label(display, node)} {leaf(node)}".rstrip()
        for daughter in node.daughters:
            yield from indented(daughter, depth + 1)

    style = display.preferences.tree
    return (
        [flat(root)] if style == "flat" else list(indented(root, 0)) if style == "indented" else _drawn(display, root)
    )


def _drawn(display: Display, root: ParseNode) -> list[str]:
    """The leaves stand side by side, and each other node midway between its first daughter and its last."""
    rows: dict[int, str] = {}
    used = 0

    def put(row: int, column: int, text: str) -> None:
        line = rows.get(row, "")
        rows[row] = line + " " * max(column - columns(line), bool(line)) + text

    def draw(node: ParseNode, row: int) -> int:
        nonlocal used
        texts = [_label(display, node)]
        if node.daughters:
            stems = [draw(daughter, row + 2) for daughter in node.daughters]
            middle = (stems[0] + stems[-1]) // 2
            put(row + 1, stems[0], "_" * (middle - stems[0]) + "|" + "_" * (stems[-1] - middle))
        else:
            texts += ["0"] if node.entry is None else [display.word(node), display.gloss(node)]
            width = max(7, *[columns(text) + 1 for text in texts])
            middle, used = used + width // 2, used + width
        for below, text in enumerate(filter(None, texts)):
            put(row + below, middle - columns(text) // 2, text)
        return middle

    draw(root, 0)
    return [rows[row] for row in sorted(rows)]


def _features(display: Display, root: ParseNode) -> Iterator[str]:
    def block(title: str, dag: Dag, term: Term, tags: dict[int, int]) -> list[str]:
        lines = _matrix(display, dag, term, tags)
        return [f"{title}: {' '.join(line.strip() for line in lines)}", ""] if flat else [f"{title}:", *lines, ""]

    flat = display.preferences.flat_features
    if not display.preferences.all_features:
        top = display.parses.mother(root)
        yield from block(root.label, top, top.at((MOTHER,)) or TOP, {})
        return
    whole, terms = display.parses.readings.features(root)
    tags: dict[int, int] = {}
    for node, term in zip(root.walk(), terms, strict=True):
        yield from block(_name(display, node) + " (unified)" * (node.entry is not None), whole, term, tags)
        if node.entry is not None:
            yield from block(
                f"{_name(display, node)} (lexicon)", node.structure, node.structure.at((MOTHER,)) or TOP, {}
            )


def _matrix(display: Display, dag: Dag, term: Term, tags: dict[int, int]) -> list[str]:
    """A value with a line for each feature. One that is shared has a tag such as `$1` wherever it stands."""
    value = dag.resolve(term)
    if not isinstance(value, Node) and value is not TOP:
        return [display.value(value)]
    tag = f"${tags.setdefault(term.index, len(tags) + 1)}" if isinstance(term, Ref) else ""
    lines: list[str] = []
    for feature, child in display.arcs(value) if isinstance(value, Node) else ():
        inside = _matrix(display, dag, child, tags)
        if not (display.preferences.on["trim-empty-features"] and inside[0].endswith("[]")):
            label = f"{feature}:".ljust(6) + " "
            lines += [label + inside[0], *[" " * columns(label) + line for line in inside[1:]]]
    if not lines:
        return [f"{tag}[]"]
    lines = [f"{tag}[ {lines[0]}", *[" " * (len(tag) + 2) + line for line in lines[1:]]]
    return [*lines[:-1], f"{lines[-1]} ]"]
