"""Test suites in the forms in which they are published."""

import csv
import gzip
import io
import json
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, needs_reference

from ugparse.errors import InputError, UgparseError
from ugparse.grammar.tokens import Tags, Token
from ugparse.readers.corpora.corpus import Corpus

ITEM = """\
10@me@formal@none@1@S@Dogs bark \\s home.@@@@1@2@@me@1-1-2020
20@me@formal@none@1@S@*Dogs barks.@@@@0@2@a\\nb@me@1-1-2020
30@me@formal@none@1@S@Dogs, bark\\\\s?@@@@2@2@@me@1-1-2020
"""
ITEMS = [("Dogs bark @ home.", "", "1+"), ("Dogs barks.", "", 0), ("Dogs, bark\\s?", "", None)]
RELATIONS = """\
item:
  i-id :integer :key   # a comment
  i-wf :integer
  i-input :string

phenomenon:
  p-id :integer :key
  p-name :string

item-phenomenon:
  i-id :integer :key
  p-id :integer :key
"""
JUDGED = [("the dog barks", "", "1+"), ("the dog bark", "", 0)]


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def read(write, warnings):
    def items(name, content, **options):
        found = Corpus(write(name, content), **options).items(lambda problem: warnings.append(problem.message))
        return [item[1:4] for item in found]

    return items


@pytest.mark.parametrize("name", ["item", "suite.txt"])
@pytest.mark.parametrize("content", [ITEM, ITEM.replace("@@@@", "@")], ids=["15 fields", "12 fields"])
def test_an_item_file_alone(read, name, content):
    assert read(name, content) == ITEMS


def test_a_profile_is_read_by_its_schema_with_phenomena_as_sections(write, tmp_path):
    write("relations", RELATIONS)
    write("item", "")  # a compressed profile may keep an empty file beside each table
    write("item.gz", gzip.compress(b"7@1@a b\n8@0@b a\n"))
    write("phenomenon", "1@order\n2@case\n")
    write("item-phenomenon.gz", gzip.compress(b"8@1\n8@2\n"))
    for source in (tmp_path, tmp_path / "item.gz"):
        assert [item[1:4] for item in Corpus(str(source)).items(print)] == [("a b", "", "1+"), ("b a", "order", 0)]


def test_a_folder_that_is_no_profile(tmp_path):
    with pytest.raises(InputError, match="this is a folder"):
        list(Corpus(str(tmp_path)).items(print))


@pytest.mark.parametrize("name", ["c.jsonl", "c.json", "c"])
def test_json_lines_with_pairs_and_with_sentences(write, name):
    rows = [
        {"sentence_good": "2: a, b", "sentence_bad": "b a", "UID": "order", "example": 1, "more": {"x": [1]}},
        {"text": ["caf\u0065\u0301", "b"], "acceptable": False},
        {"Sentence": "c", "expected": 2, "section": None},
    ]
    assert list(Corpus(write(name, "\n\n".join(map(json.dumps, rows)))).items(print)) == [
        (1, "2: a, b", "order", "1+", (), True),
        (1, "b a", "order", 0, (), True),
        (3, "café b", "", 0, (), False),
        (5, "c", "", 2, (), False),
    ]


def test_a_label_counts_as_a_judgement_only_when_named(read, warnings):
    content = '{"sentence": "the dog barks", "label": 1}\n{"sentence": "the dog bark", "label": 0}\n'
    assert read("c.jsonl", content, judgement_column="label") == JUDGED
    assert [item[2] for item in read("c.jsonl", content)] == [None, None]
    assert warnings == ["if 'label' holds judgements, give --judgement-column label to use them"]


@pytest.mark.parametrize("name", ["c.csv", "c"])
def test_a_table_of_pairs(read, name):
    assert read(name, "paradigm,good,bad\nx,a b,*b a\n") == [("a b", "x", "1+"), ("b a", "x", 0)]


