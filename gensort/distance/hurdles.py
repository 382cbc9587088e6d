"""What unoriented components add to the DCJ distance, as the cost of covering a tree with paths.

This is the view of Bergeron, Mixtacki and Stoye (2009), as corrected by Erdős, Soukup and Stoye
(2011). It takes in hurdles, fortresses, and their kin on several chromosomes. The tree shows how
the components nest. One that holds a telomere is grey, and hangs from the root; the others are
white. A path costs 1 if it is a single vertex or joins two grey ones, and otherwise 2.
"""

import numpy as np

from gensort.arrays.compiled import Flags, Ints, subroutine

UNCOLOURED, WHITE, GREY = range(3)


@subroutine
def _count_below(parent: Ints, marked: Flags) -> Ints:
    below = np.zeros(len(parent), np.int32)
    for vertex in range(len(parent) - 1, -1, -1):
        below[vertex] += marked[vertex]
        if vertex:
            below[parent[vertex]] += below[vertex]
    return below


@subroutine
def _plain_cover(parent: Ints, marked: Flags) -> int:
    """The cost if all marked vertices are white: one a hurdle, and one more for a fortress.

    Hurdles are the leaves of the least subtree that holds the marked vertices. They pair off. An
    odd one goes alone if its branch has no other marked vertex; a fortress has no such branch.
    """
    below = _count_below(parent, marked)
    if below[0] <= 1:
        return int(below[0])
    degree = np.zeros(len(parent), np.int32)
    # The sum of a vertex's neighbours gives the next one along a branch, from the one before.
    neighbours = np.zeros(len(parent), np.int64)
    for vertex in range(1, len(parent)):
        if 0 < below[vertex] < below[0]:
            degree[vertex] += 1
            degree[parent[vertex]] += 1
            neighbours[vertex] += parent[vertex]
            neighbours[parent[vertex]] += vertex
    hurdles, has_simple_hurdle = 0, False
    for leaf in range(len(parent)):
        if degree[leaf] == 1:
            hurdles += 1
            previous, vertex = leaf, neighbours[leaf]
            while degree[vertex] == 2 and not marked[vertex]:
                previous, vertex = vertex, neighbours[vertex] - previous
            has_simple_hurdle |= degree[vertex] > 2
    return hurdles + int(hurdles % 2 == 1 and not has_simple_hurdle)


@subroutine
def cover_cost(parent: Ints, colour: Ints) -> int:
    """The least cost of paths that cover the coloured vertices. Parents come before children.

    Grey leaves pair off among themselves, for a half each. Keeping one or two of them to end long
    paths may be cheaper, and so may pairing off a grey vertex that has white ones below it.
    """
    marked = np.empty(len(parent), np.bool_)
    for vertex in range(len(parent)):
        marked[vertex] = colour[vertex] != UNCOLOURED
    below = _count_below(parent, marked)
    grey_leaves, count, inner_grey = np.empty(len(parent), np.int32), 0, 0
    for vertex in range(len(parent)):
        if colour[vertex] == GREY and below[vertex] == 1:
            grey_leaves[count], marked[vertex] = vertex, False
            count += 1
        elif colour[vertex] == GREY:
            inner_grey = vertex
    best = _plain_cover(parent, marked) + (count + 1) // 2
    if inner_grey:
        marked[inner_grey] = False
        best = min(best, _plain_cover(parent, marked) + (count + 2) // 2)
        marked[inner_grey] = True
    for kept in range(1, min(count, 2) + 1):
        marked[grey_leaves[kept - 1]] = True
        best = min(best, _plain_cover(parent, marked) + (count - kept + 1) // 2)
    return best
