"""Whole studies with a known history."""

import random

import pytest

from benchmarks.branches import BETWEEN, MOVES, scenarios, tally
from benchmarks.noisy_histories import World, simulate, written
from gensort.history.census import choose_resolution
from gensort.history.clean import needs_markers
from gensort.history.inference import in_families, infer_ancestors
from gensort.history.marking import mark
from gensort.model.genome import family

RATES = {"reversal": 5, "translocation": 0.7, "fusion": 0.3, "deletion": 2, "insertion": 1}
CLEAN = World(1500, 6, RATES, leaves=5)
SCRAMBLED = World(600, 8, {"reversal": 120, "fusion": 0.7}, 0.05, leaves=4, shortest=2)


def test_a_clean_study_counts_every_gene():
    marked = mark(simulate(CLEAN, 1).genomes)
    assert choose_resolution(marked, {}).hides_nothing
    assert not needs_markers(marked)


def test_scrambled_chromosomes_need_karyotypes_first_even_without_noise():
    assert needs_markers(mark(simulate(SCRAMBLED._replace(noise=0), 1).genomes))


@pytest.mark.parametrize(
    ("more", "is_bare", "expected"),
    [
        ({}, False, True),
        ({"inverted_transposition": 3}, False, False),
        ({"nested_fusion": 1}, True, True),
    ],
)
def test_the_kinds_of_event_decide_how_a_clean_study_is_counted(more, is_bare, expected):
    study = simulate(CLEAN._replace(chromosomes=10, rates=RATES | {"translocation": 2} | more), 1)
    assert needs_markers(mark(study.genomes), is_bare=is_bare) == expected


def test_more_noise_asks_more_of_a_loss():
    found = (mark(simulate(CLEAN._replace(noise=noise), 1).genomes) for noise in (0.01, 0.25))
    light, heavy = (choose_resolution(marked, {}) for marked in found)
    assert 1 < light.order <= heavy.order < heavy.foreign
    assert light.content < heavy.content
    assert light.curve[0][1] > light.curve[2][1]


def test_faults_in_a_twentieth_of_the_genes_hardly_change_the_counts():
    sums = tally(CLEAN._replace(noise=0.05), MOVES, (1, 2))
    assert sums["events"] > 50
    assert sums["off"] <= 0.07 * sums["events"]
    assert sums["held"] >= 0.8 * sums["cells"]


def test_fusions_are_found_where_order_is_scrambled():
    study = simulate(SCRAMBLED, 2)
    assert sum(truth["fusion"] for truth in study.truth.values()) > 1
    for child, scenario in scenarios(study).items():
        assert [scenario.counts[kind] for kind in BETWEEN] == [
            study.truth[child][k] for k in BETWEEN
        ]


@pytest.mark.parametrize("seed", range(3))
def test_drafts_of_one_circle_have_no_event_between_chromosomes_and_none_more(seed):
    world = World(600, 1, {"reversal": 3}, 0.03, leaves=4, circular=True)
    study, rng = simulate(world, seed), random.Random(seed)
    whole = sum(scenario.counts["reversal"] for scenario in scenarios(study).values())
    for name, one in study.genomes.items():
        rows = [list(one.chromosomes[0].genes)]
        study.genomes[name] = written(name, rows, world._replace(contigs=15), 0, rng)
    cut = scenarios(study).values()
    assert not any(scenario.counts[kind] for scenario in cut for kind in BETWEEN)
    assert 0 < sum(scenario.counts[kind] for scenario in cut for kind in MOVES) <= whole


def test_an_ancestor_has_the_genes_that_one_genome_misses_or_misplaces():
    study = simulate(World(900, 3, {}, 0.05, leaves=5), 1)
    marked = mark(study.genomes)
    found = in_families(infer_ancestors(marked, study.tree, choose_resolution(marked, {})))
    for ancestor in found.ancestors.values():
        orders = [[int(family(gene)[1:]) for gene in one.genes] for one in ancestor.chromosomes]
        assert [{k // 300 for k in order} for order in orders] == [{0}, {1}, {2}]
        assert all(order == sorted(order) for order in orders)
        assert len(ancestor.copies()) > 890


def test_the_result_depends_on_neither_threads_nor_the_order_of_the_genomes():
    study = simulate(CLEAN._replace(noise=0.05, contigs=20), 3)
    found = []
    for threads, step in ((1, 1), (2, -1)):
        marked = mark(dict(list(study.genomes.items())[::step]))
        resolution = choose_resolution(marked, {})
        found.append(infer_ancestors(marked, study.tree, resolution, threads=threads))
    assert found[0] == found[1]
