"""Short hashes of a result's trees and root features: equal under every backend and in every process.

They are stored in results files and compared across releases, so what they hash must never change.
"""

from __future__ import annotations

from functools import lru_cache
from hashlib import blake2b

from ugparse.errors import LimitError
from ugparse.features.description import expand
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.grammar.computed import written_out
from ugparse.grammar.rules import Entry
from ugparse.limits import room_to_work
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.edges import Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent
from ugparse.parsing.result import Result
from ugparse.parsing.unsealing import unsealed

_PRIME = 2**61 - 1
MAX_ALTERNATIVES = 2_000
_MAX_SECONDS = 5.0


def digest(text: str) -> str:
    return blake2b(text.encode(errors="surrogatepass"), digest_size=8).hexdigest()


@lru_cache(maxsize=4_096)
def _variable(name: str, start: int, end: int) -> int:
    return int(digest(f"{start} {end} {name}"), 16)


def tree_fingerprint(result: Result) -> str | None:
    """A hash of all the trees' labels, words and shapes, or None if there are none or they are uncounted.

    A tree is a polynomial with a variable for each word and each label over each span: a node is its
    variable times (its daughters + 1), and daughters are (those before + 1) times the last. The added ones
    keep the order of a unary chain and of empty daughters. This is linear in every part, so the sum over all
    trees can be taken edge by edge, however they are packed: adding 1 to each of an edge's trees adds its count.
    """
    forest = result.forest
    if forest is None or forest.cycle:
        return None
    counts = forest.counts
    sums: dict[Edge, int] = {}
    for edge in forest.edges:
        total = 0
        for derivation in edge.derivations:
            left, right = derivation.left, derivation.right
            if isinstance(derivation.source, Entry):
                total += _variable(f" {derivation.source.word}", edge.start, edge.end)
            elif right is not None:
                total += sums[right] if left is None else (sums[left] + counts[left]) * sums[right]
        if isinstance(edge.label, Constituent):
            total = _variable(edge.label.category, edge.start, edge.end) * (total + counts[edge])
        sums[edge] = total % _PRIME
    return f"{sum([sums[root] for root in forest.roots]) % _PRIME:016x}"


def feature_fingerprint(result: Result) -> str | None:
    """A hash of the set of structures that the root can have, or None if there are none or too many to list."""
    if result.forest is None or result.chart is None:
        return None
    forest = with_full_roots(result)
    return None if forest is None else roots_fingerprint(forest.roots, result.chart.combiner)


def with_full_roots(result: Result) -> Forest | None:
    """The forest, with nothing sealed in its roots; None if that would take too many of them."""
    if result.forest is None or result.chart is None or not result.chart.is_sealed:
        return result.forest
    return unsealed(result.forest, result.chart.combiner, MAX_ALTERNATIVES)


def roots_fingerprint(roots: list[Edge], combiner: Combiner) -> str | None:
    limits = combiner.work.limits._replace(max_alternatives=MAX_ALTERNATIVES, timeout=_MAX_SECONDS)
    dags = DagUnifier(Work(limits))
    dags.work.start_clock()
    alternatives: set[str] = set()
    try:
        with room_to_work(limits):
            for root in roots:
                for label in _members(root):
                    for dag in expand(dags, combiner.description_of(label)):
                        alternatives.add(digest(repr(written_out(dag) if combiner.grammar.notation == "fcfg" else dag)))
                dags.work.check_alternatives(len(alternatives))
    except LimitError:
        return None
    finally:
        dags.work.stop_clock()
    return digest(" ".join(sorted(alternatives)))


def _members(root: Edge) -> list[Constituent]:
    assert isinstance(root.label, Constituent)
    return root.label.members or [root.label]
