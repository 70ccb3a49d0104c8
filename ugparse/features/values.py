"""The leaves of a dag, and their unification (Quesada 4.1, 4.2, 5.1 and 5.2).

Unification of values is commutative, associative and idempotent. Only `Default` is an exception, and it
never leaves the lexicon. Values other than `Computed` are interned: compare them with `is`.

>>> unify_values(atom_set(["nom", "acc"]), atom_set(["acc", "dat"]))
acc
>>> unify_values(atom_set(["sg"], weak=True), atom("pl"))
pl
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Final

# The first atoms to appear in a set get a bit each. Later ones are held by name, because a bit for each
# member of an open domain would make a large lexicon quadratic.
_MAX_BITS: Final = 1024
_NO_NAMES: Final[frozenset[str]] = frozenset()
_BARE_NAME: Final = re.compile(r"[^\W_][\w'-]*")


class Term:
    """Anything that can stand in a dag. It is `open` if it refers to a shared node of that dag."""

    __slots__ = ("open", "size", "depth")

    def __init__(self, is_open: bool, size: int, depth: int) -> None:
        self.open = is_open
        self.size = size
        self.depth = depth


class Value(Term):
    """A leaf. One that `yields` gives way to a structure; one that is `final` can never be refined."""

    __slots__ = ("yields", "final")

    def __init__(self, yields: bool, final: bool) -> None:
        super().__init__(False, 1, 0)
        self.yields = yields
        self.final = final


class Special(Value):
    """The null, incomplete or complete value."""

    __slots__ = ("sign",)

    def __init__(self, sign: str, yields: bool) -> None:
        super().__init__(yields, not yields)
        self.sign = sign

    def __repr__(self) -> str:
        return self.sign


TOP: Final = Special("#", True)
INCOMPLETE: Final = Special("_", True)
COMPLETE: Final = Special("+", False)


class Atom(Value):
    """A single symbol."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__(False, True)
        self.name = name

    def __repr__(self) -> str:
        return quoted(self.name)


class Default(Value):
    """PATR's `!value`: it gives way to anything while an entry is built, and two defaults cancel."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__(True, False)
        self.name = name

    def __repr__(self) -> str:
        return "!" + quoted(self.name)


class AtomSet(Value):
    """One of some atoms or, if `negated`, any atom but those.

    A `weak` set gives way to any ordinary value. It is `demanded` once it has met the incomplete value.
    """

    __slots__ = ("bits", "rest", "negated", "weak", "demanded")

    def __init__(self, bits: int, rest: frozenset[str], negated: bool, weak: bool, demanded: bool) -> None:
        super().__init__(weak, False)
        self.bits = bits
        self.rest = rest
        self.negated = negated
        self.weak = weak
        self.demanded = demanded

    def names(self) -> list[str]:
        """The atoms that are listed, whether they are allowed or ruled out."""
        return _names(self.bits, self.rest)

    def allows(self, name: str) -> bool:
        return (bool(self.bits & _bits.get(name, 0)) or name in self.rest) != self.negated

    def __repr__(self) -> str:
        names = [quoted(name) for name in self.names()]
        listed = names[0] if len(names) == 1 else f"({';'.join(names)})"
        return "_" * self.demanded + "?" * self.weak + "-" * self.negated + listed


class AtomList(Value):
    """Quesada's list: it unifies with another list member by member."""

    __slots__ = ("members",)

    def __init__(self, members: tuple[Value, ...]) -> None:
        super().__init__(False, False)
        self.members = members

    def __repr__(self) -> str:
        return f"[{','.join([repr(member) for member in self.members])}]"


class Computed(Value):
    """An NLTK `tuple`, `set` or `logic` expression. It unifies only with an equal one.

    It is not interned, because a semantic grammar makes new ones for every sentence.
    """

    __slots__ = ("kind", "text", "members")

    def __init__(self, kind: str, text: str, members: tuple[Value, ...] = ()) -> None:
        super().__init__(False, True)
        self.kind = kind
        self.text = text
        self.members = members

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Computed)
            and self.kind == other.kind
            and self.text == other.text
            and self.members == other.members
        )

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return self.text


class Seal(Value):
    """Stands for a structure or a value that an edge has left out, because no rule was known to test it.

    See `sealing.py`. Within one structure, equal seals stand for one node. `origins` are the paths that
    would have to be kept to see more of it. It is `unfilled` if the incomplete value is inside. It
    `reaches` if it leads to nodes that were kept, and is `derived` if that is only known to be possible.
    """

    __slots__ = ("name", "origins", "unfilled", "reaches", "derived")

    def __init__(
        self, name: str, origins: frozenset[tuple[str, ...]], unfilled: bool, reaches: bool, derived: bool
    ) -> None:
        super().__init__(False, True)
        self.name = name
        self.origins = origins
        self.unfilled = unfilled
        self.reaches = reaches
        self.derived = derived

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Seal)
            and self.name == other.name
            and self.origins == other.origins
            and (self.unfilled, self.reaches, self.derived) == (other.unfilled, other.reaches, other.derived)
        )

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"<{self.name}>"


class TouchedError(BaseException):
    """The result depends on what is under some seals, each given with the term that it met.

    The parser then keeps more and tries again. A backend's `except Exception` must not stop this.
    """

    def __init__(self, touches: list[tuple[Seal, Term]]) -> None:
        super().__init__()
        self.touches = touches


def is_unfilled(term: Term) -> bool:
    """Whether `term` is the incomplete value, or a seal over it."""
    return term is INCOMPLETE or (isinstance(term, Seal) and term.unfilled)


