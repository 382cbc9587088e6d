"""Finding chromosomes that went whole into others.

Such a chromosome's two ends are no longer telomeres, and one path of the breakpoint graph leads
from one to the other, through the gap that took it. Other events only make that path longer.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import permutations, product

from gensort.model.genome import Chromosome, Genome, flip, reflect
from gensort.operations import Operation, Segment
from gensort.scenario.compound.tdrls import Route

# An extremity goes by the gene, on one strand or the other, that is entered through it.
_Mates = dict[str, str]


def routes(source: Genome, target: Genome, types: Collection[str]) -> Iterator[Route]:
    """Those that can come first, and then those that can come last."""
    had, has = source.copies(), target.copies()
    shared = {name for name, count in had.items() if count == 1 == has[name]}
    first: Route = []
    last: Route = []
    paths = list(_paths(source, target, shared))
    while paths and (after := _one_made(source, paths)):
        first.append((source, after))
        source, paths = after, list(_paths(after, target, shared))
    while paths and (before := _one_undone(target, paths)):
        last.append((before, target))
        target, paths = before, list(_paths(source, before, shared))
    if first or last:
        yield first + last[::-1]


def _mates(genome: Genome) -> _Mates:
    mates: _Mates = {}
    for one in genome.chromosomes:
        lefts, rights = reflect(one.genes)[::-1], one.genes[1:] + one.genes[: one.circular]
        mates.update(zip(lefts, rights, strict=False))
        mates.update(zip(rights, lefts, strict=False))
    return mates


def _paths(source: Genome, target: Genome, shared: set[str]) -> Iterator[list[str]]:
    """Each path between two of the source's telomeres."""
    source = source.restricted(shared)
    ours, theirs = _mates(source), _mates(target.restricted(shared))
    for one in source.chromosomes:
        for end in () if one.circular else (one.genes[0], flip(one.genes[-1])):
            path = [end]
            while following := (theirs if len(path) % 2 else ours).get(path[-1]):
                path.append(following)
            if len(path) % 2 == 0 and end < path[-1]:
                yield path


def most_saved(source: Genome, target: Genome) -> int:
    """By how much nested fusions can beat the DCJ distance, where each gene stands once in both.

    The distance less this count falls by one at most with a DCJ, and with a nested fusion too.
    """
    return sum(1 for _ in _paths(source, target, set(source.copies())))


def _places(genome: Genome) -> dict[str, tuple[int, int, bool]]:
    """Each extremity's chromosome and gap, and whether it is on the gap's right."""
    places = {}
    for index, one in enumerate(genome.chromosomes):
        for k, gene in enumerate(one.genes):
            places[gene], places[flip(gene)] = (index, k, True), (index, k + 1, False)
    return places


def _one_made(source: Genome, paths: list[list[str]]) -> Genome | None:
    places = _places(source)
    for path in paths:
        guest, _, by_its_start = places[path[0]]
        whole = Segment(guest, 0, len(source.chromosomes[guest]))
        # The gap next to either end is the likeliest, as the fewest events then touch the joins.
        for k in sorted(range(1, len(path) - 1, 2), key=lambda k: 1 < k < len(path) - 3):
            host, gap, is_right = places[path[k]]
            step = Operation("nested_fusion", whole, Segment(host, gap), is_right == by_its_start)
            if places[path[-1]][0] == guest and step.fits(source):
                return step.apply(source)
    return None


def _one_undone(target: Genome, paths: list[list[str]]) -> Genome | None:
    """A chromosome that was itself changed first: its ends still enclose it in the target."""
    places = _places(target)
    for path in paths:
        (index, start, is_first), (other, stop, is_last) = sorted(
            (places[path[0]], places[path[-1]])
        )
        genes, rest = target.chromosomes[index].genes, list(target.chromosomes)
        if len(path) == 4 and index == other and is_first > is_last and not rest[index].circular:
            rest[index] = Chromosome(genes[:start] + genes[stop:])
            return Genome(target.name, (*rest, Chromosome(genes[start:stop])))
    return None


def step_between(genome: Genome, goal: Genome) -> Operation | None:
    """The nested fusion that turns `genome` into the gene order of `goal`."""
    ours = [one.canonical() for one in genome.chromosomes]
    theirs = Counter(goal.canonical().chromosomes)
    gone = [index for index, one in enumerate(ours) if one in Counter(ours) - theirs]
    for (guest, host), made in product(permutations(gone, 2), theirs - Counter(ours)):
        inner, outer = genome.chromosomes[guest].genes, genome.chromosomes[host].genes
        for genes, flipped in product((made.genes, reflect(made.genes)), (False, True)):
            arrived = reflect(inner) if flipped else inner
            for gap in (k for k in range(1, min(len(outer), len(genes))) if genes[k] == arrived[0]):
                if genes == outer[:gap] + arrived + outer[gap:]:
                    whole = Segment(guest, 0, len(inner))
                    return Operation("nested_fusion", whole, Segment(host, gap), flipped)
    return None
