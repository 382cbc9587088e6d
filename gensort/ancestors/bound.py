"""A lower bound on the length of a tree, whatever its ancestors."""

import numpy as np

from gensort.ancestors.graph import restricted
from gensort.ancestors.topology import Topology
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Flags, Ints
from gensort.arrays.numbering import ABSENT, CONTIG_END


def lower_bound(topology: Topology, mates: Ints, single_copy: Flags) -> int:
    """Half the way around the tree from leaf to leaf, which passes each branch twice.

    Distances obey the triangle inequality only on finished genomes of equal content. So drafts are
    passed by, and only the families count that every node has once: no other shortens a branch.
    """
    universal = (mates != ABSENT).all(axis=0) & single_copy.repeat(2)
    core = np.where(universal, np.int32(0), np.int32(ABSENT))
    finished = (mates[leaf] for leaf in topology.leaves if CONTIG_END not in mates[leaf])
    tour = [restricted(row, core) for row in finished]
    return (sum(distance(tour[k - 1], tour[k]) for k in range(len(tour))) + 1) // 2
