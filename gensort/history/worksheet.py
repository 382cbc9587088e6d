"""A scenario as it is put together: a marked genome, and the steps that have been carried out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

from gensort.model.genome import Chromosome, Genes, Genome, flip
from gensort.operations import Operation, Segment
from gensort.scenario.result import Scenario


class Gap(NamedTuple):
    """The gap by which a gene is entered. `gene_follows` if the gene lies to the right of it."""

    chromosome: int
    offset: int
    gene_follows: bool

    @property
    def site(self) -> Segment:
        return Segment(self.chromosome, self.offset)


class Worksheet:
    """An extremity is named by the signed gene that is entered through it.

    `hidden` is how many genes that are set aside follow a signed gene. They go where it goes, and
    are part of each step's `gene_counts`.
    """

    def __init__(self, genome: Genome, hidden: Mapping[str, int]) -> None:
        self.genome = genome
        self.steps: list[Operation] = []
        self.gene_counts: list[int] = []
        self._hidden = hidden

    def do(self, step: Operation, rename: Callable[[Genes], Genes] = tuple) -> None:
        genes = step.affected(self.genome)
        self.gene_counts.append(len(genes) + sum(map(self._hidden.get, genes[:-1], repeat(0))))
        self.genome = step.apply(self.genome, rename)
        self.steps.append(step)

    def gap(self, gene: str) -> Gap:
        flipped = flip(gene)
        for number, chromosome in enumerate(self.genome.chromosomes):
            if gene in chromosome.genes:
                return Gap(number, chromosome.genes.index(gene), True)
            if flipped in chromosome.genes:
                return Gap(number, chromosome.genes.index(flipped) + 1, False)
        raise LookupError(f"{gene} is not in the genome")

    def whole(self, chromosome: int) -> Segment:
        return Segment(chromosome, 0, len(self.genome.chromosomes[chromosome]))

    def between(self, first: str, last: str) -> Segment:
        """The segment that reads from one gene to another, on either strand."""
        one, other = self.gap(first), self.gap(flip(last))
        start, stop = (one, other) if one.gene_follows else (other, one)
        size = len(self.genome.chromosomes[one.chromosome])
        return Segment(one.chromosome, start.offset, (stop.offset - start.offset - 1) % size + 1)

    def part(self, held: Iterable[str]) -> Genome:
        """The chromosomes that hold some genes, as they are written now."""
        numbers = sorted({self.gap(gene).chromosome for gene in held})
        return Genome(self.genome.name, tuple(self.genome.chromosomes[k] for k in numbers))

    def follow(self, scenario: Scenario) -> None:
        """Carry out a scenario of rearrangements whose source is a `part`."""
        for step, part in zip(scenario.steps, scenario.genomes(), strict=False):
            segment, site = (
                one and one._replace(chromosome=self._number(part.chromosomes[one.chromosome]))
                for one in (step.segment, step.site)
            )
            self.do(replace(step, segment=segment or step.segment, site=site))

    def _number(self, chromosome: Chromosome) -> int:
        return [one.genes[0] for one in self.genome.chromosomes].index(chromosome.genes[0])

    def rejoin(self, kind: str, a: str, b: str, c: str, d: str) -> None:
        """The event between chromosomes that makes a–c and b–d of a–b and c–d; "" is a telomere."""
        if kind == "fission":
            self.do(Operation(kind, min(self._arm(a), self._arm(b), key=_length)))
        elif kind == "translocation":
            arms = (self._arm(b), self._arm(c)), (self._arm(a), self._arm(d))
            self.do(Operation(kind, *min(arms, key=lambda pair: sum(map(_length, pair)))))
        else:
            host, guest = self.gap(a), self.gap(c)
            if kind == "fusion" and self._arm(a).length < self._arm(c).length:
                host, guest = guest, host
            flipped = host.gene_follows == guest.gene_follows
            self.do(Operation(kind, self.whole(guest.chromosome), host.site, flipped))

    def _arm(self, gene: str) -> Segment:
        """From an extremity, through its gene, to the chromosome's end."""
        chromosome, offset, gene_follows = self.gap(gene)
        if gene_follows:
            return Segment(chromosome, offset, self.whole(chromosome).length - offset)
        return Segment(chromosome, 0, offset)


def _length(segment: Segment) -> int:
    return segment.length
