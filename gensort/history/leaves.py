"""The marked genomes of a study as rows of mates, each with its nearest relatives."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import combinations
from statistics import median

import numpy as np

from gensort.arrays.compiled import Flags, Ints
from gensort.arrays.numbering import ABSENT, Numbered, Numbering, mates
from gensort.history.markers import copied_markers, is_follower
from gensort.history.sifting import only, present, sift
from gensort.model.genome import Genome, family
from gensort.model.resolution import Resolution

_RELATIVES, _MOST_PAIRS = 3, 24
_SAMPLED_EXTREMITIES = 2000


class Leaves:
    """Only markers that two genomes have are numbered. `genomes` has them all, in the order of
    `names`, and `rows` those that bear on order."""

    def __init__(self, marked: Mapping[str, Genome]) -> None:
        self.names, self._marked = sorted(marked), marked
        spread = Counter(family(gene) for genome in marked.values() for gene in genome.genes())
        self.numbering = Numbering(marker for marker, count in spread.items() if count > 1)
        families = self.numbering.families
        self.genomes: list[Numbered] = [
            self.numbering.encode(marked[name].restricted(families)) for name in self.names
        ]
        leads = np.array([not is_follower(marker) for marker in families], dtype=np.bool_)
        whole = (mates(genome, len(families)) for genome in self.genomes)
        self.rows: Ints = np.stack([only(row, present(row) & leads) for row in whole])

    @cached_property
    def relatives(self) -> list[list[int]]:
        """For each genome, those that share the most adjacencies with it."""
        sample = self.rows[:, :: max(self.rows.shape[1] // _SAMPLED_EXTREMITIES, 1) | 1]
        found = []
        for number, row in enumerate(sample):
            likeness = ((sample == row) & (row != ABSENT)).sum(axis=1)
            likeness[number] = -1
            order = np.argsort(-likeness, kind="stable")[:-1]
            found.append(order[:_RELATIVES].tolist())
        return found

    @property
    def near_pairs(self) -> list[tuple[Ints, Ints]]:
        """The rows of some genomes, each with its nearest relative's."""
        nearest = sorted({(min(k, row[0]), max(k, row[0])) for k, row in enumerate(self.relatives)})
        chosen = nearest[:: math.ceil(len(nearest) / _MOST_PAIRS)]
        return [(self.rows[one], self.rows[other]) for one, other in chosen]

    @property
    def conserved_share(self) -> float:
        """Of a genome's adjacencies, those that its nearest relative has; the median."""
        pairs = (
            (row, self.rows[near[0]]) for row, near in zip(self.rows, self.relatives, strict=True)
        )
        both = ((row, other, (row != ABSENT) & (other != ABSENT)) for row, other in pairs)
        return median(
            float((row == other)[seen].sum() / max(seen.sum(), 1)) for row, other, seen in both
        )

    def trusted(self, resolution: Resolution) -> Flags:
        """For each genome, the markers whose place some near relative bears out."""
        trusted = np.zeros((len(self.rows), len(self.numbering.families)), dtype=np.bool_)
        pairs = {(min(a, b), max(a, b)) for a, near in enumerate(self.relatives) for b in near}
        for one, other in pairs:
            trusted[[one, other]] |= self._sifted(one, other, resolution)
        return trusted

    def undisputed(self, genomes: Sequence[int], resolution: Resolution) -> Flags:
        """The markers that all of some genomes have, and that no two of them set aside."""
        pairs = combinations(genomes, 2)
        kept: Flags = np.logical_and.reduce([self._sifted(*pair, resolution) for pair in pairs])
        return kept

    def _sifted(self, one: int, other: int, resolution: Resolution) -> Flags:
        sizes, copied = resolution.sizes(self.numbering.families), self._copied
        return sift(
            self.rows[one], self.rows[other], sizes, copied[one] | copied[other], resolution
        )

    @cached_property
    def _copied(self) -> Flags:
        own = (copied_markers(self._marked[name]) for name in self.names)
        markers = self.numbering.families
        return np.array([[marker in found for marker in markers] for found in own], np.bool_)
