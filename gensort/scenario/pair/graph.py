"""The breakpoint graph of a state: its components, its bridges, and the bound that it gives.

The source's (grey) edges never change, so each is shrunk to a node, and the broken gaps are the
(black) edges between nodes. Each edge outside a spanning tree gets a random label, and each tree
edge the exclusive-or of the labels that cross it. A set of edges then cuts the graph exactly when
its labels cancel (Pritchard and Thurimella 2011): a 1-bridge has label 0, and the two edges of a
2-bridge have the same label.

The bound is counted in half steps. With `by_bader` it is Bader's. Otherwise it is the estimate
that guides the refined search, which keeps the edges at the source's telomeres and weighs the
telomeres of each component apart. That is the DCJ distance where all genes have one copy, and it
sees duplicated chromosomes, but it is not always a bound.
"""

import numpy as np

from gensort.arrays.compiled import Longs, inlined, inner, subroutine
from gensort.arrays.numbering import TELOMERE, Numbered
from gensort.arrays.randomness import scramble
from gensort.scenario.pair.state import State, end_at, is_source_telomere, next_side, with_gaps
from gensort.scenario.pair.tokens import NONE, Records

# Marks add up over nodes. They pack three counts into one number.
LOOP = 1  # extremities with a loop
SOURCE_TELOMERE = 1 << 20  # extremities that are telomeres of the source
EXTRA_TELOMERE = 1 << 40  # the genome's telomeres less the source's, with their copies
_FIELD = SOURCE_TELOMERE - 1


@inner
def cost_of_marks(marks: int, by_bader: bool) -> int:
    """The half steps that one component's loops and telomeres add to the bound."""
    cost = ((marks & _FIELD) + 1) & ~1
    if by_bader:
        return cost
    extra = marks >> 40
    if extra >= 0:
        return cost + extra
    # A path between two of the source's telomeres frees both with its last cut, at no extra cost.
    paths = min(-extra >> 1, (marks >> 20 & _FIELD) >> 1)
    return cost - extra - 2 * paths


@inlined
def is_edge(ends: Records, one: int, other: int, by_bader: bool) -> bool:
    """Whether a gap between these extremities links two nodes."""
    if one == TELOMERE or other == TELOMERE or ends[one].node == ends[other].node:
        return False
    return not (by_bader and (ends[one].partner == TELOMERE or ends[other].partner == TELOMERE))


@inlined
def telomere_fault(blocks: Records, ends: Records, end: int) -> int:
    """An extremity's share of Bader's T."""
    if ends[end].partner == TELOMERE:
        return int(max(blocks[end >> 1].wanted - ends[end].telomeres, 0))
    return int(ends[end].telomeres)


@inlined
def marks_of(blocks: Records, ends: Records, end: int) -> int:
    marks = int(ends[end].telomeres * EXTRA_TELOMERE)
    if ends[end].partner == TELOMERE:
        return int(marks + SOURCE_TELOMERE - blocks[end >> 1].wanted * EXTRA_TELOMERE)
    return marks + (LOOP if ends[end].loops else 0)


@inner
def _span_component(state: State, root: int, queue: Longs, count: int) -> int:
    """Grow a spanning tree from a root, queue its nodes, and label the edges left over."""
    ends, gaps, by_bader = state.ends, state.gaps, state.tally[0].by_bader != 0
    ends[root].root, ends[root].parent, ends[root].entry = root, NONE, NONE
    queue[count] = root
    visited, count = count, count + 1
    while visited < count:
        node = queue[visited]
        visited += 1
        for end in (node, ends[node].partner):
            side = ends[end].first_side if end != TELOMERE else NONE
            while side != NONE:
                gap, other = side >> 1, end_at(gaps, side ^ 1)
                if gap != ends[node].entry and is_edge(ends, end, other, by_bader):
                    far = ends[ends[other].node]
                    if far.root == NONE:
                        far.root, far.parent, far.entry = root, node, gap
                        gaps[gap].child = queue[count] = ends[other].node
                        count += 1
                    else:
                        gaps[gap].label = scramble(gap)
                        ends[node].label ^= gaps[gap].label
                side = next_side(gaps, side)
    return count


@inner
def _sum_subtrees(state: State, queue: Longs, count: int) -> None:
    """Give each node its subtree's size and marks, a rank, and each tree edge its label."""
    ends = state.ends
    for k in range(count - 1, -1, -1):
        node = ends[queue[k]]
        if node.parent != NONE:
            parent = ends[node.parent]
            node.rank = parent.size
            parent.size += node.size
            parent.marks += node.marks
            parent.label ^= node.label
            state.gaps[node.entry].label = node.label
    for k in range(count):
        node = ends[queue[k]]
        node.rank = k if node.parent == NONE else node.rank + ends[node.parent].rank


@inlined
def component_of_gap(state: State, gap: int) -> int:
    """The component in which a gap lies; one that links two belongs to its inner side."""
    left, right = state.gaps[gap].left, state.gaps[gap].right
    takes_right = left == TELOMERE or (right != TELOMERE and is_source_telomere(state.ends, left))
    return int(state.ends[state.ends[right if takes_right else left].node].root)


@inner
def _link_classes(state: State, table: Longs) -> None:
    """Chain the broken gaps of which any two may split a component.

    Those are the edges with one label, or a component's 1-bridges, telomeres and loops.
    """
    gaps, mask = state.gaps, len(table) // 2 - 1
    for k in range(len(state.broken) - 1, -1, -1):
        gap = state.broken[k]
        key = gaps[gap].label or scramble(-2 - component_of_gap(state, gap))
        slot = key & mask
        while table[2 * slot] not in (NONE, key):
            slot = (slot + 1) & mask
        gaps[gap].next_in_class = table[2 * slot + 1]
        table[2 * slot], table[2 * slot + 1] = key, gap


@subroutine
def with_graph(old: State, genome: Numbered) -> State:
    """The state of a genome, with its graph."""
    state = with_gaps(old, genome)
    blocks, ends, tally = state.blocks, state.ends, state.tally[0]
    faults = 0
    for end in range(len(ends)):
        node = ends[ends[end].node]
        if ends[end].node == end:
            node.root, node.size, node.marks, node.label = NONE, 1, 0, 0
        node.marks += marks_of(blocks, ends, end)
        faults += telomere_fault(blocks, ends, end)
    queue = np.empty(len(ends), np.int64)
    count = 0
    for end in range(len(ends)):
        if ends[end].node == end and ends[end].root == NONE:
            count = _span_component(state, end, queue, count)
    _sum_subtrees(state, queue, count)
    bound = (faults + 1) & ~1 if tally.by_bader else 0
    for k in range(count):
        node = ends[queue[k]]
        bound += cost_of_marks(node.marks, tally.by_bader != 0) if node.parent == NONE else 2
    tally.bound, tally.telomere_faults = bound, faults
    slots = 4
    while slots < 2 * len(state.broken):
        slots *= 2
    _link_classes(state, np.full(2 * slots, NONE, np.int64))
    return state
