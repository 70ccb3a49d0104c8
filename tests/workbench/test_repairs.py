"""One-word repairs, and what else is said of a failure besides its clash."""

import itertools
import json

import pytest
from brute_force import WORDS, random_grammar
from support import explained, run

import ugparse
from ugparse.render.hints import brief_explanation, hints, repair_text
from ugparse.workbench.explain.budget import Budget
from ugparse.workbench.explain.causes import CauseFinder
from ugparse.workbench.explain.diagnosis import explain
from ugparse.workbench.explain.nearest import nearest, with_one_fault
from ugparse.workbench.explain.tools import Tools

RULES = """\
Rule S -> NP VP: <NP agr> = <VP agr> <VP form> = finite
Rule NP -> Det N: <NP agr> = <N agr> <Det agr> = <N agr>
Rule NP -> Pron: <NP agr> = <Pron agr>
Rule VP -> V: <VP agr> = <V agr> <VP form> = <V form> <V object> = none <VP tense> = <V tense>
Rule VP -> V NP: <VP agr> = <V agr> <VP form> = <V form> <V object> = <NP agr>
Rule VP -> Modal VP_1: <VP agr> = <Modal agr> <VP form> = finite <VP_1 form> = infinitive
Rule VP -> Aux VP_1: <VP agr> = <Aux agr> <VP form> = finite <VP_1 form> = participle <VP_1 tense> = none
Rule VP -> VP_1 Adv: <VP agr> = <VP_1 agr> <VP form> = <VP_1 form>
"""
LEXICON = """\
class sg = agr:(num:sg, per:3).
class pl = agr:(num:pl).
paradigm noun = cat:N | sg: $stem = @sg | pl: $stem + s = @pl.
paradigm verb = cat:V, form:finite | sg: $stem + s = @sg | pl: $stem = @pl | en: $stem + ed = form:participle.
word the = cat:Det.
word "a lot of" = cat:Det, @pl.
word we = cat:Pron, agr:(num:pl, per:1).
word has = cat:Modal, @sg.
word has = cat:Aux, @sg.
word today = cat:Adv.
lemma dog = @noun.
lemma child = @noun | pl: children.
lemma bark = @verb, object:none.
lemma chase = @verb, object:(case:acc).
lemma go = @verb, object:none | sg: goes | en: gone | past: went = tense:past.
guess s = cat:N, @pl.
"""


@pytest.fixture
def english(load):
    return load(RULES, LEXICON, lexicon_kind="lo")


def lines(grammar, sentence, **options):
    parser = ugparse.Parser(grammar, **options)
    return hints(brief_explanation(parser, parser.parse(sentence), seconds=10))


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("a lot of child bark", '"child" may be in the wrong form: try "children"'),
        ("the the dog barks", '"the" is doubled: take one out'),
        ("the dog barks we", '"we" may be one word too many: take it out'),
        ("dog the barks", '"dog" and "the" may be in the wrong order: swap them'),
        ("today the dog barks", '"today" may be in the wrong place: put it after "barks"'),
        ("we chase dog", 'a word may be missing between "chase" and "dog": try "the" (Det)'),
    ],
)
def test_each_kind_in_plain_words(english, sentence, expected):
    explanation = explained(english, sentence)
    assert expected in [repair_text(repair, explanation.result.words) for repair in explanation.repairs[:2]]


