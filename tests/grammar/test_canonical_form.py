"""Factored entries against the paper's rules applied by brute force: every disjunction is multiplied out.

An object here is a tuple: ("atom", name), ("special", sign), ("pair", feature, label, value), ("blank",),
("-", object), ("?", object), (",", left, right), (";", left, right) or ("class", object).
"""

import itertools
import random

import pytest

from ugparse.errors import InputError
from ugparse.features.dag import Dag, node, path_equation
from ugparse.features.description import expand
from ugparse.features.unification import DagUnifier
from ugparse.features.values import COMPLETE, INCOMPLETE, TOP, atom_set
from ugparse.limits import Limits
from ugparse.readers.files import read_draft
from ugparse.readers.options import ReadOptions

FEATURES = "fgh"
ENDLESS = "".join(f"domain {feature} endless.\n" for feature in FEATURES)
OPPOSITE = {"#": "#", "+": "_", "_": "+"}
DAGS = DagUnifier()


def read(lexicon, grammar="Rule S -> N", **limits):
    files = [("g.grm", grammar.encode()), ("w.lo", lexicon.encode())]
    return read_draft(files, ReadOptions(None, None, (), "off"), Limits(**limits)).entries


def random_atom(rng):
    if rng.random() < 0.2:
        return ("special", rng.choice("##_+"))
    item = ("atom", rng.choice("ab"))
    return (rng.choice("-?"), item) if rng.random() < 0.15 else item


def random_pairs(rng, size, depth=0):
    roll = rng.random()
    if size > 1 and roll < 0.85:
        left = rng.randint(1, size - 1)
        item = (rng.choice(",,;"), random_pairs(rng, left, depth), random_pairs(rng, size - left, depth))
    elif roll > 0.97:
        item = ("special pair", rng.choice("#_+" if depth else "#"))
    else:
        label = rng.choice("xy") if rng.random() < 0.15 else ""
        nests = depth < 2 and (size > 1 or rng.random() < 0.4)
        value = random_pairs(rng, size, depth + 1) if nests else random_atom(rng)
        item = ("pair", rng.choice(FEATURES), label, ("blank",) if label and rng.random() < 0.6 else value)
    roll = rng.random()
    if roll < 0.05 and "';'" not in repr(item) and "special pair" not in repr(item):
        return ("-", item)
    return ("?", item) if roll < 0.08 else ("class", item) if roll < 0.25 else item


def written(item, classes):
    match item:
        case ("atom" | "special", text):
            return text
        case ("special pair", sign):
            return f"({sign})"
        case ("pair", feature, label, value):
            attribute = f"{feature}~{label}~" if label else feature
            return attribute if value == ("blank",) else f"{attribute}:{written(value, classes)}"
        case ("class", body):
            classes.append(written(body, classes))
            return f"@c{len(classes) - 1}"
        case (sign, body):
            return sign + written(body, classes)
    return f"({written(item[1], classes)}{item[0]} {written(item[2], classes)})"


def dnf(item, negated=False, weak=False):
    """Stages 1 and 2: the alternatives, each a sequence of (path, label, value) to be fused from left to right."""
    match item:
        case ("atom", name):
            return [[((), "", atom_set([name], negated, weak))]]
        case ("special" | "special pair", sign):
            return [[((), "", {"#": TOP, "_": INCOMPLETE, "+": COMPLETE}[OPPOSITE[sign] if negated else sign])]]
        case ("blank",):
            return [[]]
        case ("pair", feature, label, value):
            start = [((feature,), label, None)]
            return [start + [((feature, *path), *rest) for path, *rest in each] for each in dnf(value, negated, weak)]
        case ("class", body):
            return dnf(body, negated, weak)
        case ("-", body):
            return dnf(body, not negated, weak)
        case ("?", body):
            return dnf(body, negated, True)
    lefts, rights = dnf(item[1], negated, weak), dnf(item[2], negated, weak)
    return lefts + rights if (item[0] == ";") != negated else [left + right for left in lefts for right in rights]


def fused(sequence):
    """Stage 3, and then the labels. None if they clash."""
    values, labels = {}, set()
    for path, label, value in sequence:
        values = {other: each for other, each in values.items() if other == path or other != path[: len(other)]}
        if label:
            labels.add((label, path))
        if value is not None:
            values = {other: each for other, each in values.items() if other[: len(path)] != path} | {path: value}
            labels = {(name, other) for name, other in labels if other == path or other[: len(path)] != path}

    values = {path: value for path, value in values.items() if value is not TOP}

    def term(path):
        below = {other[len(path)] for other in values if other[: len(path)] == path and other != path}
        return node({feature: term((*path, feature)) for feature in below}) if below else values.get(path, TOP)

    equations = [path_equation(one, two) for name, one in labels for other, two in labels if name == other]
    return None if None in equations else DAGS.unify_all([Dag(term(())), *equations])


