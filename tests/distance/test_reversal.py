import random
from itertools import combinations

import pytest

from gensort.arrays.numbering import Numbering
from gensort.distance.fewest import fewest_operations
from gensort.model.errors import InputError
from gensort.model.genome import Chromosome, Genome
from tests.builders import genome, rewritten
from tests.distance.references import breadth_first, from_source, plain_dcj, value


def mirrored(line):
    return tuple(-gene for gene in reversed(line))


def lines_state(lines):
    return tuple(sorted(max(line, mirrored(line)) for line in lines if line))


def reversals(line, first=0):
    for i, j in combinations(range(first, len(line) + 1), 2):
        yield line[:i] + mirrored(line[i:j]) + line[j:]


def steps_on_lines(state):
    """Reversals and translocations. With an empty line or arm, those are fissions and fusions."""
    for k, line in enumerate(state):
        yield from (lines_state([*state[:k], new, *state[k + 1 :]]) for new in reversals(line))
    padded = [*state, ()]
    for k, m in combinations(range(len(padded)), 2):
        rest, one = [line for n, line in enumerate(padded) if n not in (k, m)], padded[k]
        for other in {padded[m], mirrored(padded[m])}:
            for i in range(len(one) + 1):
                for j in range(len(other) + 1):
                    yield lines_state([*rest, one[:i] + other[j:], other[:j] + one[i:]])


def written(lines, circular=False):
    return Genome("G", [Chromosome(tuple(map(str, line)), circular) for line in lines])


def assert_equals_search(source, distances, circular=False):
    targets = [written(state, circular) for state in distances]
    assert from_source("reversal", written(source, circular), targets) == list(distances.values())


def test_one_line_equals_a_search_over_reversals():
    start = ((1, 2, 3, 4, 5, 6),)
    found = breadth_first(start, lambda state: (lines_state([x]) for x in reversals(state[0])))
    assert len(found) == 720 * 64 // 2
    assert_equals_search(start, found)


def test_one_circle_equals_a_search_over_reversals():
    start = ((1, 2, 3, 4, 5, 6, 7),)
    found = breadth_first(start, lambda state: ((x,) for x in reversals(state[0], 1)))
    assert len(found) == 720 * 64
    assert_equals_search(start, found, circular=True)


@pytest.mark.parametrize(
    "source", [[(1, 2, 3, 4, 5)], [(1, 2, 3), (4, 5)], [(1, 2, 3), (4,), (5,)], [(1, 2), (3, 4)]]
)
def test_several_lines_equal_a_search_with_translocations(source):
    assert_equals_search(source, breadth_first(lines_state(source), steps_on_lines))


def nested(shape):
    """A list is a chain of components. A pair is a transposition of two such chains."""
    if isinstance(shape, list):
        order = [0]
        for part in shape:
            order += [gene + len(order) - 1 for gene in nested(part)[1:]]
        return order
    low, high = map(nested, shape)
    return [0, *(g + len(low) + 1 for g in high), *(g + 1 for g in low), len(low) + len(high) + 1]


HURDLE = ([], [])
SUPERHURDLE = ([HURDLE], [])


@pytest.mark.parametrize(
    ("shape", "extra"),
    [
        ([HURDLE], 1),
        ([HURDLE] * 3, 3),
        ([SUPERHURDLE], 2),
        ([SUPERHURDLE] * 2, 2),
        ([SUPERHURDLE] * 3, 4),  # a fortress
        ([SUPERHURDLE] * 5, 6),  # a fortress
        ([SUPERHURDLE] * 2 + [HURDLE], 3),
        ([([HURDLE], [HURDLE])], 2),  # merging the two also destroys the outer one
        ([([HURDLE, HURDLE], [])], 3),  # here it does not
    ],
)
@pytest.mark.parametrize("circular", [False, True])
def test_hurdles_and_fortresses_cost_what_theory_says(shape, extra, circular):
    order = [gene + 1 for gene in nested(shape)]
    first, second = written([sorted(order)], circular), written([order], circular)
    expected = plain_dcj(first, second) + extra
    rng = random.Random(1)
    assert value("reversal", rewritten(first, rng), rewritten(second, rng)) == expected
    assert value("reversal", second, first) == expected


@pytest.mark.parametrize(
    "text",
    [
        # GRIMM 2.01 gives 18 for this one; the walk shows that 17 steps do.
        "2 10 15 11 13 12 14 16 3 8 4 6 5 7 9 $ 18 20 19 21 17 $ 1",
        "2 1 3 5 4 $ 7 6 8 $ 9 14 10 12 11 13 15",
        "7 1 3 2 4 6 5 8 $ 10 9 $ 11 17 12 14 13 15 16",
    ],
)
def test_the_distance_leads_step_by_step_to_the_other_genome(text):
    state = lines_state(tuple(map(int, c.genes)) for c in genome(text).chromosomes)
    goal = lines_state(tuple(sorted(map(abs, line))) for line in state)
    distance = value("reversal", written(goal), written(state))
    for remaining in reversed(range(int(distance))):
        nearby = sorted(set(steps_on_lines(state)))
        found = from_source("reversal", written(goal), list(map(written, nearby)))
        assert min(found) == remaining and max(found) <= remaining + 2
        state = nearby[found.index(remaining)]
    assert state == goal


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("1 2 3 $ 4 5 6", "1 3 2 $ 4 6 5", 5),
        ("1 2 3 @ 4 5 6 @", "1 3 2 @ 4 6 5 @", 6),
        ("1 2 3 @ 4 5", "1 -2 3 @ 4 $ 5", 2),
        ("1 2 3 4 @", "3 4 1 2", 1),
        ("3 4 1 -2", "1 2 3 4 @", 2),
        ("1 2 3 x", "1 y -2 3", 1),
    ],
)
def test_cases_worked_by_hand(first, second, expected):
    assert value("reversal", genome(first), genome(second)) == expected


@pytest.mark.parametrize("second", ["1 2 @ 3 4 @", "1 2 $ 3 4", "1 3 @ 2 4", "1 2 3 @ 4 @"])
def test_genes_that_leave_a_circle_are_refused(second):
    with pytest.raises(InputError, match=r"A – B.*Use dcj"):
        value("reversal", genome("1 2 @ 3 4"), genome(second))


def test_a_numbered_pair_has_its_reversal_distance_or_else_its_dcj_distance():
    def both(*pair):
        numbered = list(map(Numbering.of(pair).encode, pair))
        return [fewest_operations(*numbered, any_dcj=any_dcj) for any_dcj in (True, False)]

    # A hurdle costs a third reversal. No reversal cuts a circle out of a line.
    assert both(genome("1 2 3 4 $"), genome("1 3 2 4 $")) == [2, 3]
    assert both(genome("1 2 3 4 $"), genome("1 4 $ 2 3 @")) == [1, 1]
