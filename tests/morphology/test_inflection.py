"""Lemmas and paradigms, in four kinds of language."""

import pickle

import pytest
from support import run

import ugparse
from ugparse import InputError, Parser
from ugparse.features.description import expand
from ugparse.render.lexicon import canonical_form

GRAMMAR = """\
Rule S -> N V
  <N agr> = <V agr>
Rule S -> P Det N
Rule S -> Adv
Let Det be <definite> = yes
Define Passive as
  <out voice> = passive
  <out pred> = <in pred>
"""
ENGLISH = """\
spelling english =
  | y + s -> ie + s   after /[^aeiou]/
  | + s   -> + es     after /s|x|z|ch|sh/
  | y + e -> i + e    after /[^aeiou]/
  | e+e->+e
  | ie + i -> y + i
  | e + i -> + i      after /[^eoy]/
  | prefix n + -> m + before /[pb]/.
change double = /(.)$/ -> "$1$1".
paradigm nouns = cat:N, pred:$lemma, @english
  | sg: $stem     = agr:sg
  | pl: $stem + s = agr:pl.
paradigm verbs = cat:V, pred:$lemma, @english
  | $long: $stem
  | plain: $stem       = agr:pl
  | s:     $stem + s   = agr:sg
  | ing:   $long + ing = agr:none
  | past:  $long + ed  = tense:past
  | en:    $past       = agr:none, @Passive.
paradigm doubling = | $long: double($stem).
class animal = @nouns, alive:yes.
lemma dog = @animal.
lemma fox = @animal.
lemma fly = @animal.
lemma sheep = @animal | pl: sheep.
lemma child = @nouns | pl: children.
lemma cattle = @animal | sg: # | pl: cattle.
lemma "ice cream" = @nouns.
lemma try = @verbs.
lemma die = @verbs.
lemma bake = @verbs.
lemma stop = @verbs, @doubling.
lemma give as to_give = @verbs | past: gave | en: given.
lemma dream = @verbs | past: dreamed; dreamt.
lemma possible = cat:A, @english | plain: $stem | negated: in + $stem = neg:yes.
"""
GERMAN = """\
spelling german = | + t -> + et after /[dt]/.
change root = /e?n$/ -> "".
change umlaut = /au([^aeiou]*)$/ -> "äu$1" | /a([^aeiou]*(el)?)$/ -> "ä$1" | /A([^aeiou]*el)$/ -> "Ä$1".
domain prt = none, an.
paradigm weak = cat:V, pred:$lemma, @german
  | $verb: $lemma | $stem: root($verb) | $ge: ge | $prt: ""
  | sg3: $stem + t = agr:sg
  | pp:  $prt + $ge + $stem + t = agr:none.
paradigm placed = | apart: $stem = prt:$prt | joined: $prt + $stem = prt:none.
paradigm separable = | sg3 then placed | zu: $prt + zu + $verb = agr:none.
lemma kaufen = @weak.
lemma arbeiten = @weak.
lemma besuchen = @weak | $ge: "".
lemma rufen = @weak | $verb: rufen | pp: $prt + ge + $verb.
lemma anrufen = @rufen, @separable, pred:anrufen | $prt: an.
paradigm endings = | bare: $stem | e: $stem + e = agr:sg.
paradigm adjectives = cat:A | $graded: $stem
  | pos: $stem then endings
  | comp: $graded + er = degree:more then endings
  | sup: "am " + $graded + esten = cat:Adv.
lemma alt = @adjectives | $graded: umlaut($stem).
lemma hoch = @adjectives | pos e: hohe | comp: höher | sup: #.
lemma Apfel = cat:N | sg: $stem = agr:sg | pl: umlaut($stem) = agr:pl.
word zu = cat:P.  word dem = cat:Det.  word am = cat:Adv.
contraction zum = zu dem.
contraction am = zu dem.
"""
TURKISH = """\
spelling turkish =
  | A -> a after /[aıou][^aeıioöuü]*/ | A -> e
  | I -> ı after /[aı][^aeıioöuü]*/ | I -> u after /[ou][^aeıioöuü]*/ | I -> ü after /[öü][^aeıioöuü]*/ | I -> i
  | k + -> ğ + before /[aeıioöuü]/
  | D -> t after /[kpçt]/ | D -> d.
paradigm number = | sg: $stem = agr:sg | pl: $stem + lAr = agr:pl.
paradigm owner = | none: $stem | my: $stem + Im = owner:me | our: $stem + ImIz = owner:us.
paradigm case = | nom: $stem = case:nom | dat: $stem + A = case:dat | abl: $stem + DAn = case:abl.
paradigm noun = cat:N, pred:$lemma, @turkish, @number then owner then case.
lemma ev = @noun.  lemma göz = @noun.  lemma çocuk = @noun.
lemma ben = @noun | pl: # | sg none dat: bana.
"""
SPANISH = """\
spelling spanish = | c + -> qu + before /[eé]/ | z + -> c + before /[eé]/.
change root = /[aei]r$/ -> "".
change diphthong = /e([^aeiou]+)$/ -> "ie$1" | /o([^aeiou]+)$/ -> "ue$1".
paradigm ar = cat:V, pred:$lemma, @spanish | $stem: root($lemma) | $stressed: $stem
  | yo: $stressed + o = agr:1 | nosotros: $stem + amos = agr:4 | pret: $stem + é = agr:1, tense:past
  | subj: $stressed + e = agr:(1;3), mood:subj.
paradigm boot = | $stressed: diphthong($stem).
lemma buscar = @ar.
lemma empezar = @ar, @boot.
"""


