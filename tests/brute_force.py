"""Random grammars, and a brute-force enumerator for them that shares no code with the parser.

It lists every tree, tries every choice of disjuncts, and solves the equations of the whole tree at once.
An equation is (path, path) or (path, atom); a disjunction is a list of lists of either.
"""

import itertools
import random
from collections import Counter
from dataclasses import dataclass, field


@dataclass
class Rule:
    mother: str
    daughters: list  # (symbol, optional)
    constraints: list


@dataclass
class Grammar:
    rules: list = field(default_factory=list)
    entries: list = field(default_factory=list)  # (word, category, constraints)

    def rule_text(self):
        lines = ["Parameter Start symbol is S"]
        for rule in self.rules:
            right = " ".join(f"({symbol})" if optional else symbol for symbol, optional in rule.daughters)
            lines.append(f"Rule {rule.mother} -> {right}:\n  {written(rule.constraints)}")
        return "\n".join(lines)

    def lexicon_text(self):
        return "\n".join(f"\\w {word}\n\\c {cat}\n\\f {written(features)}" for word, cat, features in self.entries)


def written(constraints):
    def side(value):
        return value if isinstance(value, str) else f"<{' '.join(value)}>"

    return " ".join(
        "{ " + " / ".join(map(written, each)) + " }" if isinstance(each, list) else f"{side(each[0])} = {side(each[1])}"
        for each in constraints
    )


PATHS = [("f",), ("g",), ("h", "f"), ("h", "g"), ("h",), ("k", "f"), ("k",)]
WORDS = "abc"


def random_constraints(rng, roots, count, depth=2):
    def path(leaf):
        return (*rng.choice(roots), *rng.choice([p for p in PATHS if not leaf or p[-1] in "fg"]))

    def one():
        if depth and rng.random() < 0.4:
            width = rng.choice([2, 2, 3])
            return [random_constraints(rng, roots, rng.choice([1, 1, 2]), depth - 1) for _ in range(width)]
        if rng.random() < 0.55:
            return path(True), rng.choice("xy")
        left = path(False)
        return left, path(left[-1] in "fg" and rng.random() < 0.8)

    return [one() for _ in range(count)]


def random_grammar(seed):
    """A grammar without cycles: a rule that can be unary goes down the list S, P, A, B."""
    rng = random.Random(seed)
    grammar = Grammar()
    for mother in ["S", "S", "P", rng.choice("SP")]:
        size = rng.choice([1, 2, 2, 2, 3])
        optional = [size > 1 and position > 0 and rng.random() < 0.3 for position in range(size)]
        rng.shuffle(optional)
        unary = size - sum(optional) == 1
        allowed = "PAB"[mother == "P" :] if unary else "SPAABB"
        daughters = [(f"{rng.choice(allowed)}_{position + 1}", each) for position, each in enumerate(optional)]
        roots = [(mother,), *((symbol,) for symbol, _ in daughters)]
        grammar.rules.append(Rule(mother, daughters, random_constraints(rng, roots, rng.randint(1, 3))))
    for word, category in [("a", "A"), ("b", "B"), ("c", "A"), ("c", "B")]:
        features = random_constraints(rng, [()], rng.randint(0, 2))
        while not entry_alternatives(features):
            features = random_constraints(rng, [()], 1)
        grammar.entries.append((word, category, features))
    return grammar


def choices(constraints):
    """Every list of equations that one choice of disjuncts gives."""
    options = [
        [flat for disjunct in each for flat in choices(disjunct)] if isinstance(each, list) else [[each]]
        for each in constraints
    ]
    return [[equation for part in parts for equation in part] for parts in itertools.product(*options)]


class Cell:
    def __init__(self, atom=None):
        self.atom, self.arcs, self.forward = atom, {}, None

    def final(self):
        return self.forward.final() if self.forward else self


def unify(first, second):
    first, second = first.final(), second.final()
    if first is second:
        return True
    if first.atom and second.atom and first.atom != second.atom:
        return False
    second.forward, first.atom = first, first.atom or second.atom
    for feature, child in list(second.arcs.items()):
        if not unify(first.final().arcs.setdefault(feature, child), child):
            return False
    return True


