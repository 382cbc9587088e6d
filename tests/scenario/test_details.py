import random

import pytest

from gensort.scenario.sorting import sort
from gensort.scenario.steps.details import details
from tests.builders import genome, rewritten
from tests.scenario.pairs import random_pair


def described(source, target):
    source, target = genome(source), genome(target)
    return list(details(sort(source, target, estimates=False), source, target))


def as_sets(breakpoints):
    return {frozenset(breakpoint) for breakpoint in breakpoints}


def test_a_reversal_breaks_two_adjacencies_of_the_source_and_makes_two_of_the_target():
    (step,) = described("a b c d e", "-e b c d -a")
    assert step.genes == ("b", "c", "d")
    assert (
        as_sets(step.source_breakpoints)
        == as_sets(step.target_breakpoints)
        == as_sets([(1, 2), (7, 8)])
    )


def test_a_deletion_has_two_breakpoints_in_the_source_and_one_in_the_target():
    (step,) = described("a b c d", "a d")
    assert step.source_breakpoints == ((1, 2), (5, 6))
    assert step.target_breakpoints == ((1, 2),)


def test_genes_of_a_draft_are_counted_in_its_contigs_as_given():
    (step,) = described("a b c d e f g", "f g ? a -d -c -b e ?")
    assert as_sets(step.target_breakpoints) == as_sets([(5, 6), (11, 12)])


@pytest.mark.parametrize("seed", range(40))
def test_any_writing_of_the_pair_will_do(seed):
    rng = random.Random(seed)
    source, target = random_pair(rng, "mixed")
    scenario = sort(source, target, method="bader")
    steps = list(details(scenario, rewritten(source, rng), rewritten(target, rng)))
    assert [step.operation for step in steps] == list(scenario.steps)
    ends = [end for step in steps for pair in step.target_breakpoints for end in pair if end]
    assert all(end < 2 * target.gene_count for end in ends)


def test_a_scenario_of_another_pair_is_refused():
    scenario = sort(genome("a b c"), genome("a -b c"), method="bader")
    with pytest.raises(ValueError, match="does not lead"):
        list(details(scenario, genome("a c b"), genome("a -b c")))
