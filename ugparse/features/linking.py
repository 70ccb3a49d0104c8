"""Putting linked disjunctions in a good order.

A decision diagram over a chain is linear if it tests the links from one end to the other, and exponential if
it jumps about. All three factored backends depend on such an order, and all get it here.
"""

from __future__ import annotations

from typing import Final

from ugparse.features.locations import Footprint, Location

# An order is tangled if more links than this pass over one point.
_MOST_OPEN_LINKS: Final = 4


def neighbours_of(footprints: list[Footprint]) -> list[list[int]]:
    """For each position in `footprints`, the others that it overlaps directly."""
    owners: dict[Location, list[int]] = {}
    for number, locations in enumerate(footprints):
        for location in locations:
            owners.setdefault(location, []).append(number)
    found: list[set[int]] = [set() for _ in footprints]
    for location, numbers in owners.items():
        for length in range(1, len(location) + 1):
            above = owners.get(location[:length], [])
            for number in numbers:
                found[number].update(above)
            for number in above:
                found[number].update(numbers)
    return [sorted(others - {number}) for number, others in enumerate(found)]


def breadth_first(neighbours: list[list[int]], first: int) -> list[int]:
    """The nodes of a graph that can be reached from `first`, the nearest first."""
    found, seen = [first], {first}
    for each in found:
        for neighbour in neighbours[each]:
            if neighbour not in seen:
                seen.add(neighbour)
                found.append(neighbour)
    return found


def along_links(neighbours: list[list[int]]) -> list[int]:
    """The nodes in an order that keeps neighbours close: breadth first from a far end, after Cuthill and McKee.

    >>> along_links([[2, 3], [3], [0], [0, 1]])
    [2, 0, 3, 1]
    """
    order: dict[int, None] = {}
    for first in range(len(neighbours)):
        if first not in order:
            far = breadth_first(neighbours, first)[-1]
            other_end = breadth_first(neighbours, far)[-1]
            order.update(dict.fromkeys(breadth_first(neighbours, other_end)))
    return list(order)


def untangled(links: list[list[int]], ranks: list[int]) -> list[int] | None:
    """New ranks for the nodes that `links` join; None if the present `ranks` will do, or no better are found.

    >>> untangled([[n, n + 5] for n in range(5)], list(range(10)))
    [0, 2, 4, 6, 8, 1, 3, 5, 7, 9]
    """
    width = _width(links, ranks)
    if width <= _MOST_OPEN_LINKS:
        return None
    neighbours: list[set[int]] = [set() for _ in ranks]
    for link in links:
        for member in link:
            neighbours[member].update(link)
    better = [0] * len(ranks)
    for rank, member in enumerate(along_links([sorted(each) for each in neighbours])):
        better[member] = rank
    return better if _width(links, better) < width else None


def _width(links: list[list[int]], ranks: list[int]) -> int:
    """The most links that pass over one point."""
    changes = [0] * (max(ranks, default=0) + 1)
    for link in {frozenset(each) for each in links if each}:
        changes[min([ranks[member] for member in link])] += 1
        changes[max([ranks[member] for member in link])] -= 1
    width = passing = 0
    for change in changes:
        passing += change
        width = max(width, passing)
    return width
