"""Entries in the notation of lexical objects, the source of each value, and the class hierarchy."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from ugparse.errors import Place
from ugparse.features.dag import Dag, Node, Path, Ref
from ugparse.features.description import Description
from ugparse.features.values import TOP, Term, quoted
from ugparse.grammar.computed import written_out
from ugparse.grammar.lexical_objects.builder import Built
from ugparse.grammar.lexical_objects.forms import Form
from ugparse.grammar.lexical_objects.trees import Atoms, Content, ValueTree
from ugparse.grammar.morphology.paradigms import Lemma, WordForm
from ugparse.grammar.rules import is_word_category
from ugparse.render.columns import columns, harmless, outline, outline_lines, padded, shown, wrapped
from ugparse.render.common_factors import with_common_factors
from ugparse.workbench.lookup import Ancestor, InflectedWord
from ugparse.workbench.wording import short_place

_INDENT = "  "
_WIDEST_COLUMN = 40  # a longer cell pushes only its own row out of line
_DOT_SHAPES = {"word": "plaintext", "lemma": "plaintext", "template": "ellipse", "lexical rule": "diamond"}


def canonical_form(description: Description) -> str:
    """`description` as a lexical object, with its features in alphabetical order (S.3.11 and S.3.12).

    A feature with neither a value nor a label is left out.

    >>> from ugparse.features.dag import path_equation
    >>> canonical_form(Description(path_equation(("subj", "agr"), ("agr",))))
    'agr~1~, subj:(agr~1~)'
    """
    return _conjunction(description, count(1))


def _conjunction(description: Description, numbers: Iterator[int]) -> str:
    dag = description.definite
    parts = _pairs(dag, dag.root, {}, numbers)
    for disjunction in description.disjunctions:
        parts.append(f"({'; '.join([_disjunct(each, numbers) for each in disjunction])})")
    return ", ".join(parts) or "(#)"


def _disjunct(description: Description, numbers: Iterator[int]) -> str:
    text = _conjunction(description, numbers)
    return f"({text})" if len(description.definite.features()) + len(description.disjunctions) > 1 else text


def _pairs(dag: Dag, term: Term, labels: dict[int, int], numbers: Iterator[int]) -> list[str]:
    pairs = []
    for feature, child in term.arcs().items() if isinstance(term, Node) else ():
        attribute, is_shared = quoted(feature), isinstance(child, Ref)
        if isinstance(child, Ref):
            if child.index in labels:
                pairs.append(f"{attribute}~{labels[child.index]}~")
                continue
            labels[child.index] = next(numbers)
            attribute, child = f"{attribute}~{labels[child.index]}~", dag.resolve(child)
        below = _pairs(dag, child, labels, numbers)
        if below:
            pairs.append(f"{attribute}:({', '.join(below)})")
        elif child is not TOP and not isinstance(child, Node):
            pairs.append(f"{attribute}:{child!r}")
        elif is_shared:
            pairs.append(attribute)
    return pairs


def _canonical_lines(description: Description, width: int) -> list[str]:
    """The canonical form, indented. If it needs several lines, each alternative starts a new one."""
    blocks = [(_INDENT, canonical_form(description))]
    if description.disjunctions and len(_INDENT + blocks[0][1]) > width:
        numbers = count(1)
        blocks = [(_INDENT, _conjunction(Description(description.definite), numbers) + ",")]
        for disjunction in description.disjunctions:
            for position, each in enumerate(disjunction, 1):
                ending = ";" if position < len(disjunction) else "),"
                blocks.append((_INDENT + ("( " if position == 1 else "  "), _disjunct(each, numbers) + ending))
    lines = []
    for start, text in blocks:
        hanging = " " * (len(start) + len(_INDENT))
        first, *rest = wrapped(harmless(text), width - len(hanging))
        lines += [start + first, *[hanging + line for line in rest]]
    return [*lines[:-1], lines[-1].removesuffix(",")]


def entry_lines(built: Built, width: int, origin: str = "") -> list[str]:
    """A heading that ends with the `origin`, the entry in canonical form, and a row for each value that was written."""
    entry = built.entry
    category = "a word of the rule" if is_word_category(entry.category) else entry.category
    by = f", by the lexical rule {' and then '.join(built.rules)}" if built.rules else ""
    by = f", {origin}{by}" if origin else by
    lines = [f"{shown(entry.word)}: {shown(category)} ({_where(entry.place)}){shown(by)}"]
    if entry.description != Description():
        lines += _canonical_lines(with_common_factors(entry.description.map(written_out)), width)
    if built.form is not None:
        rows = [_Row(*map(shown, row)) for row in _form_rows(built.form, _INDENT)]
        widths = [
            max([columns(row[number]) for row in rows if columns(row[number]) <= _WIDEST_COLUMN], default=0)
            for number in range(len(_Row._fields))
        ]
        lines += ["", *["  ".join(map(padded, row, widths)).rstrip() for row in rows]]
    return lines


def derivation_blocks(derivation: InflectedWord, width: int) -> list[list[str]]:
    """The entries of an inflected form, each with the morphs and the rows that made it."""
    lemma, forms = derivation.lemma, derivation.forms
    origin = f"a form of {quoted(lemma.name)}"
    cells = [f"{_INDENT}{shown(' '.join(form.rows))}: {_morphs(form)}" for form in forms]
    if derivation.failure:
        return [
            [
                f"{shown(forms[0].text)}: left out ({_where(lemma.place)}), {shown(origin)}",
                *cells,
                _INDENT + shown(derivation.failure),
            ]
        ]
    blocks = [entry_lines(built, width, origin) for built in derivation.built]
    return [
        [heading, *cells * (not built.rules), *rest]
        for built, (heading, *rest) in zip(derivation.built, blocks, strict=True)
    ]


def _morphs(form: WordForm) -> str:
    return shown(" + ".join([morph.strip() for morph in form.morphs if morph]))


def paradigm_lines(lemma: Lemma, forms: list[WordForm], is_whole: bool) -> list[str]:
    """A table of a lemma's forms: the rows that each comes by, its spelling, and its morphs if it has several."""
    rows = [(shown(" ".join(form.rows)), shown(form.text), _morphs(form)) for form in forms]
    widths = [max([columns(row[number]) for row in rows], default=0) for number in (0, 1)]
    lines = [f"the paradigm of {shown(quoted(lemma.name))} ({_where(lemma.place)})"]
    for name, text, morphs in rows:
        lines.append(
            f"{_INDENT}{padded(name, widths[0])}  {padded(text, widths[1])}  {morphs * (morphs != text)}".rstrip()
        )
    return lines + [f"{_INDENT}and more; --paradigm lists them all"] * (not is_whole)


