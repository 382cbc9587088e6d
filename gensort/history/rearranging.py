"""Sorting two genomes of the same markers: between chromosomes only as their links call for."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import Numbering, chromosomes_of, mates
from gensort.history.linkage import chromosome_numbers, linkage_weight, tangled_groups
from gensort.history.sifting import Pieces, only, present
from gensort.history.waypoints import find_waypoints
from gensort.history.worksheet import Sorter, Worksheet
from gensort.model.genome import Chromosome, Genome


class Sorters(NamedTuple):
    """For one chromosome that keeps its shape, and for any that circles are tangled with."""

    within: Sorter
    freely: Sorter


def rearrange(sheet: Worksheet, target: Genome, sorters: Sorters, *, nested: bool) -> None:
    numbering = Numbering.of([target])
    count = len(numbering.families)
    rows = [mates(numbering.encode(genome), count) for genome in (sheet.genome, target)]
    weight = linkage_weight(float((rows[0] != rows[1]).sum()) / 2, count)
    for inside in tangled_groups(*map(chromosome_numbers, rows)):
        first, second = (only(row, inside) for row in rows)
        ours, theirs = (numbering.decode("", chromosomes_of(row)).chromosomes for row in (first, second))
        shapes = [one.circular for one in (*ours, *theirs)]
        if any(shapes) and shapes != [True, True]:
            sheet.sort((one.genes[0] for one in ours), theirs, sorters.freely)
            continue
        if len(shapes) > 2:
            tangle = _Tangle(first, second, numbering)
            for kind, before, dcj in find_waypoints(*tangle.rows, weight, nested=nested):
                for chromosome in tangle.chromosomes(before, dcj):
                    sheet.sort(chromosome.genes[:1], [chromosome], sorters.within)
                sheet.rejoin(kind, *map(tangle.name, dcj))
        for chromosome in theirs:
            sheet.sort(chromosome.genes[:1], [chromosome], sorters.within)


class _Tangle:
    """Chromosomes that exchange markers, with each run that both genomes have as one block."""

    def __init__(self, first: Ints, second: Ints, numbering: Numbering) -> None:
        self._names = numbering.gene_names
        self._pieces = Pieces.of(first, second, present(first), np.ones(len(first) // 2))
        self._ends = np.stack(self._pieces.ends, axis=1).ravel()
        numbers = np.zeros(len(first), dtype=np.int32)
        numbers[self._ends] = np.arange(len(self._ends))
        one, other = (row[self._ends] for row in (first, second))
        self.rows = np.where(one >= 0, numbers[one], one), np.where(other >= 0, numbers[other], other)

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
