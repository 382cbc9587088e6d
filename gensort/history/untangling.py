"""Inversions and transpositions that bring the blocks of one colour together on a chromosome."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from gensort.ancestors.graph import Dcj, joining, rejoin
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import TELOMERE, chromosomes_of
from gensort.history.colouring import Colouring
from gensort.history.linkage import members

# So many inversions are compared at each step.
_MOST_COMPARED = 32
# Of the extremities at which colours meet: the fewest to judge by, and the share on paths.
_FEW_ENDS, _ON_PATHS = 12, 0.6


def untangle(rows: list[Ints]) -> bool:
    """In both genomes, undo what shortens the distance within tangled chromosomes, if anything."""
    has_changed = False
    for own, other in (rows, rows[::-1]):
        view = Colouring(own, other)
        for chromosome in view.tangled:
            has_changed |= _invert(own, other, view.blocks(chromosome).copy())
    if has_changed:
        return True
    views = Colouring(*rows), Colouring(*rows[::-1])
    return any(map(_invert_an_end, views)) or any(map(_transpose, views))


def untangle_cycles(rows: list[Ints]) -> None:
    """Undo the inversions that close cycles, and leave alone the breakpoints that lie on paths."""
    for own, other in (rows, rows[::-1]):
        view = Colouring(own, other)
        wanted = np.where(view.on_path, np.int32(TELOMERE), other)
        for chromosome in view.tangled:
            _invert(own, wanted, view.blocks(chromosome).copy())


def shows_broken_ends(source: Ints, target: Ints) -> bool:
    """Whether colours meet where fissions have left ends, and fusions have joined them.

    Those breakpoints lie on paths, and a translocation's on a cycle. Reuse puts some on paths too,
    but then it does the same to the breakpoints of inversions.
    """
    view = Colouring(source, target)
    broken = np.flatnonzero((source >= 0) & (source != target))
    is_change = view.colours[broken >> 1] != view.colours[source[broken] >> 1]
    changes, others = view.on_path[broken[is_change]], view.on_path[broken[~is_change]]
    return len(changes) >= _FEW_ENDS and changes.mean() > _ON_PATHS + others.sum() / len(broken)


def _invert(row: Ints, other: Ints, blocks: Ints) -> bool:
    """Make the other genome's adjacencies by inversions, each time leaving the most such inversions
    open (Bergeron 2001)."""
    slots, done = np.full(len(row), -1), 0
    while True:
        ends = np.stack([blocks, blocks ^ 1], axis=1).ravel()
        slots[ends] = np.arange(len(ends))
        far = np.where(other[ends] >= 0, slots[other[ends]], -1)
        near = np.flatnonzero((far > np.arange(len(ends))) & (other[ends] != row[ends]))
        far = far[near]
        is_open = (near ^ far) & 1 == 0
        if not is_open.any():
            return bool(done)
        tried = np.flatnonzero(is_open)
        tried = tried[np.argsort((far - near)[tried], kind="stable")[:_MOST_COMPARED]]
        starts, stops = (near[tried, None] + 1) & ~1, (far[tried, None] + 1) & ~1
        crossed = ((starts <= near) & (near < stops)) != ((starts <= far) & (far < stops))
        best = int(np.argmax((crossed * np.where(is_open, -1, 1)).sum(axis=1)))
        rejoin(row, joining(row, ends[near[tried[best]]], ends[far[tried[best]]]))
        start, stop = starts[best, 0] // 2, stops[best, 0] // 2
        blocks[start:stop] = blocks[start:stop][::-1] ^ 1
        done += 1


def _to_an_end(view: Colouring, end: int) -> Dcj:
    """The inversion that makes an extremity a telomere."""
    left, right = view.ends(int(view.chromosomes[end >> 1]))
    return Dcj(end, int(view.row[end]), TELOMERE, left if view.slots[end] & 1 else right)


def _lengthening(view: Colouring, dcj: Dcj) -> int:
    rejoin(row := view.row.copy(), dcj)
    return distance(row, view.other) - distance(view.row, view.other)


def _invert_an_end(view: Colouring) -> bool:
    for end in np.flatnonzero((view.other == TELOMERE) & (view.row >= 0)).tolist():
        dcj = _to_an_end(view, end)
        is_tangled = view.chromosomes[end >> 1] in view.tangled
        if is_tangled and view.changes_gained(dcj) <= 0 and _lengthening(view, dcj) < 0:
            rejoin(view.row, dcj)
            return True
    return False


def _transpose(view: Colouring) -> bool:
    """Undo a transposition that has carried blocks into another colour."""
    for a, _ in view.borders():
        own = view.chromosomes[a >> 1]
        if (c := int(view.other[a])) < 0 or view.chromosomes[c >> 1] != own:
            continue
        first = joining(view.row, a, c)
        for loose in (first.b, first.d):
            if (
                loose < 0
                or (far := int(view.other[loose])) < 0
                or view.chromosomes[far >> 1] != own
            ):
                continue
            rejoin(row := view.row.copy(), first)
            if row[loose] == far:
                continue
            rejoin(row, second := joining(row, loose, far))
            is_simpler = view.changes_gained(first) + view.changes_gained(second) < 0
            if is_simpler and not chromosomes_of(row).circular.any():
                view.row[:] = row
                return True
    return False


def _edges(view: Colouring, chromosome: int, colour: int) -> Iterator[list[int]]:
    """The extremities at which a colour gives way to another: those facing right, then left."""
    blocks = view.blocks(chromosome)
    steps = np.diff((view.colours[blocks >> 1] == colour).astype(np.int8))
    yield (blocks[:-1][steps < 0] ^ 1).tolist()
    yield blocks[1:][steps > 0].tolist()


def _to_unite(views: list[Colouring]) -> tuple[int, int, tuple[int, int]]:
    """The side, the colour and the two chromosomes whose exchange simplifies the colours most."""
    options = []
    for side, view in enumerate(views):
        for pair in combinations(view.ringed, 2):
            one, other = (view.reaches[number] for number in pair)
            for colour in members(one & other):
                if 1 << colour not in (one, other):
                    cost = view.cost_after(pair, [1 << colour, (one | other) & ~(1 << colour)])
                    edges = sum(len(e) for number in pair for e in _edges(view, number, colour))
                    options.append((round(cost, 6), edges, side, colour, pair))
    return min(options)[2:]


def gather_once(views: list[Colouring]) -> bool:
    """Join two runs of the colour that is to be united, by the least harmful inversion."""
    side, colour, pair = _to_unite(views)
    view = views[side]
    options = [
        joining(view.row, a, c)
        for chromosome in pair
        for edges in _edges(view, chromosome, colour)
        for a, c in combinations(edges[:_MOST_COMPARED], 2)
    ]
    if options:
        rejoin(view.row, min(options, key=lambda dcj: _lengthening(view, dcj)))
    return bool(options)


def gathered_translocation(views: list[Colouring]) -> tuple[int, Dcj]:
    """Bring the gathered colour to an end of its two chromosomes. Gives the side and the DCJ."""
    side, colour, pair = _to_unite(views)
    row, other = views[side].row, views[side].other
    anchors, inner = [int(views[side].blocks(number)[0]) for number in pair], []
    for anchor in anchors:
        while True:
            view = Colouring(row, other)
            rights, lefts = _edges(view, int(view.chromosomes[anchor >> 1]), colour)
            if len(rights + lefts) == 1:
                break
            options = [_to_an_end(view, end) for end in rights + lefts]
            if view.slots[rights[0]] < view.slots[lefts[0]]:
                # The colour is at both ends, and one of them must turn inwards.
                options = [_to_an_end(view, int(row[end])) for end in rights + lefts]
            rejoin(row, min(options, key=lambda dcj: _lengthening(view, dcj)))
        inner += rights + lefts
    return side, joining(row, *inner)
