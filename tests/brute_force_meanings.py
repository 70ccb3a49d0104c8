"""Random grammars that build recursive meanings and test them late, and an enumerator for them.

It lists every tree and every choice of disjuncts, and builds each one's graph from the words up. It shares
no code with the parser. Besides those of `brute_force`, a constraint can be a `Union` or a `Demand`.
"""

import itertools
import random
from collections import Counter
from typing import NamedTuple

from brute_force import Cell, choices, written

GAP = "_"


class Union(NamedTuple):
    """`<target> <= <source>`."""

    target: tuple
    source: tuple

    def __str__(self):
        return f"<{' '.join(self.target)}> <= <{' '.join(self.source)}>"


class Demand(NamedTuple):
    """A logical constraint: that under `path`, if there is one, `below` has (or has not) `atom`, or just exists."""

    path: tuple
    below: tuple
    atom: str
    negated: bool

    def __str__(self):
        pattern = self.atom or "[]"
        for feature in reversed(self.below):
            pattern = f"[{feature}: {pattern}]"
        return f"<{' '.join(self.path)}> == {'~' * self.negated}{pattern}"


class Rule(NamedTuple):
    mother: str
    daughters: list
    constraints: list
    steps: list


class Grammar(NamedTuple):
    rules: list
    entries: dict  # for each word, its alternatives: (the atom at `sem p`, the atom at `n`)

    def rule_text(self):
        return "\n".join(
            f"Rule {rule.mother} -> {' '.join(rule.daughters)}:\n  {written(rule.constraints)}\n  "
            + " ".join(map(str, rule.steps))
            for rule in self.rules
        )

    def lexicon_text(self):
        return "\n".join(
            f"word {word} = cat:W, ({'; '.join(f'(sem:(p:{p}), n:{n})' for p, n in alternatives)})."
            for word, alternatives in self.entries.items()
        )


def path(text):
    return tuple(text.split())


def equations(text):
    """`E sem = W sem, E n = x` as constraints."""
    sides = [[path(side) for side in each.split("=")] for each in text.split(",")]
    return [(left, right if len(right) > 1 else right[0]) for left, right in sides]


# Ways to build a meaning. `t` is the end of a list or of the right spine, which a rule above can still fill.
BUILDERS = [
    "E sem l = E_1 sem, E sem r = E_2 sem, E t = E_2 t, E n = E_1 n",
    "E sem l = E_1 sem, E sem r = E_2 sem, E t = E_1 t, E n = E_2 n, E sem n = E_1 n",
    "E sem = E_1 sem, E_1 t r = E_2 sem, E t = E_2 t, E n = E_1 n",
    "E sem l = E_2 sem, E sem r = E_1 sem, E t = E sem, E n = E_1 n, E n = E_2 n",
    "E sem l = E_1 sem, E sem r = E_2 sem, E t = E_1 t, E t = E_2 t",
]
LEAVES = ["E sem = W sem, E t = W sem, E n = W n", "E sem p = W sem p, E sem r = E t, E n = W n"]
KINDS = ["atom", "equated", "constraint", "union", "gap", "cycle"]


def late_test(rng, kind, mother, daughters):
    """The constraints and the steps of one test on the meanings of `daughters`."""

    def deep(least=0, most=3):
        return (rng.choice(daughters), "sem", *rng.choices("lr", k=rng.randint(least, most)))

    if kind == "equated":
        return [(deep(1, 2), deep(1, 2))], []
    if kind == "constraint":
        below = (*rng.choices("lr", k=rng.randint(1, 2)), "p")
        return [], [Demand(deep(0, 1), below, rng.choice(["x", "y", ""]), rng.random() < 0.5)]
    if kind == "union":
        target = rng.choice([(mother, "sem"), (mother, "sem", rng.choice("lr")), (mother, "t")])
        return [], [Union(target, rng.choice([deep(0, 2), (daughters[-1], "t")]))]
    if kind == "cycle":
        return [((rng.choice(daughters), "t", *rng.choices("lrc", k=rng.randint(0, 1))), deep(0, 2))], []
    return [((*deep(1), "p"), rng.choice("xy"))], []  # it may also fill a gap