@pytest.mark.parametrize(
    "seed", [0, 2, 3, 4, 6, 7, 8, *[pytest.param(n, marks=pytest.mark.slow) for n in range(9, 40)]]
)
def test_the_lattice_finds_exactly_the_edits_that_parse(load, seed):
    written = random_grammar(seed)
    parser = ugparse.Parser(load(written.rule_text(), written.lexicon_text()), readings=False)
    repairer = Tools(parser).repairer
    for words in [list(each) for length in (2, 3, 4) for each in itertools.product(WORDS, repeat=length)][::5]:
        result = parser.parse(words)
        if result.status != "no-parse":
            continue
        places = range(len(words))
        shorter = [words[:at] + words[at + 1 :] for at in places]
        edited = {
            repairer.surplus_words: shorter,
            repairer.moved_words: [[*shorter[at][:to], words[at], *shorter[at][to:]] for at in places for to in places],
        }
        for search, sentences in edited.items():
            found = {tuple(each.edit.applied(words)) for each in search(words, result.chart.entries, Budget(60))}
            assert found == {tuple(each) for each in sentences if parser.parse(each).status == "parsed"}
        # Of missing words it finds every place, and a few words for the likeliest.
        found = {
            (each.edit.position, each.edit.word)
            for each in repairer.missing_words(words, result.chart.entries, Budget(60))
        }
        gaps = itertools.product(range(len(words) + 1), WORDS)
        fitting = {(at, new) for at, new in gaps if parser.parse([*words[:at], new, *words[at:]]).status == "parsed"}
        assert {(at, new) for at, new in found if new} <= fitting
        assert {at for at, _ in found} >= {at for at, _ in fitting}


def test_forms_that_a_lexicon_lists_are_known_by_their_features(load):
    nouns = {"ox": "oxen", "mouse": "mice", "man": "men", "foot": "feet", "goose": "geese", "louse": "lice"}
    words = [f"word {sg} = cat:N, num:sg, pred:{sg}. word {pl} = cat:N, num:pl, pred:{sg}." for sg, pl in nouns.items()]
    grammar = load("Rule S -> N: <N num> = pl", "\n".join(words), lexicon_kind="lo")
    assert lines(grammar, "mouse")[1] == '"mouse" may be in the wrong form: try "mice"'


def test_the_repair_decides_how_an_ambiguous_word_is_read(english):
    """As a modal, "has" clashes only once; but no form of "went" fits that."""
    [first, *_] = explained(english, "the dog has went").analyses
    assert [(each.rule.text, each.feature) for each in first.failures] == [
        ("VP -> Aux VP_1", "form"),
        ("VP -> Aux VP_1", "tense"),
    ]


def test_person_and_number_are_one_mistake(load):
    rules = "Rule S -> N V: <N agr> = <V agr>\nRule S -> Topic V\nRule Topic -> N: <N fronted> = yes"
    words = "word we = cat:N, fronted:no, agr:(num:pl, per:1). word is = cat:V, agr:(num:sg, per:3)."
    analyses = explained(load(rules, words, lexicon_kind="lo"), "we is").analyses
    assert [[each.feature for each in analysis.failures] for analysis in analyses] == [["num", "per"], ["fronted"]]


def test_a_missing_complement_is_named_by_its_category(english, load):
    assert (
        lines(english, "we chase")[0]
        == 'object clashes in VP -> V: none from the rule VP -> V against an NP from "chase"'
    )
    rules = "S -> NP S/NP\nS/?x -> V NP/?x\nNP/NP ->\nNP -> 'who' | 'cats'\nV -> 'like'"
    text = " ".join(lines(load(rules, kind="fcfg"), "who like cats"))
    assert "slash clashes" in text and 'no gap from "cats"' in text and "*" not in text


def test_words_that_are_complete_as_another_category(english, load):
    assert lines(english, "the dog")[-1] == "the words are complete as NP, but the start symbol is S: try --start NP"
    assert explained(english, "the dog barks", start="NP").complete_as == ["S"]
    many = "".join(
        f"S -> A{number} 'x'\nA{number} -> 'a' 'a'\n" for number in range(120)
    )  # enough for the neighbour filter
    assert explained(load(many + "B -> 'b' 'a'", kind="cfg"), "b a").complete_as == ["B"]
    with pytest.raises(ugparse.UgparseError, match="no rule or entry has the category 'NPP'; did you mean 'NP'"):
        ugparse.Parser(english, start="NPP")