class _Row(NamedTuple):
    path: str
    value: str = ""
    source: str = ""
    overrode: str = ""


def _form_rows(form: Form, indent: str) -> Iterator[_Row]:
    yield from _tree_rows(form.base, (), indent)
    for choice in form.choices:
        for number, alternative in enumerate(choice.alternatives):
            yield _Row(indent + ("or" if number else "either"))
            yield from list(_form_rows(alternative, indent + _INDENT)) or [_Row(f"{indent}{_INDENT}nothing more")]


def _tree_rows(tree: ValueTree, path: Path, indent: str) -> Iterator[_Row]:
    # A template's labels have no name that a user wrote; the canonical form shows what they join.
    labels = "".join(sorted([f"~{quoted(label.name)}~" for label in tree.labels if not label.reach]))
    heading = indent + ":".join(map(quoted, path)) + labels
    if tree.value is not None or tree.overrode:
        lost = ", ".join([f"{_written(each)} from {_source(each)}" for each in tree.overrode])
        yield _Row(heading, _written(tree), _source(tree), lost and f"over {lost}")
    elif labels:
        yield _Row(heading)
    for feature in sorted(tree.arcs):
        yield from _tree_rows(tree.arcs[feature], (*path, feature), indent)


def _written(tree: ValueTree) -> str:
    return "(...)" if tree.value is None else _content(tree.value)


def _content(content: Content) -> str:
    if isinstance(content, frozenset):
        return f"[{','.join(sorted(map(_content, content)))}]"
    if not isinstance(content, Atoms):
        return repr(content)
    names = ";".join([quoted(name) for name in sorted(content.names)])
    return "?" * content.weak + "-" * content.negated + (names if len(content.names) == 1 else f"({names})")


def _source(tree: ValueTree) -> str:
    """The statement that gave a leaf; for a structure that was overridden, the one that gave its first."""
    while tree.arcs:
        tree = next(iter(tree.arcs.values()))
    if tree.origin is None:
        return ""
    statement, offset = tree.origin
    owner = "the word" if statement.keyword == "word" else f"{statement.keyword} {quoted(statement.name)}"
    return f"{owner} ({_where(statement.place(offset))})"


def _where(place: Place) -> str:
    return harmless(short_place(place))


def hierarchy_lines(parents: dict[Ancestor, list[Ancestor]], width: int) -> list[str]:
    """Each class under its first parent, with the others named beside it."""
    children: dict[Ancestor, list[Ancestor]] = {each: [] for each in parents}
    for child, above in parents.items():
        if above:
            children[above[0]].append(child)

    def parts(item: Ancestor) -> tuple[str, list[Ancestor]]:
        notes = [item.kind] * (item.kind != "class")
        if others := parents[item][1:]:
            notes.append("also " + ", ".join([f"@{shown(quoted(each.name))}" for each in others]))
        return shown(quoted(item.name)) + (f" ({'; '.join(notes)})" if notes else ""), children[item]

    roots = [each for each, above in parents.items() if not above]
    return [line for root in roots for line in outline_lines(outline(root, parts, width), width)]


def hierarchy_dot(parents: dict[Ancestor, list[Ancestor]]) -> list[str]:
    """The hierarchy for Graphviz, with an arrow from each parent."""
    numbers = {each: number for number, each in enumerate(parents)}
    lines = ["digraph classes {", "  rankdir=LR;"]
    for each, number in numbers.items():
        label = harmless(each.name).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        shape = _DOT_SHAPES.get(each.kind, "box")
        lines.append(f'  n{number} [label="{label}", shape={shape}];')
    lines += [f"  n{numbers[parent]} -> n{numbers[child]};" for child, above in parents.items() for parent in above]
    return [*lines, "}"]
