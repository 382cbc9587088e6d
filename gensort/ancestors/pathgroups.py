"""PATHGROUPS (Zheng and Sankoff 2011): all ancestors at once, one adjacency at a time.

While the ancestors are incomplete, each branch's breakpoint graph falls into paths. An extremity
that is still free in an ancestor starts one path on each of the ancestor's three branches: its
pathgroup. Joining it to the far end of one of them closes at least one cycle. The pathgroup that
closes most, and then sets up most, goes first.
"""

from typing import NamedTuple

import numpy as np

from gensort.ancestors.buckets import NONE, Buckets, empty_buckets, first_item, place
from gensort.ancestors.graph import restricted
from gensort.ancestors.topology import Topology, resolved
from gensort.arrays.compiled import Ints, inlined, inner, kernel
from gensort.arrays.numbering import ABSENT, TELOMERE

# The paper's seven priorities. The lower six are split by whether the step leaves the secondary
# pathgroups better or worse off, and then by the cycles that a second step would set up.
_OUTLOOKS = 9
_SECOND_STEPS = 4
_THREE_CYCLES = 6 * _OUTLOOKS * _SECOND_STEPS
_LEVELS = _THREE_CYCLES + 1
# The far end of a path that ends at a telomere. Divided by three it is NONE, as NONE itself is.
_AT_TELOMERE = -2


class _Pathgroups(NamedTuple):
    """Pathgroup `k * width + x` is that of extremity x in the k-th ancestor.

    Its paths have the ends `3 * pathgroup` to `3 * pathgroup + 2`, and `far` leads from one end of
    a path to the other. That may lie in the neighbouring ancestor, or be NONE where no cycle can
    close. `fragment` leads from one end of a fragment to the other. Ancestors at an even depth lie
    below `divide` and the rest above, which tells an ancestor's pathgroups from its neighbours'.
    """

    far: Ints
    fragment: Ints
    mate: Ints
    width: int
    divide: int


@inlined
def _partner(groups: _Pathgroups, group: int, branch: int) -> int:
    """The pathgroup whose joining would close this path, if that makes no circle."""
    end = groups.far[3 * group + branch]
    partner = end // 3
    if end < 0 or partner == groups.fragment[group]:
        return NONE
    return int(partner) if (partner < groups.divide) == (group < groups.divide) else NONE


@inlined
def _most_cycles(groups: _Pathgroups, group: int) -> int:
    first, second = _partner(groups, group, 0), _partner(groups, group, 1)
    third = _partner(groups, group, 2)
    if first != NONE and first in (second, third):
        return 3 if second == third else 2
    if second != NONE and second == third:
        return 2
    return 0 if first == second == third else 1


@inner
def _half_cycles(groups: _Pathgroups, group: int, partner: int) -> int:
    """The paths that end at a leaf's telomere. Each is half a cycle unless the two are joined."""
    count = 0
    for branch in range(3):
        count += groups.far[3 * group + branch] == _AT_TELOMERE
        count += groups.far[3 * partner + branch] == _AT_TELOMERE
    return count


@inner
def _splice(groups: _Pathgroups, group: int, partner: int, undo: bool) -> None:
    """Concatenate the paths and the fragments of two pathgroups, or part them again."""
    for branch in range(3):
        ours, theirs = 3 * group + branch, 3 * partner + branch
        our_far, their_far = groups.far[ours], groups.far[theirs]
        if our_far != theirs and our_far >= 0:
            groups.far[our_far] = ours if undo else their_far
        if our_far != theirs and their_far >= 0:
            groups.far[their_far] = theirs if undo else our_far
    our_far, their_far = groups.fragment[group], groups.fragment[partner]
    groups.fragment[our_far] = group if undo else their_far
    groups.fragment[their_far] = partner if undo else our_far


@inlined
def _secondary(groups: _Pathgroups, group: int, partner: int, index: int) -> int:
    """The pathgroup at the far end of one of the six paths that a join affects, or NONE."""
    found = groups.far[3 * (group if index < 3 else partner) + index % 3] // 3
    return NONE if found in (group, partner) else int(found)


@inner
def _survey(groups: _Pathgroups, group: int, partner: int) -> tuple[int, int]:
    """The most cycles that one secondary pathgroup can close, and their sum over all."""
    most = total = 0
    for index in range(6):
        secondary = _secondary(groups, group, partner, index)
        if secondary != NONE:
            cycles = _most_cycles(groups, secondary)
            most, total = max(most, cycles), total + cycles
    return most, total


@inner
def _second_step(groups: _Pathgroups, group: int, partner: int, cycles: int) -> int:
    """The most cycles set up by a next step, among the secondary pathgroups that close `cycles`."""
    most = 0
    for index in range(6):
        secondary = _secondary(groups, group, partner, index)
        if secondary == NONE or _most_cycles(groups, secondary) != cycles:
            continue
        for branch in range(3):
            next_partner = _choice(groups, secondary, branch, cycles)
            if next_partner != NONE:
                _splice(groups, secondary, next_partner, False)
                most = max(most, _survey(groups, secondary, next_partner)[0])
                _splice(groups, secondary, next_partner, True)
    return most


