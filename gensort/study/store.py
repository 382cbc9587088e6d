"""Genomes and the places of their genes, as one stage hands them to the next.

The first line lists what the file holds, and is all that planning needs. Then comes a line a
genome, so that a job reads only the genomes that it works on.
"""

import hashlib
import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from gensort.formats.stored import readable
from gensort.model.genome import Chromosome, Genome, flip
from gensort.model.place import Place
from gensort.study.lines import JsonLines, json_line, write_lines

_KIND = "store of genomes"
_SAMPLE_SIZE = 5
Pair = tuple[str, str]


class Placed(NamedTuple):
    """`places` has an entry for each of `genome.genes()`, or is empty without an annotation."""

    genome: Genome
    places: tuple[Place, ...] = ()


class Entry(NamedTuple):
    """Two genomes have the same `order` if they differ only in how they are written.

    `breakpoints` is how many of its adjacencies another genome typically lacks. At the end of a
    branch, that other genome is its parent.
    """

    genes: int
    order: str
    breakpoints: int = 0


def write_store(path: Path, genomes: Sequence[Placed], branches: Sequence[Pair] = ()) -> None:
    named = {one.name: one for one, _ in genomes}
    sample = [] if branches else list(named)[:: math.ceil(len(genomes) / _SAMPLE_SIZE)]
    parents = {child: [parent] for parent, child in branches}
    adjacencies = lru_cache(2 * _SAMPLE_SIZE)(lambda name: _adjacencies(named[name]))

    def entry(genome: Genome) -> Entry:
        own, others = adjacencies(genome.name), parents.get(genome.name, sample)
        lacked = [len(own - adjacencies(name)) for name in others if name != genome.name]
        return Entry(genome.gene_count, _digest(genome), sum(lacked) // max(len(lacked), 1))

    header = {"genomes": [[name, *entry(one)] for name, one in named.items()], "branches": branches}
    write_lines(path, _KIND, header, ([_rows(genome), places] for genome, places in genomes))


def _rows(genome: Genome) -> list[object]:
    return [[one.genes, one.circular, one.contig] for one in genome.chromosomes]


def _adjacencies(genome: Genome) -> set[tuple[str, str]]:
    """Each in the smaller of its two readings."""
    rows = (one.genes + one.genes[: one.circular] for one in genome.chromosomes)
    return {min((a, b), (flip(b), flip(a))) for row in rows for a, b in pairwise(row)}


def _digest(genome: Genome) -> str:
    return hashlib.sha256(json_line(_rows(genome.canonical())).encode()).hexdigest()[:32]


class Store:
    def __init__(self, path: Path) -> None:
        self._lines = JsonLines(path)
        header = readable(_KIND, self._lines[0], path)
        self.entries = {name: Entry(*fields) for name, *fields in header["genomes"]}
        self.branches: list[Pair] = [(parent, child) for parent, child in header["branches"]]
        self._numbers = {name: number for number, name in enumerate(self.entries, 1)}

    def placed(self, name: str) -> Placed:
        rows, places = self._lines[self._numbers[name]]
        genome = Genome(name, tuple(Chromosome(*row) for row in rows))
        return Placed(genome, tuple(Place(*place) for place in places))

    def genomes(self) -> dict[str, Genome]:
        return {name: self.placed(name).genome for name in self.entries}
