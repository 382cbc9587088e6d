"""A living genome as a ruler: where its landmarks lie, and how many bases a run of genes takes."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.findings.landmarks import NO_LANDMARK, Landmarks, Numbers
from gensort.model.genome import Genes, Genome, family
from gensort.model.place import Place


class Side(NamedTuple):
    """The first or the last base of a landmark, by its sequence's coordinates."""

    is_start: bool
    sequence: str
    base: int
    gene_start: int


class Gaps(NamedTuple):
    """For each extremity, the one that faces it or NO_LANDMARK, and what lies between the two.

    That is given as the number of gaps between genes, and as the bases in those gaps.
    """

    mates: Numbers
    genes: Numbers
    bases: Numbers


class Coordinates:
    """`places` has one for each of the genome's genes, or is empty."""

    def __init__(self, genome: Genome, places: Sequence[Place], landmarks: Landmarks) -> None:
        self.genome, self.places, self._landmarks = genome, places, landmarks
        self._genes = tuple(genome.genes())
        entering = landmarks.entering(self._genes)
        self._entering = np.where(landmarks.once_in(genome)[entering], entering, NO_LANDMARK)
        marked = np.flatnonzero(self._entering >= 0)
        # The gene of each extremity. NO_LANDMARK indexes the last entry, and so finds itself.
        self._index = np.full(landmarks.extremities + 1, NO_LANDMARK)
        self._index[self._entering[marked]] = self._index[self._entering[marked] ^ 1] = marked
        self._starts = np.array([place.start for place in places], np.int64)
        self._ends = np.array([place.end for place in places], np.int64)

    def side(self, extremity: int) -> Side | None:
        index = self._index.item(extremity)
        if index == NO_LANDMARK:
            return None
        place = self.places[index]
        is_start = (self._entering.item(index) != extremity) == place.backwards
        return Side(is_start, place.sequence, place.start if is_start else place.end, place.start)

    @cached_property
    def gaps(self) -> Gaps:
        size = self._landmarks.extremities
        found = Gaps(np.full(size, NO_LANDMARK), np.zeros(size, np.int64), np.zeros(size, np.int64))
        first = 0
        for chromosome in self.genome.chromosomes:
            own = slice(first, first + len(chromosome))
            first = own.stop
            entering = self._entering[own]
            marked = np.flatnonzero(entering >= 0)
            right = np.append(marked[1:], marked[: int(chromosome.circular)] + len(chromosome))
            left = marked[: len(right)]
            passed = np.append(0, np.tile(self._spacers(own), 2).cumsum())
            facing = entering[left] ^ 1, entering[right % len(chromosome)]
            for near, far in (facing, facing[::-1]):
                found.mates[near] = far
                found.genes[near], found.bases[near] = right - left, passed[right] - passed[left]
        return found

    def _spacers(self, own: slice) -> Numbers:
        """The bases after each gene of a chromosome: at least 1, and 1 where they are not known."""
        if not self.places:
            return np.ones(own.stop - own.start, np.int64)
        starts, ends = self._starts[own], self._ends[own]
        spacers = np.maximum(starts[1:], starts[:-1]) - np.minimum(ends[1:], ends[:-1])
        # Genes that are neighbours in the order alone, as across an origin, have no spacer.
        is_known = np.abs(np.diff(self._ranks[own])) == 1
        is_known &= (starts <= ends)[1:] & (starts <= ends)[:-1]
        return np.append(np.where(is_known, np.maximum(spacers, 1), 1), 1)

    @cached_property
    def _sequences(self) -> Numbers:
        numbers: dict[str, int] = {}
        return np.array([numbers.setdefault(one.sequence, len(numbers)) for one in self.places])

    @cached_property
    def _ranks(self) -> Numbers:
        """Each gene's rank by its coordinates. One rank is skipped between two sequences."""
        return np.argsort(np.lexsort((self._starts, self._sequences))) + self._sequences

    @cached_property
    def _landmarks_before(self) -> Numbers:
        """For each rank, the number of landmarks and ends of sequences with a lower one."""
        stops = np.ones(self._ranks.max() + 1, np.int64)
        stops[self._ranks[self._entering < 0]] = 0
        return np.append(0, stops.cumsum())

    @cached_property
    def _copies(self) -> dict[str, list[int]]:
        copies = defaultdict(list)
        for index, gene in enumerate(self._genes):
            copies[family(gene)].append(index)
        return dict(copies)

    @cached_property
    def _widths(self) -> NDArray[np.float64]:
        """For each gene, the bases that are nearer to it than to any other landmark; else 0."""
        marked = np.flatnonzero(self._entering >= 0)
        marked = marked[np.argsort(self._ranks[marked])]
        starts, ends = self._starts[marked], np.maximum(self._ends, self._starts)[marked]
        is_followed = np.diff(self._sequences[marked]) == 0
        halves = np.where(is_followed, np.maximum(starts[1:] - ends[:-1], 0), 0) / 2
        found = np.zeros(len(self._genes) + 1)
        found[marked] = ends - starts + 1 + np.append(halves, 0) + np.append(0, halves)
        return found

    def widths(self, genes: Genes) -> NDArray[np.float64]:
        """The bases that each of these genes stands for in a chromosome, or else 1 for each."""
        found = self._widths[self._index[self._landmarks.entering(genes)]]
        return found if found.any() else np.ones(len(genes))

    def has(self, gene: str) -> bool:
        return family(gene) in self._copies

    def bases(self, genes: Genes) -> int:
        """From the first base of these genes to the last; summed over pieces if they lie apart."""
        held = self._located(genes)
        if not len(held):
            return 0
        held = held[np.argsort(self._ranks[held])]
        ranks, starts, ends = self._ranks[held], self._starts[held], self._ends[held]
        # Of a gene across the origin, the part beyond it is all that can be measured.
        ends = np.where(ends < starts, starts + ends - 1, ends)
        apart = self._landmarks_before[ranks[1:]] > self._landmarks_before[ranks[:-1] + 1]
        firsts = np.flatnonzero(np.append(True, apart))
        return int((np.maximum.reduceat(ends, firsts) - starts[firsts] + 1).sum())

    def _located(self, genes: Genes) -> Numbers:
        """The landmarks among these genes, and the genes beyond the outermost of them."""
        indices = self._index[self._landmarks.entering(genes)]
        known = np.flatnonzero(indices >= 0)
        if not len(known):
            # The rarest family says best which of several stretches is meant.
            present = (k for k, gene in enumerate(genes) if self.has(gene))
            rarest = min(present, key=lambda k: len(self._copies[family(genes[k])]), default=None)
            if rarest is None:
                return known
            indices[rarest], known = self._copies[family(genes[rarest])][0], np.array([rarest])
        first, last = known[0], known[-1]
        before = self._followed(indices[first], genes[:first][::-1])
        after = self._followed(indices[last], genes[last + 1 :])
        return np.unique(np.append(indices[known], before + after))

    def _followed(self, start: int, genes: Genes) -> list[int]:
        """From a gene on, the nearest copy of each of these that is not yet taken."""
        taken, here = {start}, start
        for gene in genes:
            copies = self._copies.get(family(gene), ())
            if free := [(abs(copy - here), copy) for copy in copies if copy not in taken]:
                taken.add(here := min(free)[1])
        return list(taken)
