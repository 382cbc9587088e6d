"""Drawing back the borders of two genomes' repeats, until both repeats hold the same genes.

In the source that is a contraction. In the target it undoes an expansion.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, product
from typing import NamedTuple

from gensort.markers.plastome import FEWEST_PAIRS, Plastome, adjacencies, circle_distance
from gensort.model.genome import Genes, family, flip, reflect
from gensort.operations import WEIGHTS, Operation
from gensort.scenario.plastomes.writing import at

# One border is taken to move at most this often between two genomes.
_MOST_SHIFTS = 3
END = "\0"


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


def facing(plastome: Plastome, other: Plastome) -> Plastome:
    """It, or it backwards, so that like regions meet: a repeat may grow until they swap sizes."""

    def shared(one: Plastome) -> int:
        pairs = (one.large, other.large), (one.small, other.small)
        return sum(len({*map(family, a)} & {*map(family, b)}) for a, b in pairs)

    return max(plastome, plastome.backwards(), key=shared)


def shift_distance(source: Plastome, target: Plastome) -> int:
    """About the weight of a scenario, but for genes gained and lost. Far quicker than sorting."""
    one, way, other, way_back = drawn_back(source, facing(target, source))
    return _cost((one, way), (other, way_back))[0] + _apart(one.backwards(), other.backwards())


def shifted(plastome: Plastome, edges: set[str]) -> Iterator[Plastome]:
    """What one shift makes of it, if the repeat then ends in a gene of one of these families."""
    for turned, (large, repeat, small) in enumerate((plastome, plastome.backwards())):
        for genes in (large, reflect(large)):
            row = genes + repeat
            for cut in range(1, len(row) - FEWEST_PAIRS + 1):
                if cut != len(genes) and family(row[cut]) in edges:
                    after = Plastome(row[:cut], row[cut:], small)
                    yield after.backwards() if turned else after


def line_distance(one: Genes, other: Genes) -> int:
    """Between two regions whose ends are fixed."""
    return 0 if one == other else circle_distance((*one, END), (*other, END))


def _cost(
    ours: tuple[Plastome, list[Retreat]], theirs: tuple[Plastome, list[Retreat]]
) -> tuple[int, int]:
    """The weight, and in a tie the fewer inversions: borders move more often than genes turn."""
    (one, way), (other, way_back) = ours, theirs
    others = _apart(one, other) + line_distance(one.repeat, other.repeat)
    return len(way) + len(way_back) + others, others


def _apart(one: Plastome, other: Plastome) -> int:
    """The weight that the large regions differ by."""
    large = min(line_distance(one.large, genes) for genes in (other.large, reflect(other.large)))
    return large + WEIGHTS["transposition"] * (_strays(one, other) + _strays(other, one))


def _strays(ours: Plastome, theirs: Plastome) -> int:
    """The runs of genes in our repeat that the other has in its large region instead."""
    leaving = {*map(family, theirs.large)} - {*map(family, ours.large + theirs.repeat)}
    return sum(leaves for leaves, _ in groupby(family(gene) in leaving for gene in ours.repeat))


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
            yield from _retreats(turned, start + stop - runs[1][1][0], theirs, way)


def _retreats(
    ours: Plastome, depth: int, theirs: Plastome, way: list[Retreat]
) -> Iterator[tuple[Plastome, list[Retreat]]]:
    """Genes that leave the repeat stay at one end of the large region or at the other."""
    repeat, joined = ours.repeat, adjacencies((*theirs.large, END))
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
