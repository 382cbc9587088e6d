import pytest

from gensort.model.place import Place
from gensort.operations import Operation, Segment
from gensort.scenario.result import Estimate, Scenario
from gensort.study.tables import breakpoint_positions, estimate_rows, operation_rows
from tests.builders import genome

PLACES = [
    Place("chr1", 100, 200, "a"),
    Place("chr1", 300, 400, "b"),
    Place("chr1", 700, 800, "c", backwards=True),
    Place("chr2", 10, 20, "d"),
    Place("chr2", 17, 90, "e"),
]


@pytest.mark.parametrize(
    ("flanks", "expected"),
    [
        ((1, 2), "chr1:200..300"),
        ((2, 1), "chr1:200..300"),
        ((3, 5), "chr1:400..700"),
        ((4, 0), "chr1:800..100"),
        ((1, 6), "chr1:200..chr2:10"),
        ((7, 8), "chr2:17..20"),
        ((None, 0), "chr1:..100"),
        ((7, None), "chr2:20.."),
        ((None, None), ""),
    ],
)
def test_a_breakpoint_lies_between_the_bases_that_flank_it(flanks, expected):
    assert breakpoint_positions([flanks], PLACES) == expected


def test_a_long_segment_is_listed_by_its_ends():
    source = genome(" ".join(map(str, range(1, 501))))
    step = Operation("reversal", Segment(0, 100, 300))
    scenario = Scenario(source, step.apply(source), (step,), 1, "bader")
    ((*_, count, genes, at_source, at_target),) = operation_rows(
        scenario, source, scenario.target, (), ()
    )
    assert (count, at_source, at_target) == (300, "", "")
    assert genes.split() == [*map(str, range(101, 111)), "...", *map(str, range(391, 401))]


def test_estimates_are_rounded_and_left_empty_where_there_are_none():
    same = genome("a b")
    scenario = Scenario(same, same, (), 0, "refined", {"reversal": Estimate(1 / 3, 0.0, 12345.0)})
    rows = list(estimate_rows(scenario))
    assert rows[:2] == [
        ["reversal", 0, "0.33", "0", "12345", "false"],
        ["transposition", 0, "", "", "", "false"],
    ]
