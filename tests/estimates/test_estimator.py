import random

import numpy as np
import pytest

from gensort.estimates import rounds, shapes
from gensort.estimates.estimator import estimate_counts
from gensort.model.genome import Chromosome, Genome
from gensort.operations import UNASKED, WEIGHTS
from gensort.simulate.histories import evolve
from gensort.simulate.model import Model, root_genome
from tests.builders import genome, rewritten

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def points(estimates):
    return {kind: value.estimate for kind, value in estimates.by_type.items() if value.estimate}


def test_one_order_written_twice_has_no_operations():
    source = root_genome(30, 3, circular=True)
    by_type, saturated = estimate_counts(source, rewritten(source, random.Random(1)))
    assert by_type == dict.fromkeys(WEIGHTS, (0, 0, 0))
    assert not saturated


@pytest.mark.parametrize("kind", UNASKED)
def test_one_operation_is_estimated_as_that_one(kind):
    source = root_genome(120, 3, circular=kind == "linearization")
    target = evolve(source, 1, Model({kind: 1}), seed=2).target
    assert points(estimate_counts(source, target)) == {kind: 1}


def test_a_gene_moved_to_another_chromosome_is_a_transposition():
    source = root_genome(120, 3)
    first, second, third = (chromosome.genes for chromosome in source.chromosomes)
    rows = first[:9] + first[10:], second[:20] + first[9:10] + second[20:], third
    target = Genome("T", tuple(map(Chromosome, rows)))
    assert points(estimate_counts(source, target)) == {"transposition": 1}


@pytest.mark.parametrize(
    ("source", "operations", "model", "most_error"),
    [
        (root_genome(300, 5), 30, Model("even"), 0.2),
        (root_genome(300, 5), 30, Model("segmental", span=4), 0.25),
        (root_genome(150, 3, ploidy=2), 20, Model("segmental", span=4), 0.3),
        (root_genome(120, circular=True), 12, Model("organelle", span=3, short=0.5), 0.35),
    ],
)
def test_estimates_are_near_simulated_counts_and_intervals_hold_them(
    source, operations, model, most_error
):
    histories = [evolve(source, operations, model, seed=seed) for seed in range(12)]
    true = np.array([list(history.counts.values()) for history in histories])
    found = np.array([list(estimate_counts(source, h.target).by_type.values()) for h in histories])
    assert np.abs(found[..., 0] - true).sum() <= most_error * true.sum()
    held = (found[..., 1] <= true) & (true <= found[..., 2])
    assert held[true > 0].mean() >= 0.85


def test_the_result_depends_on_neither_writing_nor_threads():
    source, rng = root_genome(500, 4), random.Random(1)
    target = evolve(source, 15, "every").target
    again = estimate_counts(rewritten(source, rng), rewritten(target, rng), threads=3)
    assert again == estimate_counts(source, target)


def test_a_mitogenomes_transpositions_are_not_taken_for_reversals():
    source = root_genome(37, circular=True)
    targets = [evolve(source, 4, Model({"transposition": 1}), seed=k).target for k in range(100)]
    found = [estimate_counts(source, target).by_type["transposition"] for target in targets]
    assert np.mean([one.estimate for one in found]) > 3.2
    assert sum(one.low <= 4 <= one.high for one in found) >= 80


def test_a_pair_that_shares_simulations_does_not_depend_on_the_pairs_before_it():
    sources = [root_genome(genes, circular=True) for genes in (35, 37, 39)]
    pairs = [(one, evolve(one, 6, "organelle", seed=k).target) for one in sources for k in range(4)]
    together = [estimate_counts(*pair) for pair in pairs]
    assert shapes._simulated.cache_info().hits
    for pair, expected in zip(pairs, together, strict=True):
        shapes._simulated.cache_clear()
        assert estimate_counts(*pair) == expected


def test_types_that_are_barred_or_leave_no_trace_are_exactly_zero():
    source = root_genome(100, circular=True)
    target = evolve(source, 3, Model({"transposition": 1})).target
    free = estimate_counts(source, target).by_type
    assert not any(free[kind].high for kind in list(WEIGHTS)[3:])
    restricted = estimate_counts(source, target, types=["reversal"]).by_type
    assert [kind for kind, value in restricted.items() if value.high] == ["reversal"]


@pytest.mark.parametrize(("operations", "saturated"), [(10, False), (200, True)])
def test_a_shuffled_genome_is_saturated(operations, saturated):
    source = root_genome(60, 2)
    target = evolve(source, operations, "balanced").target
    assert estimate_counts(source, target).saturated == saturated


def test_genomes_with_no_family_in_common_are_saturated():
    assert estimate_counts(genome("a b c"), genome("x y @")).saturated


def test_a_pair_too_large_to_simulate_gets_its_traces_and_no_confidence(monkeypatch):
    monkeypatch.setattr(rounds, "_MOST_WORK", 0)
    source = root_genome(100)
    by_type, saturated = estimate_counts(source, evolve(source, 1, "reversals").target)
    estimate, low, high = by_type["reversal"]
    assert (estimate, low) == (1, 0)
    assert high >= source.gene_count
    assert saturated


def test_any_small_pair_gets_ordered_bounds():
    rng = random.Random(1)
    for _ in range(150):
        texts = (rng.choices(["a", "-a", "b", "-b", "c", "d", "$", "@"], k=9) for _ in range(2))
        source, target = (genome(" ".join(["a", *text])) for text in texts)
        for estimate, low, high in estimate_counts(source, target).by_type.values():
            assert 0 <= low <= estimate <= high
