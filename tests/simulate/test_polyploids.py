from collections import Counter

import pytest

from tests.polyploidy.worlds import history


def test_without_losses_every_family_has_each_subgenome_once():
    known = history({"ABC": 2, "A": 3}, 0)
    assert set(known.genomes["Near"].copies().values()) == {1}
    assert Counter(known.subgenomes["A"]) == {a + b: 1200 for a in "12" for b in "123"}
    assert known.counts["ABC"].total() == 7


def test_spare_copies_go_at_the_stated_rate_and_bias_and_the_last_one_never():
    known = history({"C": 2}, 0.5, bias=3, genes=4000)
    assert len(known.genomes["C"].copies()) == 4000
    assert known.copies_lost["C"] == 8000 - known.genomes["C"].gene_count
    assert Counter(known.subgenomes["C"]) == pytest.approx({"1": 3500, "2": 2500}, abs=100)
