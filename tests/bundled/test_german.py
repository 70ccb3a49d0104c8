"""The bundled German grammar: its corpus, its meanings, its inflection, and the words that it does not list."""

import json
from functools import cache
from pathlib import Path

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
def parser_with(**options):
    return ugparse.Parser(grammar(), **options)


@cache
def counts(sentence, backend="fnf"):
    result = parser(backend).parse(sentence)
    assert result.status in ("parsed", "no-parse")
    return result.tree_count, result.reading_count


def roots(sentence):
    return [tree.features for tree in parser("fnf").parse(sentence).trees()]


def test_every_item_has_its_readings():
    assert [item for item in ITEMS if counts(item.sentence)[1] != item.expected] == []


@pytest.mark.slow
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


@pytest.mark.parametrize(
    ("lemma", "forms", "non_forms"),
    [
        ("sagen", "sage sagst sagt sagte sagtest sagten sag gesagt gesagte sagenden", "sagest gesagen"),
        ("arbeiten", "arbeitest arbeitet arbeitete gearbeitet", "arbeitst arbeitte"),
        ("öffnen", "öffnest öffnet öffnete", "öffnst öffn"),
        ("lächeln", "lächle lächelst lächelte", "lächelen"),
        ("reisen", "reist reiste gereist", "reisst"),
        ("besuchen", "besucht besuchte", "gebesucht"),
        ("studieren", "studiert", "gestudiert"),
        ("geben", "gibst gibt gib gebt gab gabst gegeben", "gebst gebte gegebt geb"),
        ("essen", "isst iss aß aßest gegessen", "issst"),
        ("anrufen", "anruft anrief angerufen anzurufen angerufene", "geanrufen anruf"),
        ("können", "kann kannst könnt konnte könntest könne", "könnst"),
        ("Apfel", "Apfels Äpfel Äpfeln", "Apfeln Apfeles"),
        ("Haus", "Hauses Häuser Häusern", "Hauss"),
        ("Lehrerin", "Lehrerinnen", "Lehrerinen Lehrerins"),
        ("Student", "Studenten", "Students"),
        ("alt", "altem älter älteres ältesten", "ältsten"),
        ("gut", "gute besser bessere beste", "guteste"),
        ("dunkel", "dunkle dunkler dunkelste", "dunkele"),
    ],
)
def test_inflection(lemma, forms, non_forms):
    def has(form):
        return bool(grammar().entries_for(form)) and f"pred:{lemma}" in run("lookup", "-g", "german", form).stdout

    assert [form for form in forms.split() if not has(form)] == []
    assert [form for form in non_forms.split() if has(form)] == []


@pytest.mark.parametrize("form", ["Lehrer", "kleiner", "meiner", "besucht", "Jungen", "sie"])
def test_a_syncretic_form_is_one_entry(form):
    assert len(grammar().entries_for(form)) == 1


def test_a_lexicon_of_single_forms_can_inherit_from_the_classes_and_lemmas(write):
    mine = """
        class Igel = @masc, sem:(pred:Igel).
        word Igel  = @Igel, (@sg_not_gen; @pl_not_dat).
        word Igeln = @Igel, @pl_dat.
        class winken = @verb, @maybe_dative, sem:(pred:winken).
        word winkt = @winken, @form_t.
        word Winken = @winken, @present, @pl1_3, @capital.
        word flinke = @adjective, @ending_e, sem:(pred:flink).
        word Ida = @woman, sem:(pred:Ida).
        word Hunderl = @Hund, @sg_not_gen.
        word anrüfe = @anrufen, @joined, @subjunctive, @sg1_3.
        word rüfe = @anrufen, @subjunctive, @sg1_3.
    """
    extended = ugparse.Parser(ugparse.load("german", ["german", write("mine.lo", mine)]))
    for sentence, path, value in [
        ("den Igeln winkt der flinke Igel", "obj num", "pl"),
        ("Winken wir Ida", "obj pred", "Ida"),
        ("der Hunderl bellt", "subj pred", "Hund"),
        ("ich rüfe dich an", "pred", "anrufen"),
        ("ich weiß, dass er dich anrüfe", "comp comp pred", "anrufen"),
    ]:
        result = extended.parse(sentence)
        assert (sentence, result.reading_count) == (sentence, 1)
        assert next(result.trees()).features[("sem", *path.split())] == value
    assert extended.parse("der Igeln winkt").status == "no-parse"
    assert extended.parse("des Igels").unknown == ["Igels"]