@pytest.fixture
def lexicon(load):
    return lambda text, grammar=GRAMMAR: load(grammar, text, lexicon_kind="lo")


def forms(grammar, name):
    (lemma,) = grammar.analyser.lemmas_named(name)
    return " ".join(grammar.analyser.spellings(lemma))


def shown(grammar, word):
    return [canonical_form(entry.description) for entry in grammar.entries_for(word)]


@pytest.mark.parametrize(
    ("text", "paradigms"),
    [
        (
            ENGLISH,
            {
                "fox": "fox foxes",
                "fly": "fly flies",
                "child": "child children",
                "cattle": "cattle",
                "try": "try tries trying tried",
                "die": "die dies dying died",
                "bake": "bake bakes baking baked",
                "stop": "stop stops stopping stopped",
                "give": "give gives giving gave given",
                "dream": "dream dreams dreaming dreamed dreamt",
                "possible": "possible impossible",
            },
        ),
        (
            GERMAN,
            {
                "kaufen": "kauft gekauft",
                "arbeiten": "arbeitet gearbeitet",
                "besuchen": "besucht",
                "anrufen": "ruft anruft angerufen anzurufen",
                "alt": "alt alte älter ältere am ältesten",
                "hoch": "hoch hohe höher höhere",
                "Apfel": "Apfel Äpfel",
            },
        ),
        (SPANISH, {"buscar": "busco buscamos busqué busque", "empezar": "empiezo empezamos empecé empiece"}),
        (TURKISH, {"ben": "ben bana benden benim benime benimden benimiz benimize benimizden"}),
    ],
    ids=["english", "german", "spanish", "turkish"],
)
def test_a_lemma_has_the_forms_of_its_paradigm_and_each_is_found(lexicon, text, paradigms):
    grammar = lexicon(text)
    assert {name: forms(grammar, name) for name in paradigms} == paradigms
    for lemma in grammar.analyser.lemmas:
        for form in grammar.analyser.spellings(lemma):
            assert lemma.number in [entry.number for entry in grammar.entries_for(form)], form


def test_an_irregular_form_blocks_the_regular_one(lexicon):
    grammar = lexicon(ENGLISH)
    wrong = ["childs", "gived", "stoped", "trys", "foxs", "sheeps", "cattles", "inpossible", "stopp", "s", ""]
    assert [word for word in wrong if grammar.entries_for(word)] == []


