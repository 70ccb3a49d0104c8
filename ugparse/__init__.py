"""A chart parser for unification grammars. The public API is what `__all__` lists: see `docs/api.md`."""

from ugparse import limits
from ugparse.limits import Limits

with limits.room_to_work():  # importing makes no garbage to collect
    from ugparse.errors import InputError, LimitError, UgparseError
    from ugparse.generation import generate
    from ugparse.grammar.compiled import Grammar
    from ugparse.grammar.tokens import Analysis, Token
    from ugparse.loading import load, loads
    from ugparse.operations import generalize, unify
    from ugparse.parsing.parser import Parser
    from ugparse.parsing.result import Result
    from ugparse.parsing.structures import FeatureStructure
    from ugparse.parsing.trees import Tree
    from ugparse.version import VERSION as __version__

__all__ = [
    "Analysis",
    "FeatureStructure",
    "Grammar",
    "InputError",
    "LimitError",
    "Limits",
    "Parser",
    "Result",
    "Token",
    "Tree",
    "UgparseError",
    "__version__",
    "generalize",
    "generate",
    "load",
    "loads",
    "unify",
]
