"""Steps that are thought of on a plastome's regions, written on its circle as it stands."""

from dataclasses import replace

from gensort.markers.plastome import Plastome, Reading
from gensort.model.genome import Chromosome, Genes, Genome, family, reflect
from gensort.operations import Operation, Segment

LARGE, REPEAT, SMALL = range(3)


def at(start: int, length: int = 0) -> Segment:
    return Segment(0, start, length)


def copy_to(segment: Segment, gap: int, flipped: bool = True, free: bool = False) -> Operation:
    return Operation("transposition_duplication", segment, at(gap), flipped, free=free)


def offset_of(plastome: Plastome, region: int) -> int:
    return sum(map(len, plastome[:region]))


def with_region(plastome: Plastome, region: int, genes: Genes) -> Plastome:
    return Plastome._make((*plastome[:region], genes, *plastome[region + 1 :]))


def moved(step: Operation, by: int) -> Operation:
    segment, site = step.segment, step.site
    site = site and at(site.start + by)
    return replace(step, segment=at(segment.start + by, segment.length), site=site)


def mirrored(step: Operation, size: int) -> Operation:
    """The same change, to `size` genes that are read from the other strand."""
    segment, site = step.segment, step.site
    segment, site = at(size - segment.stop, segment.length), site and at(size - site.start)
    return replace(step, segment=segment, site=site, genes=reflect(step.genes))


def index_of(run: Genes, genes: Genes) -> int:
    """Where a run first stands among genes; -1 if nowhere."""
    text = "\0".join(("", *genes, ""))
    found = text.find("\0".join(("", *run, "")))
    return text.count("\0", 0, found) if found >= 0 else -1


class Writer:
    """The steps so far, and the genome that they have made."""

    def __init__(self, genome: Genome) -> None:
        self.genome = genome
        self.steps: list[Operation] = []

    @property
    def genes(self) -> Genes:
        return self.genome.chromosomes[0].genes

    def take(self, step: Operation) -> None:
        self.genome = step.apply(self.genome)
        self.steps.append(step)

    def stands_as(self, circle: Genes) -> bool:
        return any(index_of(one, self.genes * 2) >= 0 for one in (circle, reflect(circle)))

    def write(self, circle: Genes, step: Operation) -> None:
        """Take a step that is placed in `circle`, which is another reading of the genome."""
        size, start = len(circle), index_of(circle, self.genes * 2)
        if start < 0:
            step, start = mirrored(step, size), index_of(reflect(circle), self.genes * 2)
        assert start >= 0 and size == len(self.genes)
        segment, site = step.segment, step.site
        site = site and at((site.start + start) % size)
        self.take(
            replace(step, segment=at((segment.start + start) % size, segment.length), site=site)
        )

    def reach(self, plastome: Plastome) -> Genes:
        """Its circle, after turning the small region round if the genome has it the other way."""
        if not self.stands_as(plastome.circle()):
            small = at(offset_of(plastome, SMALL), len(plastome.small))
            self.write(plastome.flipped().circle(), Operation("reversal", small, free=True))
        return plastome.circle()

    def change(self, plastome: Plastome, region: int, step: Operation) -> Plastome:
        """Take a step that is placed within one region; in the repeat, in both copies."""
        circle, offset = self.reach(plastome), offset_of(plastome, region)
        before, after = plastome[region], _applied(step, plastome[region])
        self.write(circle, _as_copy(moved(step, offset), circle))
        changed = with_region(plastome, region, after)
        if region == REPEAT:
            head = changed.folded()
            twin = replace(moved(mirrored(step, len(before)), len(head)), free=True)
            circle = head + reflect(before)
            self.write(circle, _as_copy(twin, circle))
        return changed

    def fill(self, reading: Reading) -> None:
        """The copies are kept alike, so a gene that one lacks was overlooked, and is no event."""
        for place, circle, twin in _without(reading):
            self.write(circle, copy_to(at(twin, 1), place, free=True))

    def empty(self, reading: Reading) -> None:
        """The reverse of `fill`."""
        circle = self.reach(reading.plastome)
        for place in reading.lacking[::-1]:
            self.write(circle, Operation("deletion", at(place, 1), free=True))
            circle = circle[:place] + circle[place + 1 :]


def _without(reading: Reading) -> list[tuple[int, Genes, int]]:
    """Each lacking place, the circle before it is filled, and the place of its twin there."""
    whole, large = reading.plastome.circle(), len(reading.plastome.large)
    stages = []
    for number, place in enumerate(reading.lacking):
        kept = [k for k in range(len(whole)) if k not in reading.lacking[number:]]
        twin = kept.index(len(whole) - 1 + large - place)
        stages.append((place, tuple(whole[k] for k in kept), twin))
    return stages


def _applied(step: Operation, genes: Genes) -> Genes:
    # A last gene that no step touches lets a region be empty.
    return step.apply(Genome("", (Chromosome((*genes, "end")),))).chromosomes[0].genes[:-1]


def _as_copy(step: Operation, circle: Genes) -> Operation:
    """What is new to one region may be a copy of genes in another."""
    if step.genes and family(step.genes[0]) in map(family, circle):
        for flipped, run in enumerate((step.genes, reflect(step.genes))):
            if (start := index_of(run, circle)) >= 0:
                return copy_to(at(start, len(run)), step.segment.start, bool(flipped), step.free)
    return step
