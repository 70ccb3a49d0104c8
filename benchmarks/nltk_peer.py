"""NLTK's side of peers.py: `nltk_peer.py GRAMMAR [SENTENCES]` prints the number of trees of each sentence.

Its first line is the CPU time up to the end of loading. Trees are counted on the chart, not listed.
"""

import math
import sys
import time
from pathlib import Path

import nltk


def count_trees(chart: nltk.parse.chart.Chart, start: object) -> int:
    counts: dict[object, int] = {}

    def count(edge: object) -> int:
        if edge not in counts:
            counts[edge] = sum(math.prod(map(count, children)) for children in chart.child_pointer_lists(edge))
        return counts[edge]

    spanning = chart.select(start=0, end=chart.num_leaves(), is_complete=True)
    if isinstance(start, nltk.FeatStruct):
        kind = nltk.featstruct.TYPE
        roots = [
            edge for edge in spanning if isinstance(edge.lhs(), nltk.FeatStruct) and edge.lhs()[kind] == start[kind]
        ]
        return sum(count(edge) for edge in roots if nltk.unify(edge.lhs(), start) is not None)
    return sum(count(edge) for edge in spanning if edge.lhs() == start)


def main(grammar_path: str, sentences_path: str | None = None) -> None:
    text = Path(grammar_path).read_text("latin-1")
    if grammar_path.endswith(".fcfg"):
        grammar = nltk.grammar.FeatureGrammar.fromstring(text)
        parser = nltk.FeatureChartParser(grammar, max_time=None)
    else:
        grammar = nltk.CFG.fromstring(text)
        parser = nltk.LeftCornerChartParser(grammar, max_time=None)
    print(time.process_time())
    for line in Path(sentences_path).read_text("utf-8").splitlines() if sentences_path else []:
        try:
            print(count_trees(parser.chart_parse(line.split()), grammar.start()))
        except ValueError:  # a word that the grammar lacks
            print(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
