"""Which genes of a branch's child each of its events acted on."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gensort.model.genome import Chromosome, Genes, Genome, family
from gensort.operations import TYPES, Segment
from gensort.report.figures.tracks import Track, homologues, runs, track_of
from gensort.scenario.result import Scenario


class Mark(NamedTuple):
    """`genes` are indices in a track. If they are all gone, `gap` is the gene after their place."""

    type: str
    text: str
    genes: list[int]
    gap: int | None = None


class _Event(NamedTuple):
    type: str
    ends: Genes  # the families of its first and its last gene
    genes: set[str]  # by number, with the copies that it made
    flanks: set[str]


def marks(scenario: Scenario, track: Track, families: Mapping[str, int]) -> Iterator[Mark]:
    """Follow each gene, by a number of its own, through the steps and into the target's track."""
    names: list[str] = []

    def numbered(genes: Genes) -> Genes:
        first = len(names)
        names.extend(map(family, genes))
        return tuple("-" * (gene[0] == "-") + str(k) for k, gene in enumerate(genes, first))

    def named(genes: Genes) -> Genes:
        return tuple("-" * (gene[0] == "-") + names[int(family(gene))] for gene in genes)

    genome, events = _respelled(scenario.source, numbered), []
    for given in scenario.steps:
        known, step = len(names), replace(given, genes=numbered(given.genes))
        genes, flanks = tuple(map(family, step.affected(genome))), _flanks(genome, step.segment)
        genome = step.apply(genome, lambda copied: numbered(named(copied)))
        if not step.free:
            involved = {*genes, *map(str, range(known, len(names)))}
            events.append(_Event(step.type, named(genes[:1] + genes[1:][-1:]), involved, flanks))
    numbers = list(map(family, genome.genes()))
    found = _counterparts(track_of(_respelled(genome, named), (), families), track)
    places = {numbers[ours]: theirs for ours, theirs in found.items()}
    for kind, ends, involved, flanks in events:
        acted_on, beside = (
            sorted(places[k] for k in places.keys() & s) for s in (involved, flanks)
        )
        gaps = [k for k in beside if not acted_on and (k - 1) % len(track.family) in beside]
        yield Mark(
            kind, f"{TYPES[kind].label}: {'–'.join(ends)}", acted_on, max(gaps, default=None)
        )


def _respelled(genome: Genome, spell: Callable[[Genes], Genes]) -> Genome:
    return Genome("", tuple(Chromosome(spell(c.genes), c.circular) for c in genome.chromosomes))


def _flanks(genome: Genome, segment: Segment) -> set[str]:
    if segment.chromosome == len(genome.chromosomes):
        return set()
    genes = genome.chromosomes[segment.chromosome].genes
    return {family(genes[k % len(genes)]) for k in (segment.start - 1, segment.stop)}


def _counterparts(first: Track, second: Track) -> dict[int, int]:
    """For two writings of nearly one order. Of several copies, that in the longest run is taken."""
    pairs = homologues(first, second, most_copies=len(first.family))
    heads = runs(first, second, pairs, np.zeros_like(first.family))
    found: dict[int, int] = {}
    for pair in np.argsort(-np.bincount(heads)[heads], kind="stable"):
        if pairs.theirs[pair] not in found.values():
            found.setdefault(int(pairs.ours[pair]), int(pairs.theirs[pair]))
    return found
