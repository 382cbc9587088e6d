"""The operations that rearrange a genome, with their weights."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from gensort.model.genome import Chromosome, Genes, Genome, reflect
from gensort.operations.table import TYPES, UNASKED, WEIGHTS, Effect, types_that

__all__ = ["TYPES", "UNASKED", "WEIGHTS", "Effect", "Operation", "Segment", "types_that"]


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
        genes = genome.chromosomes[self.chromosome].genes
        return genes[self.start : self.stop] + genes[: max(self.stop - len(genes), 0)]


@dataclass(frozen=True, slots=True)
class Operation:
    """One event, placed in the genome as it stands just before it.

    | type | segment | site |
    |---|---|---|
    | reversal, deletion, tandem_duplication | the genes | |
    | transposition, inverted_transposition | the genes | the gap that they move to |
    | transposition_duplication | the genes copied | the gap that takes the copy |
    | translocation | an end of one line | the end of another that it swaps with |
    | fusion | a whole chromosome; a circle opens at its start | the gap that takes it |
    | fission | the genes that leave: an end of a line, or any that leave as a circle | |
    | insertion | the gap that takes `genes`, or the index after the last chromosome | |
    | the other four | a whole chromosome; a circle opens at its start | |

    `flipped` says that a copy or a fused chromosome arrives on the other strand, and `circular`
    that the chromosome made by a fission or an insertion is a circle. A new chromosome goes last.
    """

    type: str
    segment: Segment
    site: Segment | None = None
    flipped: bool = False
    circular: bool = False
    genes: Genes = ()

    @property
    def weight(self) -> int:
        return WEIGHTS[self.type]

    def fits(self, genome: Genome) -> bool:
        """Whether this event can happen in a genome."""
        return _fits(self, genome)

    def apply(self, genome: Genome, rename: Callable[[Genes], Genes] = tuple) -> Genome:
        """The genome after this event. `rename` names the copies that a duplication makes."""
        if not self.fits(genome):
            raise ValueError(f"this {self.type} does not fit genome {genome.name}: {self}")
        operation, genome = _unwrapped(self, genome)
        rows = [chromosome.genes for chromosome in genome.chromosomes]
        shapes = [chromosome.circular for chromosome in genome.chromosomes]
        _rearrange(operation, rows, shapes, rename)
        old = dict(enumerate(genome.chromosomes))
        chromosomes = (
            old[k]
            if k in old and genes is old[k].genes and circular == old[k].circular
            else Chromosome(genes, circular)
            for k, (genes, circular) in enumerate(zip(rows, shapes, strict=True))
            if genes
        )
        return Genome(genome.name, tuple(chromosomes))

    def inverse(self, genome: Genome) -> "Operation":
        """The event that turns `self.apply(genome)` back into the gene order of `genome`."""
        return _inverse(*_unwrapped(self, genome))


def _is_inside(segment: Segment, genome: Genome) -> bool:
    if not 0 <= segment.chromosome < len(genome.chromosomes):
        return False
    host = genome.chromosomes[segment.chromosome]
    within = 0 <= segment.start <= len(host) and 0 <= segment.length <= len(host)
    return within and (host.circular or segment.stop <= len(host))


def _is_end(segment: Segment, genome: Genome) -> bool:
    host = genome.chromosomes[segment.chromosome]
    return not host.circular and (segment.start == 0 or segment.stop == len(host))


def _fits(operation: Operation, genome: Genome) -> bool:
    kind, segment, site = operation.type, operation.segment, operation.site
    if kind == "insertion":
        is_new = segment == (len(genome.chromosomes), 0, 0)
        is_gap = segment.length == 0 and _is_inside(segment, genome)
        return bool(operation.genes) and (is_new or is_gap)
    if not _is_inside(segment, genome):
        return False
    if site is not None:
        return _is_inside(site, genome) and _fits_with_site(kind, segment, site, genome)
    host = genome.chromosomes[segment.chromosome]
    is_whole, is_part = segment.length == len(host), 0 < segment.length < len(host)
    return {
        "reversal": is_part or is_whole,
        "tandem_duplication": is_part or is_whole,
        "deletion": is_part,
        "fission": is_part and (operation.circular or _is_end(segment, genome)),
        "chromosome_duplication": is_whole,
        "chromosome_deletion": is_whole,
        "circularization": is_whole and not host.circular,
        "linearization": is_whole and host.circular,
    }.get(kind, False)


def _fits_with_site(kind: str, segment: Segment, site: Segment, genome: Genome) -> bool:
    host = genome.chromosomes[segment.chromosome]
    apart = site.chromosome != segment.chromosome
    if kind == "translocation":
        # One arm may be empty. A whole chromosome as an arm would make the event a fusion.
        arms = (segment, site)
        proper = all(arm.length < len(genome.chromosomes[arm.chromosome]) for arm in arms)
        return apart and proper and all(_is_end(arm, genome) for arm in arms)
    if site.length or not segment.length:
        return False
    if kind == "fusion":
        return apart and segment.length == len(host) and (host.circular or _is_end(site, genome))
    if kind in ("transposition", "inverted_transposition"):
        offset = site.start - segment.start
        if host.circular:
            offset %= len(host)
        return not apart and not 0 < offset < segment.length
    return kind == "transposition_duplication"


def _unwrapped(operation: Operation, genome: Genome) -> tuple[Operation, Genome]:
    """The same event, with its circle turned so that its segment does not span the origin."""
    (index, start, length), site = operation.segment, operation.site
    if not length or start + length <= len(genome.chromosomes[index]):
        return operation, genome
    chromosomes = list(genome.chromosomes)
    genes = chromosomes[index].genes
    chromosomes[index] = Chromosome(genes[start:] + genes[:start], circular=True)
    if site is not None and site.chromosome == index:
        site = Segment(index, (site.start - start) % len(genes))
    turned = replace(operation, segment=Segment(index, 0, length), site=site)
    return turned, Genome(genome.name, tuple(chromosomes))


def _splice(rows: list[Genes], segment: Segment, genes: Genes) -> None:
    row = rows[segment.chromosome]
    rows[segment.chromosome] = row[: segment.start] + genes + row[segment.stop :]


def _landing(segment: Segment, site: Segment) -> int:
    """The index of a transposed segment's first gene, after the move."""
    return site.start - segment.length if site.start >= segment.stop else site.start