def test_guessing_is_offered_and_owned_up_to(write):
    files = ["-g", write("g.grm", RULES), "-l", write("w.lo", LEXICON)]
    for command in ("parse", "explain"):
        assert "ith --guess" in run(command, *files, "the wugs bark").stdout
        assert "--guess" not in run(command, *files, "the wug barks").stdout
        assert "1 reading (guessed: 'wugs')" in run(command, *files, "--guess", "the wugs bark").stdout
    assert "did you mean 'children'?" in run("parse", *files, "the childrn bark").stdout


def test_a_lexicon_that_replaced_the_grammars_own(write):
    own, files = write("g.lo", LEXICON), ["-g", write("g.grm", RULES), "-l", write("more.lo", "word wug = cat:N.")]
    assert f"add -l {own} to keep its words" in run("parse", *files, "the wug barks").stdout
    assert "-l" not in run("parse", *files, "wug xyzzy").stdout


def test_causes_are_the_same_for_like_sentences(english):
    parser = ugparse.Parser(english)
    finder = CauseFinder(parser)
    sentences = ["the dog bark", "the children barks", "the dog", "we bark the the", "we bark"]
    assert [cause and cause.group for cause in (finder.find(parser.parse(each), 10) for each in sentences)] == [
        "S -> NP VP: num",
        "S -> NP VP: num",
        "complete as NP",
        "no rule joins S and Det",
        None,
    ]


def test_arguments_and_corpus_items(write):
    files = ["-g", write("g.grm", RULES), "-l", write("w.lo", LEXICON), "--format", "json"]
    corpus = write("c.txt", "we bark\n*dog the barks\n")
    outcome = run("explain", *files, "we bark", "we barks", "--from", corpus, "--item", 2)
    records = [json.loads(line) for line in outcome.stdout.splitlines()]
    assert (outcome.exit_code, [each["sentence"] for each in records]) == (1, ["we bark", "we barks", "dog the barks"])
    assert records[1]["repairs"][0]["try"] == [{"word": "bark", "category": "V"}]
    swap = records[2]["repairs"][0]
    assert (swap["kind"], swap["position"], swap["target"], swap["sentence"]) == ("moved", 0, 1, "the dog barks")
    assert run("explain", *files).exit_code == 2


@pytest.mark.parametrize("command", ["parse", "explain"])
def test_an_item_brings_its_analyses(write, command):
    corpus = write(
        "c.ana", "\\a < n dog >\n\\cat N\n\\fd pl\n\\w dogs\n\n\\a < v bark >\n\\cat V\n\\fd sg\n\\w barks\n\\n .\n"
    )
    grammar = write("g.grm", "Let sg be <num> = sg\nLet pl be <num> = pl\nRule S -> N V: <N num> = <V num>")
    outcome = run(command, "-g", grammar, "--from", corpus, "--item", 1)
    assert (outcome.exit_code, outcome.stderr) == (1, "")
    assert "num clashes in S -> N V" in outcome.stdout
    assert '"dogs" and "barks" do not agree: one may be in the wrong form' in outcome.stdout


def test_long_sentences_with_meanings_that_multiply(load):
    rules = """\
    Rule S -> NP V: <NP num> = <V num> <S sem> = <NP sem>
    Rule NP -> NP_1 P NP_2: <NP num> = <NP_1 num> <NP sem left> = <NP_1 sem> <NP sem right> = <NP_2 sem>
    Rule NP -> Det N: <NP num> = <N num> <Det num> = <N num> <NP sem> = <N lex>
    """
    words = "word a = cat:Det, num:sg. word dog = cat:N, num:sg. word dogs = cat:N, num:pl. word by = cat:P.\n"
    grammar = load(rules, words + "word barks = cat:V, num:sg. word bark = cat:V, num:pl.", lexicon_kind="lo")
    phrases = " by a dog" * 14  # 2,674,440 trees, each with a meaning of its own
    one = explained(grammar, f"a dog{phrases} bark")
    assert (one.repairs[0].edit.word, [each.feature for each in one.analyses[0].failures]) == ("barks", ["num"])
    two = explained(grammar, f"a dog{phrases}s bark")
    assert [each.rule.text for each in two.analyses[0].failures] == ["NP -> Det N", "S -> NP V"]


