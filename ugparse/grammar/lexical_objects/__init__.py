"""The meaning of `.lo` lexicons: Quesada's specification and representation levels.

A statement goes through `objects` (stage 1), `inheritance`, `forms` (stage 2) of `trees` (stage 3), `domains` and
`describer`, and `builder` makes its entries. `entries` drives all that.

What can only be built when a word is met goes by `rows`, `lemmas` and `open_statements` into `tables`, for
`../morphology`.
"""
