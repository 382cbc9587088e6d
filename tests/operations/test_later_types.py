"""The types beyond the compiled ones, against their definitions."""

from itertools import product

import pytest

from gensort import Chromosome, Genome, Model, Scenario, evolve, root_genome
from gensort.formats.scenario_json import scenario_from_json, scenario_to_json
from gensort.formats.scenario_text import format_scenario_text
from gensort.model.genome import reflect
from gensort.operations import UNASKED, WEIGHTS, Operation, Segment, as_operation
from gensort.operations.genome_duplication import duplicate
from gensort.operations.tdrl import tdrl
from gensort.scenario.steps.details import details
from tests.builders import genome

LATER = [kind for kind in WEIGHTS if kind not in UNASKED]


@pytest.mark.parametrize(("circular", "start"), [(False, 0), (False, 2), (True, 1), (True, 4)])
def test_a_tdrl_doubles_a_segment_and_drops_the_lost_copies(circular, start):
    genes = ("a", "-b", "c", "d", "-e", "f")
    before = Genome("x", (Chromosome(genes, circular),))
    head, turned = (
        ((), genes[start:] + genes[:start]) if circular else (genes[:start], genes[start:])
    )
    for fates in product(("first", "second", "both"), repeat=4):
        first = [k for k, fate in enumerate(fates) if fate != "second"]
        second = [k for k, fate in enumerate(fates) if fate != "first"]
        expected = (*head, *(turned[k] for k in first + second), *turned[4:])
        step = as_operation(tdrl(before, Segment(0, start, 4), first, second))
        assert step.fits(before) == (first + second != [0, 1, 2, 3])
        if step.fits(before):
            assert step.apply(before).same_order(Genome("x", (Chromosome(expected, circular),)))


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        (duplicate(genome("a b c $ d e $")), "a b c $ d e $ a b c $ d e $"),
        (duplicate(genome("a b c $ d e $"), 3, [1, 3, 4, 5, 13, 14]), "a c $ b c $ d e $ a b c $"),
        (Operation("nested_fusion", Segment(1, 0, 2), Segment(0, 1), True), "a -e -d b c $"),
        (Operation("repeat_expansion", Segment(0, 0, 2), Segment(0, 3)), "a b c -b -a $ d e $"),
        (Operation("repeat_contraction", Segment(0, 1, 2)), "a $ d e $"),
    ],
)
def test_a_step_gives_the_genome_worked_by_hand(step, expected):
    after = as_operation(step).apply(genome("a b c $ d e $"))
    assert after.chromosomes == genome(expected).chromosomes


@pytest.mark.parametrize(
    "step",
    [
        Operation("tdrl", Segment(0, 0, 3), parts=tuple(Segment(0, k, 1) for k in (2, 1, 0))),
        Operation("tdrl", Segment(0, 0, 3), parts=(Segment(0, 2, 1), Segment(0, 0, 1))),
        duplicate(genome("a b c $ d e $"), 4),
        duplicate(genome("a b c $")),
        duplicate(genome("a b c $ d e $"), 2, [10]),
        Operation("nested_fusion", Segment(1, 0, 2), Segment(0, 3)),
        Operation("nested_fusion", Segment(1, 0, 1), Segment(0, 1)),
        Operation("repeat_expansion", Segment(0, 0, 2), Segment(1, 1)),
    ],
)
def test_a_step_that_is_not_of_its_type_does_not_fit(step):
    assert not as_operation(step).fits(genome("a b c $ d e $"))


@pytest.mark.parametrize("kind", LATER)
def test_a_simulated_history_replays_and_is_written_and_read_back(kind):
    source = root_genome(40, 6)
    history = evolve(source, 5, Model({kind: 4, "repeat_expansion": 2, "reversal": 1}), seed=2)
    assert history.counts[kind]
    scenario = Scenario(source, history.target, history.steps, 0, "refined")
    assert list(scenario.genomes())[-1].chromosomes == history.target.chromosomes
    assert scenario_from_json(scenario_to_json(scenario)) == scenario
    assert f". {kind}: " in format_scenario_text(scenario)
    assert [one.operation for one in details(scenario, source, history.target)] == [*history.steps]


def test_simulated_shifts_keep_the_two_copies_of_the_repeat_alike():
    repeat = ("r", "s", "t", "u")
    genes = (*"abcdefghijkl", *repeat, *"vwxyz", *reflect(repeat))
    source = Genome("x", (Chromosome(genes, True),))
    for seed in range(30):
        model = Model({"repeat_expansion": 1, "repeat_contraction": 1}, span=2)
        after = evolve(source, 2, model, seed=seed).target
        doubled = [after.copies()[gene.lstrip("-")] == 2 for gene in after.genes()]
        assert after.copies().keys() == source.copies().keys()
        assert sum(doubled[k] != doubled[k - 1] for k in range(len(doubled))) in (0, 4)


def test_a_free_step_replays_but_is_not_counted():
    source, step = genome("a b c $"), Operation("reversal", Segment(0, 1, 1), free=True)
    scenario = Scenario(source, step.apply(source), (step,), 0, "refined")
    assert scenario.target.same_order(genome("a -b c $"))
    assert (scenario.weight, scenario.counts["reversal"]) == (0, 0)
    assert scenario_from_json(scenario_to_json(scenario)) == scenario


def test_a_tdrl_has_a_breakpoint_at_each_run():
    source, target = genome("a b c d e f $"), genome("a c e b d f $")
    step = as_operation(tdrl(source, Segment(0, 1, 4), {1, 3}, {0, 2}))
    (detail,) = details(Scenario(source, target, (step,), 0, "refined"), source, target)
    every_inner_gap = ((1, 2), (3, 4), (5, 6), (7, 8), (9, 10))
    assert detail.source_breakpoints == detail.target_breakpoints == every_inner_gap
