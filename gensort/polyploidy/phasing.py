"""Sorting regions into subgenomes, from evidence that two of them belong together or apart."""

import heapq
from collections.abc import Mapping
from itertools import permutations

import numpy as np

from gensort.arrays.compiled import Floats, Longs


def phase(regions: int, affinities: Mapping[tuple[int, int], float], multiplicity: int) -> Longs:
    """A subgenome for each region, so that much affinity lies within subgenomes.

    Groups of regions are merged, each time the two whose subgenomes match up most clearly. So weak
    evidence is summed over whole groups before it decides anything.
    """
    groups = _Groups(regions, multiplicity)
    for (one, other), affinity in affinities.items():
        link = np.zeros((multiplicity, multiplicity))
        link[0, 0] = affinity
        groups.link(one, other, link)
    groups.merge_all()
    return groups.subgenomes


class _Groups:
    """`links[a][b][i, j]` is the affinity of subgenome i of group a for subgenome j of group b."""

    def __init__(self, regions: int, multiplicity: int) -> None:
        self.subgenomes = np.zeros(regions, np.int64)
        self._members = [[region] for region in range(regions)]
        self._used = [1] * regions
        self._links: list[dict[int, Floats]] = [{} for _ in range(regions)]
        self._queue: list[tuple[float, int, int]] = []
        self._columns = np.arange(multiplicity)
        every = list(permutations(range(multiplicity)))
        sizes = range(1, multiplicity + 1)
        self._matchings = {(a, b): _distinct(every, a, b) for a in sizes for b in sizes}

    def link(self, one: int, other: int, link: Floats) -> None:
        link = link + self._links[one].get(other, 0)
        self._links[one][other], self._links[other][one] = link, link.T
        heapq.heappush(self._queue, (-self._best(one, other)[0], one, other))

    def merge_all(self) -> None:
        while self._queue:
            promised, one, other = heapq.heappop(self._queue)
            if other not in self._links[one]:
                continue
            if self._best(one, other)[0] < -promised - 1e-9:
                heapq.heappush(self._queue, (-self._best(one, other)[0], one, other))
            elif len(self._members[one]) < len(self._members[other]):
                self._absorb(other, one)
            else:
                self._absorb(one, other)

    def _best(self, one: int, other: int) -> tuple[float, Longs]:
        """The lead of the best matching over the next, and where it puts each of `other`'s."""
        matchings = self._matchings[self._used[one], self._used[other]]
        scores = self._links[one][other][matchings, self._columns].sum(axis=1)
        second, best = np.argsort(scores, kind="stable")[-2:]
        return float(scores[best] - scores[second]), matchings[best]

    def _absorb(self, one: int, other: int) -> None:
        matching = self._best(one, other)[1]
        members = self._members[other]
        self.subgenomes[members] = matching[self.subgenomes[members]]
        self._members[one] += members
        used, self._used[one] = (
            self._used[one],
            max(self._used[one], matching[: self._used[other]].max() + 1),
        )
        links, self._links[other] = self._links[other], {}
        for third, link in links.items():
            del self._links[third][other]
            if third != one:
                self.link(one, third, link[np.argsort(matching)])
        if self._used[one] != used:
            for third in self._links[one]:
                heapq.heappush(self._queue, (-self._best(one, third)[0], one, third))


def _distinct(matchings: list[tuple[int, ...]], ours: int, theirs: int) -> Longs:
    """The matchings that differ in what they put together, where few subgenomes are in use."""
    first: dict[tuple[int, ...], tuple[int, ...]] = {}
    for matching in matchings:
        first.setdefault(tuple(min(target, ours) for target in matching[:theirs]), matching)
    return np.array(list(first.values()))
