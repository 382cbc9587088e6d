"""The operations that rearrange a genome, and the table of their types."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import attrgetter

from gensort.model.genome import Chromosome, Genes, Genome, reflect
from gensort.operations.step import NEW, Segment, Step, is_circle
from gensort.operations.table import TYPES, UNASKED, WEIGHTS, Effect, types_that

__all__ = ["TYPES", "UNASKED", "WEIGHTS", "Effect", "Operation", "Segment", "types_that"]


@dataclass(frozen=True, slots=True)
class Operation(Step):
    """One event, placed in the genome as it stands just before it.

    `segment` is the genes that it acts on, `site` where they go, and `parts` any further segments:
    docs/scenarios.md gives their meaning for each `type`. `flipped` says that a copy or a fused
    chromosome arrives on the other strand, and `circular` that the chromosome made by a fission or
    an insertion is a circle. `genes` are those that an insertion brings. A genome duplication has
    a `multiplicity`, and the indices of the genes `lost` since. A `free` step is no event of its
    own, such as the same change in a repeat's other copy: it weighs nothing and is not counted.
    """

    @property
    def weight(self) -> int:
        return 0 if self.free else WEIGHTS[self.type]

    def affected(self, genome: Genome) -> Genes:
        """The genes that this event acts on in `genome`, or that it brings."""
        if self.multiplicity > 1:
            return tuple(genome.genes())
        return self.genes or self.segment.genes(genome)

    def fits(self, genome: Genome) -> bool:
        """Whether this event can happen in `genome`."""
        row = TYPES.get(self.type)
        if row is None or row.mechanism.has_site == (self.site is None):
            return False
        if self.segment != (len(genome.chromosomes), 0, 0) or Effect.GAINS not in row.effects:
            for place in (self.segment, self.site, *self.parts):
                if place and not _is_inside(place, genome):
                    return False
        return row.mechanism.fits(self, genome)

    def apply(self, genome: Genome, rename: Callable[[Genes], Genes] = tuple) -> Genome:
        """What this event makes of `genome`. `rename` names the copies that it makes."""
        if not self.fits(genome):
            raise ValueError(f"this {self.type} does not fit genome {genome.name}: {self}")
        step, genome = _unwrapped(self, genome)
        chromosomes: list[Chromosome | None] = list(genome.chromosomes)
        edits = []
        for place, pieces, circular in TYPES[step.type].mechanism.pastes(step):
            pasted: list[str] = []
            for segment, flipped, copied in pieces:
                genes = step.genes if segment is None else segment.genes(genome)
                genes = rename(genes) if copied else genes
                pasted += reflect(genes) if flipped else genes
            if place == NEW or place.chromosome == len(genome.chromosomes):
                origin = pieces[0].segment
                shape = is_circle(origin, genome) if origin else step.circular
                shape = shape if circular is None else circular
                chromosomes.append(Chromosome(tuple(pasted), shape))
            else:
                edits.append((place, tuple(pasted), circular))
        # From right to left, so that each place is still where it was.
        for (index, start, length), genes, circular in sorted(edits, reverse=True):
            now = chromosomes[index]
            genes = now.genes[:start] + genes + now.genes[start + length :] if now else genes
            shape = genome.chromosomes[index].circular if circular is None else circular
            chromosomes[index] = Chromosome(genes, shape) if genes else None
        return Genome(genome.name, tuple([one for one in chromosomes if one is not None]))

    def inverse(self, genome: Genome) -> "Operation":
        """The event that turns `self.apply(genome)` back into the gene order of `genome`."""
        undo = TYPES[self.type].mechanism.undo
        if undo is None:
            raise ValueError(f"no single operation undoes a {self.type}")
        return as_operation(undo(*_unwrapped(self, genome)))


_fields_of = attrgetter(*Step.__match_args__)


def as_operation(step: Step) -> Operation:
    return step if isinstance(step, Operation) else Operation(*_fields_of(step))


def _is_inside(segment: Segment, genome: Genome) -> bool:
    index, start, length = segment
    if not 0 <= index < len(genome.chromosomes):
        return False
    chromosome = genome.chromosomes[index]
    size = len(chromosome.genes)
    return 0 <= start <= size and 0 <= length <= size - (0 if chromosome.circular else start)


def _unwrapped(step: Operation, genome: Genome) -> tuple[Operation, Genome]:
    """The same event, with its circle turned so that its segment does not span the origin."""
    index, start, length = step.segment
    if not length or start + length <= len(genome.chromosomes[index].genes):
        return step, genome
    chromosomes, genes = list(genome.chromosomes), genome.chromosomes[index].genes
    chromosomes[index] = Chromosome(genes[start:] + genes[:start], circular=True)

    def turned(one: Segment) -> Segment:
        is_here = one.chromosome == index
        return Segment(index, (one.start - start) % len(genes), one.length) if is_here else one

    site, parts = step.site and turned(step.site), tuple(map(turned, step.parts))
    step = replace(step, segment=Segment(index, 0, length), site=site, parts=parts)
    return step, Genome(genome.name, tuple(chromosomes))
