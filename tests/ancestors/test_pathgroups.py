import random
from collections import Counter

import numpy as np
import pytest

from gensort.ancestors.buckets import NONE, empty_buckets, first_item, place
from gensort.ancestors.pathgroups import pathgroups
from gensort.ancestors.reconstruction import reconstruct
from gensort.ancestors.topology import topology_of
from gensort.arrays.numbering import TELOMERE
from gensort.simulate.histories import evolve_tree
from gensort.simulate.model import root_genome
from gensort.simulate.trees import random_tree
from tests.ancestors import plain
from tests.builders import genome

STAR = topology_of([-1, 0, 0, 0])


def median(*leaves):
    mates = plain.rows(leaves[0], *leaves)
    return pathgroups(STAR, mates)[0].tolist(), mates[1:].tolist()


def test_the_queue_gives_an_item_of_the_highest_level():
    rng, queue, levels = random.Random(1), empty_buckets(12, 5), [NONE] * 12
    for _ in range(500):
        item, level = rng.randrange(12), rng.choice([NONE, NONE, *range(5)])
        place(queue, item, level)
        levels[item] = level
        assert levels[first_item(queue)] == max(levels)


def test_three_reversals_of_one_genome_have_it_as_their_median():
    texts = ["1 -3 -2 4 5 6 7", "1 2 -5 -4 -3 6 7", "1 2 3 -6 -5 -4 7"]
    found, _ = median(*map(genome, texts))
    assert found == plain.rows(genome("1 2 3 4 5 6 7"))[0].tolist()


def test_it_makes_no_circle_and_stops_only_when_no_cycle_can_close():
    rng = random.Random(2)
    for _ in range(100):
        leaves = [plain.random_genome(rng, list("abcdefghi"), shapes="@") for _ in range(3)]
        found, given = median(*leaves)
        assert not plain.circles(found)
        for leaf in given:
            for path, is_cycle in plain.components(found, leaf):
                if not is_cycle:
                    x, y = (end for end in path if found[end] == TELOMERE)
                    closed = [{x: y, y: x}.get(end, mate) for end, mate in enumerate(found)]
                    assert plain.circles(closed)


def test_steps_that_close_three_cycles_are_always_taken():
    history = evolve_tree(root_genome(60, 2), random_tree(3, rooted=False), 12, "balanced")
    found, given = median(*history.leaves.values())
    shared = (np.array(given) == given[0]).all(axis=0) & (np.array(given[0]) >= 0)
    assert shared.any()
    assert (np.array(found) == given[0])[shared].all()


@pytest.mark.parametrize("circular", [False, True])
def test_it_recovers_a_simulated_history(circular):
    root = root_genome(400, 1 if circular else 4, circular=circular)
    mix = "reversals" if circular else "balanced"
    history = evolve_tree(root, random_tree(8, rooted=False), 20, mix)
    result = reconstruct(history.leaves, history.tree, method="pathgroups")
    assert result.length <= 13 * 20 + 2
    for name, true in history.ancestors.items():
        found = result.ancestors[name]
        assert (Counter(plain.adjacencies(true)) - Counter(plain.adjacencies(found))).total() <= 4
        assert sum(c.circular for c in found.chromosomes) == circular
