"""Where an operation breaks the genome that it acts on."""

from gensort.model.genome import Genome, flip
from gensort.operations import Operation, Segment

# The genes on the two sides of a gap, as they are written; None at the end of a line.
Flanks = tuple[str | None, str | None]


def flanks(genome: Genome, chromosome: int, offset: int) -> Flanks:
    host = genome.chromosomes[chromosome]
    genes = host.genes
    if host.circular:
        return genes[offset % len(genes) - 1], genes[offset % len(genes)]
    return genes[offset - 1] if offset else None, genes[offset] if offset < len(genes) else None


def adjacency(gap: Flanks) -> tuple[str, str]:
    """The name that a gap has on either strand; "" stands for the end of a line."""
    left, right = flip(gap[0]) if gap[0] else "", gap[1] or ""
    return (left, right) if left < right else (right, left)


def _inner_end(arm: Segment) -> int:
    return arm.start or arm.stop


def cuts(operation: Operation, genome: Genome) -> list[Flanks]:
    """The gaps that an operation opens, or for a duplication the gaps around what it copies too."""
    kind, segment, site = operation.type, operation.segment, operation.site
    if kind.startswith("chromosome_") or segment.chromosome == len(genome.chromosomes):
        return []
    is_circle = genome.chromosomes[segment.chromosome].circular
    offsets = [segment.start, segment.stop]
    if kind == "translocation" or (kind == "fission" and not operation.circular):
        offsets = [_inner_end(segment)]
    elif kind == "fusion" and site is not None and not is_circle:
        offsets = [segment.stop if (site.start == 0) != operation.flipped else segment.start]
    elif kind in ("fusion", "insertion", "linearization"):
        offsets = [segment.start]
    gaps = [flanks(genome, segment.chromosome, offset) for offset in offsets]
    if site is not None:
        gaps.append(flanks(genome, site.chromosome, _inner_end(site)))
    return gaps
