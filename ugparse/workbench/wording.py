"""Values, paths and lists in a grammar writer's words.

>>> listed(["NP", "PP", "S"], "or")
'NP, PP or S'
"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

from ugparse.errors import Place
from ugparse.features.dag import Node, Path, Ref
from ugparse.features.values import COMPLETE, TOP, Atom, AtomSet, Term
from ugparse.grammar.rules import MOTHER, Rule, category_name
from ugparse.grammar.steps import Condition

NO_VALUE = "no value"
_FEATURES_NAMED = 3
_WORDS_NAMED = 8
_IMPLIED_FEATURES = {"*type*": "category", "*slash*": "slash", "*length*": "length"}  # NLTK's notation hides them


def listed(items: Sequence[str], conjunction: str = "and", most: int = 8) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


def phrase(words: Sequence[str]) -> str:
    """Words in quotes; of many, the first and the last few."""
    half = _WORDS_NAMED // 2
    kept = words if len(words) <= _WORDS_NAMED + 1 else [*words[:half], "...", *words[-half:]]
    return f'"{" ".join(kept)}"' if words else "no words"


def short_place(place: Place) -> str:
    return str(Place(os.path.basename(place.file), place.line))


def symbol_name(rule: Rule, slot: str) -> str:
    """What the rule's text calls a slot."""
    if slot == MOTHER:
        return rule.text.split()[0]
    categories = {daughter.slot: daughter.category for daughter in rule.daughters}
    category = categories.get(slot, slot)
    is_written = slot in rule.text.translate(str.maketrans("(){}", "    ")).split()
    return slot if is_written or list(categories.values()).count(category) > 1 else category_name(category)


def path_text(path: Path) -> str:
    return f"<{' '.join(map(feature_text, path))}>"


def feature_text(feature: str) -> str:
    return _IMPLIED_FEATURES.get(feature, feature)


def value_text(value: Term) -> str:
    if isinstance(value, Atom):
        return value.name
    if isinstance(value, AtomSet) and not value.weak:
        return "anything but " * value.negated + listed(value.names(), "or")
    if isinstance(value, Node):
        features = [each for each in value.shape.features if each not in _IMPLIED_FEATURES]
        return f"a structure [{', '.join([*features[:_FEATURES_NAMED], *['...'] * (len(features) > _FEATURES_NAMED)])}]"
    if value is COMPLETE:
        return 'the complete value (in a .lo file the atom is "+", in quotes)'
    return NO_VALUE if value is TOP else repr(value)


def formula_text(
    formula: Condition, feature_name: Callable[[str], str] = str, leaf_text: Callable[[Term], str] = value_text
) -> str:
    """A logical constraint as a PATR file writes it. The two functions spell its features and its values."""

    def expression(each: Condition) -> str:
        if not each.operator:
            return pattern(each.pattern)
        parts = [f"({expression(part)})" if needs_brackets(part, each) else expression(part) for part in each.operands]
        return f"~{parts[0]}" if each.operator == "~" else f" {each.operator} ".join(parts)

    def needs_brackets(part: Condition, whole: Condition) -> bool:
        return bool(part.operator) and (part.operator != "~" or whole.operator == "~")

    def pattern(term: Term) -> str:
        if isinstance(term, Node):
            return f"[{' '.join(f'{feature_name(name)}:{pattern(child)}' for name, child in term.arcs().items())}]"
        return f"^{term.index}" if isinstance(term, Ref) else "[]" if term is TOP else leaf_text(term)

    return expression(formula)
