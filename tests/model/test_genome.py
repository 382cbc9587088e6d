import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gensort.model.genome import Chromosome, least_rotation
from tests.builders import genome, rewritten


@given(st.lists(st.integers(0, 2), min_size=1, max_size=9))
def test_least_rotation_is_the_smallest_of_all_rotations(symbols):
    start = least_rotation(symbols)
    rotations = [symbols[k:] + symbols[:k] for k in range(len(symbols))]
    assert rotations[start] == min(rotations)


@pytest.mark.parametrize("seed", range(20))
def test_strand_origin_and_chromosome_order_do_not_change_a_gene_order(seed):
    original = genome("a -b a c @ a b $ a a -a @ d e ?")
    assert rewritten(original, random.Random(seed)).same_order(original)


@pytest.mark.parametrize("other", ["a b c @", "a -b c $", "a b $ c $", "a b c $ a b c $"])
def test_shape_sign_and_copies_do_change_a_gene_order(other):
    assert not genome("a b c $").same_order(genome(other))


def test_restricting_drops_the_chromosomes_left_empty():
    assert genome("a -b c @ d $").restricted({"b", "c"}) == genome("-b c @")


def test_a_chromosome_cannot_be_empty():
    with pytest.raises(ValueError, match="at least one gene"):
        Chromosome(())
