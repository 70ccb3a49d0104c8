import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ugparse.errors import InputError
from ugparse.readers.corpora.corpus import Corpus
from ugparse.readers.corpora.formats import FORMATS
from ugparse.readers.options import ReadOptions

TEXT = """\
# a comment
% another
; text, and a third
plain  sentence

[agreement]
3: three readings
2 : two
*starred
False: not this
true: this
10:30 is late
[ a ] b
"""
CONLLU = """\
# newdoc id = first
# text = Er geht zum Café.
1\tEr\ter\tPRON\t_\t_\t2\tnsubj\t_\t_
2\tgeht\tgehen\tVERB\t_\t_\t0\troot\t_\t_
2.1\tgeht\t_\t_\t_\t_\t_\t_\t_\t_
3-4\tzum\t_\t_\t_\t_\t_\t_\t_\t_
3\tzu\tzu\tADP\t_\t_\t5\tcase\t_\t_
4\tdem\tder\tDET\t_\t_\t5\tdet\t_\t_
5\tCafé\tCafé\tNOUN\t_\t_\t2\tobl\t_\t_

# newdoc id = second
1\t*\t*\tSYM\t_\t_\t0\troot\t_\t_"""
ANA = "\\a < N dog > PL\n\\cat N\n\\w dogs\n\n\\a %2%< V bark >%< N bark >%\n\\cat %2%V%N%\n\\w bark\n\\n .\n"
TABLE = [["ID", "Sentence", "Expected", "Section"], ["1", "le café", "2", "a"], ["2", "*le le", "", "b"]]
TABLE_ITEMS = [("le café", "a", 2), ("le le", "b", 0)]


@pytest.fixture
def read(write):
    def items(name, content, warnings=None, **options):
        return list(Corpus(write(name, content), **options).items(([] if warnings is None else warnings).append))

    return items


def brief(items):
    return [(item.sentence, item.section, item.expected) for item in items]


def test_plain_text(read):
    assert [item[:4] for item in read("c.txt", TEXT)] == [
        (4, "plain sentence", "", None),
        (7, "three readings", "agreement", 3),
        (8, "two", "agreement", 2),
        (9, "starred", "agreement", 0),
        (10, "not this", "agreement", 0),
        (11, "this", "agreement", "1+"),
        (12, "10:30 is late", "agreement", None),
        (13, "[ a ] b", "agreement", None),
    ]


@pytest.mark.parametrize("name", ["c.conllu", "C.CONLLU", "c", "c.txt"])
def test_conllu_gives_the_words_as_written(read, name):
    assert [item[:4] for item in read(name, CONLLU)] == [
        (3, "Er geht zum Café", "first", None),
        (12, "*", "second", None),
    ]


@pytest.mark.parametrize("name", ["c.ana", "c"])
def test_ample_words_bring_their_analyses(read, name):
    (item,) = read(name, ANA)
    assert item.sentence == "dogs bark"
    assert [[analysis.category for analysis in token.analyses] for token in item.input] == [["N"], ["V", "N"]]


@pytest.mark.parametrize("name", ["c.csv", "C.TSV", "c.txt", "c"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", "])
@pytest.mark.parametrize("above", ["", "My suite\n\n", "Sentences{0}{0}{0}\n{0}{0}{0}\n", "sep={0}\n"])
def test_tables_as_spreadsheets_save_them(read, name, separator, above):
    rows = [separator.join(row) for row in TABLE]
    text = above.format(separator) + "\n".join([*rows[:2], separator * 3, "", rows[2]])
    assert brief(read(name, text)) == TABLE_ITEMS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_encodings_line_ends_and_gzip(read, encoding, pack, ending):
    warnings = []
    data = pack(ending.join(map(";".join, TABLE)).encode(encoding))
    assert brief(read("c.csv.gz", data, warnings)) == TABLE_ITEMS
    assert len(warnings) == (encoding == "cp1252")


def test_a_named_encoding(read):
    assert read("c.txt", "собака".encode("cp1251"), options=ReadOptions("cp1251"))[0].sentence == "собака"


def test_quoted_cells_keep_their_separators_and_the_lines_stay_right(read):
    items = read("c.csv", 'text,note\n"a, ""b""\nc",x\nd,"y\nz"\n# e,\n')
    assert [item[:2] for item in items] == [(2, 'a, "b" c'), (4, "d"), (6, "# e")]


def test_tsv_may_leave_quotation_marks_alone(read):
    items = read("c.tsv", 'text\tid\n"No," he said\t1\n"Go\t2\nnow."\t3\n"a ""b"""\t4\n')
    assert [item.sentence for item in items] == ['"No," he said', '"Go', 'now."', 'a "b"']


def test_judgements_are_not_counts(read):
    items = read("c.csv", "sentence;grammatical;readings\na;1;\nb;0;\nc;TRUE;\nd;no;\ne;1;2,0\nf;;\n")
    assert [item.expected for item in items] == ["1+", 0, "1+", 0, 2, None]


def test_the_column_may_be_named_or_numbered(read):
    assert [item.sentence for item in read("c", "nr,Frase\n1,hola\n", column="frase")] == ["hola"]
    assert [item.sentence for item in read("c.csv", "1;a, b\n2;c\n", column="2")] == ["a, b", "c"]


def test_one_column_needs_no_heading(read):
    warnings = []
    assert [item.sentence for item in read("c.csv", 'a b\n"c, d"\n', warnings)] == ["a b", "c, d"]
    assert "every row is taken as a sentence" in warnings[0].message


def test_prose_is_not_taken_for_a_table_and_the_format_can_be_given(read):
    assert len(read("c.txt", "yes, text, please\nno\n")) == 2
    assert len(read("c.csv", "id,text\n1,a\n", format="text")) == 2


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("c.txt", "# nothing\n", "c.txt: there is no sentence"),
        ("c.txt", b"\x7fELF\x02\x01\0\0\0\0" + bytes(range(256)), "binary file"),
        ("c.xlsx", b"PK\x03\x04...", "save the sheet as CSV"),
        ("c.gz", gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "gzip file is damaged"),
        ("c.csv", "id,words\n1,a\n", "give --column .* 'id', 'words'"),
        ("c.csv", "text,expected\na,1\nb,many\n", "c.csv:3: expected a number of readings.*'many'"),
        ("c.csv", 'text,id\n"a,1\nb,2\n', "c.csv:2: the quotation marks"),
        ("c.csv", "id,text\n1,a, b\n", "c.csv:2: this row has more cells"),
        ("c.conllu", "the dog barks\n", "c.conllu:1: expected a word's number"),
        ("c.conllu", "1\ta\n2\tb\n1\tc\n", "c.conllu:3: expected an empty line"),
    ],
)
def test_mistakes_are_named(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="absent: cannot read it"):
        list(Corpus(str(tmp_path / "absent")).items(print))


PIECES = [*'\t\n\n,;|"*#[]: \0é', "1", "2-3", "sentence", "expected", "\\a ", "\\cat ", "%2%", "\t_" * 9]
PIECES += ["@" * 6, '{"text": ', "}", "a b", "0", "# global.columns = FORM ID"]


@given(st.lists(st.sampled_from(PIECES)), st.sampled_from([None, *FORMATS]), st.sampled_from([None, "2"]))
def test_any_text_gives_items_or_our_own_error(read, pieces, form, column):
    try:
        items = read("c", "".join(pieces), format=form, column=column)
    except InputError as error:
        assert error.problems
    else:
        assert [item.line for item in items] == sorted({item.line for item in items})
