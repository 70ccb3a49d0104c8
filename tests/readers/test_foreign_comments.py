import pytest
from support import run

WORDS = "\nWord a: <cat> = A.\nWord b: <cat> = B.\n"


@pytest.mark.parametrize(
    ("name", "text", "status", "hint"),
    [
        ("g.grm", "# a note\nRule S -> A B" + WORDS, 2, "starts with ; here, not with # (--comment '#' changes that)"),
        ("g.grm", "Rule S -> A B: <A f> = x % a note" + WORDS, 2, "starts with ; here, not with %"),
        ("g.grm", "Rule S -> A B\n# the words" + WORDS, 1, "g.grm:2:1: warning: # is read as part of a rule"),
        ("g.grm", "Rule S -> A B // a note" + WORDS, 0, "warning: // is read as part of a rule"),
        ("g.cfg", "; a note\nS -> 'a' 'b'", 2, "starts with # here, not with ;"),
        ("g.fcfg", "S -> 'a' 'b' % a note", 2, "starts with # here, not with %"),
    ],
)
def test_the_message_names_the_cause(write, name, text, status, hint):
    outcome = run("parse", "-g", write(name, text), "a b")
    assert (outcome.exit_code, hint in outcome.stderr) == (status, True)


def test_in_a_lexicon(write):
    lexicon = write("w.lex", "\\w a\n\\c A\n\\f <f> = x # a note\n")
    assert (
        "starts with ; here, not with #" in run("parse", "-g", write("g.grm", "Rule S -> A"), "-l", lexicon, "a").stderr
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.cfg", "S -> 'a' 'b' | '// c' | 'd ; e' # so // on\n"),
        ("g.grm", "Rule S -> A # B / A B\nRule # -> A" + WORDS),
        ("g.grm", "Rule S -> A B ; see http://x // y" + WORDS),
    ],
)
def test_a_mark_that_is_meant_is_left_alone(write, name, text):
    outcome = run("parse", "-g", write(name, text), "a b")
    assert (outcome.exit_code, outcome.stderr) == (0, "")
