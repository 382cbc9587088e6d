"""Which chromosomes an ancestor may have, and how one is brought to that shape."""

from typing import NamedTuple

import numpy as np

from gensort.ancestors.content import FAMILY, evidence
from gensort.ancestors.graph import Dcj, dcj_effect, joining, next_shared, rejoin
from gensort.ancestors.topology import Topology
from gensort.arrays.adjacency_graph import FIRST_SIDE, SECOND_SIDE
from gensort.arrays.compiled import Flags, Ints, inner, kernel
from gensort.arrays.numbering import ABSENT, TELOMERE, chromosomes_of


class Shapes(NamedTuple):
    """For each node: whether it may have lines, and the most circles that it may have."""

    lines: Flags
    circles: Ints


def infer_shapes(topology: Topology, mates: Ints) -> Shapes:
    """By parsimony on the leaves. What a draft does not show, it may still have."""
    lines, drafts = np.zeros((2, len(mates), 1), dtype=np.bool_)
    circles = np.zeros((len(mates), 1), dtype=np.int32)
    for leaf in topology.leaves:
        genome = chromosomes_of(mates[leaf])
        lines[leaf] = (~genome.circular & ~genome.contig).any()
        circles[leaf], drafts[leaf] = genome.circular.sum(), genome.contig.any()
    has = np.hstack([lines, circles > np.arange(circles.max())])
    margins = evidence(topology, has, ~has & ~drafts, FAMILY)
    if circles.any() and not (lines & (circles > 0)).any():
        # No leaf has a line beside a circle, so an ancestor takes the likelier of the two.
        linear = margins[:, 0] > margins[:, 1]
        margins[linear, 1:], margins[~linear, 0] = 0, 0
    most = (margins[:, 1:] > 0).sum(axis=1, dtype=np.int32)
    # A plasmid may be all that is finished of a draft, so only a whole genome can rule lines out.
    all_drafts = drafts[topology.leaves].all()
    return Shapes((margins[:, 0] > 0) | (most == 0) | all_drafts, most)


@inner
def side_of(topology: Topology, arc: int) -> int:
    return FIRST_SIDE if topology.origin[arc] < topology.neighbour[arc] else SECOND_SIDE


def enforce_shape(topology: Topology, shapes: Shapes, mates: Ints, node: int) -> None:
    """Close the lines that an ancestor may not have, and merge or open its spare circles."""
    row = mates[node]
    if not shapes.lines[node] and (row == TELOMERE).any():
        genes, starts, _, _ = chromosomes_of(row)
        first, last = genes[starts[:-1]], genes[starts[1:] - 1] ^ 1
        row[first], row[last] = last, first
    while (genome := chromosomes_of(row)).circular.sum() > shapes.circles[node]:
        smallest = np.argmin(np.where(genome.circular, np.diff(genome.starts), len(row)))
        circle = genome.genes[genome.starts[smallest] : genome.starts[smallest + 1]]
        _dissolve(topology, mates, int(node), circle, bool(shapes.lines[node]))


@inner
def _saving(topology: Topology, mates: Ints, node: int, dcj: Dcj) -> int:
    row, quarters = mates[node], 0
    for arc in range(topology.first_arc[node], topology.first_arc[node + 1]):
        other = mates[topology.neighbour[arc]]
        quarters += dcj_effect(row, other, side_of(topology, arc), dcj)[0]
    return quarters


@kernel
def _dissolve(topology: Topology, mates: Ints, node: int, circle: Ints, may_open: bool) -> None:
    """Carry out the cheapest DCJ that does away with a circle; at a tie, one that merges it."""
    row = mates[node]
    outside = row != ABSENT
    outside[circle], outside[circle ^ 1] = False, False
    last_resort = TELOMERE if may_open else int(np.argmax(outside))
    best, best_a, best_c = -(2**40), 0, 0
    for index in range(2 * len(circle)):
        a = circle[index >> 1] ^ (index & 1)
        for arc in range(topology.first_arc[node], topology.first_arc[node + 1]):
            c = next_shared(mates[topology.neighbour[arc]], a, row)
            if c < 0 or not outside[c]:
                c = last_resort
            score = 2 * _saving(topology, mates, node, joining(row, a, c)) + (c >= 0)
            if score > best:
                best, best_a, best_c = score, a, c
    rejoin(row, joining(row, best_a, best_c))
