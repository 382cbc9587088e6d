"""Making a genome's chromosomes hold given groups of markers, at the least cost in order."""

from collections import Counter, defaultdict
from itertools import combinations

import numpy as np

from gensort.ancestors.graph import next_shared
from gensort.arrays.compiled import Ints, Longs
from gensort.arrays.numbering import ABSENT, CONTIG_END, TELOMERE, chromosomes_of, connect

# Of the ends that no path pairs, so many are compared.
_MOST_COMPARED = 6
_ENDS_A_JOIN = 12


def regrouped(row: Ints, groups: Longs, guides: Ints) -> Ints:
    """Cut the linear chromosomes of `row` between groups, and join each group's fragments into one.

    Joins are chosen to close cycles with the `guides`, which lowers the DCJ distance to them.
    """
    row = row.copy()
    own = groups.repeat(2)
    row[((row >= 0) & (own != own[np.maximum(row, 0)])) | (row == CONTIG_END)] = TELOMERE
    genes, starts, circular, _ = chromosomes_of(row)
    lefts, rights = genes[starts[:-1]][~circular], genes[starts[1:] - 1][~circular] ^ 1
    opposite = dict(
        zip([*lefts.tolist(), *rights.tolist()], [*rights.tolist(), *lefts.tolist()], strict=True)
    )
    ends = defaultdict(list)
    for end in sorted(opposite):
        ends[int(own[end])].append(end)
    paths = [_Paths(row, guide) for guide in guides]
    for _, free in sorted(ends.items()):
        while len(free) > 2:
            # Each join changes the paths a little, so only some are made between two rankings.
            quota, untouched = len(free) // _ENDS_A_JOIN + 1, set(free)
            for one, other in _ranked_joins(free, paths):
                if quota and {one, other} <= untouched and other != opposite[one]:
                    quota -= 1
                    untouched -= {one, other}
                    connect(row, one, other)
                    for known in paths:
                        known.join(one, other)
                    opposite[opposite[one]], opposite[opposite[other]] = (
                        opposite[other],
                        opposite[one],
                    )
            free = sorted(untouched)
    return row


class _Paths(dict[int, int]):
    """Where the path from each free end of a row, along a guide's and the row's mates, ends."""

    def __init__(self, row: Ints, guide: Ints) -> None:
        self._row, self._guide = row, guide

    def __missing__(self, start: int) -> int:
        row, guide = self._row, self._guide
        here = start if guide[start] != ABSENT else next_shared(row, start ^ 1, guide)
        while here >= 0 and (here := next_shared(guide, here, row)) >= 0 and row[here] != ABSENT:
            beyond = here
            while row[beyond] >= 0 and guide[row[beyond]] == ABSENT:
                beyond = int(row[beyond]) ^ 1
            if row[beyond] < 0:
                here = beyond
                break
            here = int(row[beyond])
        self[start] = here
        return here

    def join(self, one: int, other: int) -> None:
        for end in (one, other):
            self.pop(self.pop(end, TELOMERE), None)


def _ranked_joins(free: list[int], paths: list[_Paths]) -> list[tuple[int, int]]:
    is_free = set(free)
    telomeres = Counter(end for end in free for known in paths if known[end] == TELOMERE)
    pairs = {(end, known[end]) for end in free for known in paths if known[end] in is_free}
    pairs.update(combinations(sorted(free, key=telomeres.__getitem__)[:_MOST_COMPARED], 2))

    def cost(pair: tuple[int, int]) -> tuple[int, int, tuple[int, int]]:
        one, other = pair
        closed = sum(known[one] == other for known in paths)
        spoiled = sum(known[one] == known[other] == TELOMERE for known in paths)
        return spoiled - closed, telomeres[one] + telomeres[other], pair

    return sorted((pair for pair in pairs if pair[0] != pair[1]), key=cost)
