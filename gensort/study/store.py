"""Genomes and the places of their genes, as one stage hands them to the next.

The first line lists what the file holds, and is all that planning needs. Then comes a line a
genome, so that a job reads only the genomes that it works on.
"""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from operator import add
from pathlib import Path
from sys import intern
from types import MappingProxyType
from typing import Any, NamedTuple

from gensort.formats.stored import readable
from gensort.model.genome import Chromosome, Genome, flip
from gensort.model.place import Place
from gensort.model.polyploidy import Crossing
from gensort.study.lines import JsonLines, json_line, write_lines

_KIND = "store of genomes"
_SAMPLE_SIZE = 5
Pair = tuple[str, str]


class Placed(NamedTuple):
    """`places` has an entry for each of `genome.genes()`, or is empty without an annotation.

    A genome that is compared by `markers` has them too, and an ancestor then its `doubts`. Any
    genome below a duplication `is_polyploid`, and the first one has the `crossing`.
    """

    genome: Genome
    places: tuple[Place, ...] = ()
    markers: Genome | None = None
    doubts: Mapping[str, float] = MappingProxyType({})
    is_polyploid: bool = False
    crossing: Crossing | None = None

    @property
    def marked(self) -> Genome:
        return self.markers or self.genome


class Entry(NamedTuple):
    """Two genomes have the same `order` if they differ only in how they are written.

    `breakpoints` is how many of its adjacencies another genome typically lacks. At the end of a
    branch, that other genome is its parent.
    """

    genes: int
    order: str
    breakpoints: int = 0


def write_store(
    path: Path,
    genomes: Sequence[Placed],
    branches: Sequence[Pair] = (),
    breakpoints: Mapping[str, int] = MappingProxyType({}),
    visible: float = 1,
) -> None:
    """The resolution leaves the given `breakpoints`, or else the share `visible` of all."""
    named = {one.genome.name: one.genome for one in genomes}
    sample = [] if branches else list(named)[:: math.ceil(len(genomes) / _SAMPLE_SIZE)]
    parents = {child: [parent] for parent, child in branches}
    adjacencies = lru_cache(2 * _SAMPLE_SIZE)(lambda name: _adjacencies(named[name]))

    def lacked(name: str) -> int:
        own, others = adjacencies(name), parents.get(name, sample)
        counts = [len(own - adjacencies(other)) for other in others if other != name]
        return int(visible * sum(counts)) // max(len(counts), 1)

    entries = [
        [
            name,
            one.genome.gene_count,
            _digest(one),
            breakpoints[name] if name in breakpoints else lacked(name),
        ]
        for name, one in zip(named, genomes, strict=True)
    ]
    write_lines(path, _KIND, {"genomes": entries, "branches": branches}, map(_line, genomes))


def _line(placed: Placed) -> list[object]:
    """A marker is stored as what its name adds to its family's."""
    genome, places, markers, doubts, *_ = placed
    if markers is None:
        return [_rows(genome), places]
    pairs = zip(genome.genes(), markers.genes(), strict=True)
    suffixes = [marker[len(gene) :] for gene, marker in pairs]
    return [_rows(genome), places, suffixes, dict(doubts), *_ploidy(placed)]


def _ploidy(placed: Placed) -> list[object]:
    if (one := placed.crossing) is None:
        return [None] * placed.is_polyploid
    return [[one.multiplicity, _rows(one.before), _rows(one.after), one.origins]]


def _crossing(multiplicity: int, before: Any, after: Any, origins: list[int]) -> Crossing:
    return Crossing(multiplicity, _genome("", before), _genome("", after), tuple(origins))


def _genome(name: str, rows: Any) -> Genome:
    """Genomes share the names of their genes, which saves memory and speeds every look-up."""
    chromosomes = (Chromosome(tuple(map(intern, genes)), *shape) for genes, *shape in rows)
    return Genome(name, tuple(chromosomes))


def _rows(genome: Genome) -> list[object]:
    return [[one.genes, one.circular, one.contig] for one in genome.chromosomes]


def _adjacencies(genome: Genome) -> set[tuple[str, str]]:
    """Each in the smaller of its two readings."""
    rows = (one.genes + one.genes[: one.circular] for one in genome.chromosomes)
    return {min((a, b), (flip(b), flip(a))) for row in rows for a, b in pairwise(row)}


def _digest(placed: Placed) -> str:
    order = _rows(placed.marked.canonical())
    text = json_line([order, sorted(placed.doubts.items()), *_ploidy(placed)])
    return hashlib.sha256(text.encode()).hexdigest()[:32]


class Store:
    def __init__(self, path: Path) -> None:
        self._lines = JsonLines(path)
        header = readable(_KIND, self._lines[0], path)
        self.entries = {name: Entry(*fields) for name, *fields in header["genomes"]}
        self.branches: list[Pair] = [(parent, child) for parent, child in header["branches"]]
        self._numbers = {name: number for number, name in enumerate(self.entries, 1)}

    def placed(self, name: str) -> Placed:
        rows, places, *marks = self._lines[self._numbers[name]]
        genome = _genome(name, rows)
        placed = Placed(genome, tuple([Place(intern(row[0]), *row[1:]) for row in places]))
        if not marks:
            return placed
        suffixes = iter(marks[0])
        marked = (
            replace(one, genes=tuple(map(add, one.genes, suffixes))) for one in genome.chromosomes
        )
        placed = placed._replace(markers=Genome(name, tuple(marked)), doubts=marks[1])
        for crossing in marks[2:]:
            placed = placed._replace(is_polyploid=True, crossing=crossing and _crossing(*crossing))
        return placed

    def genomes(self) -> dict[str, Genome]:
        return {name: self.placed(name).genome for name in self.entries}