@inner
def _choice(groups: _Pathgroups, group: int, branch: int, cycles: int) -> int:
    """The partner on a branch, if it closes as many cycles as the pathgroup can."""
    partner = _partner(groups, group, branch)
    return partner if cycles == 1 or partner == _partner(groups, group, (branch + 1) % 3) else NONE


@inner
def _best_step(groups: _Pathgroups, group: int) -> tuple[int, int]:
    """A pathgroup's priority, higher for better, and the partner that gives it."""
    cycles = _most_cycles(groups, group) if groups.mate[group] == TELOMERE else 0
    if cycles == 0:
        return NONE, NONE
    if cycles == 3:
        return _THREE_CYCLES, _partner(groups, group, 0)
    best = chosen = NONE
    for branch in range(3):
        partner = _choice(groups, group, branch, cycles)
        if partner == NONE or _half_cycles(groups, group, partner) > 2 * cycles:
            continue
        before = _survey(groups, group, partner)[1]
        _splice(groups, group, partner, False)
        set_up, after = _survey(groups, group, partner)
        second = _second_step(groups, group, partner, set_up) if 0 < set_up < 3 else set_up
        _splice(groups, group, partner, True)
        outlook = min(max(after - before + _OUTLOOKS // 2, 0), _OUTLOOKS - 1)
        coarse = 3 * (cycles - 1) + max(set_up, 1) - 1
        priority = (coarse * _OUTLOOKS + outlook) * _SECOND_STEPS + second
        if priority > best:
            best, chosen = priority, partner
    return best, chosen


@inner
def _join(groups: _Pathgroups, queue: Buckets, group: int, partner: int) -> None:
    """Add a red edge; rank the secondary, tertiary and fragment-end pathgroups anew."""
    _splice(groups, group, partner, False)
    for near, far in ((group, partner), (partner, group)):
        groups.mate[near] = far % groups.width
        place(queue, near, NONE)
    for index in range(8):
        if index < 6:
            changed = _secondary(groups, group, partner, index)
        else:
            changed = int(groups.fragment[group if index == 6 else partner])
        if changed == NONE:
            continue
        for branch in range(4 if index < 6 else 1):
            affected = int(groups.far[3 * changed + branch - 1] // 3) if branch else changed
            if affected != NONE:
                place(queue, affected, _best_step(groups, affected)[0])


@kernel
def _make_cycles(groups: _Pathgroups, queue: Buckets) -> None:
    for group in range(len(groups.mate)):
        place(queue, group, _best_step(groups, group)[0])
    while True:
        group = first_item(queue)
        if group == NONE:
            return
        priority, partner = _best_step(groups, group)
        # A look-ahead can go stale through a change beyond the tertiary pathgroups.
        if priority < queue.level[group]:
            place(queue, group, priority)
        else:
            _join(groups, queue, group, partner)


def _by_depth(topology: Topology) -> tuple[list[int], list[int]]:
    """The ancestors at an even depth, and those at an odd one."""
    odd = [False]
    for parent in topology.parents[1:].tolist():
        odd.append(not odd[parent])
    ancestors = topology.ancestors.tolist()
    return [node for node in ancestors if not odd[node]], [node for node in ancestors if odd[node]]


def _initial_pathgroups(
    topology: Topology, mates: Ints, even: list[int], odd: list[int]
) -> _Pathgroups:
    """A leaf's adjacencies are paths of one edge. Between two ancestors a path is one vertex."""
    ancestors, width = even + odd, mates.shape[1]
    ranks = {node: rank for rank, node in enumerate(ancestors)}
    far = np.full((len(ancestors), width, 3), NONE, dtype=np.int32)
    for rank, node in enumerate(ancestors):
        for branch in range(3):
            arc = topology.first_arc[node] + branch
            neighbour = int(topology.neighbour[arc])
            if neighbour in ranks:
                back = topology.reverse[arc] - topology.first_arc[neighbour]
                shared = np.flatnonzero((mates[node] != ABSENT) & (mates[neighbour] != ABSENT))
                far[rank, shared, branch] = 3 * (ranks[neighbour] * width + shared) + back
            else:
                blue = restricted(mates[neighbour], mates[node])
                far[rank, blue == TELOMERE, branch] = _AT_TELOMERE
                far[rank, blue >= 0, branch] = 3 * (rank * width + blue[blue >= 0]) + branch
    mate = np.where(mates[ancestors] == ABSENT, np.int32(ABSENT), np.int32(TELOMERE)).ravel()
    fragment = np.arange(len(mate), dtype=np.int32) ^ 1
    return _Pathgroups(far.ravel(), fragment, mate, width, len(even) * width)


def pathgroups(topology: Topology, mates: Ints) -> Ints:
    """The genomes of all nodes. Of an ancestor's row in `mates`, only what is absent is read.

    The ancestors come out as lines, which may be mere fragments of chromosomes.
    """
    binary, sources, numbers = resolved(topology)
    rows = mates[sources]
    even, odd = _by_depth(binary)
    groups = _initial_pathgroups(binary, rows, even, odd)
    _make_cycles(groups, empty_buckets(len(groups.mate), _LEVELS))
    rows[even + odd] = groups.mate.reshape(len(binary.ancestors), groups.width)
    return rows[numbers]
