"""The chromosomes of all the ancestors.

Of the many ancestors that make a tree equally short, nearly all need translocations that never
happened. So each ancestor in turn takes the chromosomes that need the fewest events between them,
unless gene order speaks more strongly against it.
"""

from collections.abc import Callable
from itertools import combinations, islice
from statistics import fmean

from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Floats, Ints
from gensort.history.divisions import Median, events_between, mean_breakpoints
from gensort.history.linkage import (
    DENSE,
    MANY_RINGS,
    chromosome_numbers,
    is_foreign,
    karyotype_cost,
    linkage_weight,
    reaches_of,
)

# From some leaves, the size of each block: that of the markers whose place they do not dispute.
Weigher = Callable[[list[int]], Floats]
_MOST_SWEEPS = 6


def settle_karyotypes(
    topology: Topology, rows: Ints, weigh: Weigher, least: float, markers: int
) -> None:
    """Change the ancestors in `rows`. A cell under `least` is too small to call for an event.

    Neighbouring ancestors can share a fault that none gains by mending alone; where order is
    scrambled, the shortest tree may even have fused all the chromosomes. So linkage alone is tried
    too: from where the first search ended, or if breakpoints are dense from the leaves inwards.
    """
    if not len(topology.ancestors):
        return
    search = _Search(topology, weigh, least, markers)
    search.nodes = [node for node in search.nodes if not search.is_past_linkage(rows, node)]
    if not search.nodes:
        return
    each = (mean_breakpoints(rows[node], rows[search.near(node)]) for node in search.nodes)
    breakpoints = fmean(each)
    search.sweep(rows, by_order=True)
    rival, is_dense = rows.copy(), breakpoints > DENSE * markers
    for node in search.nodes if is_dense else ():
        near = [_nearest_leaf(topology, k, node) if k < node else k for k in search.near(node)]
        rival[node] = search.median(rival, node, near).afresh()
    search.sweep(rival, by_order=False)
    saved = search.cost(rows) - search.cost(rival)
    longer = search.length(rival) - search.length(rows)
    if saved > 1 if is_dense else saved * linkage_weight(breakpoints, markers) > longer:
        rows[:] = rival


class _Search:
    """`nodes` are the ancestors, each after its children."""

    def __init__(self, topology: Topology, weigh: Weigher, least: float, markers: int) -> None:
        self._topology, self._least, self._markers = topology, least, markers
        self.nodes: list[int] = topology.ancestors[::-1].tolist()
        self._sizes = {node: weigh(self._witnesses(node)) for node in self.nodes}

    def _witnesses(self, node: int) -> list[int]:
        """The nearest leaf in each of the first three directions."""
        return [_nearest_leaf(self._topology, other, node) for other in self.near(node)[:3]]

    def near(self, node: int) -> list[int]:
        return _neighbours(self._topology, node)

    def median(self, rows: Ints, node: int, near: list[int]) -> Median:
        return Median(rows[node], rows[near], self._sizes[node], self._least, self._markers)

    def sweep(self, rows: Ints, *, by_order: bool) -> None:
        waiting = set(self.nodes)
        for node in self.nodes * _MOST_SWEEPS:
            if node in waiting:
                waiting.remove(node)
                better = self.median(rows, node, self.near(node)).improved(by_order=by_order)
                if (better != rows[node]).any():
                    rows[node] = better
                    waiting.update(self.near(node))

    def cost(self, rows: Ints) -> float:
        """Of the events between chromosomes on all branches."""
        branches = list(enumerate(self._topology.parents.tolist()))[1:]
        return sum(
            self._between(parent, rows[parent], rows[child])[0] for child, parent in branches
        )

    def length(self, rows: Ints) -> int:
        branches = list(enumerate(self._topology.parents.tolist()))[1:]
        return sum(
            events_between(rows[k], rows[child], self._sizes[k] > 0) for child, k in branches
        )

    def is_past_linkage(self, rows: Ints, node: int) -> bool:
        """Whether translocations hide each other on every way through a node, while order is clear.

        The fewest that would do are then far too few, and the shortest tree is nearer the truth.
        """
        near = self.near(node)
        if mean_breakpoints(rows[node], rows[near]) > DENSE * self._markers:
            return False
        leaves = rows[self._witnesses(node)]
        return all(
            self._between(node, *two)[1] >= 2 * MANY_RINGS for two in combinations(leaves, 2)
        )

    def _between(self, node: int, row: Ints, other: Ints) -> tuple[float, int]:
        sizes, least = self._sizes[node], self._least
        first, second = (chromosome_numbers(one, contigs=False) for one in (row, other))
        kept = (first >= 0) & (second >= 0) & (sizes > 0)
        kept &= ~is_foreign(row, other, kept, sizes, least)
        return karyotype_cost(reaches_of(first[kept], second[kept])) if kept.any() else (0, 0)


def _neighbours(topology: Topology, node: int) -> list[int]:
    near: list[int] = topology.neighbour[slice(*topology.first_arc[node : node + 2])].tolist()
    return near


def _nearest_leaf(topology: Topology, start: int, avoided: int) -> int:
    found = [avoided, start]
    for node in islice(found, 1, None):
        if len(near := _neighbours(topology, node)) == 1:
            break
        found += [other for other in near if other not in found]
    return node