def _rearrange(
    operation: Operation, rows: list[Genes], shapes: list[bool], rename: Callable[[Genes], Genes]
) -> None:
    """Carry an event out on each chromosome's genes and shape; a row may be left empty."""
    kind, segment, site = operation.type, operation.segment, operation.site
    if segment.chromosome == len(rows):
        rows.append(())
        shapes.append(operation.circular)
    genes = rows[segment.chromosome][segment.start : segment.stop]
    if site is not None:
        _relocate(operation, site, rows, rename(genes) if "duplication" in kind else genes)
    elif kind in ("circularization", "linearization"):
        shapes[segment.chromosome] = kind == "circularization"
    elif kind == "reversal":
        _splice(rows, segment, reflect(genes))
    elif kind == "tandem_duplication":
        _splice(rows, segment, genes + rename(genes))
    elif kind == "chromosome_duplication":
        rows.append(rename(genes))
        shapes.append(shapes[segment.chromosome])
    elif kind == "fission":
        _splice(rows, segment, ())
        rows.append(genes)
        shapes.append(operation.circular)
    else:
        _splice(rows, segment, operation.genes if kind == "insertion" else ())


def _relocate(operation: Operation, site: Segment, rows: list[Genes], genes: Genes) -> None:
    """Carry out an event that puts `genes` at a site."""
    kind, segment = operation.type, operation.segment
    if kind == "translocation":
        # The cut ends must meet, so a head that swaps with a tail is turned round.
        partner = rows[site.chromosome][site.start : site.stop]
        alike = (segment.start == 0) == (site.start == 0)
        _splice(rows, segment, partner if alike else reflect(partner))
        _splice(rows, site, genes if alike else reflect(genes))
        return
    if kind != "transposition_duplication":
        _splice(rows, segment, ())
        if kind != "fusion":
            site = Segment(site.chromosome, _landing(segment, site))
    turned = kind == "inverted_transposition" or (operation.flipped and kind != "transposition")
    _splice(rows, site, reflect(genes) if turned else genes)


def _inverse(operation: Operation, genome: Genome) -> Operation:
    kind, segment, site = operation.type, operation.segment, operation.site
    index, start, length = segment
    count = len(genome.chromosomes)
    if site is not None:
        return _inverse_with_site(operation, site, genome)
    if kind == "insertion":
        undone = "chromosome_deletion" if index == count else "deletion"
        return Operation(undone, Segment(index, start, len(operation.genes)))
    host, genes = genome.chromosomes[index], segment.genes(genome)
    return {
        "reversal": operation,
        "tandem_duplication": Operation("deletion", segment),
        "deletion": Operation("insertion", Segment(index, start), genes=genes),
        "fission": Operation("fusion", Segment(count, 0, length), Segment(index, start)),
        "chromosome_duplication": Operation("chromosome_deletion", Segment(count, 0, length)),
        "chromosome_deletion": Operation(
            "insertion", Segment(count - 1, 0), circular=host.circular, genes=genes
        ),
        "circularization": Operation("linearization", segment),
        "linearization": Operation("circularization", segment),
    }[kind]


def _inverse_with_site(operation: Operation, site: Segment, genome: Genome) -> Operation:
    kind, segment = operation.type, operation.segment
    index, start, length = segment
    if kind == "translocation":
        return Operation(kind, segment._replace(length=site.length), site._replace(length=length))
    if kind == "transposition_duplication":
        return Operation("deletion", site._replace(length=length))
    if kind == "fusion":
        arrived = Segment(site.chromosome - (site.chromosome > index), site.start, length)
        return Operation("fission", arrived, circular=genome.chromosomes[index].circular)
    landing = _landing(segment, site)
    home = start if landing >= start else start + length
    return Operation(kind, Segment(index, landing, length), Segment(index, home))
