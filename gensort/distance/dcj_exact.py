"""The DCJ-indel distance under the best maximum matching of copies, with a proven lower bound."""

import math

import numpy as np

from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import Numbered, mates
from gensort.distance.ambiguity import Ambiguity
from gensort.distance.pairs import GenomeSet, Search, Values
from gensort.distance.program import improve
from gensort.markers.copies import as_markers, match_copies

# The limits on one program at effort 1. They count work, not seconds, so results repeat anywhere.
_NODES = 200
_EDGES = 500


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    pairs = map(genomes.joined, rows.tolist(), columns.tolist())
    found = np.array([_bounds(*pair, search.effort) for pair in pairs])
    return Values(found[:, 0], found[:, 1])


def _bounds(first: Numbered, second: Numbered, effort: float) -> tuple[float, float]:
    """The distance under the best matching found, and a bound that no matching goes below."""
    ambiguity = Ambiguity(first, second, match_copies(first, second))
    limits = math.ceil(_NODES * effort), math.ceil(_EDGES * effort)
    slack = sum(improve(ambiguity, block, *limits) for block in ambiguity.blocks())
    ours, theirs, markers = as_markers(first, second, ambiguity.matching(), True)
    best = distance(mates(ours, markers), mates(theirs, markers))
    return best, max(best - (slack + 1) // 2, 0)
