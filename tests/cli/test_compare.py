import csv
import io
import json
import os

import pytest
from support import BACKENDS, run

from ugparse.evaluation.comparison import MEASURES

GRAMMAR = """
Rule {first} S -> N V: <N agr> = <V agr> <S agr> = <N agr>
Rule {second} S -> V N: <S agr> = <V agr>
Rule S -> T: <S agr> = <T agr>
Rule S -> U: <S agr> = <U agr>
Rule T -> A: <T agr> = <A left>
Rule U -> A: <U agr> = <A right>
"""
ENTRIES = {
    "sheep": ("N", "<agr num> = {sg pl} <agr per> = 3"),
    "ran": ("V", "<agr num> = {sg pl} <agr per> = {1 3}"),
    "runs": ("V", "<agr num> = sg"),
    "wide": ("N", " ".join(f"<agr f{number}> = {{x y}}" for number in range(12))),
    "both": ("A", "<left> = {x y} <right> = {z w}"),
}
LEXICON = "".join(f"\\w {word}\n\\c {category}\n\\f {features}\n\n" for word, (category, features) in ENTRIES.items())

FAULTY = """
import os
from ugparse.features.dag import Dag
from ugparse.unifiers.dnf import DnfUnifier

class Forgetful(DnfUnifier):
    def unify(self, large, small):
        result = super().unify(large, small)
        return result if result is None or isinstance(result, Dag) else result.dags[0]

class Refusing(DnfUnifier):
    def unify(self, large, small):
        return None

class Dying(DnfUnifier):
    def build(self, description):
        if len(description.disjunctions) == 2:
            os._exit(3)
        return super().build(description)

class Raising(DnfUnifier):
    def build(self, description):
        raise KeyError("oops")

class Swapping(DnfUnifier):
    def build(self, description):
        return super().build(description) if "left" not in repr(description) else self.swapped(description)

    def swapped(self, description):
        ((slot,),) = {dag.features() for dag in description.dags()}
        inner = description.map(lambda dag: self.dags.subdag(dag, (slot,)))
        inner = inner.map(lambda dag: self.dags.project(dag, {"left": "right", "right": "left"}))
        return super().build(inner.under((slot,)))
"""


@pytest.fixture
def compare(write):
    """compare(corpus text, options...) with one repeat, unless the options say otherwise."""
    write("g.lex", LEXICON)
    grammar = write("g.grm", GRAMMAR)
    return lambda corpus, *options: run("compare", "-g", grammar, write("c.txt", corpus), "--repeat", 1, *options)


@pytest.fixture
def faulty(write, tmp_path, monkeypatch):
    write("faulty.py", FAULTY)
    os.mkdir(tmp_path / "faulty-1.dist-info")
    write("faulty-1.dist-info/METADATA", "Name: faulty\nVersion: 1\n")
    entries = [f"{name.lower()} = faulty:{name}" for name in ["Forgetful", "Refusing", "Dying", "Raising", "Swapping"]]
    write("faulty-1.dist-info/entry_points.txt", "\n".join(["[ugparse.unifiers]", *entries]))
    monkeypatch.syspath_prepend(tmp_path)


def runs_of(result):
    return {each["name"]: each for each in json.loads(result.stdout)["runs"]}


def test_every_backend_is_measured_in_total_and_by_sentence(compare):
    result = compare("# a comment\nsheep ran\nsheep ran\nran ran\nsheep flew\n", "--format", "json")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["agree"], data["unchecked"]) == (0, True, [])
    assert data["sentences"][0] == {"line": 2, "sentence": "sheep ran"}
    assert list(runs_of(result)) == BACKENDS
    for each in data["runs"]:
        first, again, *_ = sentences = each["sentences"]
        assert [one["status"] for one in sentences] == ["parsed", "parsed", "no-parse", "unknown-word"]
        assert (first["trees"], first["readings"]) == (1, 2)
        assert first["unified"] > 0 == again["unified"] and again["memoised"] > 0
        assert set(each["total"]) == {"unfinished", *MEASURES}
        assert each["total"]["edges"] == sum(one["edges"] for one in sentences)


