"""How wide a text is on a terminal."""

_FIRST_COMBINING_MARK = "\u0300"
DRAWING = "┌┐└┘│─┴┬┼├╭╮╰╯…∅¬⟨⟩"  # what our own pictures are made of; one column each


def columns(text: str) -> int:
    """How many columns `text` takes. It must have no control characters.

    >>> columns("dog"), columns("犬")
    (3, 2)
    """
    # Most text is measured without importing wcwidth, which is slow to load.
    if text.isascii() or all(each < _FIRST_COMBINING_MARK or each in DRAWING for each in text):
        return len(text) - text.count("\N{SOFT HYPHEN}")
    from wcwidth import wcswidth

    return int(wcswidth(text))
