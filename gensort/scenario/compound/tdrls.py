"""Finding TDRLs between two genomes, and placing one in a genome as it is written."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise

from gensort.arrays.numbering import Numbering
from gensort.model.genome import Chromosome, Genes, Genome, family, reflect
from gensort.operations import Operation, Segment, as_operation
from gensort.operations.tdrl import tdrl
from gensort.scenario.compound.rings import Ring, by_tdrls_alone, plan
from gensort.scenario.compound.shared_order import SharedOrder, families_of

# The genomes just before and just after each event, in turn.
Route = list[tuple[Genome, Genome]]
_MOST_TRIES = 48
_MOST_WITH_COPIES = 4
_END = ""


def routes(source: Genome, target: Genome, types: Collection[str]) -> Iterator[Route]:
    """Ways to use TDRLs. Other steps must fill what lies between them."""
    numbering, route, genome = Numbering.of([source, target]), [], source
    partners = [_partner(chromosome, target) for chromosome in source.chromosomes]
    for index, partner in enumerate(partners):
        order = SharedOrder(source.chromosomes[index], partner, numbering)
        steps: Collection[tuple[Ring, Ring]] = plan(order.ring, order.goal, _MOST_TRIES).tdrls
        if not {"transposition", "reversal"} & set(types):
            steps = list(pairwise(by_tdrls_alone(order.ring, order.goal) or ()))
        for rings in steps:
            before, genome = (_with(genome, index, order.written(ring)) for ring in rings)
            route.append((before, genome))
    if route:
        yield route
    spare = target.copies() - source.copies()
    if any(name in spare for name in source.copies()) or max(source.copies().values()) > 1:
        yield from _routes_with_copies(source, partners, spare)


def _routes_with_copies(
    source: Genome, partners: list[Chromosome], spare: Counter[str]
) -> Iterator[Route]:
    """A TDRL whose result stands whole in the target, and whose copies the target has to spare."""
    had, found = source.copies(), {}
    for index, partner in enumerate(partners):
        known = tuple(gene for gene in partner.genes if family(gene) in had)
        for step in _shown_in(source, index, known, partner.circular):
            after = step.apply(source)
            if after.copies() - had <= spare:
                found[after.canonical()] = len(step.parts)
    for after in sorted(found, key=lambda one: -found[one])[:_MOST_WITH_COPIES]:
        yield [(source, after)]


def _partner(chromosome: Chromosome, target: Genome) -> Chromosome:
    families = families_of(chromosome)
    return max(target.chromosomes, key=lambda other: len(families & families_of(other)))


def _with(genome: Genome, index: int, chromosome: Chromosome) -> Genome:
    others = genome.chromosomes
    return Genome(genome.name, (*others[:index], chromosome, *others[index + 1 :]))


def step_between(genome: Genome, goal: Genome) -> Operation | None:
    """The TDRL of the shortest segment that turns `genome` into the gene order of `goal`."""
    ours = [one.canonical() for one in genome.chromosomes]
    theirs = Counter(goal.canonical().chromosomes)
    gone, made = Counter(ours) - theirs, theirs - Counter(ours)
    if gone.total() != 1 or made.total() != 1:
        return None
    ((old,), (new,)) = gone, made
    if set(old.genes) not in (set(new.genes), set(reflect(new.genes))):
        return None
    steps = _shown_in(genome, ours.index(old), new.genes, new.circular)
    by_length = sorted(steps, key=lambda step: step.segment.length)
    return next((step for step in by_length if step.apply(genome).same_order(goal)), None)


def _shown_in(genome: Genome, index: int, genes: Genes, circular: bool) -> Iterator[Operation]:
    """Each TDRL of one chromosome whose result, with the gene on each side, stands in `genes`."""
    is_line = not genome.chromosomes[index].circular
    ours = genome.chromosomes[index].genes + (_END,) * is_line
    places = defaultdict(list)
    for place, gene in enumerate(ours):
        places[gene].append(place)
    for reading in (genes, reflect(genes)):
        theirs = reading + (_END,) * (not circular)
        copies = Counter(theirs)
        for k, flank in enumerate(theirs):
            following = theirs[(k + 1) % len(theirs)]
            for place in places.get(flank, ()):
                # A segment starts where the order first differs, or with a gene that stands twice.
                if following == ours[(place + 1) % len(ours)] and copies[following] == 1:
                    continue
                offsets = (
                    [(other - place - 1) % len(ours) for other in places.get(gene, ())]
                    for gene in theirs[k + 1 :] + theirs[: k + 1]
                )
                start = (place + 1) % len(ours)
                for length, first, second in _two_passes(offsets):
                    step = as_operation(tdrl(genome, Segment(index, start, length), first, second))
                    if step.fits(genome):
                        yield step


def _two_passes(offsets: Iterator[list[int]]) -> Iterator[tuple[int, set[int], set[int]]]:
    """Read genes, each at one of some offsets, as two rising passes that leave no gene out."""
    passes: list[set[int]] = [set()]
    seen: set[int] = set()
    last = highest = -1
    for choices in offsets:
        if not choices:
            return
        # Of a gene's copies, take one that has not been read, and then the next one ahead.
        offset = min(choices, key=lambda one: (one in seen, one <= last, one))
        if offset <= last:
            passes.append(set())
        if len(passes) > 2:
            return
        if len(passes) == 2 and offset == len(seen) == highest + 1:
            yield offset, passes[0], passes[1]
            return
        passes[-1].add(offset)
        seen.add(offset)
        last, highest = offset, max(highest, offset)
