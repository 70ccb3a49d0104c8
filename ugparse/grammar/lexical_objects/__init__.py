"""The meaning of `.lo` lexicons: Quesada's specification and representation levels.

objects (stage 1) → inheritance → forms (stage 2) of trees (stage 3) → domains → describer → entries (by moulds)
"""
