"""Each ancestor's families and copy numbers, by parsimony."""

from typing import NamedTuple

import numpy as np

from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Flags, Ints


class Costs(NamedTuple):
    """Of gaining something on a branch, of losing it, and of its being there from the start."""

    gain: int
    loss: int
    at_root: int


# A family is lost twice more readily than it arises a second time. Being at the root costs the
# difference, so that one gain and one loss on the root's branches are equally good.
FAMILY = Costs(gain=5, loss=2, at_root=3)
COPY = Costs(gain=2, loss=2, at_root=0)
_IMPOSSIBLE = 2**20


def evidence(topology: Topology, has: Flags, lacks: Flags, costs: Costs) -> Ints:
    """For each node and column, how much cheaper it is to have it than to lack it (Sankoff).

    The state of the node's parent is taken as settled. Only the leaves' rows of `has` and `lacks`
    are read, and a leaf with neither abstains. At a tie the parent's state holds.
    """
    margin = np.zeros(has.shape, dtype=np.int32)
    leaves = topology.leaves
    margin[leaves] = _IMPOSSIBLE * (has[leaves].astype(np.int32) - lacks[leaves])
    branches = list(enumerate(topology.parents.tolist()))[1:]
    for child, parent in reversed(branches):
        margin[parent] += np.clip(margin[child], -costs.loss, costs.gain)
    margin[0] -= costs.at_root
    for child, parent in branches:
        margin[child] += np.where(margin[parent] > 0, costs.loss + 1, -costs.gain).astype(np.int32)
    return margin


def copy_numbers(topology: Topology, copies: Ints) -> Ints:
    """Fill in the ancestors' rows of a table of copies by node and family.

    The cost is linear in the copies, so "has at least k" can be settled apart for each k.
    """
    present = evidence(topology, copies > 0, copies == 0, FAMILY) > 0
    further = np.maximum(copies.max(axis=0, initial=0) - 1, 0)
    families = np.repeat(np.arange(copies.shape[1]), further)
    ranks = np.arange(len(families)) - np.repeat(np.cumsum(further) - further, further) + 2
    enough = copies[:, families] >= ranks
    inferred = present.astype(np.int32)
    for node, has in enumerate(evidence(topology, enough, ~enough, COPY) > 0):
        inferred[node] += np.bincount(families[has], minlength=copies.shape[1]) * present[node]
    return inferred
