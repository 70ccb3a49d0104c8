"""Random grammars in NLTK's notations, and comparison of meanings up to the names of their variables."""

import itertools
import os
import random
import re

SEEDS = range(int(os.environ.get("UGPARSE_TEST_SEEDS", "40")))
SENTENCES = [words for length in (1, 2, 3) for words in itertools.product("abc", repeat=length)]


def random_feature_grammar(seed):
    """No cycles: a unary rule goes down the list S, P, A, B, and so does one that has an empty daughter."""
    rng = random.Random(seed)
    slashes = rng.random() < 0.4

    def category(name):
        features = []
        for feature in rng.sample("fg", rng.randint(0, 2)):
            features.append(f"{feature}={rng.choice(['x', 'y', '2', '?u', '?u', '?v'])}")
        if rng.random() < 0.3:
            features.append(rng.choice(["+b", "-b", "b=?w"]))
        if rng.random() < 0.3:
            features.append(
                "h=" + rng.choice(["?h", "?h", "[f=x]", "[f=?u]", "T[g=y]", "[f=y, g=?v]", "(1)[f=x], k->(1)"])
            )
        slash = rng.choice(["/A", "/?s", "/B[f=?u]"]) if slashes and rng.random() < 0.25 else ""
        return (f"{name}[{', '.join(features)}]" if features else name) + slash

    lines = ["% start S"]
    for mother in "SSSPPP":
        size = rng.choice([1, 2, 2, 3])
        names = rng.choices("PAB"[mother == "P" :] if size == 1 else ["S", "P", "A", "A", "B", "B", "'c'"], k=size)
        names += ["E"] * (rng.random() < 0.15)
        line = f"{category(mother)} -> {' '.join(name if name == repr('c') else category(name) for name in names)}"
        lines.append(line)
        if rng.random() < 0.3:  # the same production again, or one that can become it
            lines.append(line.replace("?u", rng.choice(["x", "?u", "?z"])))
    lines += [f"{category(name)} -> '{word}'" for name, word in ["Aa", "Aa", "Bb", "Ac", "Bc"]]
    return "\n".join([*lines, f"{category('E')} ->"])


def random_semantic_grammar(seed):
    """A constituent has a property SEM, an individual I that may be free, and a tuple L; any may be unbound."""
    rng = random.Random(seed)
    properties = [
        r"\x.dog(x)",
        r"\x.see(x,y)",
        r"\y.exists x.(cat(x) & see(x,y))",
        r"\x.all y.(like(x,y) -> run(z))",
        r"\x.own(x,?i)",
        "?p",
        "(hum & sway)",
    ]
    combinations = [
        r"\x.(?p(x) & ?q(x))",
        r"\y.exists x.(?p(x) & ?q(y))",
        r"\z.(?p(?j) | ?q(?i))",
        r"\x.meet(x,?i,?j,y)",
        r"\x.?q(x)",
        r"\x.(?p(x) & ?k(x))",
    ]

    def features(**values):
        return ", ".join(f"{name}={value}" for name, value in values.items() if rng.random() < 0.9)

    lines = ["% start S"]
    for mother, left, right in ["SAB", "SPB", "SAP", "PAB", "PBA", "SBS"]:
        meaning = rng.choice([*[f"<{each}>" for each in combinations], "?p", "?q"])
        index = rng.choice(["?i", "?j", "<x>", "<pair(?i,?j)>"])
        store = rng.choice(["(?l + ?m)", "(?l + <keep(?i)> + ?m)", "(?m, k)", "(/)"])
        daughters = f"{left}[{features(SEM='?p', I='?i', L='?l')}] {right}[{features(SEM='?q', I='?j', L='?m')}]"
        lines.append(f"{mother}[{features(SEM=meaning, I=index, L=store)}] -> {daughters}")
    for category, word in ["Aa", "Aa", "Bb", "Ac", "Bc"]:
        index, store = rng.choice(["<x>", "<y>", "<@x>", "<ann>", "?i"]), rng.choice(["(/)", "(w)", "(<hold(y)>, 2)"])
        lines.append(f"{category}[{features(SEM=f'<{rng.choice(properties)}>', I=index, L=store)}] -> '{word}'")
    return "\n".join(lines)


def random_pcfg(seed, cycles, empty=False):
    rng = random.Random(seed)
    lines = []
    for rank, mother in enumerate("SPQ"):
        rights = [f"'{word}'" for word in rng.sample("abc", 3 if mother == "Q" else 1)]
        rights += [" ".join(rng.choices(["S", "P", "Q", "Q", "'a'"], k=rng.choice([2, 2, 3]))) for _ in range(3)]
        rights += [each for each in ("SPQ" if cycles else "SPQ"[rank + 1 :]) if rng.random() < 0.6]
        rights += [""] * (empty and mother != "S" and rng.random() < 0.7)
        weights = {right: rng.randint(1, 9) for right in rights}
        lines += [f"{mother} -> {right} [{weight / sum(weights.values()):.6f}]" for right, weight in weights.items()]
    return "\n".join(lines)


def published_text(path):
    try:
        return path.read_text("utf-8")
    except UnicodeDecodeError:
        return path.read_text("latin-1")


def standard(expression):
    """An NLTK expression with its bound variables named by their depth."""
    from nltk.sem import logic

    def rename(part, depth):
        if isinstance(part, logic.VariableBinderExpression):
            part = part.alpha_convert(logic.Variable(f"b{1000 + depth}"))
            return type(part)(part.variable, rename(part.term, depth + 1))
        if isinstance(part, logic.AbstractVariableExpression):
            return part
        return part.visit_structured(lambda inner: rename(inner, depth), type(part))

    return rename(expression, 0)


def up_to_renaming(text):
    """`text` with its free variables numbered in order of appearance. Bound ones must be `standard` already."""
    names = {}
    return re.sub(r"([?@])\w+|\b[xyzeF]\d*\b", lambda each: names.setdefault(each[0], f"{each[1]}{len(names)}"), text)


def shown(value):
    """A label or a value of NLTK's as text that does not depend on the names of bound variables."""
    from nltk.sem.logic import Expression

    if isinstance(value, dict):
        return f"[{', '.join(f'{key}={shown(value[key])}' for key in sorted(value, key=str))}]"
    if isinstance(value, tuple | frozenset):
        members = [shown(member) for member in value]
        return f"{type(value).__name__}({', '.join(members if isinstance(value, tuple) else sorted(members))})"
    return str(standard(value) if isinstance(value, Expression) else value)


def outline(tree):
    """An `nltk.Tree` as text, with each label up to renaming."""
    if isinstance(tree, str):
        return tree
    return f"({up_to_renaming(shown(tree.label()))} {' '.join(map(outline, tree))})"
