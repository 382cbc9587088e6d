import random

import numpy as np
import pytest

from gensort.ancestors.circles import circles_gained, reset_shortcuts
from gensort.ancestors.graph import dcj_effect, joining, rejoin, restricted
from gensort.arrays.adjacency_graph import (
    CYCLE,
    FIRST_SIDE,
    SECOND_SIDE,
    distance,
    distance_and_surpluses,
)
from gensort.arrays.numbering import ABSENT, TELOMERE, Numbering, chromosomes_of
from tests.ancestors import plain
from tests.builders import genome


def random_pair(rng, shapes, most_private=2):
    shared = list("abcd"[: rng.randint(1, 4)])
    private = (list(names[: rng.randint(0, most_private)]) for names in ("pq", "xy"))
    genomes = zip(private, shapes, strict=True)
    return plain.rows(*(plain.random_genome(rng, shared + own, shapes=s) for own, s in genomes))


def random_dcj(rng, row):
    present = np.flatnonzero(row != ABSENT).tolist()
    a = rng.choice(present)
    return joining(row, a, rng.choice([c for c in [*present, TELOMERE] if c not in (a, row[a])]))


def test_distance_is_that_of_the_best_completion():
    rng = random.Random(1)
    for _ in range(400):
        first, second = random_pair(rng, ("$$@", "$$@"))
        assert distance(first, second) == plain.dcj_indel(first, second)


def test_contigs_are_joined_in_the_best_way():
    rng = random.Random(2)
    for _ in range(150):
        first, second = random_pair(rng, ("$$@", "??$"), most_private=0)
        assert distance(first, second) == distance(second, first) == plain.dcj_indel(first, second)


@pytest.mark.parametrize("side", [FIRST_SIDE, SECOND_SIDE])
def test_the_local_effect_of_a_dcj_equals_measuring_anew(side):
    rng = random.Random(3)
    order = 1 if side == FIRST_SIDE else -1
    for _ in range(1500):
        own, other = random_pair(rng, ("$", "$$?"))
        before, *surpluses = distance_and_surpluses(*(own, other)[::order])
        dcj = random_dcj(rng, own)
        saved, *changes = dcj_effect(own, other, side, dcj)
        rejoin(own, dcj)
        after, *new = distance_and_surpluses(*(own, other)[::order])
        assert np.add(surpluses, changes).tolist() == new
        saved += np.abs(surpluses).sum() - np.abs(new).sum()
        if not plain.circles(own):
            # The distance is rounded up, and the saving is not.
            assert abs(before - after - saved / CYCLE) < 1


def test_shortcuts_follow_the_circles_through_many_moves():
    rng = random.Random(4)
    for _ in range(60):
        (row,) = plain.rows(plain.random_genome(rng, list("abcdefghijkl"), cuts=0.15))
        shortcuts = np.empty_like(row)
        count = reset_shortcuts(row, shortcuts)
        for _ in range(20):
            assert count == len(plain.circles(row))
            dcj = random_dcj(rng, row)
            gained = circles_gained(row, shortcuts, dcj)
            if rng.random() < 0.7:
                rejoin(row, dcj)
                count += gained


def test_a_row_holds_the_whole_genome():
    rng = random.Random(5)
    for _ in range(50):
        original = plain.random_genome(rng, list("abcdefg"), shapes="$@?")
        traced = chromosomes_of(plain.rows(original)[0])
        assert Numbering.of([original]).decode("G", traced).same_order(original)


def test_restricting_passes_over_the_markers_left_out():
    row, model, expected = plain.rows(
        genome("x a y -b $ z c @ w @"), genome("a b c"), genome("a -b $ c @")
    )
    assert restricted(row, model).tolist() == expected.tolist()