def solve(equations):
    """The root of the graph that satisfies the equations, or None."""
    root = Cell()

    def cell(side):
        if isinstance(side, str):
            return Cell(side)
        found = root
        for feature in side:
            found = found.final().arcs.setdefault(feature, Cell())
        return found

    def sound(node, above):
        node = node.final()
        if node in above or (node.atom and node.arcs):
            return False
        return all(sound(child, above | {node}) for child in node.arcs.values())

    return root if all(unify(cell(left), cell(right)) for left, right in equations) and sound(root, set()) else None


def facts(root):
    """A graph as the set of its paths, each with its atom or with the least path to the same node."""
    found = []

    def walk(node, path):
        found.append((path, node.final()))
        for feature, child in node.final().arcs.items():
            walk(child, (*path, feature))

    walk(root, ())
    return frozenset((path, node.atom or min(p for p, n in found if n is node)) for path, node in found)


def entry_alternatives(features):
    """Alternatives of one entry that come out identical count once."""
    solved = [(solve(equations), equations) for equations in choices(features)]
    return list({facts(root): equations for root, equations in solved if root}.values())


def moved(equations, place):
    return [tuple(side if isinstance(side, str) else place(side) for side in equation) for equation in equations]


def analyses(grammar, category, words, address=""):
    """For each tree: its brackets, and for each of its readings the equations. A node is named by its address."""
    for word, entry_category, features in grammar.entries:
        if words == (word,) and entry_category == category:
            options = [moved(each, lambda path: (address, *path)) for each in entry_alternatives(features)]
            yield f"({category} {word})", options
    for rule in grammar.rules:
        if rule.mother == category:
            for kept in itertools.product(*[[[s], []] if optional else [[s]] for s, optional in rule.daughters]):
                yield from rule_analyses(grammar, rule, [symbol for part in kept for symbol in part], words, address)


def rule_analyses(grammar, rule, symbols, words, address):
    nodes = {rule.mother: address} | {symbol: address + str(number) for number, symbol in enumerate(symbols)}
    own = [
        moved(
            [each for each in equations if all(isinstance(side, str) or side[0] in nodes for side in each)],
            lambda path: (nodes[path[0]], *path[1:]),
        )
        for equations in choices(rule.constraints)
    ]
    for cuts in itertools.combinations(range(1, len(words)), len(symbols) - 1):
        spans = itertools.pairwise([0, *cuts, len(words)])
        below = [
            list(analyses(grammar, symbol[0], words[start:end], nodes[symbol]))
            for symbol, (start, end) in zip(symbols, spans, strict=True)
        ]
        for daughters in itertools.product(*below):
            options = own
            for _, theirs in daughters:
                options = [ours + other for ours in options for other in theirs if solve(ours + other)]
                if len(options) > 200:
                    raise TooAmbiguous
            if options:
                yield f"({rule.mother} {' '.join(text for text, _ in daughters)})", options


class TooAmbiguous(Exception):
    """Listing this sentence's readings would take too long for a test."""


def expected(grammar, words):
    """The number of readings, and the trees as brackets with the set of each node's alternatives."""
    trees, readings = Counter(), 0
    for text, options in analyses(grammar, "S", tuple(words)):
        if readings > 400:
            raise TooAmbiguous
        roots = [solve(equations) for equations in options]
        nodes = tuple(
            frozenset(facts(root.arcs.get(address) or Cell()) for root in roots) for address in addresses(text)
        )
        trees[text, nodes] += 1
        readings += len(options)
    return trees, readings


def addresses(brackets):
    """The address of each node of a bracketed tree, parents first."""
    found, counts = [], []
    for character in brackets:
        if character == "(":
            if counts:
                counts[-1] += 1
            found.append("".join(str(count - 1) for count in counts))
            counts.append(0)
        elif character == ")":
            counts.pop()
    return found
