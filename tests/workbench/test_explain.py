import itertools
import json

import pytest
from brute_force import WORDS, random_grammar
from support import PROJECT, REFERENCE, each_backend, explained, needs_reference, run, seeds

import ugparse
from ugparse.render.hints import brief_explanation, hints
from ugparse.spelling import edit_distance, near_spellings
from ugparse.workbench.explain.diagnosis import explain

RULES = """\
Rule S -> NP VP:
    <NP agr> = <VP agr>
    <NP case> = nom
Rule NP -> Det N:
    <NP agr> = <Det agr>  <NP agr> = <N agr>
    <NP case> = <Det case>  <NP case> = <N case>
Rule VP -> V (NP):
    <VP agr> = <V agr>
    <V object> = <NP case>
"""
WORDS_LO = """\
word der = cat:Det, ((case:nom, agr:(num:sg, gen:m)); (case:(dat;gen), agr:(num:sg, gen:f))).
word den = cat:Det, ((case:acc, agr:(num:sg, gen:m)); (case:dat, agr:(num:pl))).
word die = cat:Det, (case:nom; case:acc), (agr:(num:sg, gen:f); agr:(num:pl)).
word Hund = cat:N, case:-gen, agr:(num:sg, gen:m).
word Katze = cat:N, agr:(num:sg, gen:f).
word bellt = cat:V, agr:(num:sg).
word bellen = cat:V, agr:(num:pl).
word hilft = cat:V, object:dat, agr:(num:sg).
word "Bad Ems" = cat:NP.
"""
ATTACHMENT = "S -> NP VP\nVP -> V NP | VP PP\nNP -> NP PP | 'kim'\nPP -> P NP\nV -> 'saw'\nP -> 'near'\n"


@pytest.fixture
def german(load):
    return load(RULES, WORDS_LO, lexicon_kind="lo")


def summaries(grammar, sentence, **options):
    return [failure.summary() for failure in explained(grammar, sentence, **options).analyses[0].failures]


def line(grammar, sentence):
    parser = ugparse.Parser(grammar)
    return "".join(hints(brief_explanation(parser, parser.parse(sentence), seconds=5))[:1])


@needs_reference
def test_uther_sleep_is_one_clash():
    explanation = explained(ugparse.load(REFERENCE / "pcpatr/shieber1.grm"), "uther sleep")
    [analysis] = explanation.analyses
    [failure] = analysis.failures
    assert failure.summary() == 'number clashes in S -> NP VP: singular from "uther" against plural from "sleep"'
    assert (failure.rule.place.line, failure.start, failure.end) == (23, 0, 2)


@needs_reference
def test_alvey_names_the_case_in_ten_words():
    [summary] = summaries(
        ugparse.load(REFERENCE / "nltk/alvey.fcfg"), "him helped the abbot with some anxiety in the abbey"
    )
    assert summary == 'axcase clashes in x_1 -> x_4 x_12: nom from the rule x_1 -> x_4 x_12 against acc from "him"'


@pytest.mark.slow
@pytest.mark.parametrize("name", ["english", "german"])
def test_the_intended_feature_is_named_first_in_nine_of_ten_starred_items(name):
    parser, features, verdicts = ugparse.Parser(ugparse.load(name)), [], []
    for text in (PROJECT / "corpora" / f"{name}.txt").read_text("utf-8").splitlines():
        if text.startswith(("# clash:", "[")):
            features = text.split()[2:] if text[0] == "#" else []
        elif text.startswith("*") and features:
            analyses = explain(parser, parser.parse(text[1:]), is_brief=True).analyses
            verdicts.append(bool(analyses) and analyses[0].failures[0].feature in features)
    assert len(verdicts) > 50
    assert sum(verdicts) >= 0.9 * len(verdicts)


@each_backend
def test_a_value_is_traced_to_every_word_that_states_it(german, backend):
    assert summaries(german, "der Hund bellen", unifier=backend) == [
        'num clashes in S -> NP VP: sg from "der" and "Hund" against pl from "bellen"'
    ]


def test_of_equally_near_analyses_the_one_that_keeps_a_good_phrase_whole_comes_first(german):
    first, second = explained(german, "der Hund hilft den Hund").analyses[:2]
    assert (first.failures[0].feature, second.failures[0].feature) == ("case", "num")
    assert first.tree == "[S [NP der Hund] [*VP [V hilft] [NP den Hund]]]"


def test_alternatives_that_fail_alike_are_named_together(german):
    assert summaries(german, "der Hund hilft die Katze") == [
        'case clashes in VP -> V (NP): dat from "hilft" against nom or acc from "die"'
    ]


