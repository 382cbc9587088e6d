"""The published method: PATHGROUPS, and then each ancestor as the median of its neighbours."""

import numpy as np

from gensort.ancestors.pathgroups import pathgroups
from gensort.ancestors.shape import Shapes, enforce_shape
from gensort.ancestors.topology import Topology, topology_of
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Floats, Ints
from gensort.model.tree import NO_PARENT

# A fixed number of rounds keeps the time linear.
_ROUNDS = 4


def first_ancestors(topology: Topology, shapes: Shapes, mates: Ints) -> Ints:
    """The result of PATHGROUPS, in the shapes that the ancestors may have."""
    built = pathgroups(topology, mates)
    for node in topology.ancestors:
        enforce_shape(topology, shapes, built, node)
    return built


def improve_by_medians(topology: Topology, shapes: Shapes, mates: Ints) -> None:
    """Replace an ancestor by the PATHGROUPS median of its neighbours, if that is no worse."""
    stale = np.ones(len(mates), dtype=np.bool_)
    stars = {
        ways: topology_of([NO_PARENT] + [0] * ways) for ways in set(np.diff(topology.first_arc))
    }
    for node in topology.ancestors[::-1].tolist() * _ROUNDS:
        if not stale[node]:
            continue
        stale[node] = False
        around, old = _neighbours(topology, node), mates[node].copy()
        mates[node] = pathgroups(stars[len(around)], mates[[node, *around]])[0]
        enforce_shape(topology, shapes, mates, node)
        before, after = (sum(distance(row, mates[n]) for n in around) for row in (old, mates[node]))
        if after > before:
            mates[node] = old
        elif (mates[node] != old).any():
            stale[around] = True


def neighbour_support(topology: Topology, mates: Ints) -> Floats:
    """For each extremity of each ancestor, the share of its neighbours with the same mate."""
    support = np.zeros(mates.shape)
    for node in topology.ancestors:
        support[node] = (mates[_neighbours(topology, node)] == mates[node]).mean(axis=0)
    return support


def _neighbours(topology: Topology, node: int) -> Ints:
    return topology.neighbour[topology.first_arc[node] : topology.first_arc[node + 1]]
