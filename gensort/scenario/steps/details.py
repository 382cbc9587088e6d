"""Each step's genes, and where its breakpoints lie in the two genomes as they were given."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from gensort.markers.drafts import join_contigs
from gensort.markers.drafts.joining import JoinedChromosome, join_as_planned
from gensort.model.genome import Genes, Genome, flip, reflect
from gensort.operations import Operation
from gensort.scenario.result import Scenario
from gensort.scenario.steps.alignment import align, entering_extremity, number_next, numbered
from gensort.scenario.steps.cuts import Flanks, cuts, joins

# The extremities on the two sides of a breakpoint: 2i is the left side, as written, of a genome's
# i-th gene, and 2i + 1 its right side. None is the end of a line, or a gene that the genome lacks.
Breakpoint = tuple[int | None, int | None]


class StepDetail(NamedTuple):
    """A step, with the adjacencies that it breaks in the source and makes in the target."""

    operation: Operation
    genes: Genes
    source_breakpoints: tuple[Breakpoint, ...]
    target_breakpoints: tuple[Breakpoint, ...]


def _indices(
    genome: Genome, names: dict[str, str], given: Genome, plan: list[JoinedChromosome]
) -> dict[str, str]:
    """For each gene of a numbered genome, the one that stands for it in the genome as given."""
    given, given_names = numbered(given)
    aligned = align(genome, names, join_as_planned(given, plan), given_names)
    if aligned is None:
        raise ValueError("the scenario does not lead between these two genomes")
    return dict(zip(genome.genes(), aligned.genes(), strict=True))


def _breakpoints(gaps: list[Flanks], indices: dict[str, str]) -> tuple[Breakpoint, ...]:
    def extremity(gene: str | None, leaving: bool) -> int | None:
        if gene is None:
            return None
        if gene not in indices:
            gene, leaving = flip(gene), not leaving
        return entering_extremity(indices[gene]) ^ leaving if gene in indices else None

    return tuple([(extremity(left, True), extremity(right, False)) for left, right in gaps])


def details(scenario: Scenario, source: Genome, target: Genome) -> Iterator[StepDetail]:
    """`source` and `target` are the scenario's gene orders, written in any way, contigs and all."""
    if not scenario.steps:
        return
    joined = join_contigs(source, target)
    genome, names = numbered(scenario.source)
    in_source = _indices(genome, names, source, joined.plans[0])

    def copied(genes: Genes) -> Genes:
        copies = number_next(tuple(map(names.__getitem__, genes)), names)
        for gene, copy in zip(genes + reflect(genes), copies + reflect(copies), strict=True):
            if gene in in_source:
                in_source[copy] = in_source[gene]
        return copies

    replayed = []
    for step in scenario.steps:
        named = replace(step, genes=number_next(step.genes, names)) if step.genes else step
        genes = tuple(map(names.__getitem__, named.affected(genome)))
        after = named.apply(genome, copied)
        replayed.append((step, genes, cuts(named, genome), joins(named, genome, after)))
        genome = after
    in_target = _indices(genome, names, target, joined.plans[1])
    for step, genes, opened, closed in replayed:
        yield StepDetail(
            step, genes, _breakpoints(opened, in_source), _breakpoints(closed, in_target)
        )
