"""Sorting two genomes of the same markers: between chromosomes only as their links call for."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import Numbering, chromosomes_of, mates
from gensort.history.colouring import Colouring
from gensort.history.linkage import chromosome_numbers, linkage_weight, tangled_groups
from gensort.history.sifting import Pieces, only, present
from gensort.history.waypoints import find_waypoints
from gensort.history.worksheet import Worksheet
from gensort.model.genome import Chromosome, Genome
from gensort.operations import Operation

# From two genomes and `types`, the steps between them.
Sorter = Callable[..., Sequence[Operation]]
WITHIN = ("reversal", "transposition", "inverted_transposition")
_ANY_SHAPE = (*WITHIN, "fusion", "fission", "translocation", "circularization", "linearization")
# Inverted transpositions are named where chance gives so many with less than this probability.
_UNLIKELY = 0.02
# With more breakpoints than this to a marker, chance imitates transpositions, and hides events.
_DENSE = 0.1


class Rearranging:
    """Two genomes of the same markers, with no contigs."""

    def __init__(self, source: Genome, target: Genome) -> None:
        self._numbering = Numbering.of([target])
        self._count = len(self._numbering.families)
        first, second = (mates(self._numbering.encode(g), self._count) for g in (source, target))
        self._rows = first, second
        self._breakpoints = float((first != second).sum()) / 2
        self.is_dense = self._breakpoints > _DENSE * self._count

    def carry_out(
        self, sheet: Worksheet, sorter: Sorter, types: tuple[str, ...], *, nested: bool
    ) -> None:
        """On a sheet that has reached the source. `types` are those used within chromosomes."""
        numbering, within = self._numbering, partial(sorter, types=types)
        weight = linkage_weight(self._breakpoints, self._count)
        for inside in tangled_groups(*map(chromosome_numbers, self._rows)):
            first, second = (only(row, inside) for row in self._rows)
            if (first == second).all():
                continue
            ours, theirs = (
                numbering.decode("", chromosomes_of(row)).chromosomes for row in (first, second)
            )
            shapes = [one.circular for one in (*ours, *theirs)]
            if any(shapes) and shapes != [True, True]:
                sheet.sort((c.genes[0] for c in ours), theirs, partial(sorter, types=_ANY_SHAPE))
                continue
            if len(shapes) > 2:
                tangle = _Tangle(first, second, numbering)
                for kind, before, dcj in find_waypoints(*tangle.rows, weight, nested=nested):
                    for chromosome in tangle.chromosomes(before, dcj):
                        sheet.sort(chromosome.genes[:1], [chromosome], within)
                    sheet.rejoin(kind, *map(tangle.name, dcj))
            for chromosome in theirs:
                sheet.sort(chromosome.genes[:1], [chromosome], within)

    def types_within(self) -> tuple[str, ...]:
        """An inverted transposition looks just like two inversions that share a breakpoint."""
        by_chance = self._breakpoints**2 / (2 * self._count)
        seen = _twisted_triples(*self._rows)
        terms = (by_chance**k / math.factorial(k) for k in range(min(seen, 100)))
        is_shown = seen > 3 * by_chance and 1 - math.exp(-by_chance) * sum(terms) < _UNLIKELY
        return WITHIN if is_shown else WITHIN[:2]


def _twisted_triples(row: Ints, other: Ints) -> int:
    """The cycles of three breakpoints on one chromosome, of which one inversion mends some."""
    view, found = Colouring(row, other), 0
    for start in np.flatnonzero((row != other) & (row >= 0)).tolist():
        gaps = list(view.along_cycle(start, 3))
        if len(gaps) == 2 and other[gaps[1][1]] == row[start]:
            ends = np.array([start, gaps[0][1], gaps[1][1]])
            is_together = len(set(view.chromosomes[ends >> 1].tolist())) == 1
            found += is_together and len(set((view.slots[ends] & 1).tolist())) > 1
    # Each cycle is met from all its six extremities.
    return found // 6


class _Tangle:
    """Chromosomes that exchange markers, with each run that both genomes have as one block."""

    def __init__(self, first: Ints, second: Ints, numbering: Numbering) -> None:
        self._names = numbering.gene_names
        self._pieces = Pieces.of(first, second, present(first), np.ones(len(first) // 2))
        self._ends = np.stack(self._pieces.ends, axis=1).ravel()
        numbers = np.zeros(len(first), dtype=np.int32)
        numbers[self._ends] = np.arange(len(self._ends))
        one, other = (row[self._ends] for row in (first, second))
        self.rows = (
            np.where(one >= 0, numbers[one], one),
            np.where(other >= 0, numbers[other], other),
        )

    def name(self, end: int) -> str:
        return self._names[self._ends[end]] if end >= 0 else ""

    def chromosomes(self, row: Ints, ends: tuple[int, ...]) -> Iterator[Chromosome]:
        """Those of a row of blocks on which some extremities lie, gene by gene."""
        blocks, bounds, _, _ = chromosomes_of(row)
        numbers, (_, genes, starts, _) = chromosome_numbers(row), self._pieces
        for number in sorted({int(numbers[end >> 1]) for end in ends if end >= 0}):
            own = blocks[bounds[number] : bounds[number + 1]].tolist()
            runs = ((genes[starts[block >> 1] : starts[(block >> 1) + 1]], block) for block in own)
            read = np.concatenate([run[::-1] ^ 1 if block & 1 else run for run, block in runs])
            yield Chromosome(tuple(map(self._names.__getitem__, read.tolist())))
