"""The bundled German grammar: its corpus, its meanings and the shape of its lexicon."""

import re
from collections import Counter
from functools import cache

import pytest
from support import PROJECT, run

import ugparse
from ugparse.readers.corpora import plain as corpus_text

CORPUS = (PROJECT / "corpora" / "german.txt").read_text("utf-8").splitlines()
ITEMS = list(corpus_text.items(CORPUS))


@cache
def grammar():
    return ugparse.load("german")


@cache
def parser(backend):
    return ugparse.Parser(grammar(), unifier=backend)


@cache
def counts(sentence, backend="fnf"):
    result = parser(backend).parse(sentence)
    assert result.status in ("parsed", "no-parse")
    return result.tree_count, result.reading_count


def roots(sentence):
    return [tree.features for tree in parser("fnf").parse(sentence).trees()]


def test_every_item_has_its_readings():
    assert [item for item in ITEMS if counts(item.sentence)[1] != item.expected] == []


@pytest.mark.parametrize(("turn", "backend"), list(enumerate(["kasper", "named", "dnf"])))
def test_the_other_backends_agree(turn, backend):
    """They share the corpus out, and all take the section on syncretism. `ugparse compare` runs everything."""
    items = [item for number, item in enumerate(ITEMS) if number % 3 == turn or item.section == "syncretism"]
    assert [item for item in items if counts(item.sentence, backend) != counts(item.sentence)] == []


def test_corpus_has_near_misses_in_every_section():
    starred = [item for item in ITEMS if item.expected == 0]
    assert len({item.sentence for item in ITEMS}) == len(ITEMS) >= 300
    assert 0.3 < len(starred) / len(ITEMS) < 0.4
    assert {item.section for item in starred} == {item.section for item in ITEMS}


def test_check_finds_nothing():
    assert grammar().warnings == []
    assert run("check", "-g", "german").output == "no problems found\n"


def test_a_form_has_one_entry_for_each_category():
    text = (PROJECT / "lexicons" / "german.lo").read_text("utf-8")
    forms = {quoted or bare for quoted, bare in re.findall(r'^word (?:"(.+?)"|(\S+))', text, re.MULTILINE)}
    entries = Counter(
        (form, entry.category)
        for form in forms
        for entry in grammar().entries_starting_with(form.split()[0])
        if entry.word == form
    )
    assert len(forms) >= 1200
    assert [key for key, count in entries.items() if count > 1] == []


@pytest.mark.parametrize(
    "sentence",
    [
        "der Mann gibt dem Kind den Ball",
        "den Ball gibt dem Kind der Mann",
        "hat dem Kind der Mann den Ball gegeben",
        "dem Kind wird der Mann den Ball geben",
    ],
)
def test_case_and_not_order_decides_who_does_what(sentence):
    (root,) = roots(sentence)
    assert list(root) == ["cat", "mood", "sem"]
    assert root["sem", "pred"] == "geben"
    assert [root["sem", role, "pred"] for role in ("subj", "iobj", "obj")] == ["Mann", "Kind", "Ball"]


def test_syncretism_leaves_both_assignments():
    found = [(root["sem", "subj", "pred"], root["sem", "obj", "pred"]) for root in roots("die Katze sieht die Maus")]
    assert sorted(found) == [("Katze", "Maus"), ("Maus", "Katze")]


@pytest.mark.parametrize(
    ("sentence", "path", "value"),
    [
        ("wer schläft", "mood", "question"),
        ("schlaft", "sem subj pred", "ihr"),
        ("sie schlafen", "sem subj num", "pl"),
        ("er ruft mich an", "sem pred", "anrufen"),
        ("das Buch ist gelesen worden", "sem obj pred", "Buch"),
        ("ich kann nicht schwimmen", "sem neg", "+"),
        ("ich kann nicht schwimmen", "sem comp subj pred", "ich"),
        ("er versucht, dich anzurufen", "sem comp subj pred", "er"),
        ("der Mann, den ich sehe, schläft", "sem subj rel obj pred", "Mann"),
        ("ich habe den Mann gesehen, der hier wohnt", "sem obj rel pred", "wohnen"),
        ("die Katze springt auf den Tisch", "sem comp role", "goal"),
        ("die Katze springt auf dem Tisch", "sem mod role", "setting"),
        ("ich warte auf den Bus", "sem comp pred", "Bus"),
    ],
)
def test_meaning(sentence, path, value):
    (root,) = roots(sentence)
    assert root[tuple(path.split())] == value
