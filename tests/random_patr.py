"""Small random PATR grammars that mix priority union, logical constraints, disjunction and cycles.

They keep clear of the few things that PC-PATR gets wrong by its own manual, which `docs/patr.md` lists.
"""

from itertools import product

PHRASES, WORDS = ["S", "P", "Q"], ["A", "B"]
SENTENCES = [" ".join(words) for length in (1, 2, 3) for words in product("ab", repeat=length)]


def random_grammar(random, cycles=True):
    """The text of a grammar and of its lexicon."""
    rules = [("S", [random.choice(PHRASES[1:])]), ("P", [random.choice(WORDS)]), ("Q", [random.choice(WORDS)])]
    rules.append((random.choice(PHRASES), random.sample(PHRASES[1:] + WORDS, 2)))
    for _ in range(random.randint(2, 4)):
        mother = random.choice(PHRASES)
        daughters = random.choices(PHRASES + WORDS, k=random.choice([1, 1, 2, 2, 2]))
        goes_down = daughters[0] in WORDS or PHRASES.index(daughters[0]) > PHRASES.index(mother)
        if len(daughters) > 1 or goes_down or (cycles and daughters != [mother]):
            rules.append((mother, daughters))
    if cycles and random.random() < 0.3:
        first, second = random.sample(PHRASES, 2)
        rules += [(first, [second]), (second, [first])]
    grammar = "Let either be <h g> = {x y}\nLet unread be <h u> = {x y}\n" + "".join(
        _rule(random, *each) for each in rules
    )
    entries = [(word, _entry(random)) for word in "ab" for _ in range(random.choice([1, 1, 2]))]
    return grammar, "".join(f"\\w {word}\n\\c {word.upper()}\n\\f {features}\n\n" for word, features in entries)


def _entry(random):
    choices = [f"<h f> = {random.choice('xy')}", "either", "unread", f"<k f> = {random.choice('xy')}"]
    return " ".join(["<h on> = + <k on> = +", *[each for each in choices if random.random() < 0.35]])


def _rule(random, mother, categories):
    daughters = []
    for number, category in enumerate(categories, 1):
        is_taken = category in [mother, *daughters]
        daughters.append(f"{category}_{number}" if is_taken or random.random() < 0.1 else category)
    symbols = [mother, *daughters]

    def structure(among=symbols):
        return f"{random.choice(among)} {random.choice('hhhk')}"

    def value(among=symbols):
        return f"{structure(among)} {random.choice('fg')}"

    def pattern():
        return f"{random.choice(['', '~'])}[{random.choice('fg')}:{random.choice(['x', 'y', '[]'])}]"

    # Both structures are never empty, as PC-PATR's priority union goes wrong below an empty one.
    lines = [f"<{mother} h on> = + <{mother} k on> = +"]
    if random.random() < 0.85:
        lines.append(f"<{mother} h> = <{random.choice(daughters)} h>")
    for _ in range(random.choice([0, 0, 1, 1, 2])):
        lines.append(f"<{value()}> = <{value()}>" if random.random() < 0.5 else f"<{structure()}> = <{structure()}>")
    if random.random() < 0.4:
        lines.append(f"<{value()}> = {random.choice('xy')}")
    elif random.random() < 0.15:
        lines.append(f"{{ <{structure()} u> = x / <{structure()} {random.choice('uuf')}> = y }}")
    elif random.random() < 0.25:
        lines.append(f"{{ <{value()}> = {random.choice('xy')} / <{value()}> = {random.choice('xy')} }}")
    for _ in range(random.choice([0, 0, 0, 1, 1, 2])):
        source = random.choice([random.choice("xy"), random.choice("xy"), f"<{value(daughters)}>", None])
        lines.append(
            f"<{value([mother])}> <= {source}" if source else f"<{structure([mother])}> <= <{structure(daughters)}>"
        )
    for _ in range(random.choice([0, 1, 1, 2])):
        formula = f"{pattern()} {random.choice(['->', '->', '/', '<->'])} {pattern()}"
        formula = random.choice([formula, formula, f"~[{random.choice('fg')}:{random.choice('xy')}]"])
        lines.append(f"<{structure([mother, mother, mother, *daughters])}> == {formula}")
    return f"Rule {mother} -> {' '.join(daughters)}:\n" + "".join(f"    {line}\n" for line in lines)
