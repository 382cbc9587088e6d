"""From events to operations, placed in the source as the user wrote it."""

from dataclasses import replace

from gensort.model.genome import Chromosome, Genes, Genome, flip, reflect
from gensort.operations import TYPES, Effect, Operation, Segment
from gensort.scenario.steps.alignment import align, numbered
from gensort.scenario.steps.history import Event, History, Span


class _Finder:
    """Finds genes in a genome that changes a chromosome or two at a time."""

    def __init__(self) -> None:
        self._indexes: dict[int, tuple[Chromosome, dict[str, int]]] = {}

    def index(self, genome: Genome) -> None:
        old, self._indexes = self._indexes, {}
        for c in genome.chromosomes:
            self._indexes[id(c)] = old.get(id(c)) or (
                c,
                dict(zip(c.genes, range(len(c)), strict=True)),
            )

    def gene(self, gene: str) -> tuple[int, int, bool]:
        """Its chromosome, its offset, and whether it is written on the other strand."""
        flipped = flip(gene)
        for index, (_, offsets) in enumerate(self._indexes.values()):
            if gene in offsets:
                return index, offsets[gene], False
            if flipped in offsets:
                return index, offsets[flipped], True
        raise LookupError(f"gene {gene} is not in the genome")

    def span(self, span: Span, genome: Genome) -> tuple[Segment, bool]:
        index, offset, mirrored = self.gene(span.left or span.right or "")
        if span.is_gap:
            return Segment(index, offset + (mirrored == (span.left is None))), mirrored
        other = self.gene(span.right or "")[1]
        first, last = (other, offset) if mirrored else (offset, other)
        return Segment(index, first, (last - first) % len(genome.chromosomes[index]) + 1), mirrored


def _simplest(operation: Operation, genome: Genome) -> Operation:
    """Of the segments whose move gives the same genome, name the shortest."""
    kind, (index, start, length), site = operation.type, operation.segment, operation.site
    size, circular = len(genome.chromosomes[index]), genome.chromosomes[index].circular
    stop = start + length
    if Effect.WHOLE in TYPES[kind].effects:
        return replace(operation, segment=Segment(index, 0, size))
    if kind == "reversal" and circular and 2 * length > size:
        return replace(operation, segment=Segment(index, stop % size, size - length))
    if kind != "transposition" or site is None:
        return operation
    # The segment swaps with what lies between it and the site, on a circle on either side.
    ways = [(length, start, site.start)]
    if circular or site.start > start:
        ways.append(((site.start - stop) % size, stop % size, start))
    if circular or site.start < start:
        ways.append(
            ((start - site.start) % size, site.start % size, stop % size if circular else stop)
        )
    length, start, gap = min(ways)
    return Operation(kind, Segment(index, start, length), Segment(index, gap))


def _operation(event: Event, genome: Genome, finder: _Finder) -> tuple[Operation, dict[str, str]]:
    """An event where the genome has it, and for a duplication the copy of each gene."""
    if event.segment is None:
        new = Segment(len(genome.chromosomes), 0)
        return Operation(event.type, new, circular=event.circular, genes=event.genes), {}
    segment, mirrored = finder.span(event.segment, genome)
    site, site_mirrored = finder.span(event.site, genome) if event.site else (None, False)
    genes = reflect(event.genes) if mirrored else event.genes
    if event.type == "insertion":
        return Operation(event.type, segment, genes=genes), {}
    can_flip = event.type in ("fusion", "transposition_duplication")
    flipped = can_flip and event.flipped ^ mirrored ^ site_mirrored
    operation = Operation(event.type, segment, site, flipped, event.circular)
    copies = dict(zip(segment.genes(genome), genes, strict=True)) if genes else {}
    if event.type == "tandem_duplication" and not mirrored:
        # The event has its copy in front, and the operation puts it behind: they trade names.
        copies |= {copy: gene for gene, copy in copies.items()}
    return _simplest(operation, genome), copies


def _applied(operation: Operation, copies: dict[str, str], genome: Genome) -> Genome:
    def copied(genes: Genes) -> Genes:
        return tuple(map(copies.__getitem__, genes))

    after = operation.apply(genome, copied)
    if len(copies) <= operation.segment.length:
        return after
    chromosomes, index = list(after.chromosomes), operation.segment.chromosome
    traded = tuple(copies.get(gene, gene) for gene in chromosomes[index].genes)
    chromosomes[index] = replace(chromosomes[index], genes=traded)
    return Genome(after.name, tuple(chromosomes))


def place_in(source: Genome, history: History) -> tuple[Operation, ...]:
    """The operations of a history. One that only shuffles like copies changes nothing, and goes."""
    names = history.names
    genome = align(*numbered(source), history.origin, names)
    if genome is None:
        raise AssertionError("the search did not end at the source")
    finder, steps = _Finder(), []
    for event in history.events:
        finder.index(genome)
        operation, copies = _operation(event, genome, finder)
        after = _applied(operation, copies, genome)
        if event.may_be_idle and (unchanged := align(genome, names, after, names)):
            genome = unchanged
            continue
        if operation.genes:
            operation = replace(operation, genes=tuple(map(names.__getitem__, operation.genes)))
        steps.append(operation)
        genome = after
    return tuple(steps)