def test_two_mistakes_are_two_failures(german):
    assert [each.split()[0] for each in summaries(german, "den Hund bellen")] == ["case", "num"]


def test_an_atom_that_a_rule_passes_on_is_one_failure(load):
    grammar = load(
        "S -> NP[n=?n] V[n=?n]\nNP[n=?n] -> D[n=?n] N[n=?n]\nD[n=pl] -> 'these'\nN[n=sg] -> 'dog'\nV[n=sg] -> 'barks'",
        kind="fcfg",
    )
    assert summaries(grammar, "these dog barks") == ['n clashes in NP -> D N: pl from "these" against sg from "dog"']


@pytest.mark.parametrize(
    ("rules", "words", "expected"),
    [
        (
            "S -> A: <A f> = none",
            "f:(g:x)",
            'f clashes in S -> A: none from the rule S -> A against a structure [g] from "a"',
        ),
        (
            "S -> A: {<A f> = x / <A f> = y}",
            "f:z",
            'f clashes in S -> A: z from "a" against x or y from the rule S -> A',
        ),
        ("S -> (A): <A f> = x <A f> = y", "f:x", "the equations for A contradict each other in S -> (A)"),
        ("S -> X: <X cat> = B", "f:x", 'cat clashes in S -> X: B from the rule S -> X against A from "a"'),
        ("S -> A: <A> == ~[f:x] / [g:y]", "f:x", "a logical constraint fails in S -> A: <A> == ~[f:x] / [g:y]"),
        ("S -> A: <S f> = <A f>", "f:_", 'f is never filled in the whole sentence: _ from "a"'),
        ("S -> A: <A f> = <A g h>", "f~1~:(#), g~1~:(#)", "would contain itself in S -> A"),
        (
            "S -> B: <B f> = y\nRule B -> A: <B f> <= <A g>",
            "g:x",
            'f clashes in S -> B: y from the rule S -> B against x from "a"',
        ),
        (
            "S -> E A: <E f> = <A f>\nRule E -> : <E f> = y",
            "f:x",
            'f clashes in S -> E A: y from the rule E -> against x from "a"',
        ),
    ],
)
def test_each_kind_of_failure(load, rules, words, expected):
    [summary] = summaries(load(f"Rule {rules}", f"word a = cat:A, {words}.", lexicon_kind="lo"), "a")
    assert summary.endswith(expected)


def test_the_start_symbols_features(load):
    grammar = load("% start S[fin=yes]\nS[fin=?f] -> V[fin=?f]\nV[fin=no] -> 'going'", kind="fcfg")
    assert (
        line(grammar, "going") == 'fin clashes in the whole sentence: yes from the start symbol against no from "going"'
    )


def test_words_that_bring_their_own_analyses(load):
    grammar = load("Rule S -> A: <A f> = x")
    token = ugparse.Token("a", [ugparse.Analysis("A", features={"f": "y"})])
    assert line(grammar, [token]).endswith('against y from "a"')


@pytest.mark.parametrize("seed", seeds(8, 25))
def test_there_is_an_analysis_exactly_where_the_bare_rules_parse(load, seed):
    written = random_grammar(seed)
    grammar = load(written.rule_text(), written.lexicon_text())
    if grammar.warnings:  # a rule that contradicts itself is reported when it is read, and never forced
        written.rules = [
            rule
            for line, rule in enumerate(written.rules, 1)
            if all(each.place.line != 2 * line for each in grammar.warnings)
        ]
        grammar = load(written.rule_text(), written.lexicon_text())
    for rule in written.rules:
        rule.constraints = []
    written.entries = [(word, category, []) for word, category, _ in written.entries]
    parser, bare = ugparse.Parser(grammar), ugparse.Parser(load(written.rule_text(), written.lexicon_text()))
    for words in [each for length in (1, 2, 3) for each in itertools.product(WORDS, repeat=length)]:
        result = parser.parse(words)
        explanation = explain(parser, result, is_brief=True)
        assert explanation.complete
        assert bool(explanation.analyses) == (result.status == "no-parse" and bare.parse(words).status == "parsed")


@pytest.mark.parametrize(
    ("sentence", "fragments", "expected"),
    [
        ("der Hund", ["NP"], 'after "der Hund", expected VP, but the sentence ends'),
        ("bellt der Hund", ["VP"], 'at the start, expected NP, but found "bellt" (V)'),
        ("der Hund bellt bellt", ["S", "VP"], 'after "der Hund bellt", expected NP or the end, but found "bellt" (V)'),
        ("der bellt", ["Det", "VP"], 'after "der", expected N, but found "bellt" (V)'),
        ("den Katze", ["Det", "N"], 'after "den", expected N, but found "Katze" (N), whose features do not fit'),
        ("", [], "at the start, expected NP, but the sentence ends"),
    ],
)
def test_fragments_and_what_was_expected(german, sentence, fragments, expected):
    assert [each.category for each in explained(german, sentence).fragments] == fragments
    assert line(german, sentence) == expected