def meaning(dag):
    """`dag` without the features that say nothing."""

    def pruned(term):
        if not hasattr(term, "arcs"):
            return term
        arcs = {feature: pruned(child) for feature, child in term.arcs().items() if feature not in ("cat", "lex")}
        arcs = {feature: child for feature, child in arcs.items() if child is not TOP}
        return node(arcs) if arcs else TOP

    return DAGS.canonical(Dag(pruned(dag.root), tuple(map(pruned, dag.shared))))


@pytest.mark.parametrize("seed", range(3))
def test_factored_entries_mean_their_disjunctive_normal_form(seed):
    rng = random.Random(seed)
    disjunctive = 0
    for _ in range(6):
        lexicon, classes, expected = [], [], {}
        for number in range(50):
            item = random_pairs(rng, rng.randint(2, 14))
            dags = {meaning(dag) for dag in map(fused, dnf(item)) if dag is not None}
            if dags:
                lexicon.append(f"word w{number} = {written(item, classes)}, cat:N.")
                expected[f"w{number}"] = dags
        definitions = [f"class c{number} = {body}." for number, body in enumerate(classes)]
        entries = read(ENDLESS + "\n".join(lexicon + definitions))
        assert [entry.word for entry in entries] == list(expected)
        for entry, text in zip(entries, lexicon, strict=True):
            found = {meaning(dag) for dag in expand(DAGS, entry.description)}
            assert found == expected[entry.word], text
            disjunctive += len(found) > 1
    assert disjunctive > 100


@pytest.mark.parametrize("seed", range(20))
def test_a_negated_disjunction_allows_just_what_none_of_its_alternatives_does(seed):
    rng = random.Random(seed)
    rows = [{feature: rng.choice("ab") for feature in rng.sample(FEATURES, rng.randint(1, 3))} for _ in range(4)]
    body = "; ".join("(" + ", ".join(f"{feature}:{name}" for feature, name in row.items()) + ")" for row in rows)
    (entry,) = read(f"{ENDLESS} word w = cat:N, -({body}).")
    alternatives = expand(DAGS, entry.description)
    for names in itertools.product("abc", repeat=3):
        full = dict(zip(FEATURES, names, strict=True))
        dag = Dag(node({feature: atom_set([name]) for feature, name in full.items()}))
        assert any(DAGS.unify(dag, each) for each in alternatives) != any(row.items() <= full.items() for row in rows)


def independent(count, template):
    return ", ".join(template.format(number) for number in range(count))


TWO_WAY = "((f{0}:a, g{0}:a); (f{0}:b, g{0}:b))"


@pytest.mark.parametrize(
    "body",
    [
        independent(40, TWO_WAY),
        f"agr:({independent(40, TWO_WAY)})",
        independent(40, "(agr:f{0}:a; agr:f{0}:b)"),
        independent(40, "f{0}:c") + ", " + independent(40, "(f{0}:a; g{0}:b)"),
        independent(40, "(f{0}:a; g{0}:b)") + ", " + independent(40, "f{0}:c"),
        "agr~x~:(#), subj~x~, " + independent(40, "(agr:f{0}:a; agr:f{0}:b)"),
        "@wide, @wide, @wide",
    ],
    ids=["side by side", "under a feature", "each under it", "over a base", "overridden", "labelled", "thrice"],
)
def test_independent_disjunctions_stay_side_by_side(body):
    (entry,) = read(f"class wide = {independent(40, TWO_WAY)}. word w = cat:N, {body}.", max_alternatives=100)
    assert [len(disjunction) for disjunction in entry.description.disjunctions] == [2] * 40


@pytest.mark.parametrize(
    "body",
    [
        "agr:(_), " + independent(40, "(agr:f{0}:a; agr:f{0}:b)"),
        f"(({independent(40, 'f{0}:c')}); x:y), " + independent(40, "(f{0}:a; g{0}:b)"),
        independent(40, "(f{0}:a; g{0}:b)") + f", (({independent(40, 'f{0}:c')}); x:y)",
        f"((cat:N, {independent(40, TWO_WAY)}); cat:V)",
        "cat:(N;V), " + independent(40, TWO_WAY),
    ],
    ids=["over a value", "after a wide one", "before a wide one", "inside a category", "two categories"],
)
def test_only_what_touches_is_multiplied_out(body):
    entries = read(f"word w = cat:N, {body}.", "Let N be <x> = z Rule S -> N", max_alternatives=400)
    assert 80 <= sum(entry.description.disjunct_count() for entry in entries) <= 170


def test_disjunctions_that_all_touch_end_at_the_limit():
    chain = ", ".join(f"((f{n}:a, f{n + 1}:a, g{n}:a); (f{n}:b, f{n + 1}:b, g{n}:b))" for n in range(40))
    with pytest.raises(InputError, match=r"w\.lo:1:1: the limit of 1,000 alternatives"):
        read(f"word w = cat:N, {chain}.", max_alternatives=1000)
