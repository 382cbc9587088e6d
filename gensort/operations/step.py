"""Where a step acts, and the pieces that it cuts and pastes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from gensort.model.genome import Genes, Genome


class Segment(NamedTuple):
    """`length` genes from index `start` of a chromosome. On a circle it may span the origin.

    An empty segment is the gap before gene `start`.
    """

    chromosome: int
    start: int
    length: int = 0

    @property
    def stop(self) -> int:
        return self.start + self.length

    def genes(self, genome: Genome) -> Genes:
        index, start, length = self
        genes, stop = genome.chromosomes[index].genes, start + length
        return (
            genes[start:stop] if stop <= len(genes) else genes[start:] + genes[: stop - len(genes)]
        )


# In a `Paste`, a chromosome that is added after the last.
NEW = Segment(-1, 0)


@dataclass(frozen=True, slots=True)
class Step:
    """The fields of an `Operation`, for the code beneath the table of types."""

    type: str
    segment: Segment
    site: Segment | None = None
    flipped: bool = False
    circular: bool = False
    genes: Genes = ()
    parts: tuple[Segment, ...] = ()
    multiplicity: int = 1
    lost: tuple[int, ...] = ()
    free: bool = False


class Piece(NamedTuple):
    """Genes of the genome before a step, or with no `segment` the step's own new `genes`."""

    segment: Segment | None
    flipped: bool = False
    copied: bool = False


class Paste(NamedTuple):
    """`pieces` replace the genes at `place`. A step's places do not overlap.

    Without `circular`, a chromosome keeps its shape, and a new one has that of its first piece.
    """

    place: Segment
    pieces: Sequence[Piece] = ()
    circular: bool | None = None


class Mechanism(NamedTuple):
    """How one type acts. docs/extending.md explains the fields."""

    caption: str
    fits: Callable[[Step, Genome], bool]
    pastes: Callable[[Step], list[Paste]]
    undo: Callable[[Step, Genome], Step] | None = None
    cuts: Callable[[Step, Genome], list[int]] = lambda s, _: [s.segment.start, s.segment.stop]
    story: str = "{genes} on chromosome {chromosome}"
    has_site: bool = False
    draw: Callable[[Genome, Random, int], Step | None] | None = None


def site_of(step: Step) -> Segment:
    """Where the genes go: the site, for a type that has one."""
    return step.site or step.segment


def random_segment(genome: Genome, random: Random, span: int) -> Segment:
    """1 to `span` genes from a random one on, cut short where its chromosome ends."""
    sizes = list(map(len, genome.chromosomes))
    (index,) = random.choices(range(len(sizes)), sizes)
    start = random.randrange(sizes[index])
    room = sizes[index] - (0 if genome.chromosomes[index].circular else start)
    return Segment(index, start, min(random.randint(1, span), room))


def is_circle(segment: Segment, genome: Genome) -> bool:
    return genome.chromosomes[segment.chromosome].circular


def is_whole(segment: Segment, genome: Genome) -> bool:
    return segment.length == len(genome.chromosomes[segment.chromosome])


def is_end(segment: Segment, genome: Genome) -> bool:
    chromosome = genome.chromosomes[segment.chromosome]
    return not chromosome.circular and (segment.start == 0 or segment.stop == len(chromosome))
