import random
from itertools import pairwise, product

import numpy as np
import pytest

from gensort.arrays.numbering import Numbering
from gensort.polyploidy.synteny import best_chains, regions_along
from tests.builders import genome


def plain_score(chain):
    """20 for a pair, 50 for opening, 1 for a gene passed over; None if it is no chain."""
    steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(chain)]
    is_near = all(0 < ahead <= 40 and 0 < abs(step) <= 40 for ahead, step in steps)
    if not is_near or len({step > 0 for _, step in steps}) > 1:
        return None
    return 20 * len(chain) - 50 - sum(ahead - 1 + abs(step) - 1 for ahead, step in steps)


def plain_best(pairs):
    """Each pair is left out, opens a chain, or goes on with the last one."""
    best = 0
    for choices in product(("out", "opens", "goes on"), repeat=len(pairs)):
        chosen = [(pair, how) for pair, how in zip(pairs, choices, strict=True) if how != "out"]
        chains = []
        for pair, how in chosen:
            if how == "opens" or not chains:
                chains.append([])
            chains[-1].append(pair)
        scores = list(map(plain_score, chains))
        if None not in scores and len({pair[0] for pair, _ in chosen}) == len(chosen):
            best = max(best, sum(scores))
    return best


@pytest.mark.parametrize("seed", range(12))
def test_the_chains_score_as_high_as_any_that_brute_force_finds(seed):
    rng, pairs = random.Random(seed), [(0, 100)]
    heading = 1
    while len(pairs) < 8:
        heading = -heading if rng.random() < 0.15 else heading
        step = heading * rng.choice([0, 1, 1, 1, 1, 2, 3, 9, 45])
        pairs.append((pairs[-1][0] + rng.choice([0, 1, 1, 1, 1, 2, 8]), pairs[-1][1] + step))
    found = best_chains(*map(np.array, zip(*pairs, strict=True)), 50).tolist()
    chains = [[p for p, k in zip(pairs, found, strict=True) if k == n] for n in {*found} - {-1}]
    assert sum(map(plain_score, chains)) == plain_best(pairs)


def test_two_regions_that_share_no_gene_interleave_along_the_reference():
    ours, theirs = genome("a c d g $ -h -f -e -b"), genome("a b c d e f g h")
    numbering = Numbering.of([ours, theirs])
    regions = regions_along(numbering.encode(ours), numbering.encode(theirs))
    assert regions.depth(8).tolist() == [1, 2, 2, 2, 2, 2, 2, 1]


def test_a_duplication_that_both_genomes_have_leaves_the_depth_at_one():
    ours = genome("a b c d e g $ a c d f g h")
    numbering = Numbering.of([ours])
    regions = regions_along(numbering.encode(ours), numbering.encode(ours))
    assert regions.depth(12).tolist() == [1] * 12
