"""Sorting one plastome into another, region by region.

The source's repeat contracts, genes change region, each region is sorted on its own, and the repeat
expands into the target's. Events in any other order give the same genomes.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby, permutations
from typing import Protocol

from gensort.estimates.result import Estimate
from gensort.markers.plastome import (
    Adjacencies,
    Plastome,
    Reading,
    adjacencies,
    circle_distance,
    is_one_circle,
    read_plastome,
)
from gensort.model.errors import InputError
from gensort.model.genome import Chromosome, Genes, Genome, family, flip, reflect
from gensort.operations import TYPES, Effect, Operation
from gensort.scenario.plastomes.borders import END, Retreat, drawn_back, facing
from gensort.scenario.plastomes.writing import (
    REPEAT,
    Writer,
    at,
    copy_to,
    offset_of,
    with_region,
)
from gensort.scenario.restrictions import not_found
from gensort.scenario.result import Scenario

REPEAT_TYPES = ("repeat_expansion", "repeat_contraction")
_WITHIN_A_REGION = (
    "reversal", "transposition", "inverted_transposition", "tandem_duplication",
    "transposition_duplication", "deletion", "insertion",
)  # fmt: skip


class Sort(Protocol):
    """Knows nothing of repeats."""

    def __call__(self, source: Genome, target: Genome, *, types: Iterable[str]) -> Scenario: ...


_SortPart = Callable[[Genome, Genome], tuple[Operation, ...]]


def sort_plastomes(source: Genome, target: Genome, types: tuple[str, ...], sort: Sort) -> Scenario:
    """By regions if the genomes have them and the types allow it; otherwise as any other pair."""
    circles = is_one_circle(source) and is_one_circle(target)
    found = _by_regions(source, target, types, sort) if circles else None
    others = [kind for kind in types if kind not in REPEAT_TYPES]
    if not found and not others:
        raise not_found(source, target, types)
    found = found or sort(source, target, types=others)
    bound = _bound(source, target, types) if circles else min(found.lower_bound, 1)
    return replace(found, lower_bound=bound)


def _by_regions(
    source: Genome, target: Genome, types: tuple[str, ...], sort: Sort
) -> Scenario | None:
    ours, theirs = read_plastome(source), read_plastome(target)
    if not (ours or theirs):
        return None
    writer, parts = Writer(source), list[Scenario]()

    def sort_part(one: Genome, other: Genome) -> tuple[Operation, ...]:
        parts.append(sort(one, other, types=[kind for kind in types if kind in _WITHIN_A_REGION]))
        return parts[-1].steps

    try:
        if ours and theirs:
            _shift(writer, ours, theirs, sort_part)
        elif ours:
            _lose(writer, ours, target, sort_part)
        elif theirs:
            _gain(writer, theirs, sort_part)
    except InputError:
        return None
    if not writer.genome.same_order(target):
        return None
    if any(step.type not in types for step in writer.steps if not step.free):
        return None
    steps, saturated = tuple(writer.steps), any(part.saturated for part in parts)
    return Scenario(source, target, steps, 0, "refined", _estimates(steps, parts), saturated)


def _bound(source: Genome, target: Genome, types: Iterable[str]) -> int:
    """A bound that holds where the copies change as one and the small region turns freely.

    Neither makes a new kind of adjacency. Of new adjacencies that share no extremity, a step makes
    at most two for each unit of its weight; a TDRL makes any number.
    """
    had, has = (
        reading.plastome.circle() if (reading := read_plastome(one)) else tuple(one.genes())
        for one in (source, target)
    )
    known, kept = set(map(family, had)), set(map(family, has))
    ends: set[str] = set()
    new = 0
    for adjacency in sorted(map(sorted, adjacencies(has) - adjacencies(had))):
        if ends.isdisjoint(adjacency) and known.issuperset(map(family, adjacency)):
            ends.update(adjacency)
            new += 1
    new = min(new, 1) if "tdrl" in types else new
    return max(-(-new // 2), bool(known - kept)) + bool(kept - known)


def _lose(writer: Writer, ours: Reading, target: Genome, sort: _SortPart) -> None:
    genes = target.chromosomes[0].genes
    kept = min(ours.plastome.folds(), key=lambda fold: circle_distance(fold.folded(), genes))
    writer.fill(ours)
    copy = at(len(kept.folded()), len(kept.repeat))
    writer.write(writer.reach(kept), Operation("repeat_contraction", copy))
    for step in sort(writer.genome, target):
        writer.take(step)


def _gain(writer: Writer, theirs: Reading, sort: _SortPart) -> None:
    genes = writer.genes
    fold = min(theirs.plastome.folds(), key=lambda fold: circle_distance(fold.folded(), genes))
    for step in sort(writer.genome, Genome("", (Chromosome(fold.folded(), circular=True),))):
        writer.take(step)
    repeat = at(len(fold.large), len(fold.repeat))
    writer.write(fold.folded(), Operation("repeat_expansion", repeat, at(0), flipped=True))
    writer.empty(theirs)


def _shift(writer: Writer, ours: Reading, theirs: Reading, sort: _SortPart) -> None:
    """Leaves the work undone if the two repeats have no gene in common."""
    now, retreats, goal, advances = drawn_back(
        ours.plastome, facing(theirs.plastome, ours.plastome)
    )
    if not {*map(family, now.repeat)} & {*map(family, goal.repeat)}:
        return
    writer.fill(ours)
    _follow(writer, retreats)
    for origin, destination in permutations(range(3), 2):
        now = _move(writer, now, goal, origin, destination)
    for region in range(3):
        for step in _region_steps(now[region], goal[region], sort):
            now = writer.change(now, region, step)
    if now.repeat != goal.repeat:
        writer.change(now, REPEAT, Operation("reversal", at(0, len(now.repeat))))
    _follow(writer, [Retreat(b, a, undo, step) for a, b, step, undo in advances[::-1]])
    writer.empty(theirs)


def _follow(writer: Writer, way: list[Retreat]) -> None:
    for before, _, step, _ in way:
        if TYPES[step.type].effects & (Effect.COPIES | Effect.LOSES):
            writer.write(writer.reach(before), step)
        else:
            writer.change(before, REPEAT, step)


def _region_steps(ours: Genes, theirs: Genes, sort: _SortPart) -> tuple[Operation, ...]:
    """Steps that leave a region as the other's, on either strand."""
    if theirs in (ours, reflect(ours)):
        return ()
    if {*map(family, ours)} & {*map(family, theirs)}:
        return sort(Genome("", (Chromosome(ours),)), Genome("", (Chromosome(theirs),)))
    lost = [Operation("deletion", at(0, len(ours)))] if ours else []
    return (*lost, *([Operation("insertion", at(0), genes=theirs)] if theirs else []))


