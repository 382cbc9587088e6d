"""The distance of one numbered pair, as a lower bound on a scenario."""

import math

from gensort.arrays.numbering import Numbered
from gensort.distance.dcj import dcj_distances
from gensort.distance.pairs import plain_pairs
from gensort.distance.reversal import reversal_distances


def fewest_operations(first: Numbered, second: Numbered, *, any_dcj: bool) -> int:
    """For finished genomes with every family once: the DCJ distance, or else that by reversals.

    Where the second is not defined, the first is given.
    """
    pair = plain_pairs([first, second])
    distance = math.nan if any_dcj else reversal_distances(pair)[0]
    return int(dcj_distances(pair)[0] if math.isnan(distance) else distance)