def random_grammar(seed):
    rng = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]

    def rule(mother, daughters, constraints, tests):
        steps = []
        for each in tests:
            more, own = late_test(rng, each, mother, daughters)
            constraints = constraints + (
                [[more, equations(f"{mother} o = o")]] if more and rng.random() < 0.3 else more
            )
            steps += own
        return Rule(mother, daughters, constraints, sorted(steps, key=lambda step: isinstance(step, Demand)))

    def some(chance):
        return [rng.choice([kind, *KINDS])] if rng.random() < chance else []

    first, second = map(equations, rng.sample(BUILDERS, 2))
    rules = [
        rule("S", ["E_1"], equations("S sem = E_1 sem, S t = E_1 t"), [kind, *some(0.3)]),
        rule("S", ["E_1", "E_2"], equations("S sem l = E_1 sem, S sem r = E_2 sem"), [kind]),
        rule("E", ["E_1", "E_2"], [[first, second]] if rng.random() < 0.25 else first, some(0.3)),
        rule("E", ["W"], equations(rng.choice(LEAVES)), []),
    ]
    entries = {"a": [("x", "sg")], "b": [("y", "sg"), ("x", "pl")] if rng.random() < 0.5 else [("y", "sg")]}
    entries["c"] = [(GAP if kind == "gap" else "z", "sg")]
    return Grammar(rules, entries)


# Ways in which one part of a meaning can decide a node that stands outside it.
JOINS = [
    "{0} sem = {1} sem",
    "{0} sem r = {1} sem",
    "{0} sem l = {1} sem r",
    "{0} sem p = S o p",
    "{0} sem r = S o",
    "{0} sem = {1} t",
    "{0} sem r p = {1} sem p",
]


def barring_grammar(seed):
    """A rule joins meanings, and then a later daughter or a step looks at what the join may have changed."""
    rng = random.Random(seed)
    daughters = ["E_1", "E_2", "E_3"][: rng.choice([2, 3])]
    outside = [("S", "o"), *[(each, "t") for each in daughters]]
    constraints = [each for join in rng.sample(JOINS, 2) for each in equations(join.format(*rng.sample(daughters, 2)))]
    if rng.random() < 0.4:
        constraints[-1] = [constraints[-1:], equations("S k = k")]
    if rng.random() < 0.4:
        constraints.append(((daughters[-1], "n"), rng.choice([("E_1", "n"), "sg"])))
    steps = []
    if rng.random() < 0.5:
        source = rng.choice([*outside[1:], (daughters[0], "sem")])
        steps.append(Union(rng.choice([("S", "o"), ("S", "u", "p"), ("S", "u")]), source))
        outside = [("S", "u"), ("S", "u"), ("S", "o")]
    tested = rng.choice(outside)
    below = rng.choice([(), ("p",), ("p",), ("r",)])
    atom = rng.choice(["x", ""]) if below == ("p",) else ""
    steps.append(Demand(tested[:1], tested[1:] + below, atom, rng.random() < 0.3))
    rules = [
        Rule("S", daughters, [*equations("S sem = E_1 sem"), *constraints], steps),
        Rule("E", ["E_1", "E_2"], equations(rng.choice(BUILDERS)), []),
        Rule("E", ["W"], equations(rng.choice([*LEAVES, LEAVES[1]])), []),
    ]
    return Grammar(rules, {"a": [("x", "sg")], "b": [("y", "sg"), ("x", "pl")]})


def unify(first, second):
    """As in `brute_force`, but a gap gives way to anything."""
    first, second = first.final(), second.final()
    if first is second:
        return True
    atoms = {first.atom, second.atom} - {None}
    if len(atoms - {GAP}) > 1:
        return False
    second.forward, first.atom = first, max(atoms, key=lambda atom: atom != GAP, default=None)
    for feature, child in list(second.arcs.items()):
        if not unify(first.final().arcs.setdefault(feature, child), child):
            return False
    return True


def is_sound(cell, above=frozenset()):
    cell = cell.final()
    if cell.arcs and cell.atom == GAP:
        cell.atom = None
    if cell in above or (cell.atom and cell.arcs):
        return False
    return all(is_sound(child, above | {cell}) for child in cell.arcs.values())


