"""Sorting two genomes of the same markers: between chromosomes only as their links call for."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import Numbering, chromosomes_of, mates
from gensort.history.colouring import Colouring
from gensort.history.linkage import (
    DENSE,
    MANY_RINGS,
    chromosome_numbers,
    karyotype_cost,
    linkage_weight,
    reaches_of,
    tangled_groups,
)
from gensort.history.sifting import Pieces, only, present
from gensort.history.untangling import shows_broken_ends
from gensort.history.waypoints import find_waypoints
from gensort.history.worksheet import Worksheet
from gensort.model.genome import Chromosome, Genome
from gensort.scenario.result import Scenario

# As `sort`, with the seed, the effort and the threads given.
Sorter = Callable[..., Scenario]
WITHIN = ("reversal", "transposition", "inverted_transposition")
_BETWEEN, _SHAPES = ("fusion", "fission", "translocation"), ("circularization", "linearization")
# Inverted transpositions are named where chance gives so many with less than this probability.
_UNLIKELY, _LOPSIDED = 0.02, 0.25
_MOST_CHANGES = 200


class Rearranging:
    """Two genomes of the same markers, with no contigs."""

    def __init__(self, source: Genome, target: Genome) -> None:
        self._numbering = Numbering.of([target])
        self._count = len(self._numbering.families)
        first, second = (mates(self._numbering.encode(g), self._count) for g in (source, target))
        self._rows = first, second
        self._breakpoints = float((first != second).sum()) / 2
        self.is_dense = self._breakpoints > DENSE * self._count

    def carry_out(
        self, sheet: Worksheet, sort: Sorter, within: tuple[str, ...], *, nested: bool
    ) -> None:
        """On a sheet that has reached the source. `within` are the types used in a chromosome."""
        weight = linkage_weight(self._breakpoints, self._count)

        def arrange(chromosome: Chromosome) -> None:
            own = sheet.part(chromosome.genes[:1])
            if not own.same_order(goal := Genome(own.name, (chromosome,))):
                sheet.follow(sort(own, goal, types=within, estimates=False))

        for inside in tangled_groups(*map(chromosome_numbers, self._rows)):
            first, second = (only(row, inside) for row in self._rows)
            if (first == second).all():
                continue
            ours, theirs = (self._numbering.decode("", chromosomes_of(k)) for k in (first, second))
            shapes = [one.circular for one in (*ours.chromosomes, *theirs.chromosomes)]
            part = sheet.part(one.genes[0] for one in ours.chromosomes)
            if any(shapes) and shapes != [True, True]:
                sheet.follow(sort(part, theirs, types=(*within, *_BETWEEN, *_SHAPES)))
                continue
            numbers = (chromosome_numbers(row)[inside] for row in (first, second))
            tangle = _Tangle(first, second, self._numbering) if len(shapes) > 2 else None
            has_ends = tangle is not None and shows_broken_ends(*tangle.rows)
            if karyotype_cost(reaches_of(*numbers))[1] >= MANY_RINGS and not has_ends:
                found = sort(part, theirs, types=(*within, *_BETWEEN))
                if not self.is_dense or _is_borne_out(found) or _is_hopeless(first, second):
                    sheet.follow(found)
                    continue
            if tangle:
                for kind, before, dcj in find_waypoints(
                    *tangle.rows, weight, nested=nested, has_ends=has_ends
                ):
                    for chromosome in tangle.chromosomes(before, dcj):
                        arrange(chromosome)
                    sheet.rejoin(kind, *map(tangle.name, dcj))
            for chromosome in theirs.chromosomes:
                arrange(chromosome)

    def types_within(self) -> tuple[str, ...]:
        """An inverted transposition looks just like two inversions that share a breakpoint."""
        by_chance = self._breakpoints**2 / (2 * self._count)
        triples = twisted_triples(*self._rows)
        seen = sum(triples) if 3 * sum(triples) >= 2 * len(triples) else 0
        terms = (by_chance**k / math.factorial(k) for k in range(min(seen, 100)))
        is_shown = seen > 3 * by_chance and 1 - math.exp(-by_chance) * sum(terms) < _UNLIKELY
        return WITHIN if is_shown else WITHIN[:2]


def _is_borne_out(scenario: Scenario) -> bool:
    """Whether simulated histories like this one have as many translocations."""
    estimate = scenario.estimates["translocation"]
    return scenario.counts["translocation"] <= estimate.high and not scenario.saturated


def _is_hopeless(row: Ints, other: Ints) -> bool:
    """Whether the colours are too mixed for a search by them, as across a genome duplication."""
    view = Colouring(row, other)
    changes = np.count_nonzero(np.diff(view.colours[view.genes >> 1]))
    return bool(changes > _MOST_CHANGES)


def twisted_triples(row: Ints, other: Ints) -> list[bool]:
    """The cycles of three breakpoints on one chromosome, of which one inversion mends some.

    Each is true if it is lopsided, as when a short segment has moved far.
    """
    view, found = Colouring(row, other), {}
    for start in np.flatnonzero((row != other) & (row >= 0)).tolist():
        gaps = list(view.along_cycle(start, 3))
        if len(gaps) == 2 and other[gaps[1][1]] == row[start]:
            ends = np.array([start, gaps[0][1], gaps[1][1]])
            is_together = len(set(view.chromosomes[ends >> 1].tolist())) == 1
            if is_together and len(set((view.slots[ends] & 1).tolist())) > 1:
                first, second, third = cuts = sorted(((view.slots[ends] + 1) // 2).tolist())
                found[*cuts] = min(second - first, third - second) < _LOPSIDED * (third - first)
    return list(found.values())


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
