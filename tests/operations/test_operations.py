from itertools import product

import pytest

from gensort.operations import UNASKED, Operation, Segment
from tests.builders import genome

START = "a b c d $ e f g $ x y z @"


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        (Operation("reversal", Segment(0, 1, 2)), "a -c -b d $ e f g $ x y z @"),
        (Operation("reversal", Segment(2, 2, 2)), "a b c d $ e f g $ -z y -x @"),
        (Operation("transposition", Segment(0, 0, 1), Segment(0, 3)), "b c a d $ e f g $ x y z @"),
        (
            Operation("inverted_transposition", Segment(0, 2, 2), Segment(0, 1)),
            "a -d -c b $ e f g $ x y z @",
        ),
        (Operation("fusion", Segment(1, 0, 3), Segment(0, 4), True), "a b c d -g -f -e $ x y z @"),
        (Operation("fusion", Segment(2, 1, 3), Segment(1, 1)), "a b c d $ e y z x f g $"),
        (Operation("fission", Segment(0, 3, 1)), "a b c $ d $ e f g $ x y z @"),
        (Operation("fission", Segment(0, 1, 2), circular=True), "a d $ b c @ e f g $ x y z @"),
        (
            Operation("translocation", Segment(0, 2, 2), Segment(1, 2, 1)),
            "a b g $ e f c d $ x y z @",
        ),
        (
            Operation("translocation", Segment(0, 2, 2), Segment(1, 0, 2)),
            "a b -f -e $ -d -c g $ x y z @",
        ),
        (Operation("tandem_duplication", Segment(2, 2, 2)), "a b c d $ e f g $ x z x y z @"),
        (
            Operation("transposition_duplication", Segment(0, 0, 2), Segment(1, 1), True),
            "a b c d $ e -b -a f g $ x y z @",
        ),
        (Operation("deletion", Segment(2, 2, 2)), "a b c d $ e f g $ y @"),
        (Operation("chromosome_duplication", Segment(2, 0, 3)), START + " x y z @"),
        (Operation("chromosome_deletion", Segment(0, 0, 4)), "e f g $ x y z @"),
        (Operation("insertion", Segment(1, 3), genes=("n",)), "a b c d $ e f g n $ x y z @"),
        (Operation("insertion", Segment(3, 0), circular=True, genes=("n",)), START + " n @"),
        (Operation("circularization", Segment(1, 0, 3)), "a b c d $ e f g @ x y z @"),
        (Operation("linearization", Segment(2, 1, 3)), "a b c d $ e f g $ y z x $"),
    ],
)
def test_an_operation_gives_the_genome_worked_by_hand(operation, expected):
    assert operation.apply(genome(START)).same_order(genome(expected))


def test_every_operation_that_fits_is_undone_by_its_inverse():
    start = genome("a b c $ d e $ x y z @")
    segments = [Segment(*fields) for fields in product(range(4), range(4), range(4))]
    undone = set()
    for kind, segment, flag in product(UNASKED, segments, (False, True)):
        for site in [None, *segments[:48]]:
            genes = ("n", "-m") if kind == "insertion" else ()
            operation = Operation(kind, segment, None if genes else site, flag, flag, genes)
            try:
                after = operation.apply(start)
            except ValueError:
                continue
            assert operation.inverse(start).apply(after).same_order(start), operation
            undone.add(kind)
    assert undone == set(UNASKED)


@pytest.mark.parametrize(
    "operation",
    [
        Operation("reversal", Segment(0, 3, 2)),
        Operation("deletion", Segment(1, 0, 3)),
        Operation("fission", Segment(0, 1, 1)),
        Operation("fusion", Segment(1, 0, 3), Segment(0, 2)),
        Operation("transposition", Segment(0, 0, 1), Segment(1, 1)),
        Operation("translocation", Segment(0, 0, 1), Segment(2, 0, 1)),
    ],
)
def test_an_operation_that_does_not_fit_is_refused(operation):
    with pytest.raises(ValueError, match="does not fit"):
        operation.apply(genome(START))
