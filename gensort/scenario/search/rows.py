"""A very small genome as a row of numbers, with a bound on its way to the target.

A row holds the genes, a mark after each chromosome, padding, and then five columns.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs, inner, kernel, subroutine
from gensort.arrays.numbering import ABSENT, TELOMERE, Numbered
from gensort.arrays.randomness import scramble
from gensort.arrays.union_find import unite
from gensort.scenario.pair.tokens import size_of, token_at

ROW = 24
PARENT, KIND, BOUND, LIKENESS, FINGERPRINT = range(ROW, ROW + 5)
_CIRCLE_END = -2


class Aim(NamedTuple):
    """The target, and what may be done to reach it."""

    target: Numbered
    copies: Longs  # of each family, in the target
    allowed: int
    any_shape: bool


@subroutine
def genome_in(row: Longs) -> Numbered:
    genes, starts = np.empty(ROW, np.int32), np.zeros(ROW, np.int32)
    circular = np.empty(ROW, np.bool_)
    at = count = 0
    for entry in row[:ROW]:
        if entry >= 0:
            genes[at] = entry
            at += 1
        elif entry != ABSENT:
            circular[count], starts[count + 1] = entry == _CIRCLE_END, at
            count += 1
    return Numbered(genes[:at], starts[: count + 1], circular[:count], np.zeros(count, np.bool_))


@inner
def _fingerprint(genome: Numbered) -> int:
    """The same for all ways to write a genome."""
    total = 0
    for index in range(len(genome.circular)):
        size, least = size_of(genome, index), 1 << 62
        for turn in range(size if genome.circular[index] else 1):
            ahead = behind = int(genome.circular[index])
            for k in range(size):
                ahead = scramble(ahead * 64 + token_at(genome, index, turn + k))
                behind = scramble(behind * 64 + (token_at(genome, index, turn + size - 1 - k) ^ 1))
            least = min(least, ahead, behind)
        total += least >> 6
    return total


@inner
def _merge_along(genome: Numbered, parent: Longs, telomere: int) -> int:
    """Unite the two extremities at each gap, and count the merges. All telomeres are one vertex."""
    merges = 0
    for index in range(len(genome.circular)):
        last = token_at(genome, index, -1) ^ 1 if genome.circular[index] else telomere
        for offset in range(size_of(genome, index)):
            merges += unite(parent, last, token_at(genome, index, offset))
            last = token_at(genome, index, offset) ^ 1
        merges += unite(parent, last, last if genome.circular[index] else telomere)
    return merges


@inner
def write_bound(genome: Numbered, aim: Aim, parent: Longs, held: Longs, row: Longs) -> None:
    """An operation merges no more components than it weighs. `parent` and `held` are room."""
    telomere = 2 * len(aim.copies)
    for vertex in range(telomere + 1):
        parent[vertex], held[vertex] = vertex, 0
    for gene in genome.genes:
        held[gene >> 1] += 1
    _merge_along(genome, parent, telomere)
    merges, surplus, deficit = _merge_along(aim.target, parent, telomere), 0, 0
    for family in range(len(aim.copies)):
        surplus += max(held[family] - aim.copies[family], 0)
        deficit += max(aim.copies[family] - held[family], 0)
        merges += ROW if aim.copies[family] and not held[family] else 0
    row[BOUND] = max(merges, (surplus > 0) + (deficit > 0))
    row[LIKENESS] = -(4 * merges + 2 * deficit + min(surplus, 3))


@kernel
def write_genome(genome: Numbered, row: Longs) -> None:
    """Write a genome, and its fingerprint, into a row."""
    for at in range(ROW):
        row[at] = ABSENT
    for index in range(len(genome.circular)):
        for at in range(genome.starts[index], genome.starts[index + 1]):
            row[at + index] = genome.genes[at]
        row[genome.starts[index + 1] + index] = _CIRCLE_END if genome.circular[index] else TELOMERE
    row[FINGERPRINT] = _fingerprint(genome)
