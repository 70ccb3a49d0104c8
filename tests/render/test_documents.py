"""SVG, LaTeX and brackets, read back by the programs that they are for."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from pictures import AWKWARD, GRAMMAR, LEXICON, RIGHT_BRANCHING, TWO_TREES, write_grammar
from support import run

import ugparse
from ugparse.render.parses.svg import draw

TEXT = "{http://www.w3.org/2000/svg}text"
AWKWARD_SENTENCES = [f"{word} ran" for word in AWKWARD]


def svg_texts(document):
    return [element.text for element in ElementTree.fromstring(document).iter(TEXT)]


def test_several_sentences_and_trees_make_one_svg_document(write):
    outcome = run("parse", "-g", write_grammar(write), "--format", "svg", TWO_TREES, "the the", "\x01 ran")
    texts = svg_texts(outcome.stdout)
    assert {TWO_TREES, "tree 2 of 2", "no parse", r"\x01 ran"} <= set(texts)
    assert texts.count("S") == 2


def test_words_stay_text_in_svg(write):
    assert set(AWKWARD) <= set(
        svg_texts(run("parse", "-g", write_grammar(write), "--format", "svg", *AWKWARD_SENTENCES).stdout)
    )


def test_a_deep_tree_is_a_shallow_svg_document(write):
    document = run("parse", "-g", write("g.cfg", RIGHT_BRANCHING), "--format", "svg", "a " * 999 + "b").stdout
    assert svg_texts(document).count("a") == 999
    assert ElementTree.fromstring(document).findall("./*/*/*/*") == []


def test_labels_neither_overlap_nor_leave_the_drawing(load):
    grammar = load("S -> AVeryLongCategoryName B\nAVeryLongCategoryName -> 'i' B\nB -> '犬犬犬犬' | 'i'", kind="cfg")
    drawing = draw(next(ugparse.Parser(grammar).parse("i 犬犬犬犬 i").trees()))
    for level in {label.y for label in drawing.labels}:
        row = [label for label in drawing.labels if label.y == level]
        sides = [0, *(label.x + sign * label.width / 2 for label in row for sign in (-1, 1)), drawing.width]
        assert sides == sorted(sides)


def test_nltk_reads_the_brackets(write):
    nltk = pytest.importorskip("nltk")
    grammar = write("g.cfg", "S -> Open 'a\\' Gap\nOpen -> '(:'\nGap ->")
    tree = nltk.Tree.fromstring(run("parse", "-g", grammar, "--format", "bracket", "(: a\\").stdout)
    assert tree == nltk.Tree("S", [nltk.Tree("Open", ["-LRB-:"]), "a\\", nltk.Tree("Gap", [])])


def test_notebooks_get_markup_in_which_words_stay_text(load):
    result = ugparse.Parser(load(GRAMMAR, LEXICON)).parse("<b>x</b> ran")
    tree = next(result.trees())
    assert svg_texts(tree._repr_svg_()) == ["S", "NP", "N", "<b>x</b>", "VP", "V", "ran"]
    for markup in (tree.features._repr_html_(), result._repr_html_()):
        assert "&lt;b&gt;x&lt;/b&gt;" in markup
        assert "<b>" not in markup
    assert "<svg" in result._repr_html_()


def test_latex_has_a_forest_and_an_avm(write):
    document = run("parse", "-g", write_grammar(write), "--format", "latex", "sheep ran").stdout
    assert "\\begin{forest}\n[{S}\n  [{NP}\n    [{N} [{\\textit{sheep}}]]]" in document
    assert r"agr & \tag{1} [num & \{\type{sg} $\vee$ \type{pl}\} \\" in document


def typeset(engine, document, folder):
    """The text of the PDF."""
    if not all(map(shutil.which, [engine, "kpsewhich", "pdftotext"])):
        pytest.skip(f"{engine} or pdftotext is not installed")
    for package in ("forest", "langsci-avm", "adjustbox"):
        if not subprocess.run(["kpsewhich", f"{package}.sty"], capture_output=True, check=False).stdout:
            pytest.skip(f"the LaTeX package {package} is not installed")
    (folder / "out.tex").write_text(document, "utf-8")
    command = [engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "out.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:].decode(errors="replace")
    return subprocess.check_output(["pdftotext", "-raw", "out.pdf", "-"], cwd=folder, encoding="utf-8")


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex"])
def test_latex_compiles_and_words_stay_text(write, tmp_path, engine):
    document = run("parse", "-g", write_grammar(write), "--format", "latex", *AWKWARD_SENTENCES, "\x01").stdout
    text = typeset(engine, document, tmp_path)
    for word in filter(str.isascii, AWKWARD):
        assert text.replace(" ", "").count(word) == 3, word  # in the heading, the tree and the matrix


def test_latex_compiles_with_disjunctions_on_the_nodes_and_with_what_is_too_large_to_draw(write, tmp_path):
    grammar = write(
        "g.grm",
        """Rule S -> A (S_1): <S next> = <S_1> <S word> = <A lex>
        Word a: <cat> = A.
        Word c: <cat> = A <WIDE> = x.
        Word b: <cat> = A {[case: dat num: sg] [case: {nom acc} num: pl]} {[x: +] [y: -]}.""".replace(
            "WIDE", " ".join(["W" * 190] * 10)
        ),
    )
    document = run("parse", "-g", grammar, "--format", "latex", "--features", "all", "b", "c", "a " * 42).stdout
    assert document.count(r"\begin{forest}") == 2
    text = typeset("pdflatex", document, tmp_path)
    assert "dat" in text
    assert "see (1)" in text
