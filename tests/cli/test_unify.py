import pytest
from support import each_backend, run

LINKED = "[num: {@a: sg, @b: pl}, case: {@a: nom, @b: acc}, gen: {m, f}]"
HELD = {
    "fnf": """\
% layer 0: {cat}
[cat: N,
 % layer 1: {case, num}
 {[case: nom, num: sg], [case: acc, num: pl]},
 % layer 2: {gen}
 {[gen: m], [gen: f]}]
""",
    "kasper": """\
% definite
[cat: N,
 % indefinite
 {[case: nom, num: sg], [case: acc, num: pl]},
 {[gen: m], [gen: f]}]
""",
    "named": "[case: {@s1: nom, @s2: acc}, cat: N, gen: {m, f}, num: {@s1: sg, @s2: pl}]\n",
    "dnf": """\
% 4 alternatives
{[case: nom, cat: N, gen: m, num: sg],
 [case: nom, cat: N, gen: f, num: sg],
 [case: acc, cat: N, gen: m, num: pl],
 [case: acc, cat: N, gen: f, num: pl]}
""",
}


@each_backend
def test_the_result_is_shown_as_the_backend_holds_it(backend):
    result = run("unify", LINKED, "[cat: N]", "-u", backend)
    assert (result.exit_code, result.stdout) == (0, HELD[backend])


@each_backend
def test_dnf_lists_the_alternatives_of_any_backend(backend):
    listed = run("unify", LINKED, "[cat: N, num: pl]", "-u", backend, "--dnf").stdout
    assert listed.startswith("% 2 alternatives\n{[case: acc, cat: N, gen: ")


def test_named_shows_the_combinations_that_failed():
    result = run("unify", "{[a: x, b: x], [a: y, b: y]}", "{[a: (x;y), c: x], [a: y, c: y]}", "-u", "named")
    assert result.stdout.splitlines()[-1] == "not (@s1, @s4)"


def test_failure_exits_with_1_and_reads_back_as_failure():
    result = run("unify", "[a: x]", "[a: y]")
    assert result.exit_code == 1
    assert run("unify", result.stdout, "[]").exit_code == 1


def test_generalize():
    assert run("unify", "[a: x]", "[a: y]", "--generalize", "--dnf").stdout == "% 2 alternatives\n{[a: x], [a: y]}\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_operand_can_be_a_file(write, encoding):
    file = write("a.fs", "% a noun\r\n[lex: café,\r\n num: {sg, pl}]\r\n".encode(encoding))
    assert run("unify", file, "[num: pl]").stdout == "[lex: café, num: pl]\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.fs", "[]"], "missing.fs: cannot read it"),
        (["[]", "[a b]"], "B:1:4: expected"),
        (["[]", "[]", "-u", "nope"], "there is no unifier 'nope'"),
        (["[a: {x, y}, b: {x, y}]", "[]", "--dnf", "--max-alternatives", "3"], "raise it with --max-alternatives"),
    ],
)
def test_bad_input_exits_with_2(arguments, message):
    result = run("unify", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
