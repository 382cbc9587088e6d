"""Random species trees."""

from itertools import count

import numpy as np

from gensort.arrays.randomness import below, new_stream
from gensort.model.errors import InputError
from gensort.model.tree import Tree, preorder


@np.errstate(over="ignore")  # The random stream wraps round by design.
def random_tree(leaves: int, *, seed: int = 1, rooted: bool = True) -> Tree:
    """A binary tree in which each lineage is as likely to split as any other (the Yule model).

    Args:
        leaves: how many. They are named S1, S2 and so on, and inner nodes A1, A2, in preorder.
        seed: fixes the tree.
        rooted: whether the first node has two children, or three.
    """
    first = 2 if rooted else 3
    if leaves < first:
        raise InputError(f"{'a rooted' if rooted else 'an unrooted'} tree needs {first} leaves")
    stream = new_stream("tree", seed)
    tips = list(range(1, first + 1))
    children: list[list[int]] = [list(tips), *([] for _ in tips)]
    while len(tips) < leaves:
        chosen, born = below(stream, len(tips)), len(children)
        children[tips[chosen]] = [born, born + 1]
        children += [[], []]
        tips[chosen] = born
        tips.append(born + 1)
    nodes, parents = preorder(0, children.__getitem__)
    inner, outer = count(1), count(1)
    names = tuple(f"A{next(inner)}" if children[node] else f"S{next(outer)}" for node in nodes)
    return Tree(names, parents, (None,) * len(nodes))
