"""What the XML and the text for a sentence's parses have in common."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ugparse.features.dag import Node
from ugparse.features.values import TOP, Atom, AtomSet, Term
from ugparse.grammar.compiled import Grammar
from ugparse.parsing.tree_readings import ParseNode
from ugparse.pcpatr.parses import Parses
from ugparse.pcpatr.settings import Preferences


class Display(NamedTuple):
    """A sentence's parses, and how to show them.

    The parser sees text in normal form. `spellings` leads back from that to what the input had, and `words` are
    the input's own words where each is one leaf.
    """

    parses: Parses
    grammar: Grammar
    preferences: Preferences
    words: Sequence[str] = ()
    spellings: Mapping[str, str] = {}

    def word(self, leaf: ParseNode) -> str:
        assert leaf.entry is not None
        return self.words[leaf.start] if self.words else leaf.entry.word

    def gloss(self, node: ParseNode) -> str:
        """Empty if the node has none, or glosses are off."""
        if node.entry is None or not self.preferences.on["gloss"]:
            return ""
        gloss = node.own(self.grammar.definitions([]).feature_names["gloss"]) or ""
        return self.spellings.get(gloss, gloss)

    def value(self, value: Term) -> str:
        if isinstance(value, Atom):
            return self.spellings.get(value.name, value.name)
        # A rule's default that nothing overrode is a set of one; other values come only from `.lo` lexicons.
        return (
            value.names()[0] if isinstance(value, AtomSet) and value.weak and len(value.names()) == 1 else repr(value)
        )

    def arcs(self, structure: Node) -> list[tuple[str, Term]]:
        """A structure's features: those in the grammar's attribute order, and then the rest alphabetically."""
        arcs = structure.arcs()
        # Of two different defaults, neither holds.
        arcs |= {
            name: TOP for name, each in arcs.items() if isinstance(each, AtomSet) and each.weak and each.names()[1:]
        }
        return [(name, arcs.pop(name)) for name in self.grammar.attribute_order if name in arcs] + list(arcs.items())