def test_affixes_come_in_order_and_in_harmony(lexicon):
    grammar = lexicon(TURKISH)
    assert shown(grammar, "evlerimizden") == ["agr:pl, case:abl, cat:N, lex:evlerimizden, owner:us, pred:ev"]
    assert [bool(grammar.entries_for(word)) for word in ("gözümüze", "çocuğuma", "çocuktan")] == [True] * 3
    assert [word for word in ("evlar", "evimler", "çocukum", "bene") if grammar.entries_for(word)] == []


def test_a_syncretic_form_is_one_disjunctive_entry(lexicon):
    grammar = lexicon(ENGLISH)
    assert shown(grammar, "sheep") == ["alive:yes, cat:N, lex:sheep, pred:sheep, (agr:sg; agr:pl)"]
    result = Parser(grammar).parse("sheep gave")
    assert (result.tree_count, result.reading_count) == (1, 2)
    assert [Parser(grammar).parse(each).tree_count for each in ("sheep try", "dog try", "dogs try")] == [1, 0, 1]


def test_a_lexical_rule_in_a_row_applies_to_that_row_alone(lexicon):
    grammar = lexicon(ENGLISH)
    assert shown(grammar, "tried") == [
        "cat:V, lex:tried, pred:try, (tense:past; agr:none)",
        "cat:V, lex:tried, pred:try, voice:passive",
    ]
    assert shown(grammar, "gave") == ["cat:V, lex:gave, pred:give, tense:past"]


def test_inflected_entries_are_those_that_words_would_have(lexicon):
    common = "class base = cat:Det, agr~a~:(num:?sg), subj:(agr~a~, case:-gen), gap:_, kinds:[a,b].\n"
    common += "word x = cat:N, case:(nom;acc;gen).\n"
    cells = {"a": "agr:(num:pl)", "b": "(agr:(per:1); subj:(#))", "c": "cat:(Det;N), kinds:#"}
    rows = "".join(f"| {name}: $stem + {name} = {cell}" for name, cell in cells.items())
    inflected = lexicon(f"{common}lemma w = @base, pred:w {rows}.")
    listed = lexicon(common + "".join(f"word w{name} = @base, pred:w, {cell}.\n" for name, cell in cells.items()))
    dags = Parser(listed).dags
    for word in ("wa", "wb", "wc"):
        found, expected = (
            [expand(dags, e.description) for e in each.entries_for(word)] for each in (inflected, listed)
        )
        assert found == expected != []
    assert inflected.has_incomplete


def test_a_row_is_an_atom_in_the_features(lexicon):
    grammar = lexicon(GERMAN)
    assert shown(grammar, "ruft") == [
        "agr:sg, cat:V, lex:ruft, pred:rufen",
        "agr:sg, cat:V, lex:ruft, pred:anrufen, prt:an",
    ]


def test_a_lemma_is_a_class_whose_words_are_not_inflected(lexicon):
    grammar = lexicon(ENGLISH + "word doggo = @dog, agr:sg.\nword gimme = @to_give.\n")
    assert shown(grammar, "doggo") == ["agr:sg, alive:yes, cat:N, lex:doggo, pred:dog"]
    assert shown(grammar, "gimme") == ["cat:V, lex:gimme, pred:give"]
    assert shown(grammar, "doggos") == []


def test_a_form_may_be_several_words(lexicon):
    assert Parser(lexicon(ENGLISH)).parse("Ice creams try").tree_count == 1
    assert Parser(lexicon(GERMAN)).parse("am ältesten").tree_count == 1


def test_a_contraction_stands_for_its_words_and_keeps_its_own_entries(lexicon):
    parser = Parser(lexicon(GERMAN))
    result = parser.parse("Zum Apfel.")
    assert (result.words, result.tree_count) == (["zu", "dem", "Apfel"], 1)
    assert [parser.parse(each).tree_count for each in ("am Apfel", "am", "zum")] == [1, 1, 0]
    assert Parser(lexicon(GERMAN + "contraction zur = zu der.")).parse("zur Apfel").unknown == ["der"]