def test_a_search_that_runs_out_of_time_says_so(german):
    parser = ugparse.Parser(german)
    explanation = explain(parser, parser.parse("der Hund bellen"), seconds=-1)
    assert (explanation.complete, explanation.analyses, explanation.at_least) == (False, [], 1)


def test_an_entry_with_a_million_alternatives_is_still_explained(load):
    choices = " ".join(f"{{<f{number}> = x / <f{number}> = y}}" for number in range(20))
    grammar = load("Rule S -> A: <A g> = x", f"\\w a\n\\c A\n\\f <g> = y {choices}")
    assert summaries(grammar, "a") == ['g clashes in S -> A: x from the rule S -> A against y from "a"']


def test_spellings(german):
    assert explained(german, "der Hudn zzz Bad").spellings == {"Hudn": ["Hund"], "zzz": [], "Bad": ["Bad Ems"]}
    assert line(german, "der Hund belt") == "did you mean 'bellt'?"
    assert line(german, "der Hund bellt") == line(german, "zzz") == ""
    assert near_spellings("cafe", ["café", "cake", "care", "chafed"]) == ["café", "cake", "care"]
    assert [edit_distance("abc", each) for each in ("abc", "acb", "ab", "xbcd", "")] == [0, 1, 1, 2, 3]


def test_choices_are_counted_on_the_forest(load):
    grammar = load(ATTACHMENT, kind="cfg")
    [choice] = explained(grammar, "kim saw kim near kim").choices
    assert choice.node == ("VP", 1, 5)
    assert sorted((each.source.text, each.trees) for each in choice.options) == [("VP -> V NP", 1), ("VP -> VP PP", 1)]
    many = explained(grammar, "kim saw kim" + " near kim" * 15)
    assert sum(option.trees for option in many.choices[0].options) == many.result.tree_count == 35_357_670


def test_entries_are_told_apart_by_their_features(load):
    grammar = load("Rule S -> A", "\\w a\n\\c A\n\\f <f> = x <g> = z\n\\w a\n\\c A\n\\f <f> = y <g> = z")
    [choice] = explained(grammar, "a").choices
    assert [option.features for option in choice.options] == [{("f",): "x"}, {("f",): "y"}]


def test_readings_of_one_tree(load):
    lexicon = "\\w a\n\\c A\n\\f {<f> = x / <f> = y / <f> = z}"
    [found] = explained(load("Rule S -> A: {<A f> = x / <A f> = y}", lexicon), "a").open_features
    assert (found.node.category, found.alternatives) == ("A", [{("f",): "x"}, {("f",): "y"}])
    [found] = explained(
        load("Rule S -> A: {<A f> = x / <A g> = y}", "\\w a\n\\c A\n\\f <f> = x <g> = y"), "a"
    ).open_features
    assert (found.source.text, found.alternatives) == ("S -> A", [])


def test_the_command(write):
    files = ["-g", write("g.grm", RULES), "-l", write("w.lo", WORDS_LO)]
    result = run("explain", *files, "den Hund bellt")
    assert result.exit_code == 1
    assert (
        "case clashes in S -> NP VP (g.grm:1)\n"
        '  words  "den Hund bellt"\n'
        "  path   <NP case>\n"
        "  value  nom, from the rule S -> NP VP (g.grm:1)\n"
        '  value  acc, from "den" (w.lo:2)'
    ) in result.stdout
    assert run("explain", *files, "der", "Hund", "bellt").stdout == "der Hund bellt\n1 tree, 1 reading\n"
    assert "\x1b" not in run("explain", *files, "\x1b[2J").stdout
    sentences = ["den Hund bellt", "der Hund", "der Hund bellt", "Hudn"]
    records = [json.loads(run("explain", *files, "--format", "json", each).stdout) for each in sentences]
    assert len({tuple(record) for record in records}) == 1
    failure = records[0]["nearest"][0]["failures"][0]
    assert (failure["kind"], failure["path"], failure["source"]) == ("clash", ["NP", "case"], f"{files[1]}:1")
    assert failure["values"][1]["from"][0] == {"word": "den", "source": f"{files[3]}:2", "start": 0}
    assert records[1]["expected"] == {"position": 2, "categories": ["VP"], "can_end": False, "found": []}
