"""The best parts of two solutions.

On a large genome a new solution is better than the old in some places and worse in others. Their
differences fall into separate patches, each of which can be taken or left.
"""

import numpy as np

from gensort.ancestors.graph import joining
from gensort.ancestors.moves import (
    Chain,
    Move,
    carry_out,
    gather,
    length_saved,
    new_chain,
    new_move,
    spare_circles_gained,
)
from gensort.ancestors.shape import Shapes
from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Flags, Ints, inner, kernel


@inner
def _claim(differs: Flags, patch: Ints, size: int, node: int, extremity: int) -> int:
    if extremity < 0 or not differs[node, extremity]:
        return size
    differs[node, extremity] = False
    patch[size, 0], patch[size, 1] = node, extremity
    return size + 1


@inner
def _grow(topology: Topology, ours: Ints, theirs: Ints, differs: Flags, patch: Ints) -> int:
    """Extend a patch from its first entry, through mates and to neighbours; return its size."""
    size, index = 1, 0
    while index < size:
        node, extremity = patch[index, 0], patch[index, 1]
        size = _claim(differs, patch, size, node, ours[node, extremity])
        size = _claim(differs, patch, size, node, theirs[node, extremity])
        for arc in range(topology.first_arc[node], topology.first_arc[node + 1]):
            size = _claim(differs, patch, size, topology.neighbour[arc], extremity)
        index += 1
    return size


@inner
def _adopt(
    topology: Topology, shapes: Shapes, chain: Chain, move: Move, patch: Ints, model: Ints
) -> bool:
    """Give a patch the mates of `model`, by DCJs. Was that a gain, with no spare circle?"""
    saved, circles = 0.0, 0
    for index in range(len(patch)):
        node, a = patch[index, 0], patch[index, 1]
        if chain.mates[node, a] != model[node, a]:
            dcj, move.members[0] = joining(chain.mates[node], a, model[node, a]), node
            members, borders = gather(topology, shapes, chain.mates, move, dcj, 1)
            saved += length_saved(topology, chain, move, borders, dcj, -np.inf)
            circles += spare_circles_gained(shapes, chain, move, members, dcj)
            carry_out(topology, chain, move, members, borders, dcj)
    return saved > 0 and circles <= 0


@kernel
def crossed(topology: Topology, shapes: Shapes, ours: Ints, theirs: Ints) -> Ints:
    """Our solution, with each patch of theirs that shortens the tree."""
    nodes, width = ours.shape
    chain, move = new_chain(topology, ours.copy()), new_move(nodes)
    differs = ours != theirs
    patch = np.empty((differs.sum(), 2), dtype=np.int32)
    for node in range(nodes):
        for extremity in range(width):
            if differs[node, extremity]:
                differs[node, extremity], patch[0, 0], patch[0, 1] = False, node, extremity
                size = _grow(topology, ours, theirs, differs, patch)
                if not _adopt(topology, shapes, chain, move, patch[:size], theirs):
                    _adopt(topology, shapes, chain, move, patch[:size], ours)
    return chain.mates
