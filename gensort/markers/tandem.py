"""Tandem arrays: neighbouring copies of one family, taken as one gene."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from gensort.model.genome import Genome, family, reflect

Members = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, slots=True)
class Condensed:
    """Genomes in which one gene may stand for several.

    `members[name][k]` holds the indices, in the old genome's `genes()`, of those that the k-th new
    gene stands for, in reading order. An index that stands nowhere is of a gene left out.
    """

    genomes: tuple[Genome, ...]
    members: dict[str, Members]
    notices: tuple[str, ...] = ()


def collapse_tandem_arrays(genomes: Sequence[Genome]) -> Condensed:
    """Each run of copies of one family becomes one gene, on the strand that most of them have."""
    collapsed, members = [], {}
    for genome in genomes:
        chromosomes = []
        arrays: list[tuple[int, ...]] = []
        offset = 0
        for chromosome in genome.chromosomes:
            runs = tandem_runs(chromosome.genes, chromosome.circular)
            genes = (array_gene(chromosome.genes, run, chromosome.circular) for run in runs)
            chromosomes.append(replace(chromosome, genes=tuple(genes)))
            arrays += [tuple(offset + place for place in run) for run in runs]
            offset += len(chromosome)
        collapsed.append(Genome(genome.name, tuple(chromosomes)))
        members[genome.name] = tuple(arrays)
    sizes = [len(array) for arrays in members.values() for array in arrays if len(array) > 1]
    notice = f"{sum(sizes):,} genes in {len(sizes):,} tandem arrays now count as one gene an array."
    return Condensed(tuple(collapsed), members, (notice,) if sizes else ())


def tandem_runs(genes: Sequence[str], circular: bool) -> list[list[int]]:
    """The places of each run of one family. On a circle, a run may span the origin."""
    runs = [list(run) for _, run in groupby(range(len(genes)), lambda k: family(genes[k]))]
    if circular and len(runs) > 1 and family(genes[0]) == family(genes[-1]):
        runs[0] = runs.pop() + runs[0]
    return runs


def array_gene(genes: Sequence[str], run: Sequence[int], circular: bool) -> str:
    """The gene that stands for a run, the same from whichever strand the chromosome is read."""
    if len(run) == 1:
        return genes[run[0]]
    array = tuple(genes[place] for place in run)
    forward = array.count(family(array[0]))
    if 2 * forward != len(array):
        return max(array[0], *reflect(array[:1]), key=array.count)
    # In a tie, the strand is that on which the array, with its flanks, reads the smaller.
    before, after = run[0] - 1, run[-1] + 1
    left = (genes[before],) if circular or before >= 0 else ()
    right = (genes[after % len(genes)],) if circular or after < len(genes) else ()
    flanked = left + array + right
    return ("" if flanked <= reflect(flanked) else "-") + family(array[0])
