"""NLTK's parser classes, with NLTK's signatures and results: see `docs/nltk.md`.

>>> import nltk
>>> from ugparse.nltk import ChartParser
>>> print(*ChartParser(nltk.CFG.fromstring("S -> 'a' S | 'b'")).parse(["a", "b"]))
(S a (S b))
"""

from __future__ import annotations

from typing import Any

from ugparse.errors import missing_extra

try:
    import nltk
except ImportError:
    raise ImportError(str(missing_extra("ugparse.nltk", "nltk"))) from None

from ugparse.nltk.chart_parsers import ChartParser, FeatureChartParser
from ugparse.nltk.probabilistic import InsideChartParser, ViterbiParser

__all__ = ["ChartParser", "FeatureChartParser", "InsideChartParser", "ViterbiParser", "load_parser"]


def load_parser(
    grammar_url: str, trace: int = 0, parser: Any = None, chart_class: Any = None, beam_size: int = 0, **load_args: Any
) -> Any:
    """As `nltk.load_parser`, with the classes of this module for its defaults."""
    return nltk.load_parser(grammar_url, trace, parser or _default_parser, chart_class, beam_size, **load_args)


def _default_parser(grammar: Any, **options: Any) -> Any:
    if isinstance(grammar, nltk.PCFG):
        return InsideChartParser(grammar, **options)
    return (FeatureChartParser if isinstance(grammar, nltk.grammar.FeatureGrammar) else ChartParser)(grammar, **options)
