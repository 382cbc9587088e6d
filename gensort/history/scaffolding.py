"""Joining the contigs of drafts, so that no event between chromosomes is left to a contig's end."""

import numpy as np

from gensort.arrays.compiled import Flags, Ints
from gensort.arrays.numbering import (
    CONTIG_END,
    TELOMERE,
    Numbering,
    chromosomes_of,
    connect,
    mates,
)
from gensort.history.colouring import Colouring
from gensort.history.linkage import chromosome_numbers, karyotype_cost, reaches_of, tangled_groups
from gensort.history.regrouping import regrouped
from gensort.history.sifting import only, present
from gensort.markers.drafts import join_contigs
from gensort.model.genome import Genome

_MATCHING_SHAPES = ([[True], [True]], [[False], [False]])


def scaffolded(source: Genome, target: Genome) -> tuple[Genome, Genome, int]:
    """Two genomes of the same markers with no contig left, and the joins that this took."""
    if not (source.is_draft or target.is_draft):
        return source, target, 0
    numbering = Numbering.of([source])
    count = len(numbering.families)
    given = [mates(numbering.encode(genome), count) for genome in (source, target)]
    rows = [mates(numbering.encode(genome), count) for genome in join_contigs(source, target)[:2]]
    on_contig = [chromosome_numbers(row, contigs=False) < 0 for row in given]
    for inside in tangled_groups(*map(chromosome_numbers, rows)):
        parts = [only(row, inside) for row in rows]
        if [chromosomes_of(part).circular.tolist() for part in parts] in _MATCHING_SHAPES:
            continue
        _join_surplus(parts, [only(row, inside) for row in given], on_contig)
        for row, part in zip(rows, parts, strict=True):
            row[inside.repeat(2)] = part[inside.repeat(2)]
    joins = sum(
        int((row != old)[row >= 0].sum()) // 2 for row, old in zip(rows, given, strict=True)
    )
    first, second = (
        numbering.decode(genome.name, chromosomes_of(row)) if genome.is_draft else genome
        for genome, row in zip((source, target), rows, strict=True)
    )
    return first, second, joins


def _join_surplus(rows: list[Ints], given: list[Ints], on_contig: list[Flags]) -> None:
    """Within one tangle, leave a draft only the chromosomes that exchanges call for."""
    inside = present(rows[0])
    are_drafts = [bool(flags[inside].all()) for flags in on_contig]
    for row, old in zip(rows, given, strict=True):
        _open_circles(row, old)
    if all(are_drafts) and not any(chromosomes_of(row).circular.any() for row in rows):
        _line_up(*rows)
    for side in (0, 1):
        row, other = rows[side], rows[1 - side]
        if not on_contig[side][inside].any() or chromosomes_of(row).circular.any():
            continue
        theirs = chromosomes_of(other)
        _, rings = karyotype_cost(_reaches(row, other))
        most = 1 if all(are_drafts) else min(len(theirs.circular), 1 + rings)
        groups = _grouped(row, other, on_contig[side], most)
        row[:] = regrouped(row, groups.astype(np.int64), other[np.newaxis])
        if are_drafts[side] and theirs.circular.tolist() == [True]:
            connect(row, *np.flatnonzero(row == TELOMERE).tolist())


def _reaches(row: Ints, other: Ints) -> list[int]:
    inside = present(row)
    return reaches_of(chromosome_numbers(row)[inside], chromosome_numbers(other)[inside])


def _open_circles(row: Ints, given: Ints) -> None:
    """Undo one join in each circle that contigs have been made into."""
    genes, starts, circular, _ = chromosomes_of(row)
    for number in np.flatnonzero(circular):
        own = genes[starts[number] : starts[number + 1]]
        for end in own[given[own] == CONTIG_END][:1].tolist():
            row[[end, row[end]]] = TELOMERE


def _line_up(row: Ints, other: Ints) -> None:
    """Join scaffolds so that what would be an exchange between them is one inversion."""
    while True:
        view = Colouring(row, other)
        ends = np.flatnonzero(other >= 0)
        parted = ends[view.chromosomes[ends >> 1] != view.chromosomes[other[ends] >> 1]]
        if not len(parted):
            return
        one, far = int(parted[0]), int(other[parted[0]])
        ours, theirs = (view.ends(int(view.chromosomes[end >> 1])) for end in (one, far))
        connect(row, ours[1], theirs[int(view.slots[one] ^ view.slots[far]) & 1])


def _grouped(row: Ints, other: Ints, on_contig: Flags, most: int) -> Ints:
    """Each marker's chromosome, once the smallest scaffolds have joined those of their colour."""
    numbers, colours, inside = chromosome_numbers(row), chromosome_numbers(other), present(row)
    while len(left := np.unique(numbers[inside])) > most:
        sizes = np.bincount(numbers[inside])
        scaffolds = [number for number in left.tolist() if on_contig[numbers == number].all()]
        if not scaffolds:
            break
        own = numbers == min(scaffolds, key=sizes.__getitem__)
        alike = np.isin(colours, colours[own]) & ~own
        numbers[own] = np.bincount(numbers[alike]).argmax()
    return numbers
