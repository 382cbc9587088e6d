"""The genes by which a place can be named in every genome of a study.

An adjacency of two landmarks stands whatever genes are gained, copied or lost between them.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import repeat
from statistics import median

import numpy as np
from numpy.typing import NDArray

from gensort.model.genome import Genes, Genome, flip

Numbers = NDArray[np.int64]
NO_LANDMARK = -1
# With fewer of a typical genome's single-copy genes, unrelated breakpoints would share a name.
_LEAST_SHARE = 0.25
_BITS = 32


class Landmarks:
    """Landmark k has the extremities 2k and 2k + 1. An adjacency is two of them in one number."""

    def __init__(self, families: Iterable[str]) -> None:
        self.families = sorted(families)
        self._readings = [gene for name in self.families for gene in (name, flip(name))]
        self._entering = {gene: number for number, gene in enumerate(self._readings)}

    @classmethod
    def of(cls, genomes: Sequence[Genome]) -> "Landmarks":
        """The families that all genomes have once; if those are few, those that most have once."""
        occupancy: Counter[str] = Counter()
        sizes = []
        for genome in genomes:
            single = [name for name, copies in genome.copies().items() if copies == 1]
            occupancy.update(single)
            sizes.append(len(single))
        levels = sorted(occupancy.values(), reverse=True)
        least = levels[int(_LEAST_SHARE * median(sizes))] if levels else 0
        return cls(name for name, level in occupancy.items() if level >= least)

    @property
    def extremities(self) -> int:
        return len(self._readings)

    def entering(self, genes: Genes) -> Numbers:
        """The extremity on the left of each gene, or NO_LANDMARK."""
        found = map(self._entering.get, genes, repeat(NO_LANDMARK))
        return np.fromiter(found, np.int64, len(genes))

    def once_in(self, genome: Genome) -> NDArray[np.bool_]:
        """For each extremity, whether its gene stands just once. NO_LANDMARK indexes a False."""
        entering = self.entering(tuple(genome.genes()))
        copies = np.bincount(entering[entering >= 0] // 2, minlength=len(self.families))
        return np.append(np.repeat(copies == 1, 2), False)

    def adjacencies(self, genes: Genes, circular: bool, usable: NDArray[np.bool_]) -> Numbers:
        """Those of one chromosome, between the landmarks that `usable` marks."""
        entering = self.entering(genes)
        entering = entering[usable[entering]]
        following = np.concatenate([entering[1:], entering[: int(circular)]])
        leaving = entering[: len(following)] ^ 1
        found: Numbers = np.minimum(leaving, following) << _BITS | np.maximum(leaving, following)
        return found

    def all_adjacencies(self, genome: Genome, usable: NDArray[np.bool_]) -> Numbers:
        rows = (self.adjacencies(one.genes, one.circular, usable) for one in genome.chromosomes)
        return np.sort(np.concatenate([np.empty(0, np.int64), *rows]))

    def reading(self, adjacency: int) -> tuple[int, int]:
        """Its two extremities, in the order in which more of its genes read forwards."""
        low, high = divmod(adjacency, 1 << _BITS)
        return (high, low) if high % 2 > low % 2 else (low, high)

    def genes(self, adjacency: int) -> tuple[str, str]:
        """The signed genes on its left and on its right."""
        left, right = self.reading(adjacency)
        return self._readings[left ^ 1], self._readings[right]


def ends(adjacencies: Numbers) -> tuple[Numbers, Numbers]:
    return adjacencies >> _BITS, adjacencies & ((1 << _BITS) - 1)
