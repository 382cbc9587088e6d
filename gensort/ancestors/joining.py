"""A tree from distances, by neighbour joining (Saitou and Nei 1987)."""

from collections.abc import Sequence

import numpy as np

from gensort.arrays.compiled import Floats
from gensort.model.tree import Tree, preorder


def neighbour_joining(names: Sequence[str], distances: Floats) -> Tree:
    """An unrooted tree without lengths. Each step is array arithmetic, as Biopython's is not: a
    thousand genomes take seconds, not an hour."""
    children: list[list[int]] = [[] for _ in names]
    clusters, between = list(range(len(names))), np.array(distances, dtype=np.float64)
    # Of equally good pairs the smallest joins, or identical genomes would form a long ladder.
    sizes = np.ones(len(names))
    while (count := len(clusters)) > 3:
        totals = between.sum(axis=1)
        criterion = (count - 2) * between - totals[:, None] - totals
        np.fill_diagonal(criterion, np.inf)
        rows, columns = np.nonzero(criterion <= criterion.min() + 1e-9)
        choice = np.argmin(sizes[rows] + sizes[columns])
        kept, gone = sorted((int(rows[choice]), int(columns[choice])))
        children.append([clusters[kept], clusters[gone]])
        merged = (between[kept] + between[gone] - between[kept, gone]) / 2
        between[kept], between[:, kept] = merged, merged
        clusters[kept], sizes[kept] = len(children) - 1, sizes[kept] + sizes[gone]
        between[gone], between[:, gone] = between[-1], between[:, -1]
        between[gone, gone] = 0
        clusters[gone], sizes[gone] = clusters[-1], sizes[count - 1]
        between = between[:-1, :-1]
        clusters.pop()
    children.append(clusters)
    nodes, parents = preorder(len(children) - 1, children.__getitem__)
    labels = tuple(names[node] if node < len(names) else "" for node in nodes)
    return Tree(labels, parents, (None,) * len(nodes))
