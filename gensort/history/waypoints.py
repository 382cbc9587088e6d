"""The events between chromosomes on a branch, and the gene order at the moment of each.

The search works from both genomes towards the middle. A block's *colour* is its chromosome in the
other genome. An event is taken at once if it shortens the DCJ distance and simplifies the colours.
Otherwise inversions are undone, within chromosomes, until one such event appears. If none does, the
*strict* search spends inversions on gathering a colour, and the *loose* one spends a further event
between chromosomes.
"""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from gensort.ancestors.graph import Dcj, rejoin
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import TELOMERE
from gensort.history.colouring import REACH, Colouring
from gensort.history.linkage import TRANSLOCATION_COST, karyotype_cost
from gensort.history.untangling import (
    gather_once,
    gathered_translocation,
    untangle,
    untangle_cycles,
)

_COSTS = {"nested_fusion": 1.0, "fusion": 1.0, "fission": 1.0, "translocation": TRANSLOCATION_COST}
_UNDONE = {"fusion": "fission", "fission": "fusion", "translocation": "translocation"}
_SLACK = 0.01


class Waypoint(NamedTuple):
    """In a nested fusion, `c` and `d` of the `dcj` are the ends of the chromosome that enters."""

    type: str
    before: Ints
    dcj: Dcj


class _Option(NamedTuple):
    """`waste` is how much of an event's cost does not go to simplifying the colours."""

    waste: float
    lengthening: int
    changes: int
    side: int
    type: str
    dcj: Dcj


def find_waypoints(
    source: Ints, target: Ints, weight: float, *, nested: bool, has_ends: bool
) -> list[Waypoint]:
    """For two rows of mates with the same blocks, in linear chromosomes.

    An event between chromosomes costs `weight` inversions more than its own weight. `has_ends` is
    as `shows_broken_ends` says: the fissions and fusions are then read straight off the paths.
    """

    def cost(found: list[Waypoint]) -> float:
        total, row = 0.0, source
        for kind, before, dcj in found:
            total += distance(row, before) + 1 + weight * _COSTS[kind] / TRANSLOCATION_COST
            rejoin(row := before.copy(), dcj)
        return total + distance(row, target)

    searches = [_search([source.copy(), target.copy()], 0, nested, has_ends)]
    if Colouring(source, target).ringed:
        searches.append(
            _search([source.copy(), target.copy()], distance(source, target), nested, has_ends)
        )
    return min(searches, key=cost)


def _search(rows: list[Ints], liberties: int, nested: bool, has_ends: bool) -> list[Waypoint]:
    """`liberties` is how many events may be spent that the colours do not call for."""
    first: list[Waypoint] = []
    last: list[Waypoint] = []

    def take(side: int, kind: str, dcj: Dcj) -> None:
        before = rows[side].copy()
        rejoin(rows[side], dcj)
        if side:
            last.append(Waypoint(_UNDONE[kind], rows[side].copy(), Dcj(dcj.a, dcj.c, dcj.b, dcj.d)))
        else:
            first.append(Waypoint(kind, before, dcj))

    if has_ends:
        untangle_cycles(rows)
        for side in (0, 1):
            view = Colouring(rows[side], rows[1 - side])
            for a, b in view.borders():
                if a < b and view.on_path[a] and view.colours[a >> 1] != view.colours[b >> 1]:
                    take(side, "fission", Dcj(a, b, TELOMERE, TELOMERE))
    while True:
        views = [Colouring(*rows), Colouring(*rows[::-1])]
        if not views[0].tangled:
            return first + last[::-1]
        options = sorted(
            option for side in (0, 1) for option in _options(views[side], side, nested and not side)
        )
        needed = [one for one in options if one.waste < _SLACK]
        chosen = min((one for one in needed if one.lengthening < 0), key=_merit, default=None)
        if chosen is None and untangle(rows):
            continue
        if chosen is None and liberties and views[0].ringed:
            chosen = next((one for one in options if one.lengthening < 0), None)
            liberties -= chosen is not None
        chosen = chosen or min(needed, key=_merit, default=None)
        if chosen is not None:
            take(chosen.side, chosen.type, chosen.dcj)
        elif not gather_once(views):
            side, dcj = gathered_translocation(views)
            take(side, "translocation", dcj)


def _merit(option: _Option) -> tuple[int, float, int]:
    return option.lengthening, option.waste, option.changes


def _options(view: Colouring, side: int, nested: bool) -> Iterator[_Option]:
    cost, _ = karyotype_cost(view.reaches)
    length = distance(view.row, view.other)

    def option(kind: str, dcj: Dcj, made: list[int], lengthening: int | None = None) -> _Option:
        touched = {int(view.chromosomes[end >> 1]) for end in dcj if end >= 0}
        waste = round(view.cost_after(touched, made) + _COSTS[kind] - cost, 6)
        if lengthening is None:
            rejoin(row := view.row.copy(), dcj)
            lengthening = distance(row, view.other) - length
        return _Option(waste, lengthening, view.changes_gained(dcj), side, kind, dcj)

    for one, other in combinations(view.tangled, 2):
        if view.reaches[one] & view.reaches[other]:
            both = [view.reaches[one] | view.reaches[other]]
            for a, c in product(view.ends(one), view.ends(other)):
                yield option("fusion", Dcj(a, TELOMERE, c, TELOMERE), both)
    for guest in view.tangled if nested else ():
        for dcj in view.nestings(guest):
            yield option(
                "nested_fusion", dcj, [view.reaches[guest] | view.arm(dcj.a) | view.arm(dcj.b)]
            )
    for a, b in view.borders():
        if a < b and (not view.arm(a) & view.arm(b) or TELOMERE in view.other[[a, b]]):
            yield option("fission", Dcj(a, b, TELOMERE, TELOMERE), [view.arm(a), view.arm(b)])
        own = int(view.chromosomes[a >> 1])
        for c, d in view.along_cycle(a, REACH) if own in view.ringed else ():
            far = int(view.chromosomes[c >> 1])
            # Fissions and fusions leave paths that end at telomeres, and no ring of four links.
            is_exchange = (view.reaches[own] & view.reaches[far]).bit_count() > 1
            if d >= 0 and own != far and (is_exchange or not view.on_path[a]):
                made = [view.arm(a) | view.arm(c), view.arm(b) | view.arm(d)]
                yield option("translocation", Dcj(a, b, c, d), made, -1)
