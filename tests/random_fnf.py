"""Random FNF structures, written layer by layer as text, so that no operator has had a hand in them."""

from ugparse.unifiers.fnf.algebra import read

# `s` stands for two paths to one node.
LABELS = ["a", "b", "c", "d:m", "d:n", "s"]


def random_layers(rng, labels=None, and_part=True):
    labels = rng.sample(labels or LABELS, len(labels) if labels else rng.randint(3, len(LABELS)))
    cuts = sorted(rng.sample(range(1, len(labels)), rng.randint(1, min(3, len(labels) - 1))))
    layers = [labels[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    return layers if and_part else [[], *layers]


def random_structure(rng, layers):
    """A homogeneous FNF structure with these layers."""
    tags = iter(range(1000))

    def text(values, depth):
        own = dict(zip(layers[depth], values, strict=True))
        items = [f"{label}: {value}" for label, value in own.items() if label in "abc"]
        if inner := [f"{label[2]}: {value}" for label, value in own.items() if label[0] == "d"]:
            items.append(f"d: [{', '.join(inner)}]")
        if "s" in own:
            items.append("s: #{0} [v: {1}], t: #{0}".format(next(tags), own["s"]))
        if depth + 1 < len(layers):
            rows = dict.fromkeys(tuple(rng.choices("xy", k=len(layers[depth + 1]))) for _ in range(3))
            items.append("{" + ", ".join(text(row, depth + 1) for row in rows) + "}")
        return f"[{', '.join(items)}]"

    return read(text("x" * len(layers[0]), 0))
