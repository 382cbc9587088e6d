"""Where an operation breaks the genome that it acts on."""

from gensort.model.genome import Genome, flip
from gensort.operations import TYPES, Effect, Operation, types_that

# The genes on the two sides of a gap, as they are written; None at the end of a line.
Flanks = tuple[str | None, str | None]
_UNCUT = frozenset(types_that(Effect.WHOLE))


def flanks(genome: Genome, chromosome: int, offset: int) -> Flanks:
    one = genome.chromosomes[chromosome]
    genes = one.genes
    if one.circular:
        offset %= len(genes)
        return genes[offset - 1], genes[offset]
    return genes[offset - 1] if offset else None, genes[offset] if offset < len(genes) else None


def adjacency(gap: Flanks) -> tuple[str, str]:
    """The name that a gap has on either strand; "" stands for the end of a line."""
    left, right = flip(gap[0]) if gap[0] else "", gap[1] or ""
    return (left, right) if left < right else (right, left)


def cuts(operation: Operation, genome: Genome) -> list[Flanks]:
    """The gaps that an operation opens, or for a duplication the gaps around what it copies too."""
    row, segment, site = TYPES[operation.type], operation.segment, operation.site
    if operation.type in _UNCUT or segment.chromosome == len(genome.chromosomes):
        return []
    offsets = row.mechanism.cuts(operation, genome)
    gaps = [flanks(genome, segment.chromosome, offset) for offset in offsets]
    if site is not None:
        gaps.append(flanks(genome, site.chromosome, site.start or site.stop))
    return gaps


def joins(operation: Operation, before: Genome, after: Genome) -> list[Flanks]:
    """The gaps that an operation closes. No gene stands twice in either genome."""
    if operation.type in _UNCUT:
        return []
    if TYPES[operation.type].inverse:
        return cuts(operation.inverse(before), after)
    old = set(map(adjacency, _gaps(before)))
    return [gap for gap in _gaps(after) if adjacency(gap) not in old]


def _gaps(genome: Genome) -> list[Flanks]:
    sizes = [len(one) + (not one.circular) for one in genome.chromosomes]
    return [flanks(genome, index, k) for index, size in enumerate(sizes) for k in range(size)]