def test_the_grammar_lists_forms(lexicon):
    grammar = pickle.loads(pickle.dumps(lexicon(ENGLISH)))
    assert grammar.other_forms("gave") == ["give", "gives", "giving", "given"]
    assert {"foxes", "ice", "dreamt"} <= set(grammar.first_words())
    assert [entry.word for entry in grammar.entries_starting_with("ice")] == ["ice cream", "ice creams"]
    assert "children" in grammar.near_words("chidlren")
    assert grammar.lexical_categories() == {"N", "V", "A"}
    assert [row.text for row in grammar.inventory().entries()][:2] == ["dog (N)", "fox (N)"]
    assert {entry.word for entry in grammar.sample_entries()} < {entry.word for entry in grammar.all_entries()}


def test_millions_of_forms_are_never_multiplied_out(lexicon):
    slots = "abcdefg"
    text = "".join(
        f"paradigm {slot} = {''.join(f'| r{n}: $stem + {slot}{n} = {slot}:{n}' for n in range(10))}.\n"
        for slot in slots
    )
    grammar = lexicon(text + f"lemma w = cat:N, @a then {' then '.join(slots[1:])}.")
    assert shown(grammar, "wa1b2c3d4e5f6g7") == ["a:1, b:2, c:3, cat:N, d:4, e:5, f:6, g:7, lex:wa1b2c3d4e5f6g7"]
    assert len(grammar.data) < 5_000


def test_a_form_that_nothing_satisfies_is_left_out_with_a_warning(lexicon):
    grammar = lexicon("lemma w = cat:N, a~x~:1 | good: $stem | bad: $stem + s = b~x~:2.")
    assert [bool(grammar.entries_for(word)) for word in ("w", "ws")] == [True, False]
    assert "a form is left out: nothing can satisfy the entry for 'ws'" in grammar.warnings[0].message


def test_a_lemma_can_serve_an_nltk_grammar(load):
    rules = "S -> N[num=?n] V[num=?n]\nV[num=sg] -> 'barks'\n"
    lemma = "lemma dog = cat:N | sg: $stem = num:sg | pl: $stem + s = num:pl."
    parser = Parser(load(rules, lemma, kind="fcfg", lexicon_kind="lo"))
    assert [parser.parse(each).tree_count for each in ("dog barks", "dogs barks")] == [1, 0]


def test_a_library_gives_way_to_the_names_of_other_files(write):
    library = "option library.\ndomain f = a, b.\nclass noun = cat:N, f:a.\nword dog = @noun.\n"
    own = "domain f = c.\nclass noun = cat:V, f:c.\nword wug = @noun.\n"
    grammar = ugparse.load(write("g.grm", GRAMMAR), [write("a.lo", library), write("b.lo", own)])
    assert shown(grammar, "dog") + shown(grammar, "wug") == ["cat:N, f:a, lex:dog", "cat:V, f:c, lex:wug"]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("lemma cat = cat:N.", "'cat' inherits no paradigm, so it has no forms"),
        ("word cat = @nouns.", "a word is not inflected; for the forms of @nouns, write 'lemma'"),
        ("word cat = cat:N | pl: cats.", "only a lemma has rows"),
        ("lemma ox = @nouns | plu: oxen.", "the paradigm of 'ox' has no row 'plu'; did you mean 'pl'?"),
        ("lemma ox = @nouns | pl: a | pl: b.", "there are two rows called 'pl'"),
        ("lemma ox = @nouns | pl: $sten + en.", "there is no row for $sten; did you mean 'stem'?"),
        ("lemma ox = @nouns | pl: $pl + en.", "the row 'pl' is built on itself"),
        ("lemma ox = @nouns | pl: doubel($stem).", "there is no change 'doubel'; did you mean 'double'?"),
        ("lemma ox = @nouns | du = agr:du.", "the row 'du' has no spelling"),
        ("lemma ox = @nouns | pl x: y.", "there is no form 'pl x'"),
        ("lemma ox = @nouns | pl.", "a row is written NAME: SPELLING = FEATURES"),
        ("lemma ox = @nouns | $x: y = a:b.", "$x is a stem"),
        ("lemma ox = @nouns | sg: # | pl: #.", "every form of 'ox' is deleted"),
        ("lemma ox = @nouns, f:$what.", "there is no row for $what"),
        ("word ox = cat:N, f:$what.", "there is no row for $what"),
        ("lemma ox = @nouns | pl then nuons.", "there is no paradigm 'nuons'; did you mean 'nouns'?"),
        ("paradigm p = | a: $stem then p.", "the paradigm 'p' follows itself"),
        ("paradigm p = | a: double($stem). lemma ox = @nouns then p.", "can only add affixes to the form so far"),
        ("lemma ox = (@nouns; @verbs).", "the alternatives of a ';' bring different paradigms"),
        ("lemma ox = a:b | one: $stem.", "needs a category"),
        ("lemma dog = @verbs. word x = @dog.", "@dog could mean this lemma or the one at"),
        ("domain f = a. lemma ox = @nouns, f:$lemma.", "'ox' is not in the domain of 'f'"),
        ("change c = /(a/ -> b.", "this regular expression cannot be used: missing )"),
        ('change c = /a/ -> "$1".', "the regular expression has no group $1"),
        ("change double = /a/ -> b.", "the change 'double' is already defined"),
        ("spelling s = y + s -> ies.", "mark the join with + on both sides"),
        ("contraction al = a.", "a contraction is one token for several words"),
        ("option loose.", "there is no option 'loose'"),
    ],
)
def test_a_mistake_names_its_line_and_cause(lexicon, statement, message):
    with pytest.raises(InputError) as raised:
        lexicon(ENGLISH + statement)
    (problem,) = raised.value.problems
    assert message in problem.message
    assert problem.place.line == ENGLISH.count("\n") + 1


