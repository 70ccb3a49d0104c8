"""`ugparse.generate`: the sentences of a grammar, from Python."""

from __future__ import annotations

from collections.abc import Iterator

from ugparse.grammar.compiled import Grammar
from ugparse.limits import DEFAULT_LIMITS, Limits, room_to_work


def generate(
    grammar: Grammar,
    *,
    max_length: int = 10,
    start: str | None = None,
    seed: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[str]:
    """The sentences of up to `max_length` words, each found when it is asked for: shortest first, or at random.

    The arguments are the options of `ugparse generate`. Raises `LimitError` if one sentence takes too long to find.

    >>> import ugparse
    >>> list(generate(ugparse.loads("S -> 'a' S | 'b'"), max_length=3))
    ['b', 'a b', 'a a b']
    """
    from ugparse.workbench.generate.generator import Generator  # only now, as `import ugparse` is to be quick

    with room_to_work(limits):
        generator = Generator(grammar, max_length, start, limits)
    sentences = generator.shortest_first() if seed is None else generator.sampled(seed)

    def find_next() -> str | None:
        with room_to_work(limits):
            return next(sentences, None)

    return iter(find_next, None)