@pytest.mark.parametrize("name", ["c.tsv", "c.txt"])
def test_a_table_with_no_headings(read, warnings, name):
    content = "gj04\t1\t\tthe dog barks\ngj04\t0\t*\tthe dog bark\n"
    assert read(name, content, column="4", judgement_column="2") == JUDGED
    assert warnings == []
    assert read(name, content) == JUDGED
    assert "--column 4 --judgement-column 2" in warnings.pop()
    assert [item[2] for item in read(name, content, column="4")] == [None, None]
    assert "give --judgement-column 2" in warnings.pop()


@pytest.mark.parametrize(
    ("content", "judgements"),
    [
        ("Nr;Frase;Grammatical\n1;the dog barks;1\n2;the dog bark;0\n", None),
        ("A title\nNr;Frase;Bien\n1;the dog barks;1\n2;the dog bark;0\n", "3"),
        ("Fuente;Frase;Bien\nx;the dog barks;yes\ny;the dog bark;no\n", "bien"),
        ("x;the dog barks;grammatical\ny;the dog bark;ungrammatical\n", "3"),
    ],
)
def test_a_numbered_column_may_have_headings_or_not(read, content, judgements):
    assert read("c.csv", content, column="2", judgement_column=judgements) == JUDGED


def test_an_open_quotation_mark_in_tsv_does_not_swallow_rows(read):
    content = 'id\tsentence\n1\t"a\n2\tb\n3\tc"\n4\t"d\ne"\n5\t"f\n'
    assert [item[0] for item in read("c.tsv", content)] == ['"a', "b", 'c"', "d e", '"f']


def test_commas_in_a_tsv_file_of_one_column(read):
    assert [item[0] for item in read("c.tsv", "sentence\nyes, it is\nno\n")] == ["yes, it is", "no"]


def test_a_tab_after_an_expectation_is_plain_text(read):
    assert read("c.txt", "true:\tthe dog barks\n*\tthe dog bark\n") == JUDGED


