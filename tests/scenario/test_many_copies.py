import random

import pytest

import gensort


@pytest.fixture
def repeats():
    rng = random.Random(1)
    orders = {name: " ".join(rng.choices(["a", "-a"], k=20_000)) for name in "AB"}
    return [gensort.parse_order(order, name) for name, order in orders.items()]


def test_a_scenario_for_too_many_copies_is_refused_with_the_limit(repeats):
    with pytest.raises(gensort.InputError, match=r"20,000 copies of 'a'.*5,000"):
        gensort.sort(*repeats)


def test_the_exact_distance_gives_bounds_without_listing_every_pair_of_copies(repeats):
    matrix = gensort.distance_matrix(repeats, "dcj-exact")
    assert 0 <= matrix.lower_bounds[0, 1] < matrix.values[0, 1] <= 20_000
