import numpy as np
import pytest

from gensort.findings.rates import rates
from gensort.formats.newick import parse_newick


def rates_of(newick, counts):
    found = rates(parse_newick(newick), [{"reversal": n} for n in counts], [False] * len(counts))
    return {row.child: row for row in found if row.type == "reversal"}


def test_the_interval_is_that_of_the_tables_of_poisson_limits():
    rows = rates_of("(A:2,B:4,C:1)R;", [10, 0, 1])
    assert rows["A"][5:8] == pytest.approx([5, 5.425 / 2, 16.962 / 2], abs=1e-3)
    assert rows["B"][5:8] == pytest.approx([0, 0, 2.996 / 4], abs=1e-3)
    assert rows[None][3:6] == (11, 7, 11 / 7)


def test_the_two_branches_below_a_root_share_one_rate():
    rows = rates_of("((A:1,B:1)AB:1,C:3)R;", [40, 10, 10, 0])
    assert [(row.rate, row.stands_out) for row in rows.values()] == [(10, None)] * 5
    assert (rows["C"].count, rows["C"].length, rows["C"].note) == (0, 3, "with its sister")


def test_one_fast_branch_does_not_make_the_others_slow():
    rows = rates_of("(A:1,B:1,C:1,D:2,E:1)R;", [50, 52, 900, 98, 2])
    assert [rows[name].stands_out for name in "ABCDE"] == [None, None, "faster", None, "slower"]
    assert rows["C"].expected == 50


def test_a_branch_without_a_length_has_no_rate():
    assert rates_of("(A,B,C)R;", [1, 2, 3]) == {}
    rows = rates_of("(A:0,B,C:2)R;", [1, 2, 3])
    assert [(row.rate, row.note) for row in rows.values()][1:3] == [(None, "no length")] * 2
    assert rows[None].rate == 1.5


def test_under_one_rate_a_branch_stands_out_in_no_more_than_one_study_in_twenty():
    rng = np.random.default_rng(1)
    lengths = rng.exponential(20, 12)
    newick = f"({','.join(f'S{k}:{length}' for k, length in enumerate(lengths))})R;"
    studies = (rates_of(newick, rng.poisson(lengths).tolist()) for _ in range(300))
    assert sum(any(row.stands_out for row in rows.values()) for rows in studies) <= 15