@given(st.lists(st.text('ab ,;|"\n', min_size=1).map(lambda text: f"x{text}"), min_size=1), st.sampled_from("\t,;|"))
def test_whatever_the_csv_module_writes_is_read_back(read, sentences, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([("id", "sentence"), *enumerate(sentences)])
    assert [item[0] for item in read("c.csv", text.getvalue())] == [" ".join(each.split()) for each in sentences]


def workbook(**sheets):
    book, data = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def test_a_workbook(read, warnings):
    rows = [["Sentences"], [], [None, "Sentence", "Grammatical"], [1, "the dog barks", True], [2, "the dog bark", 0.0]]
    assert read("c.xlsx", workbook(notes=[["by me"]], suite=rows)) == JUDGED
    assert warnings == ["the sheet 'notes' is left out, because no column is headed as sentences"]
    assert [item[1] for item in read("c", workbook(one=rows, two=rows))] == ["one", "one", "two", "two"]
    assert read("c.xlsx", workbook(bare=rows[3:]), column="2", judgement_column="3") == JUDGED


def test_a_workbook_needs_its_extra(read, monkeypatch):
    data = workbook(suite=[["sentence"], ["a"]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(UgparseError, match=r"ugparse\[xlsx\]"):
        read("c.xlsx", data)


@pytest.mark.parametrize("name", ["c.conllu", "c.conllup", "c"])
def test_conllu_plus_names_its_columns(read, name):
    assert read(name, "# global.columns = ID UPOS FORM\n1\tDET\tthe\n2\tNOUN\tdog\n") == [("the dog", "", None)]
    assert read(name, "# global.columns = FORM UPOS\n#\tSYM\na\tX\n") == [("# a", "", None)]


def test_conllu_tags(write):
    content = (
        "1\tBis\t_\t_\t_\t_\n2-3\tzum\t_\t_\t_\t_\n2\tzu\tzu\tADP\tAPPR\t_\n3\tdem\tder\tDET\t_\tCase=Dat|Number=Sing\n"
    )
    (item,) = Corpus(write("c.conllu", content), use_tags=True).items(print)
    article = Tags("der", ("DET", "Case=Dat", "Number=Sing"), "dem")
    assert item.sentence == "Bis zum"
    assert item.input == ("Bis", Token("zum", [Tags("zu", ("ADP", "APPR"), "zu", (article,))]))


def test_asking_for_tags_where_there_are_none(read, warnings):
    assert read("c.txt", "a b", use_tags=True) == [("a b", "", None)]
    assert "--use-tags did nothing" in warnings[0]


def zipped(name):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(name, "x")
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<?xml version="1.0"?>\n<corpus/>\n', "XML"),
        ('<corpus lang="en">\n<s>a b</s>\n', "XML"),
        ("<corpus>\n<s>a b</s>\n</corpus>\n", "XML"),
        ('[{"sentence": "a"}]', "one JSON document"),
        ('[\n  {"sentence": "a"},\n  {"sentence": "b"}\n]', "one JSON document"),
        ('{\n  "items": []\n}', "one JSON document"),
        ("( (S (NP (DT the) (NN dog))\n  (VP (VBZ barks))))\n", "bracketed trees"),
        ("\\ref 1\n\\tx the dog\n", "Toolbox"),
        ("the\tDT\ndog\tNN\nbarks\tVBZ\n.\t.\n", "tagged words"),
        ("{\\rtf1 the dog}", "RTF"),
        ("- sentence: a b\n  ok: true\n", "YAML"),
        ("1\tthe dog barks\n2\tthe cat sleeps\n", "give --column"),
        ("a b\tb a\nb c\tc b\n", "give --column"),
        ("Item\tPhrase\tRating\n1\ta b\t6.5\n2\tb a\t1.2\n", "give --column"),
        ("id;frase;ok\n1;a b;1\n2;b a;0\n", "give --column"),
        ('{"sentence": "a",\n "ok": 1}\n', "one JSON document"),
        ('["a", "b"]\n["b", "a"]\n', "an array on each line"),
        ("{'sentence': 'a b'}\n", "Python's notation"),
        ('[[item]]\nsentence = "a"\n', "TOML"),
        ("<s>\na b\n</s>\n", "XML"),
        ("1\tThe\tDT\t2\n2\tdog\tNN\t0\n", "a word a line"),
        ("1  The  the  DET  _  _  2  det  _  _\n2  dog  dog  NOUN  _  _  0  root  _  _\n", "a word a line"),
        ("The DT B-NP\ndog NN I-NP\n. . O\n", "tagged words"),
        ("The/DT dog/NN ./.\nA/DT cat/NN ./.\n", "tagged text"),
        ('"<dogs>"\n\t"dog" n pl\n', "Constraint Grammar"),
        ("S a b\nA 1 2|||R:VERB|||c\n", "M2"),
        ("(b / bark-01\n  :ARG0 (d / dog))\n", "AMR"),
        ("1\n00:00:01,000 --> 00:00:02,000\na b\n", "subtitles"),
        ("@UTF8\n@Begin\n*CHI:\ta b .\n", "CHAT"),
        ("1@x@formal@none@1@S@a b@1\n2@x@formal@none@1@S@b a@0\n", "too few fields"),
        (RELATIONS, "not its file `item`"),
        (b"%PDF-1.7\n", "PDF"),
        (zipped("word/document.xml"), "Word document"),
        (zipped("a.txt"), "zip archive"),
        ('{"format": "ugparse-results"}\n', "results file"),
        ('{"text": "a"}\n{"text": "b"\n', ":2: expected a JSON object"),
        ('{"frase": "a"}\n', "give --column with one of these: 'frase'"),
        ('{"text": {"a": 1}}\n', "expected text"),
        (ITEM + "40@a\n", ":4: expected 15 fields"),
        (ITEM.replace("@0@", "@no@"), ":2: expected 0, 1 or 2"),
        ("# global.columns = ID UPOS\n1\tX\n", "no column FORM"),
        ("# global.columns = ID UPOS FORM\n1\ta\n", ":2: expected the columns"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_structured_file_is_never_taken_for_sentences(read, content, message):
    with pytest.raises(InputError, match=message):
        read("c.txt", content)


@pytest.mark.parametrize(
    "content",
    [
        "( a ( b c ) )\n( a )\n",
        "[ a ] b\n{ a }\n",
        "<s> a b </s>\n<s> b </s>\n",
        "a\tb\tc\nb\tc\ta\n",
        "yes, he does\nno, he does not\n",
        "1,000 dogs bark\n2,500 cats sleep\n",
        "it ended 2,1\nit began 0,0\n",
    ],
)
def test_sentences_that_only_look_structured(read, content):
    assert [item[0] for item in read("c.txt", content)] == [" ".join(line.split()) for line in content.splitlines()]


@pytest.mark.parametrize(
    "content",
    [
        "a b,1\nb a,0\n",
        "ok;a b\n*;b a\n",
        "Smith 1990\t1\t\ta b c\nSmith 1990\t0\t*\tc b a\n",
        "| sentence | grammatical |\n|:--|---|\n| a b | yes |\n| b a | no |\n",
    ],
)
def test_judgements_in_a_file_whose_name_says_nothing(read, content):
    assert [(item[0].strip("c "), item[2]) for item in read("c.txt", content)] == [("a b", "1+"), ("b a", 0)]


def test_a_table_without_headings_may_start_with_one_word_and_have_doubts(read):
    found = read("c.tsv", "1\tgo\n?\ta b\n0\tb a\n")
    assert found == [("go", "", "1+"), ("a b", "", None), ("b a", "", 0)]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("c.tsv", "\ta b\n*\tb a\n?\ta a\n"),
        ("c.csv", "a b,\nb a,*\na a,%\n"),
        ("c.txt", "a b\nb a\t*\na a\n"),
    ],
)
def test_a_column_with_stars_and_otherwise_nothing(read, warnings, name, content):
    assert read(name, content) == [("a b", "", None), ("b a", "", 0), ("a a", "", None)]
    assert "--judgement-column" in warnings.pop()


def test_stars_under_an_unknown_heading_get_a_warning(read, warnings):
    assert [item[2] for item in read("c.csv", "sentence,mark\na b\nb a,*\n")] == [None, None]
    assert "give --judgement-column 2" in warnings.pop()


def test_a_star_after_an_example_number_gets_one_warning(read, warnings):
    assert [item[2] for item in read("c.txt", "(1) a. a b\n    b. *b a\n2. *b b\n")] == [None] * 3
    assert ["an example's number" in each for each in warnings] == [True]


def test_ticks_and_crosses(read):
    assert read("c.csv", "sentence,judgement\nthe dog barks,✓\nthe dog bark,✗\n") == JUDGED


def test_items_by_number(write):
    corpus = Corpus(write("c.txt", "# three\na\nb\nc\n"))
    assert [item.sentence for item in corpus.numbered([3, 1, 3], print)] == ["c", "a", "c"]
    with pytest.raises(InputError, match="no item 4; the items are numbered from 1 to 3"):
        corpus.numbered([1, 4], print)


@needs_reference
@pytest.mark.parametrize(
    ("name", "sentences", "starred"),
    [
        ("csli", 674, 194),
        ("csli/item", 674, 194),
        ("mrs", 107, 0),
        ("blimp.jsonl", 2_680, 1_340),
        ("en_atis-dev.conllu", 572, 0),
        ("de_gsd-dev.conllu", 799, 0),
        ("en_ewt-dev.conllu", 2_001, 0),
    ],
)
def test_the_public_suites(warnings, name, sentences, starred):
    expected = [item.expected for item in Corpus(str(REFERENCE / "suites" / name)).items(warnings.append)]
    assert (len(expected), expected.count(0), warnings) == (sentences, starred, [])