def test_lookup_shows_the_derivation_and_the_paradigm(write):
    grammar = write("g.grm", GRAMMAR)
    write("g.lo", GERMAN)
    lines = run("lookup", "-g", grammar, "ältere").stdout.splitlines()
    assert lines[:3] == [
        "ältere: A (g.lo:21), a form of alt",
        "  comp e: ält + er + e",
        "  agr:sg, cat:A, degree:more, lex:ältere",
    ]
    assert "  degree  more    paradigm adjectives (g.lo:19)" in lines
    assert "  comp bare  älter        ält + er" in lines
    assert run("lookup", "-g", grammar, "--paradigm", "kaufen").stdout.splitlines() == [
        "the paradigm of kaufen (g.lo:11)",
        "  sg3  kauft    kauf + t",
        "  pp   gekauft  ge + kauf + t",
    ]
    assert run("lookup", "-g", grammar, "zum").stdout.startswith("zum: a contraction of zu + dem\n\nzu: P")
    assert "did you mean 'gekauft'" in run("lookup", "-g", grammar, "gekuaft").stderr
    assert "anrufen (lemma; also @separable)" in run("lookup", "-g", grammar, "--classes", "anruft").stdout


def test_the_new_keywords_are_still_names(lexicon):
    text = "class a = then ; as.\nclass b = then :x.\n"
    text += "word lemma = cat:N, @b, f:@a, g:(h:\n tag ). word tag = cat:N,\n shape :guess."
    assert shown(lexicon(text), "lemma") == ["cat:N, f:(as;then), g:(h:tag), lex:lemma, then:x"]


def test_a_limit_on_a_form_can_be_raised_though_the_grammar_is_cached(load):
    text = "lemma w = cat:N | a: x" + "".join(f"| r{number}: $stem = f:{number}" for number in range(9)) + "."
    statuses = [
        Parser(load("Rule S -> N", text, lexicon_kind="lo", limits=limits), limits=limits).parse("w").status
        for limits in (ugparse.Limits(max_alternatives=5), ugparse.Limits())
    ]
    assert statuses == ["limit", "parsed"]


def test_check_knows_what_lemmas_give(write):
    grammar = write("g.grm", "Rule S -> N\n  <N case> = dat\n")
    write("g.lo", TURKISH)
    assert run("check", "-g", grammar).stdout == ""
