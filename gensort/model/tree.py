"""Species trees, held flat so that no depth needs recursion."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

NO_PARENT = -1
_Node = TypeVar("_Node")


@dataclass(frozen=True)
class Tree:
    """Nodes in preorder: node 0 is the root, and a parent comes before its children.

    A node without a name has "". `lengths[k]` is that of the branch above node k. An unrooted tree
    is one whose node 0 has more than two children.
    """

    names: tuple[str, ...]
    parents: tuple[int, ...]
    lengths: tuple[float | None, ...]

    def __post_init__(self) -> None:
        if not len(self.names) == len(self.parents) == len(self.lengths) > 0:
            raise ValueError("a tree needs a name, a parent and a length for each node")
        in_order = all(0 <= parent < node for parent, node in self.branches)
        if self.parents[0] != NO_PARENT or not in_order:
            raise ValueError("a tree's nodes must come in preorder, the root first")

    @cached_property
    def children(self) -> tuple[tuple[int, ...], ...]:
        below: list[list[int]] = [[] for _ in self.names]
        for parent, child in self.branches:
            below[parent].append(child)
        return tuple(map(tuple, below))

    @property
    def branches(self) -> list[tuple[int, int]]:
        """Each (parent, child), in the preorder of the child."""
        return [(parent, child) for child, parent in enumerate(self.parents) if child]

    @property
    def leaves(self) -> list[int]:
        return [node for node, below in enumerate(self.children) if not below]

    @property
    def leaf_names(self) -> list[str]:
        return [self.names[node] for node in self.leaves]

    def lineage(self, node: int) -> list[int]:
        """A node and its ancestors, the root last."""
        nodes = [node]
        while nodes[-1]:
            nodes.append(self.parents[nodes[-1]])
        return nodes

    @property
    def is_rooted(self) -> bool:
        return len(self.children[0]) == 2


def preorder(
    root: _Node, children: Callable[[_Node], Sequence[_Node]]
) -> tuple[list[_Node], tuple[int, ...]]:
    """The nodes from `root` down in preorder, and the number of each one's parent among them."""
    nodes: list[_Node] = []
    parents, waiting = [], [(root, NO_PARENT)]
    while waiting:
        node, parent = waiting.pop()
        waiting += [(child, len(nodes)) for child in reversed(children(node))]
        nodes.append(node)
        parents.append(parent)
    return nodes, tuple(parents)
