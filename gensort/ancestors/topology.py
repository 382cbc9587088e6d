"""The unrooted tree that the search works on, as arrays."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.model.tree import Tree, preorder


class Topology(NamedTuple):
    """Nodes in preorder; a branch has the number of its child.

    An arc is a branch seen from one end. Those of node v are `first_arc[v] : first_arc[v + 1]`, and
    each leads from its `origin` to its `neighbour`; `reverse` is the arc that leads back.
    """

    parents: Ints
    ancestors: Ints
    leaves: Ints
    first_arc: Ints
    origin: Ints
    neighbour: Ints
    reverse: Ints


class Unrooted(NamedTuple):
    """`nodes[v]` is the node of the tree that node v of the topology is. `stand_ins[k]` is the node
    of the topology whose genome node k of the tree takes; if k lies on a branch, `far_ends[k]` is
    that branch's other end."""

    topology: Topology
    nodes: list[int]
    stand_ins: list[int]
    far_ends: list[int]


def topology_of(parents: Sequence[int]) -> Topology:
    arcs = sorted(
        arc for child, parent in enumerate(parents) if child
        for arc in ((child, parent), (parent, child))
    )  # fmt: skip
    numbers = {arc: number for number, arc in enumerate(arcs)}
    origin, neighbour = np.array(arcs, dtype=np.int32).reshape(-1, 2).T.copy()
    degrees = np.bincount(origin, minlength=len(parents))
    return Topology(
        np.array(parents, dtype=np.int32),
        np.flatnonzero(degrees > 1).astype(np.int32),
        np.flatnonzero(degrees <= 1).astype(np.int32),
        np.cumsum([0, *degrees], dtype=np.int32),
        origin,
        neighbour,
        np.array([numbers[far, near] for near, far in arcs], dtype=np.int32),
    )


def unroot(tree: Tree, drafts: Collection[str] = ()) -> Unrooted:
    """Leave out the nodes with two neighbours, about which the leaves say nothing.

    The root takes the genome of its child with more leaves, and a node with one child that of its
    parent. Children are put in the order of their leaves' names, so that it does not matter how the
    tree was written.
    """
    forks, sizes, firsts = list(range(len(tree.names))), [1] * len(tree.names), list(tree.names)
    for node, children in reversed(list(enumerate(tree.children))):
        if children:
            forks[node] = forks[children[0]] if len(children) == 1 else node
            sizes[node] = sum(sizes[child] for child in children)
            firsts[node] = min(firsts[child] for child in children)
    below = [sorted((forks[c] for c in row), key=firsts.__getitem__) for row in tree.children]
    top = outer = forks[0]
    if len(below[top]) == 2:
        top, outer = sorted(below[top], key=lambda k: (-sizes[k], tree.names[k] in drafts))
        below[top].append(outer)
    nodes, parents = preorder(top, below.__getitem__)
    numbers = {node: number for number, node in enumerate(nodes)}
    stand_ins = [0]
    for parent, child in tree.branches:
        stand_ins.append(numbers.get(child, stand_ins[parent]))
    far_ends = [numbers[outer if fork in (forks[0], top) else fork] for fork in forks]
    return Unrooted(topology_of(parents), nodes, stand_ins, far_ends)


def resolved(topology: Topology) -> tuple[Topology, Ints, Ints]:
    """A binary topology, in which each polytomy has become a balanced subtree.

    Also returns the old node that each new node comes from, and the new number of each old node.
    """
    children: list[list[int]] = [[] for _ in topology.parents]
    for child, parent in enumerate(topology.parents[1:].tolist(), 1):
        children[parent].append(child)

    def halves(subtree: tuple[int, list[int]]) -> list[tuple[int, list[int]]]:
        source, below = subtree
        ways = min(len(below), 3 if below is children[0] else 2)
        parts = (below[k * len(below) // ways : (k + 1) * len(below) // ways] for k in range(ways))
        return [
            (part[0], children[part[0]]) if len(part) == 1 else (source, part) for part in parts
        ]

    subtrees, parents = preorder((0, children[0]), halves)
    sources = [source for source, _ in subtrees]
    numbers = np.unique(sources, return_index=True)[1]
    return topology_of(parents), np.array(sources, dtype=np.int32), numbers.astype(np.int32)