def made(root, side):
    if isinstance(side, str):
        return Cell(side)
    for feature in side:
        root = root.final().arcs.setdefault(feature, Cell())
    return root


def found(root, side):
    for feature in side:
        root = root and root.final().arcs.get(feature)
    return root and root.final()


def copied(cell, copies):
    cell = cell.final()
    if cell not in copies:
        copies[cell] = Cell(cell.atom)
        copies[cell].arcs = {feature: copied(child, copies) for feature, child in cell.arcs.items()}
    return copies[cell]


class DependsOnOrder(Exception):
    """A priority union merges one shared node with two different ones, which has no defined result."""


def overridden(weak, strong, seen):
    if not (weak.arcs and strong.arcs):
        return strong if strong.arcs or strong.atom or not (weak.arcs or weak.atom) else weak
    if (weak, strong) not in seen:
        if any(weak is old or strong is new for old, new in seen):
            raise DependsOnOrder
        seen.add((weak, strong))
        for feature, child in sorted(strong.arcs.items()):
            weak.arcs[feature] = overridden(weak.arcs[feature], child, seen) if feature in weak.arcs else child
    return weak


def holds(root, step):
    if isinstance(step, Demand):
        value = found(root, step.path + step.below)
        matches = value is not None and step.atom in ("", value.atom)
        return found(root, step.path) is None or matches != step.negated
    source, target = found(root, step.source), found(root, step.target)
    if source is None or not (source.atom or source.arcs):
        return True
    if source.atom:
        source = Cell(source.atom)
    elif target is not None and target.arcs:
        source = overridden(copied(target, {}), copied(source, {}), set())
    made(root, step.target[:-1]).final().arcs[step.target[-1]] = source
    return is_sound(root)


def graph(reading, nodes):
    """The cell of a reading, or None. Those of all its nodes are added to `nodes`, parents first."""
    source, chosen, daughters = reading
    root = Cell()
    nodes.append(root)
    if isinstance(source, str):
        unify(made(root, path("sem p")), Cell(chosen[0]))
        unify(made(root, path("n")), Cell(chosen[1]))
        return root
    own, position = Cell(), len(nodes) - 1
    own.arcs[source.mother] = root
    for symbol, daughter in zip(source.daughters, daughters, strict=True):
        own.arcs[symbol] = graph(daughter, nodes)
        if own.arcs[symbol] is None:
            return None
    if not (all(unify(made(own, left), made(own, right)) for left, right in chosen) and is_sound(own)):
        return None
    if not all(holds(own, step) for step in source.steps):
        return None
    return nodes[position]


def trees(grammar, category, words, memo):
    """Each tree in brackets, with its readings."""
    if (category, words) not in memo:
        result = memo[category, words] = []
        if category == "W" and len(words) == 1:
            result.append((f"(W {words[0]})", [(words[0], each, ()) for each in grammar.entries[words[0]]]))
        for rule in [rule for rule in grammar.rules if rule.mother == category]:
            for cuts in itertools.combinations(range(1, len(words)), len(rule.daughters) - 1):
                spans = zip(rule.daughters, itertools.pairwise([0, *cuts, len(words)]), strict=True)
                below = [trees(grammar, symbol[0], words[start:end], memo) for symbol, (start, end) in spans]
                for daughters in itertools.product(*below):
                    options = itertools.product(
                        choices(rule.constraints), itertools.product(*[r for _, r in daughters])
                    )
                    readings = [(rule, *option) for option in options if graph((rule, *option), [])]
                    if readings:
                        result.append((f"({category} {' '.join(text for text, _ in daughters)})", readings))
    return memo[category, words]


def expected(grammar, words, facts):
    """The trees as brackets with the set of each node's alternatives, as `facts` gives them; and the readings."""
    result, count = Counter(), 0
    for text, readings in trees(grammar, "S", tuple(words), {}):
        graphs = [nodes for reading in readings if graph(reading, nodes := [])]
        described = [[facts(node) for node in nodes] for nodes in graphs]
        filled = [each for each in described if all(value != GAP for _, value in each[0])]
        if filled:
            result[text, tuple(map(frozenset, zip(*filled, strict=True)))] += 1
            count += len(filled)
    return result, count
