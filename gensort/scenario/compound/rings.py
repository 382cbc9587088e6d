"""Which TDRLs lie between two orders of the same genes, each on one chromosome.

On a circle, a TDRL makes an odd number of cuts, and joins the left side of each to the right side
of the next; with three it is a transposition. So it leaves a cycle in the breakpoint graph whose
gaps come in the order in which they stand. A linear chromosome is closed by a gene of its own.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import factorial
from typing import NamedTuple

# Numbered genes in a circle, each once.
Ring = tuple[int, ...]
# Extremities in turn: a gap of one ring, an adjacency of the other, the next gap, and so on.
Walk = list[int]
_Mates = dict[int, int]

FEWEST_CUTS = 5
# An event costs this and one for each cut, since each cut is a choice that chance had to make.
_EVENT = 2
_REVERSAL, _TRANSPOSITION = _EVENT + 2, _EVENT + 3
_MOST_EVENTS_BEFORE = 2


class Plan(NamedTuple):
    """The cost of all events, and the rings just before and after each TDRL."""

    cost: int
    tdrls: tuple[tuple[Ring, Ring], ...] = ()


def _mates(ring: Ring) -> _Mates:
    ends, following = [gene ^ 1 for gene in ring], ring[1:] + ring[:1]
    return dict(zip((*ends, *following), (*following, *ends), strict=True))


def breakpoints(ring: Ring, other: Ring) -> int:
    theirs = _mates(other)
    return sum(theirs[ring[k - 1] ^ 1] != gene for k, gene in enumerate(ring))


def as_read_in(ring: Ring, other: Ring) -> Ring:
    """`other` from the gene at which `ring` starts, and on that gene's strand."""
    if ring[0] not in other:
        other = tuple([gene ^ 1 for gene in reversed(other)])
    start = other.index(ring[0])
    return other[start:] + other[:start]


