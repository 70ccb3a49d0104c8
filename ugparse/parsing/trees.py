"""Trees, taken out of the forest one at a time."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from ugparse.errors import missing_extra
from ugparse.features.dag import Dag
from ugparse.features.description import Description
from ugparse.features.unification import DagUnifier
from ugparse.features.work import Work
from ugparse.grammar.computed import written_out
from ugparse.grammar.rules import Entry, Rule, category_name, is_word_category
from ugparse.limits import room_to_work
from ugparse.parsing.automaton import Move
from ugparse.parsing.combiner import Combiner
from ugparse.parsing.display import render
from ugparse.parsing.edges import Analysed, Edge
from ugparse.parsing.forest import Forest
from ugparse.parsing.labels import Constituent
from ugparse.parsing.replay import PlainReplay, Replay
from ugparse.parsing.structures import FeatureStructure, unwrapped


class Tree:
    """A node of a parse tree.

    `label` is its category, `children` are trees and words, and it covers the words from `start` up to
    `end`. It was made by a `rule` or a lexical `entry`; each has a `place` with its file and line.
    `probability` is None unless the grammar is a PCFG.
    """

    probability: float | None = None

    def __init__(self, node: Analysed, start: int, whole: _Whole) -> None:
        self._node = node
        self._whole = whole
        self.label = category_name(node.constituent.category)
        self.entry: Entry | None = node.entry
        self.rule: Rule | None = node.moves[0].rule if node.moves else None
        self.moves = node.moves  # how the rule took each daughter
        self.start = start
        self.children: list[Tree | str] = [] if node.entry is None else [node.entry.word]
        self.end = start if node.entry is None else start + node.entry.word.count(" ") + 1

    @classmethod
    def _grown(cls, node: Analysed, start: int, whole: _Whole) -> Tree:
        """The node with all below it. `__init__` cannot recurse: Python 3.12 allows few nested constructor calls."""
        tree = cls(node, start, whole)
        for daughter in node.daughters:
            child = cls._grown(daughter, tree.end, whole)
            tree.end = child.end
            bare_word = child.entry is not None and is_word_category(child.label)
            tree.children += child.children if bare_word else [child]
        return tree

    @cached_property
    def features(self) -> FeatureStructure:
        """The node's feature structure in this tree, including what came down from above."""
        return self._whole.features(self._node)

    def subtrees(self) -> Iterator[Tree]:
        """This node and all below it, parents first."""
        pending = [self]
        while pending:
            tree = pending.pop()
            yield tree
            pending += [child for child in reversed(tree.children) if isinstance(child, Tree)]

    def leaves(self) -> list[str]:
        words = []
        pending: list[Tree | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                words.append(item)
            else:
                pending += reversed(item.children)
        return words

    def to_nltk(self) -> Any:
        """The same tree as an `nltk.Tree` with the categories as labels. Needs the `nltk` extra."""
        try:
            import nltk
        except ImportError:
            raise missing_extra("to_nltk", "nltk") from None
        converted: dict[Tree, Any] = {}
        for tree in reversed(list(self.subtrees())):
            children = [child if isinstance(child, str) else converted[child] for child in tree.children]
            converted[tree] = nltk.Tree(tree.label, children)
        return converted[self]

    def __repr__(self) -> str:
        """The tree in brackets: `(S (NP uther) (VP (V sleeps)))`."""
        texts: dict[Tree, str] = {}
        for tree in reversed(list(self.subtrees())):
            children = [child if isinstance(child, str) else texts.pop(child) for child in tree.children]
            texts[tree] = f"({' '.join([tree.label, *children])})"
        return texts[self]

    def __str__(self) -> str:
        return render("text", "tree_text", self)

    def _repr_svg_(self) -> str:
        return render("notebook", "tree_svg", self)


class _Whole:
    """What the nodes of one tree share. `root` is the node of the sentence rule, above the start symbol."""

    def __init__(self, root: Analysed, combiner: Combiner) -> None:
        self.root = root
        self.combiner = combiner

    @cached_property
    def _replay(self) -> PlainReplay | Replay:
        dags = DagUnifier(Work(self.combiner.work.limits))
        plain = PlainReplay(self.root, dags)
        return plain if plain.is_decided else Replay(self.root, dags, self.combiner.grammar.category_feature)

    def features(self, node: Analysed) -> FeatureStructure:
        combiner = self.combiner
        with room_to_work(combiner.work.limits):
            top = self.root.constituent
            if node is self.root.daughters[0] and isinstance(top.structure, Dag) and not top.is_sealed:
                description = Description(top.structure)
            else:
                description = self._replay.features(node)
            if combiner.grammar.notation == "fcfg":
                description = description.map(written_out)
            return FeatureStructure(unwrapped(description), combiner.grammar.attribute_order)


def list_trees(forest: Forest, combiner: Combiner, first: int = 0) -> Iterator[Tree]:
    """Each tree in turn, from number `first`. One costs the same however many there are: it is found by its number."""
    for root in forest.roots:
        numbers = range(first, forest.counts[root])
        first = max(0, first - forest.counts[root])
        for number in numbers:
            with room_to_work(combiner.work.limits):
                node = _pick(forest, root, number)
                tree = Tree._grown(node.daughters[0], 0, _Whole(node, combiner))
            yield tree


def _pick(forest: Forest, edge: Edge, number: int) -> Analysed:
    """Tree `number` of a passive edge."""
    constituent = edge.label
    assert isinstance(constituent, Constituent)
    moves: list[Move] = []
    daughters: list[Analysed] = []
    current: Edge | None = edge
    while current is not None:
        for derivation in forest.derivations(current):
            if number < forest.ways(derivation):
                break
            number -= forest.ways(derivation)
        if isinstance(derivation.source, Entry):
            return Analysed(constituent, derivation.source, [], [])
        moves.append(derivation.source)
        if derivation.right is not None:
            number, own = divmod(number, forest.counts[derivation.right])
            daughters.append(_pick(forest, derivation.right, own))
        current = derivation.left
    return Analysed(constituent, None, moves[::-1], daughters[::-1])