def _move(writer: Writer, now: Plastome, goal: Plastome, origin: int, destination: int) -> Plastome:
    """Transpose the runs of genes that the goal has in another region."""
    ours, theirs = ([Counter(map(family, genes)) for genes in one] for one in (now, goal))
    movers = {
        name
        for name in theirs[destination] - ours[destination]
        if ours[origin][name] == 1 and not theirs[origin][name]
    }
    runs = groupby(now[origin], lambda gene: family(gene) in movers)
    wanted = adjacencies((*goal[destination], END))
    for run in [tuple(genes) for moves, genes in runs if moves]:
        # A single-copy region stands either way round, so the run need not turn.
        single = origin if destination == REPEAT else destination
        run = run if run[0] in now[origin] else reflect(run)
        turned = with_region(now, single, reflect(now[single]))
        now, run, gap = max(
            (
                (one, genes, gap)
                for one, genes in ((now, run), (turned, reflect(run) if single == origin else run))
                for gap in range(len(now[destination]) + 1)
            ),
            key=lambda way: _fit(way[0][destination], way[2], way[1], wanted),
        )
        start, genes = now[origin].index(run[0]), now[destination]
        _transpose(writer, now, (origin, start), (destination, gap), len(run))
        now = with_region(now, origin, now[origin][:start] + now[origin][start + len(run) :])
        now = with_region(now, destination, genes[:gap] + run + genes[gap:])
    return now


def _fit(genes: Genes, gap: int, run: Genes, wanted: Adjacencies) -> int:
    joins = [(one, run[0]) for one in genes[max(gap - 1, 0) : gap]]
    joins += [(run[-1], one) for one in genes[gap : gap + 1]]
    return sum({left, flip(right)} in wanted for left, right in joins)


def _transpose(
    writer: Writer, now: Plastome, origin: tuple[int, int], destination: tuple[int, int], size: int
) -> None:
    """One transposition, and for the repeat's second copy the loss or the gain that follows."""
    circle = writer.reach(now)
    start, gap = (offset_of(now, region) + index for region, index in (origin, destination))
    if origin[0] == REPEAT:
        twin = len(circle) - origin[1] - size
        writer.write(circle, Operation("deletion", at(twin, size), free=True))
        circle = circle[:twin] + circle[twin + size :]
    writer.write(circle, Operation("transposition", at(start, size), at(gap)))
    if destination[0] == REPEAT:
        rest, landing = circle[:start] + circle[start + size :], gap - size * (gap > start)
        circle = rest[:landing] + circle[start : start + size] + rest[landing:]
        writer.write(circle, copy_to(at(landing, size), len(circle) - destination[1], free=True))


def _estimates(steps: tuple[Operation, ...], parts: list[Scenario]) -> dict[str, Estimate]:
    """The counts, with what each region's estimates add to its own. No shift is estimated."""
    counts = Counter(step.type for step in steps if not step.free)
    estimates = {}
    for kind in (*_WITHIN_A_REGION, *REPEAT_TYPES):
        totals = [float(counts[kind])] * 3
        for part in (part for part in parts if kind in part.estimates):
            beyond = (value - part.counts[kind] for value in part.estimates[kind])
            totals = [max(total + more, 0.0) for total, more in zip(totals, beyond, strict=True)]
        estimates[kind] = Estimate(*totals)
    return estimates
