import math
import random
from statistics import mean

import pytest

from gensort.measures.matrix import distance_matrix
from gensort.simulate.histories import evolve
from gensort.simulate.model import Model, root_genome
from tests.distance.references import from_source, random_genome, value


@pytest.mark.parametrize(
    ("chromosomes", "circular", "mix"),
    [
        (1, True, "reversals"),
        (1, False, "reversals"),
        (10, False, {"reversal": 1, "translocation": 9}),
    ],
)
def test_the_estimate_follows_the_truth_where_the_distance_falls_short(chromosomes, circular, mix):
    source = root_genome(300, chromosomes, circular=circular)

    targets = [evolve(source, 330, Model(mix), seed=seed).target for seed in range(30)]
    assert mean(from_source("dcj-estimate", source, targets)) == pytest.approx(330, rel=0.05)
    assert mean(from_source("dcj", source, targets)) < 0.85 * 330


def test_one_circle_follows_the_published_formula():
    source = root_genome(200, circular=True)
    target = evolve(source, 200, "reversals").target
    n, b = 200, value("breakpoint", source, target)
    expected = math.log(1 - b * (2 * n - 1) / (n * (2 * n - 2))) / math.log(1 - 1 / (n - 1) - 1 / n)
    assert value("dcj-estimate", source, target) == pytest.approx(expected, abs=0.005)


def test_unrelated_orders_get_a_finite_value_and_a_notice():
    rng = random.Random(1)
    pair = [random_genome(rng, range(500), "@", 0, name) for name in "AB"]
    matrix = distance_matrix(pair, "dcj-estimate")
    assert 500 < matrix.values[0, 1] < math.inf
    assert "may be far higher" in matrix.notices[0]