_atoms: Final[dict[str, Atom]] = {}
_defaults: Final[dict[str, Default]] = {}
_sets: Final[dict[tuple[int, frozenset[str], bool, bool, bool], AtomSet]] = {}
_lists: Final[dict[tuple[Value, ...], AtomList]] = {}
_bits: Final[dict[str, int]] = {}


def quoted(name: str) -> str:
    """`name` as a `.lo` file would write it."""
    if _BARE_NAME.fullmatch(name):
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def atom(name: str) -> Atom:
    found = _atoms.get(name)
    return found if found is not None else _atoms.setdefault(name, Atom(name))


def default(name: str) -> Default:
    return _defaults.setdefault(name, Default(name))


def atom_set(names: Iterable[str], negated: bool = False, weak: bool = False, demanded: bool = False) -> Value | None:
    """The value for a set of atoms: an `Atom` if it has one member, and None if nothing can satisfy it."""
    bits = 0
    rest = []
    for name in names:
        if name not in _bits and len(_bits) < _MAX_BITS:
            _bits[name] = 1 << len(_bits)
        if name in _bits:
            bits |= _bits[name]
        else:
            rest.append(name)
    return _intern_set(bits, frozenset(rest) if rest else _NO_NAMES, negated, weak, demanded)


def atom_list(members: Iterable[Value]) -> AtomList | None:
    """The list of `members`, or None if there are none.

    Order is not kept, and a member that another subsumes is dropped: only so is list unification
    commutative and idempotent.
    """
    distinct = set(members)
    general = [member for member in distinct if not member.final]
    kept = [
        member
        for member in distinct
        if not any(other is not member and unify_values(other, member) is member for other in general)
    ]
    key = tuple(sorted(kept, key=repr))
    return _lists.setdefault(key, AtomList(key)) if key else None


def _names(bits: int, rest: frozenset[str]) -> list[str]:
    return sorted([name for name, bit in _bits.items() if bits & bit] + list(rest))


def _intern_set(bits: int, rest: frozenset[str], negated: bool, weak: bool, demanded: bool) -> Value | None:
    key = (bits, rest, negated, weak, demanded and weak)
    found = _sets.get(key)
    if found is not None:
        return found
    count = bits.bit_count() + len(rest)
    if count == 0 and not negated:
        return None
    if count == 1 and not negated and not weak:
        return atom(_names(bits, rest)[0])
    return _sets.setdefault(key, AtomSet(bits, rest, negated, weak, demanded and weak))


def _combine_sets(first: AtomSet, second: AtomSet, union: bool, weak: bool, demanded: bool) -> Value | None:
    """The union or the intersection of two sets, either of which may be a complement."""
    if first.negated != second.negated:
        if first.negated != union:
            first, second = second, first
        return _intern_set(first.bits & ~second.bits, first.rest - second.rest, union, weak, demanded)
    if union != first.negated:
        return _intern_set(first.bits | second.bits, first.rest | second.rest, first.negated, weak, demanded)
    return _intern_set(first.bits & second.bits, first.rest & second.rest, first.negated, weak, demanded)


def unify_values(first: Value, second: Value) -> Value | None:
    """The unification of two values, or None if they clash."""
    if first is second or second is TOP:
        return first
    if first is TOP:
        return second
    if first.yields:
        return _unify_yielding(first, second)
    if second.yields:
        return _unify_yielding(second, first)
    if (isinstance(first, Seal) or isinstance(second, Seal)) and first != second:
        raise TouchedError([(each, TOP) for each in (first, second) if isinstance(each, Seal)])
    if isinstance(first, AtomSet):
        if isinstance(second, AtomSet):
            return _combine_sets(first, second, False, False, False)
        return second if isinstance(second, Atom) and first.allows(second.name) else None
    if isinstance(first, Atom):
        return first if isinstance(second, AtomSet) and second.allows(first.name) else None
    if isinstance(first, AtomList) and isinstance(second, AtomList):
        pairs = [unify_values(left, right) for left in first.members for right in second.members]
        return atom_list([member for member in pairs if member is not None])
    return first if first == second else None


def _unify_yielding(soft: Value, other: Value) -> Value | None:
    """Weak unification: `soft` is a default, the incomplete value or a weak set."""
    if isinstance(soft, Default):
        return TOP if isinstance(other, Default) else other
    if isinstance(other, Default):
        return soft
    demanded = soft is INCOMPLETE or (isinstance(soft, AtomSet) and soft.demanded)
    if other is COMPLETE:
        return None if demanded else other
    if other is INCOMPLETE:
        return _unify_yielding(other, soft)
    if not (isinstance(other, AtomSet) and other.weak):
        return other
    if isinstance(soft, AtomSet):
        return _combine_sets(soft, other, True, True, demanded or other.demanded)
    return _intern_set(other.bits, other.rest, other.negated, True, True)


def value_subsumes(general: Value, specific: Value) -> bool:
    return unify_values(general, specific) == specific


def generalize_values(first: Value, second: Value) -> Value:
    """What two values have in common: for atoms and sets of them, the set that covers both."""
    if value_subsumes(first, second):
        return first
    if value_subsumes(second, first):
        return second
    if isinstance(first, AtomList) and isinstance(second, AtomList):
        return atom_list(first.members + second.members) or TOP
    left, right = _as_set(first), _as_set(second)
    if left is None or right is None or left.weak != right.weak:
        return TOP
    return _combine_sets(left, right, not left.weak, left.weak, left.demanded and right.demanded) or TOP


def _as_set(value: Value) -> AtomSet | None:
    if not isinstance(value, Atom):
        return value if isinstance(value, AtomSet) else None
    weak = atom_set([value.name], weak=True)
    assert isinstance(weak, AtomSet)
    return AtomSet(weak.bits, weak.rest, False, False, False)