def test_a_search_stops_when_it_has_used_its_memory():
    budget = Budget(60, megabytes=5)
    held = []
    with pytest.raises(ugparse.LimitError):
        while len(held) < 300:
            held.append([(number,) for number in range(10_000)])
            budget.check()


def test_a_constraint_that_fails_only_on_the_finished_tree(write):
    rules = "Rule S -> VP: <VP h mood> = order\nRule VP -> A: <VP h> == ~[mood:order]\nWord a: <cat> = A."
    grammar = write("g.grm", rules)
    summary = "on the finished tree, a logical constraint fails in VP -> A: <VP h> == ~[mood:order]"
    assert run("parse", "-g", grammar, "a").stdout.splitlines()[2:] == [summary]
    assert "(g.grm:2)" in run("explain", "-g", grammar, "a").stdout
    assert json.loads(run("explain", "-g", grammar, "--format", "json", "a").stdout)["rechecked"]["path"] == ["VP", "h"]
    parser = ugparse.Parser(ugparse.load(grammar))
    assert CauseFinder(parser).find(parser.parse("a"), 1).summary == summary


@pytest.mark.parametrize("seed", [0, 2, 3, *[pytest.param(n, marks=pytest.mark.slow) for n in range(4, 30)]])
def test_the_rough_search_finds_the_faults_that_the_full_one_does(load, seed):
    written = random_grammar(seed)
    parser = ugparse.Parser(load(written.rule_text(), written.lexicon_text()), readings=False)
    tools = Tools(parser)
    for words in [list(each) for length in (1, 2, 3) for each in itertools.product(WORDS, repeat=length)][::3]:
        result = parser.parse(words)
        if result.status == "no-parse":
            combiner, lexical = tools.combiner, result.chart.entries
            full = nearest(combiner, combiner, lexical, Budget(60), most_faults=1).analyses
            quick = with_one_fault(combiner, combiner, tools.rough, lexical, Budget(60))
            assert [each.rank for each in quick[:1]] == [each.rank for each in full[:1]]


def test_causes_in_what_the_rough_search_leaves_out(load):
    """No rule names a gender, and only one of the many predicates."""
    rules = "Rule S -> Det N V: <Det agr> = <N agr> <V pred> = v0 <S sem> = <N sem>"
    words = "word la = cat:Det, agr:(gender:f). word mesa = cat:N, agr:(gender:f). word sol = cat:N, agr:(gender:m).\n"
    words += "\n".join(f"word v{number} = cat:V, pred:v{number}." for number in range(20))
    parser = ugparse.Parser(load(rules, words, lexicon_kind="lo"))
    finder = CauseFinder(parser)
    assert [finder.find(parser.parse(each), 10).feature for each in ("la sol v0", "la mesa v7")] == ["gender", "pred"]


@pytest.mark.parametrize("test", ["<V prt> = <Prt pred>", "<V> == [seen: []]"])
def test_what_the_rough_search_leaves_out_is_no_second_fault(load, test):
    rules = f"Rule S -> N V Prt: <N num> = <V num> {test}\nRule S -> Prt V: <Prt pred> = p0 <V prt> = p0"
    words = "word we = cat:N, num:pl. word gives = cat:V, num:sg, prt:p7, seen:yes.\n"
    words += "\n".join(f"word p{number} = cat:Prt, pred:p{number}." for number in range(20))
    parser = ugparse.Parser(load(rules, words, lexicon_kind="lo"))
    assert CauseFinder(parser).find(parser.parse("we gives p7"), 10).feature == "num"


@pytest.mark.parametrize(("sentence", "word"), [("she can sings", "sing"), ("I have saw it", "seen")])
def test_a_function_word_is_seldom_a_noun_or_a_verb(sentence, word):
    parser = ugparse.Parser(ugparse.load("english"))
    assert explain(parser, parser.parse(sentence), 60).repairs[0].edit.word == word