@pytest.mark.parametrize(
    ("text", "is_utterance"),
    [
        ("Gutes Essen, netter Kellner!", True),
        ("Leider sehr teuer.", True),
        ("Aber er kommt nicht.", True),
        ("Der Hund bellt. Die Katze schläft; wir arbeiten:", True),
        ("„Ich komme“, sagt sie.", True),
        ("Habe den Brief gelesen.", True),
        ("Kann ich empfehlen.", True),
        ("Wir warten (leider ohne Erfolg).", True),
        ("Vielen Dank!", True),
        ("Guter Essen", False),
        ("Der Hund bellt die Katze schläft", False),
        ("Hund der bellt nicht heute", False),
        ("Der Hund bellen, die Katze schläft", False),
    ],
)
def test_utterances(text, is_utterance):
    assert (parser_with(start="Utterance").parse(text).status == "parsed") == is_utterance


@pytest.mark.parametrize(
    ("sentence", "status", "guessed"),
    [
        ("die Verwaltung genehmigt den Antrag", "parsed", ["Verwaltung", "genehmigt", "Antrag"]),
        ("ein zotteliger Hund bellt", "parsed", ["zotteliger"]),
        ("Anna Schmidt wohnt in Bochum", "parsed", ["Schmidt", "Bochum"]),
        ("das Verwaltung schläft", "no-parse", ["Verwaltung"]),
        ("ein zotteliges Hund bellt", "no-parse", ["zotteliges"]),
    ],
)
def test_guessed_words_still_agree(sentence, status, guessed):
    result = parser_with(guess=True).parse(sentence)
    assert (result.status, result.guessed) == (status, guessed)
    assert parser("fnf").parse(sentence).unknown == guessed


def test_a_capital_letter_makes_no_name():
    assert parser("fnf").parse("Dre Hudn bellt").unknown == ["Dre", "Hudn"]


def test_tags_give_entries_only_where_the_lexicon_has_none(write):
    def conllu(*words):
        rows = [word.split() for word in words]
        return "".join(f"{n}\t{w}\t{w}\t{tag}\t_\t{feats}\t_\t_\t_\t_\n" for n, (w, tag, feats) in enumerate(rows, 1))

    finite = "VERB Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"
    masculine = "Case=Nom|Gender=Masc|Number=Sing"
    sentences = [
        conllu("Der DET _", f"zottelige ADJ {masculine}", f"Dackel NOUN {masculine}", f"kläfft {finite}"),
        conllu("Das DET _", f"Dackel NOUN {masculine}", f"kläfft {finite}"),
        conllu("Der DET _", f"Abend NOUN {masculine}", f"kommt {finite}", "heute ADV _"),
    ]
    results = write("results.jsonl", "")
    run("batch", "-g", "german", "--use-tags", write("c.conllu", "\n".join(sentences)), "-o", results, "--force")
    assert [json.loads(line)["trees"] for line in Path(results).read_text("utf-8").splitlines()[1:]] == [1, 0, 1]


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
        ("dem Kind wird geholfen", "sem obj pred", "Kind"),
        ("der Brief ist geschrieben", "sem obj pred", "Brief"),
        ("er lässt mich warten", "sem comp subj pred", "ich"),
        ("er kommt, sagt die Frau", "sem comp pred", "kommen"),
        ("die Stadt Berlin ist groß", "sem subj name pred", "Berlin"),
        ("Annas Hund bellt", "sem subj poss pred", "Anna"),
    ],
)
def test_meaning(sentence, path, value):
    (root,) = roots(sentence)
    assert root[tuple(path.split())] == value