class Graph:
    """The cycles of the breakpoint graph that are longer than a shared adjacency."""

    def __init__(self, ring: Ring, goal: _Mates) -> None:
        self.ring, self._mates = ring, _mates(ring)
        self.cycles: list[Walk] = []
        seen: set[int] = set()
        for end in ring:
            if end not in seen and self._mates[end] != goal[end]:
                cycle: Walk = []
                while end not in seen:
                    cycle += (end, self._mates[end])
                    seen.update(cycle[-2:])
                    end = goal[cycle[-1]]
                self.cycles.append(cycle)

    @classmethod
    def between(cls, ring: Ring, goal: Ring) -> "Graph":
        return cls(ring, _mates(goal))

    def rejoined(self, walk: Walk) -> Ring | None:
        """The ring with the walk's gaps cut and joined as the goal has them, unless it parts."""
        mates = self._mates.copy()
        for one, other in zip(walk[1::2], walk[2::2] + walk[:1], strict=True):
            mates[one], mates[other] = other, one
        genes = [self.ring[0]]
        while (gene := mates[genes[-1] ^ 1]) != genes[0]:
            genes.append(gene)
        return tuple(genes) if len(genes) == len(self.ring) else None

    def short_walks(self) -> Iterator[Walk]:
        """Those of a reversal, or of a transposition of either kind."""
        for cycle in self.cycles:
            for length in (4, 6):
                if length <= len(cycle):
                    starts = range(0, len(cycle) if length < len(cycle) else 1, 2)
                    yield from ((cycle + cycle)[k : k + length] for k in starts)

    def tdrl_walks(self, tries: int = 1) -> Iterator[Walk]:
        """Each cycle's longest TDRLs, unless chance would give one as long in so many `tries`."""
        size = len(self.ring)
        gap_after = {gene ^ 1: k for k, gene in enumerate(self.ring)}
        for cycle in (c for c in self.cycles if len(c) >= 2 * FEWEST_CUTS):
            count, found = len(cycle) // 2, []
            for walk in (cycle * 2, cycle[::-1] * 2):
                gaps = [gap_after.get(end) for end in walk[1::2]]
                for start, first in enumerate(gaps[:count]):
                    cuts, reached = 0, -1
                    for gap in gaps[start : start + count]:
                        if first is None or gap is None or (gap - first) % size <= reached:
                            break
                        cuts, reached = cuts + 1, (gap - first) % size
                    if cuts >= FEWEST_CUTS:
                        found.append(walk[2 * start : 2 * (start + cuts - 1 + cuts % 2)])
            cuts = max(map(len, found), default=0) // 2
            # Of all orders of so many gaps round a circle, one is a TDRL's.
            if found and 2 * tries * (count - cuts + 1) <= factorial(cuts - 1):
                longest = [walk for walk in found if len(walk) == 2 * cuts]
                yield from longest[:1] if cuts == count else longest

    def plain_cost(self) -> int:
        """About what it costs without TDRLs. A short cycle that is no event as it stands, more."""
        cost = 0
        for cycle in self.cycles:
            pairs, odd = divmod(len(cycle) // 2 - 1, 2)
            cost += pairs * _TRANSPOSITION + odd * _REVERSAL
            cost += len(cycle) > 6 or self.rejoined(cycle) is None
        return cost


def plan(ring: Ring, goal: Ring, most_tries: int) -> Plan:
    """The cheapest way that is found, trying so many rings a step or two on for a hidden TDRL."""
    mates = _mates(goal)
    graph, spent, tdrls = Graph(ring, mates), 0, []
    while found := _next_tdrl(graph, mates, most_tries):
        cost, before, graph = found
        spent += cost
        tdrls.append((before, graph.ring))
    best = Plan(spent + graph.plain_cost(), tuple(tdrls))
    if best.cost > 2 * _TRANSPOSITION and _laps(ring, goal) in (3, 4):
        return min(best, _two_tdrls(ring, goal), key=lambda one: one.cost)
    return best


def _next_tdrl(graph: Graph, goal: _Mates, most_tries: int) -> tuple[int, Ring, Graph] | None:
    """The cost up to the end of the best TDRL, the ring before it, and the graph after it."""
    if all(len(cycle) < 2 * FEWEST_CUTS for cycle in graph.cycles):
        return None
    level, best, least = [(0, graph)], None, graph.plain_cost()
    for depth in range(_MOST_EVENTS_BEFORE + 1):
        for spent, before in level:
            for walk in before.tdrl_walks(len(level)):
                after = Graph(before.rejoined(walk) or before.ring, goal)
                cost = spent + _EVENT + len(walk) // 2
                if (total := cost + after.plain_cost()) < least:
                    best, least = (cost, before.ring, after), total
        walks = [(spent, one, walk) for spent, one in level for walk in one.short_walks()]
        if depth == _MOST_EVENTS_BEFORE or len(walks) > most_tries:
            break
        reached = {one.rejoined(w): spent + _EVENT + len(w) // 2 for spent, one, w in walks}
        level = [(spent, Graph(ring, goal)) for ring, spent in reached.items() if ring]
    return best


def _laps(ring: Ring, goal: Ring) -> int | None:
    """How often one goes round `ring` to read `goal`; None if a gene has changed strand."""
    places, goal = {gene: k for k, gene in enumerate(ring)}, as_read_in(ring, goal)
    if not all(gene in places for gene in goal):
        return None
    return 1 + sum(places[later] < places[gene] for gene, later in pairwise(goal))


def by_tdrls_alone(ring: Ring, goal: Ring, first_lap: int = 0) -> list[Ring] | None:
    """The rings along a shortest way: a radix sort by the lap in which `goal` reads each gene.

    One TDRL at most doubles the laps (Chaudhuri et al. 2006).
    """
    if (laps := _laps(ring, goal)) is None:
        return None
    places, lap_of = {gene: k for k, gene in enumerate(ring)}, {ring[0]: first_lap}
    for gene, later in pairwise(as_read_in(ring, goal)):
        lap_of[later] = lap_of[gene] + (places[later] < places[gene])
    rings = [ring]
    for bit in range((laps - 1).bit_length()):
        rings.append(tuple(sorted(rings[-1], key=lambda gene: lap_of[gene] >> bit & 1)))
    return rings


def _two_tdrls(ring: Ring, goal: Ring) -> Plan:
    """Where the second cuts through what the first joined, neither leaves a cycle of its own."""
    plans, theirs = [], _mates(goal)
    for start in (k for k, gene in enumerate(ring) if theirs[gene] != ring[k - 1] ^ 1):
        for first_lap in (0, 1):
            steps = list(
                pairwise(by_tdrls_alone(ring[start:] + ring[:start], goal, first_lap) or ())
            )
            cuts = [breakpoints(*step) for step in steps]
            tdrls = (step for step, made in zip(steps, cuts, strict=True) if made >= FEWEST_CUTS)
            plans.append(Plan(2 * _EVENT + sum(cuts), tuple(tdrls)))
    return min(plans, key=lambda one: one.cost)
