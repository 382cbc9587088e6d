"""The DCJ-indel distance, in which a run of unmatched genes is one insertion or deletion."""

import numpy as np

from gensort.arrays.adjacency_graph import distance_and_surpluses
from gensort.arrays.compiled import Floats, Ints, kernel
from gensort.distance.pairs import GenomeSet, Pairs, Search, Values


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    return Values(_distances(genomes.pairs(rows, columns, keep_unmatched=True)))


@kernel
def _distances(pairs: Pairs) -> Floats:
    distances = np.empty(len(pairs.first), np.float64)
    for pair in range(len(distances)):
        ours, theirs = pairs.mates[pairs.first[pair]], pairs.mates[pairs.second[pair]]
        extremities = 2 * pairs.genes[pairs.first[pair]]
        distances[pair] = distance_and_surpluses(ours[:extremities], theirs[:extremities])[0]
    return distances
