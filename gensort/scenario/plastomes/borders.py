"""Drawing back the borders of two genomes' repeats, until both repeats hold the same genes.

In the source that is a contraction. In the target it undoes an expansion.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, product
from typing import NamedTuple

from gensort.markers.plastome import Plastome, adjacencies, circle_distance
from gensort.model.genome import Genes, family, flip, reflect
from gensort.operations import Operation
from gensort.scenario.plastomes.writing import at

# One border is taken to move at most this often between two genomes.
_MOST_SHIFTS = 3
_END = "\0"


class Retreat(NamedTuple):
    """`forward` is placed in the circle of `before`, and `backward` in that of `after`.

    An inversion is placed in the repeat instead, and undoes itself.
    """

    before: Plastome
    after: Plastome
    forward: Operation
    backward: Operation


def drawn_back(
    source: Plastome, target: Plastome
) -> tuple[Plastome, list[Retreat], Plastome, list[Retreat]]:
    """Each genome once it is drawn back, and the way there."""
    ways: tuple[list[Retreat], list[Retreat]] = [], []
    for _ in "large", "small":
        pairs = product(_options(source, target), _options(target, source))
        ours, theirs = min(pairs, key=lambda pair: _cost(*pair))
        ways[0].extend(ours[1])
        ways[1].extend(theirs[1])
        source, target = ours[0].backwards(), theirs[0].backwards()
    return source, ways[0], target, ways[1]


def line_distance(one: Genes, other: Genes) -> int:
    """Between two regions whose ends are fixed."""
    return circle_distance((*one, _END), (*other, _END))


def _cost(ours: tuple[Plastome, list[Retreat]], theirs: tuple[Plastome, list[Retreat]]) -> int:
    (one, way), (other, way_back) = ours, theirs
    large = min(line_distance(one.large, genes) for genes in (other.large, reflect(other.large)))
    return len(way) + len(way_back) + large + line_distance(one.repeat, other.repeat)


def _options(ours: Plastome, theirs: Plastome) -> Iterator[tuple[Plastome, list[Retreat]]]:
    """The ways to give the large region those genes of our repeat that the other has there."""
    leaving = Counter(map(family, theirs.large)) - Counter(map(family, ours.large))
    staying = {*map(family, theirs.repeat)}
    # A gene that the other genome lacks is neither, and may go along.
    marks = [
        (k, family(gene) in staying)
        for k, gene in enumerate(ours.repeat)
        if family(gene) in staying or family(gene) in leaving
    ]
    runs = [(stays, [k for k, _ in run]) for stays, run in groupby(marks, lambda mark: mark[1])]
    depth = runs.pop(0)[1][-1] + 1 if runs and not runs[0][0] else 0
    yield from _retreats(ours, depth, theirs, [])
    if len(runs) > 1:
        # An inversion across the border leaves the genes that are to go deep inside.
        start, stop, repeat = runs[0][1][0], runs[1][1][-1] + 1, ours.repeat
        turned = ours._replace(repeat=repeat[:start] + reflect(repeat[start:stop]) + repeat[stop:])
        if line_distance(turned.repeat, theirs.repeat) < line_distance(repeat, theirs.repeat):
            step = Operation("reversal", at(start, stop - start))
            way = [Retreat(ours, turned, step, step)]
            # Left where they are, those genes would take a transposition.
            yield from _retreats(turned, start + stop - runs[1][1][0], theirs, way)


def _retreats(
    ours: Plastome, depth: int, theirs: Plastome, way: list[Retreat]
) -> Iterator[tuple[Plastome, list[Retreat]]]:
    """Genes that leave the repeat stay at one end of the large region or at the other."""
    repeat, joined = ours.repeat, adjacencies((*theirs.large, _END))
    cuts = [k for k in range(1, depth) if {repeat[k - 1], flip(repeat[k])} not in joined]
    cuts = cuts[: _MOST_SHIFTS - 1]
    for chosen in product((False, True), repeat=len(cuts)) if depth else ():
        stops = [*(cut for cut, is_cut in zip(cuts, chosen, strict=True) if is_cut), depth]
        for far_first in (0, 1):
            now, steps = ours, list(way)
            for number, (start, stop) in enumerate(zip([0, *stops], stops, strict=False)):
                steps.append(_retreat(now, stop - start, bool((number + far_first) % 2)))
                now = steps[-1].after
            yield now, steps
    if not depth:
        yield ours, way


def _retreat(before: Plastome, count: int, far: bool) -> Retreat:
    large, repeat, small = before
    genes, size = repeat[:count], len(before.circle())
    if far:
        after = Plastome(reflect(genes) + large, repeat[count:], small)
        lost, copied, gap = at(len(large), count), at(0, count), len(after.large)
    else:
        after = Plastome(large + genes, repeat[count:], small)
        lost, copied, gap = at(size - count, count), at(len(large), count), size - count
    expansion = Operation("repeat_expansion", copied, at(gap), flipped=True)
    return Retreat(before, after, Operation("repeat_contraction", lost), expansion)
