"""The XML that PC-PATR writes for a sentence, and that FLEx and the PC-PATR Browser read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import chain, repeat

from ugparse.features.dag import Dag, Node, Ref
from ugparse.features.values import TOP, Term
from ugparse.grammar.rules import MOTHER
from ugparse.parsing.tree_readings import ParseNode
from ugparse.pcpatr.display import Display
from ugparse.readers.patr.ana import WordRecord, morphemes, unescaped

_LARGEST_COUNT = 2**31 - 1  # the Browser reads it as a 32-bit number
# FLEx looks for markers in this text before it parses it, so no backslash or line break of a user's may show.
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {each: f"&#{ord(each)};" for each in "\\\t\n\r"}
_SPECIAL = re.compile(r'[&<>"\\\x00-\x1f\ufffe\uffff]')


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: _ESCAPES.get(match[0], "\ufffd"), text)


def _element(name: str, identifier: str, text: str) -> str:
    return f'<{name} id="{identifier}">{_escaped(text)}</{name}>\n'


def analysis_xml(display: Display, sentence_number: int, words: list[WordRecord] | None) -> str:
    """The `Analysis` element: the `words` of an AMPLE file, if the sentence is from one, and then the parses."""
    parts = [f'<Analysis count="{min(display.parses.count, _LARGEST_COUNT)}">\n']
    if words is not None:
        parts += ["<Input>\n", *chain(*[_word(word, number) for number, word in enumerate(words, 1)]), "</Input>\n"]
    writer = _ParseWriter(display, parts)
    for number, root in enumerate(display.parses.shown, 1):
        writer.parse(root, f"s{sentence_number}_{number}")
    return "".join([*parts, "</Analysis>\n"])


def _word(word: WordRecord, number: int) -> Iterator[str]:
    yield f'<Word id="word{number}">\n'
    if word.word or "w" in word.fields:
        yield _element("OrigWord", f"w{number}", word.word)
    for position, row in enumerate(word.analyses, 1):
        at = f"{number}.{position}"
        yield f'<WordParse id="parse{at}">\n<Morphs id="a{at}">\n{"".join(_morphemes(row, at))}</Morphs>\n'
        if "cat" in row:
            yield _element("WordCat", f"a{at}", row["cat"].partition(" ")[0])
        yield "</WordParse>\n"
    if "f" in word.fields:
        yield _element("Format", f"fmt{number}", unescaped(word.fields["f"]).replace("\n", "\\n\n"))
    if word.follower:
        yield _element("NonAlpha", f"na{number}", word.follower)
    if (capitals := word.fields.get("c", "").strip()) not in ("", "0"):
        yield f'<Capital id="cap{number}" value="{_escaped(capitals)}"/>\n'
    yield "</Word>\n"


# For each field that has a piece for each morpheme: its element, the start of its ids, and what separates the pieces.
_PIECES = {
    "u": ("UnderForm", "ul", "-"),
    "d": ("Decomp", "d", "-"),
    "cat": ("MorphCat", "mcat", "="),
    "p": ("Prop", "p", "="),
    "fd": ("FeatDesc", "fd", "="),
}


def _morphemes(row: Mapping[str, str], at: str) -> Iterator[str]:
    """The prefixes, roots and suffixes of one analysis. A field with too few pieces repeats its last."""
    split = {marker: row[marker].split(separator) for marker, (_, _, separator) in _PIECES.items() if marker in row}
    pieces = {marker: chain(each, repeat(each[-1])) for marker, each in split.items()}
    for number, (kind, gloss, category) in enumerate(morphemes(row["a"]), 1):
        yield f'<{kind} id="{_SHORT[kind]}{at}.{number}">\n{_element("Morph", f"m{at}.{number}", gloss)}'
        for marker, (name, short, _) in _PIECES.items():
            if marker == "cat" and kind == "Root":
                yield _element(name, f"{short}{at}.{number}", category)
            elif marker in pieces:
                yield _element(name, f"{short}{at}.{number}", next(pieces[marker]))
        yield f"</{kind}>\n"


_SHORT = {"Prefix": "pfx", "Root": "rt", "Suffix": "sfx"}


class _ParseWriter:
    """Appends `Parse` elements to `parts`. A value that several paths share is written once, and then referred to."""

    def __init__(self, display: Display, parts: list[str]) -> None:
        self._display = display
        self._parts = parts
        self._unshared: dict[tuple[Term, str], str] = {}  # the text of values that are the same wherever they stand

    def parse(self, root: ParseNode, name: str) -> None:
        self._parts.append("  <Parse>\n")
        whole, terms = self._display.parses.readings.features(root)
        self._node(root, name, "    ", whole, iter(terms), {})
        self._parts.append("  </Parse>\n")

    def _node(
        self, node: ParseNode, name: str, indent: str, dag: Dag, terms: Iterator[Term], ids: dict[int, str]
    ) -> None:
        display, write = self._display, self._parts.append
        number = display.parses.numbers[node]
        element = "Node" if node.entry is None else "Leaf"
        title = node.rule.name.replace("\n", " ").replace("\t", " ") if node.rule else ""  # as XML reads PC-PATR's
        rule = f' rule="{_escaped(title)}"' if title else ""
        common = ' all="true"' if node in display.parses.in_all else ""
        gloss = f' gloss="{_escaped(display.gloss(node))}"' if display.gloss(node) else ""
        write(f'{indent}<{element} cat="{_escaped(node.label)}"{rule} id="{name}._{number}"{common}{gloss}>\n')
        inner, term = indent + "  ", next(terms)
        if display.preferences.features:
            write(f"{inner}<Fs>\n{self._arcs(dag, term, inner + '  ', name, ids)}{inner}</Fs>\n")
            if node.entry is not None:
                own = self._arcs(
                    node.structure, node.structure.at((MOTHER,)) or TOP, inner + "  ", f"{name}_{number}", {}
                )
                write(f"{inner}<Lexfs>\n{own}{inner}</Lexfs>\n")
        if node.entry is not None:
            write(f"{inner}<Str>{_escaped(display.word(node))}</Str>\n")
        for daughter in node.daughters:
            self._node(daughter, name, inner, dag, terms, ids)
        write(f"{indent}</{element}>\n")

    def _arcs(self, dag: Dag, term: Term, indent: str, name: str, ids: dict[int, str]) -> str:
        """The `F` elements of a structure. `ids` has the shared values that were written before."""
        if not isinstance(term, Node):
            return f"{indent}<Any/>\n"
        if not term.open and (known := self._unshared.get((term, indent))):
            return known
        lines = []
        for feature, value in self._display.arcs(term):
            start, tag = f'{indent}<F name="{_escaped(feature)}"', ""
            if isinstance(value, Ref):
                if value.index in ids:
                    lines.append(f'{start} fVal="{ids[value.index]}"></F>\n')
                    continue
                index, value = value.index, dag.shared[value.index]
                if value is TOP or isinstance(value, Node):
                    ids[index] = f"{name}.co{len(ids) + 1}"
                    tag = f' id="{ids[index]}"'
            if isinstance(value, Node):
                inside = self._arcs(dag, value, indent + "    ", name, ids)
                lines.append(f"{start}>\n{indent}  <Fs{tag}>\n{inside}{indent}  </Fs>\n{indent}</F>\n")
            elif value is TOP:
                lines.append(f"{start}><Any{tag}/></F>\n")
            else:
                lines.append(f"{start}><Str>{_escaped(self._display.value(value))}</Str></F>\n")
        text = "".join(lines)
        if not term.open:
            self._unshared[term, indent] = text
        return text
