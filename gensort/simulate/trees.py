"""Random species trees."""

import numpy as np

from gensort.arrays.randomness import below, new_stream
from gensort.model.errors import InputError
from gensort.model.tree import NO_PARENT, Tree


@np.errstate(over="ignore")  # The random stream wraps round by design.
def random_tree(leaves: int, *, seed: int = 1, rooted: bool = True) -> Tree:
    """A binary tree in which each lineage is as likely to split as any other (the Yule model).

    Leaves are named S1, S2 and so on, and inner nodes A1, A2, each in preorder.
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
    names: list[str] = []
    parents: list[int] = []
    numbers = {"A": 0, "S": 0}
    waiting = [(0, NO_PARENT)]
    while waiting:
        node, parent = waiting.pop()
        waiting += [(child, len(names)) for child in reversed(children[node])]
        letter = "A" if children[node] else "S"
        numbers[letter] += 1
        names.append(f"{letter}{numbers[letter]}")
        parents.append(parent)
    return Tree(tuple(names), tuple(parents), (None,) * len(names))