def test_each_repeat_has_fresh_tables_and_memory_of_its_own(compare):
    ballast = bytearray(b"x") * (300 << 20)
    once, twice = [runs_of(compare("sheep ran", "-u", "fnf", "--format", "json", "--repeat", n)) for n in (1, 2)]
    assert once["fnf"]["total"]["unified"] == twice["fnf"]["total"]["unified"] > 0
    assert (twice["fnf"]["total"]["peak_memory_mb"] or 1) < len(ballast) >> 20


def test_options_are_compared_beside_the_plain_run(compare):
    runs = runs_of(compare("sheep runs", "-u", "fnf", "--reformat", "both", "--no-filters", "--format", "json"))
    assert [(name, each["reformat"], each["filters"]) for name, each in runs.items()] == [
        ("fnf", "small", True),
        ("fnf/both", "both", True),
        ("fnf/no-filters", "small", False),
    ]
    assert runs["fnf/no-filters"]["total"]["filtered"] == 0


def test_a_limit_is_reported_and_the_rest_go_on(compare):
    result = compare("wide runs\nsheep ran", "-u", "dnf", "-u", "fnf", "--max-alternatives", 100, "--by-sentence")
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert result.exit_code == 0
    assert [line for line in lines if line.startswith("status")] == ["status limit parsed", "status parsed parsed"]
    assert "dnf: the limit of 100 alternatives in a structure was exceeded; raise it with --max-alternatives" in lines
    assert "fewer than two runs finished it" in lines
    assert lines[-1] == "The runs agree wherever they could be compared."


def test_features_too_large_to_compare_are_not_called_equal(compare):
    data = json.loads(compare("wide runs", "-u", "named", "-u", "fnf", "--no-readings", "--format", "json").stdout)
    assert "too many alternatives" in data["unchecked"][0]["why"]


def test_differences_are_named_and_the_status_is_1(compare, faulty):
    result = compare("ran ran\nsheep ran\n", "-u", "dnf", "-u", "fnf", "-u", "forgetful")
    assert result.exit_code == 1
    assert "Differences\n  line 2: sheep ran\n    features: dnf, fnf against forgetful\n" in result.stdout
    result = compare("sheep ran\n", "-u", "dnf", "-u", "refusing", "--format", "json")
    assert json.loads(result.stdout)["differences"] == [
        {"line": 1, "sentence": "sheep ran", "what": "status", "groups": [["dnf"], ["refusing"]]}
    ]
    assert (result.exit_code, result.stderr) == (1, "ugparse: the runs differ on line 1: sheep ran\n")


def test_the_right_features_on_the_wrong_trees_are_a_difference(compare, faulty):
    assert "features: dnf against swapping" in compare("both", "-u", "dnf", "-u", "swapping").stdout


def test_a_backend_that_dies_or_raises_is_reported_and_the_rest_go_on(compare, faulty):
    result = compare("sheep ran\nsheep runs", "-u", "dying", "-u", "raising", "-u", "dnf", "--format", "json")
    runs = runs_of(result)
    assert result.exit_code == 0
    assert [each["status"] for each in runs["dying"]["sentences"]] == ["error", "parsed"]
    assert "died" in runs["dying"]["failure"]
    assert runs["raising"]["sentences"][0]["message"] == "KeyError: 'oops'"
    assert [each["total"]["unfinished"] for each in runs.values()] == [1, 2, 0]


def test_csv_cells_stay_text(compare):
    rows = list(csv.DictReader(io.StringIO(compare('=1+1 "x"\nsheep ran', "-u", "fnf", "--format", "csv").stdout)))
    assert [(row["table"], row["sentence"], row["trees"]) for row in rows] == [
        ("total", "", ""),
        ("sentences", '\'=1+1 "x"', "0"),
        ("sentences", "sheep ran", "1"),
    ]


def test_html_is_a_page_in_which_text_stays_text(compare):
    page = compare("<script>x</script>", "-u", "fnf", "--format", "html").stdout
    assert "&lt;script&gt;x" in page and "<script>x" not in page


def test_bad_input_exits_with_2(compare):
    assert "there is no unifier 'nope'" in compare("sheep ran", "-u", "nope").stderr
    assert compare("# nothing\n").exit_code == 2
