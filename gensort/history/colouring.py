"""A genome of linear chromosomes, each block coloured by its chromosome in another genome."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property, lru_cache

import numpy as np

from gensort.ancestors.graph import Dcj
from gensort.arrays.compiled import Flags, Ints
from gensort.arrays.numbering import TELOMERE, chromosomes_of
from gensort.history.linkage import bits, chromosome_numbers, karyotype_cost, tangles

# How many breakpoints along a cycle the partner of a cut is looked for.
REACH = 6
# Many cuts give the same karyotype, and give it again after each round of inversions.
_remembered_cost = lru_cache(maxsize=4096)(karyotype_cost)


class Colouring:
    """Two rows of mates with the same blocks. It holds only until either row changes.

    `reaches` has a bit for each colour of each chromosome. `slots` numbers the extremities from
    left to right.
    """

    def __init__(self, row: Ints, other: Ints) -> None:
        self.row, self.other = row, other
        self.genes, self.starts, _, _ = chromosomes_of(row)
        self.chromosomes, self.colours = chromosome_numbers(row), chromosome_numbers(other)
        self.slots = np.empty(len(row), dtype=np.int64)
        self.slots[self.genes] = 2 * np.arange(len(self.genes))
        self.slots[self.genes ^ 1] = self.slots[self.genes] + 1
        self._painted: list[int] = self.colours[self.genes >> 1].tolist()
        self._arms: dict[int, int] = {}
        self.reaches = [self.arm(end) for end in self.genes[self.starts[:-1]].tolist()]

    @cached_property
    def tangled(self) -> list[int]:
        """The chromosomes that are not simply one of the other genome's."""
        return self._within(reach for reach, _, links in tangles(self.reaches) if links > 1)

    @cached_property
    def ringed(self) -> list[int]:
        """The chromosomes of tangles that show an exchange."""
        found = tangles(self.reaches)
        return self._within(one for one, own, links in found if links >= own + one.bit_count())

    def _within(self, colours: Iterable[int]) -> list[int]:
        wanted = sum(colours)
        return [number for number, reach in enumerate(self.reaches) if reach & wanted]

    def blocks(self, chromosome: int) -> Ints:
        return self.genes[self.starts[chromosome] : self.starts[chromosome + 1]]

    def ends(self, chromosome: int) -> tuple[int, int]:
        blocks = self.blocks(chromosome)
        return int(blocks[0]), int(blocks[-1]) ^ 1

    def arm(self, end: int) -> int:
        """The colours from an extremity, through its block, to the chromosome's end."""
        if end not in self._arms:
            place, is_right = divmod(int(self.slots[end]), 2)
            start, stop = self.starts[self.chromosomes[end >> 1] :][:2]
            arm = self._painted[start : place + 1] if is_right else self._painted[place:stop]
            self._arms[end] = bits(set(arm))
        return self._arms[end]

    def borders(self) -> Iterator[tuple[int, int]]:
        """The adjacencies, either way round, that are not among blocks of one link alone."""
        own, mate, wanted = np.arange(len(self.row)) >> 1, self.row >> 1, self.other >> 1
        is_change = self.colours[own] != self.colours[mate]
        is_parted = (wanted >= 0) & (self.chromosomes[own] != self.chromosomes[wanted])
        ends = np.flatnonzero((mate >= 0) & (is_change | is_parted))
        return zip(ends.tolist(), self.row[ends].tolist(), strict=True)

    def along_cycle(self, start: int, most: int) -> Iterator[tuple[int, int]]:
        """The extremities to which joining `start` closes a cycle, each with its present mate."""
        here = start
        for _ in range(most):
            if here < 0 or (far := int(self.other[here])) < 0 or far == self.row[start]:
                return
            yield far, (here := int(self.row[far]))

    @cached_property
    def on_path(self) -> Flags:
        """The extremities whose breakpoints lead to a telomere, and so close no cycle."""
        found = np.zeros(len(self.row), dtype=np.bool_)
        rows = self.row.tolist(), self.other.tolist()
        for own, far in (rows, rows[::-1]):
            for here in (end for end, mate in enumerate(own) if mate == TELOMERE):
                while here >= 0 and not found[here]:
                    found[here] = True
                    if (here := far[here]) >= 0:
                        found[here], here = True, own[here]
        return found

    def nestings(self, guest: int) -> list[Dcj]:
        """Where a chromosome can enter another so that both its ends close a cycle."""
        left, right = self.ends(guest)
        gaps = list(self.along_cycle(left, REACH))
        if not gaps or gaps[-1][0] != right:
            return []
        return [Dcj(a, b, left, right) for a, b in gaps[:-1] if self.chromosomes[a >> 1] != guest]

    def changes_gained(self, dcj: Dcj) -> int:
        """How many more changes of colour there are after a DCJ."""

        def is_change(one: int, other: int) -> bool:
            return bool(min(one, other) >= 0 and self.colours[one >> 1] != self.colours[other >> 1])

        a, b, c, d = dcj
        return is_change(a, c) + is_change(b, d) - is_change(a, b) - is_change(c, d)

    def cost_after(self, gone: Collection[int], made: Iterable[int]) -> float:
        """The cost of the events still needed, once some chromosomes have given way to others."""
        rest = (reach for number, reach in enumerate(self.reaches) if number not in gone)
        return _remembered_cost(tuple(sorted([*rest, *made])))[0]
