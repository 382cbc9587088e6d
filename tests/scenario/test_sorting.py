import random

import pytest

from gensort.arrays.numbering import NumberedPair
from gensort.measures.matrix import distance_matrix
from gensort.model.errors import InputError
from gensort.operations import UNASKED, WEIGHTS
from gensort.scenario.pair.bounds import bader_bound
from gensort.scenario.sorting import METHODS, sort
from gensort.simulate.contigs import cut_into_contigs
from gensort.simulate.histories import evolve
from gensort.simulate.model import Model, root_genome
from tests.builders import genome, rewritten
from tests.scenario import reference
from tests.scenario.pairs import assert_valid, random_pair

ONE_STEP = {
    "reversal": ("1 2 3 4", "1 -3 -2 4"),
    "transposition": ("1 2 3 4 5", "1 4 2 3 5"),
    "inverted_transposition": ("1 2 3 4 5", "1 4 -3 -2 5"),
    "fusion": ("1 2 $ 3 4", "1 2 -4 -3"),
    "fission": ("1 2 3 4", "1 2 $ 3 4"),
    "translocation": ("1 2 3 $ 4 5 6", "1 2 6 $ 4 5 3"),
    "tandem_duplication": ("1 2 3 4", "1 2 3 2 3 4"),
    "transposition_duplication": ("1 2 3 4 5 6 7", "1 2 3 4 5 6 -3 -2 7"),
    "deletion": ("1 2 3 4", "1 4"),
    "chromosome_duplication": ("1 2 $ 3", "1 2 $ 3 $ -2 -1"),
    "chromosome_deletion": ("1 2 $ 3 4", "3 4"),
    "insertion": ("1 2 3", "1 8 -9 2 3"),
    "circularization": ("1 2 3", "2 3 1 @"),
    "linearization": ("1 2 3 @", "2 3 1"),
}


def quick(source, target, **options):
    return sort(source, target, estimates=False, **options)


def types_of(scenario):
    return [step.type for step in scenario.steps]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", UNASKED)
def test_a_pair_one_operation_apart_gets_that_operation(kind, method):
    source, target = map(genome, ONE_STEP[kind])
    scenario = quick(source, target, method=method)
    assert types_of(scenario) == [kind]
    assert_valid(scenario, source, target)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("1 2 3 4 5 6 @", "-6 2 3 4 5 -1 @", ["reversal"]),
        ("1 2 3 4 5 6 @", "2 3 4 5 @", ["deletion"]),
        ("1 2 3 @ 4 5 @", "1 5 4 2 3 @", ["fusion"]),
        ("1 2 3 4 5", "1 4 5 $ 2 3 @", ["fission"]),
        ("1 2 3 @ 4 5 @", "1 2 3 @", ["chromosome_deletion"]),
        ("1 2 3 @", "1 2 3 @ 8 9 @", ["insertion"]),
        ("1 9 2 3 9 4 5", "1 9 2 -4 -9 -3 5", ["reversal"]),
        ("1 2 3 4 -3 -2 5 @", "1 2 3 4 5 @", ["deletion"]),
        ("1 2 3 4", "1 8 -3 -2 9 4", ["insertion", "reversal"]),
        ("1 2 3", "1 8 2 3 $ 1 8 2 3", ["insertion", "chromosome_duplication"]),
    ],
)
def test_circles_copies_and_gains_get_the_story_worked_by_hand(source, target, expected, method):
    assert types_of(quick(genome(source), genome(target), method=method)) == expected


def test_the_shorter_arc_of_a_circle_is_the_one_said_to_move():
    source = genome("1 2 3 4 5 6 7 @")
    for target, moved in (("-7 2 3 4 5 6 -1 @", ("7", "1")), ("1 3 4 5 2 6 7 @", ("2",))):
        (step,) = quick(source, genome(target)).steps
        assert step.segment.genes(source) == moved


@pytest.mark.parametrize("shape", ["lines", "circle", "mixed"])
def test_any_pair_gets_a_valid_scenario_however_it_is_written(shape):
    for seed in range(75):
        rng = random.Random(seed)
        source, target = random_pair(rng, shape)
        weights = {}
        for method in METHODS:
            scenario = quick(source, target, method=method, effort=0.1)
            assert_valid(scenario, source, target)
            weights[method] = scenario.weight
            if seed % 3 == 0:
                again = quick(
                    rewritten(source, rng), rewritten(target, rng), method=method, effort=0.1
                )
                assert again.counts == scenario.counts
            if shape != "mixed" and source.copies().keys() & target.copies().keys():
                shapes = {tuple(c.circular for c in g.chromosomes) for g in scenario.genomes()}
                assert shapes == {(True,)} if shape == "circle" else not any(map(any, shapes))
        assert weights["refined"] <= weights["bader"]


@pytest.mark.parametrize(
    ("text", "most_weight", "circles"),
    [
        ("1 2", 3, False),
        ("1 2 3 4", 2, False),
        ("1 2 $ 3 4", 2, False),
        ("1 2 $ 1 2", 2, False),
        ("1 2 -1", 2, False),
        ("1 2 3 @", 2, False),
        ("1 2 $ 3 @", 2, True),
    ],
)
def test_bound_and_weight_enclose_the_exact_distance(text, most_weight, circles):
    source = genome(text)
    exact = reference.distances(reference.plain(source), most_weight, circles=circles)
    exact = {g: d for g, d in exact.items() if reference.copies(g).total() <= source.gene_count + 2}
    optimal = 0
    for target, distance in exact.items():
        published, refined = (
            quick(source, reference.model(target), method=m) for m in METHODS[::-1]
        )
        assert published.lower_bound <= refined.lower_bound <= distance
        assert distance <= refined.weight <= published.weight
        assert_valid(refined, source, reference.model(target))
        optimal += refined.weight == distance
    assert optimal >= 0.95 * len(exact)


@pytest.mark.parametrize("seed", range(60))
def test_the_bound_is_the_papers_where_the_papers_restrictions_hold(seed):
    history = evolve(root_genome(12, 3, ploidy=1 + seed % 2), 6, Model("all", span=4), seed=seed)
    expected = reference.bader_bound(*map(reference.plain, (history.source, history.target)))
    assert bader_bound(NumberedPair.of(history.source, history.target)) == expected


@pytest.mark.parametrize("circular", [False, True])
def test_the_bound_never_exceeds_a_true_history_with_gains_and_shapes(circular):
    for seed in range(100):
        root = root_genome(14, 2, circular=circular)
        source = evolve(root, seed % 4, Model("all", span=3), seed=seed).target
        history = evolve(source, 1 + seed % 5, Model("every", span=3), seed=seed)
        assert quick(source, history.target, effort=0.05).lower_bound <= history.weight


@pytest.mark.parametrize(
    ("method", "genes", "mix", "operations", "most"),
    [
        ("bader", 100, "all", 25, 1.25),
        ("refined", 100, "all", 25, 1),
        ("refined", 1000, "segmental", 100, 1),
    ],
)
def test_scenarios_weigh_about_what_the_true_histories_do(method, genes, mix, operations, most):
    found = true = 0
    for seed in range(10):
        history = evolve(
            root_genome(genes, 4 if genes == 100 else 10, ploidy=1 + seed % 2),
            operations,
            mix,
            seed=seed,
        )
        scenario = quick(history.source, history.target, method=method, effort=0.3)
        assert_valid(scenario, history.source, history.target)
        found, true = found + scenario.weight, true + history.weight
    assert found <= most * true


@pytest.mark.parametrize("mix", ["balanced", "even"])
def test_counts_follow_the_true_share_of_translocations(mix):
    errors = 0
    for seed in range(4):
        history = evolve(root_genome(600, 8), 50, mix, seed=seed)
        counts = sort(history.source, history.target).counts
        errors += sum(abs(counts[kind] - history.counts[kind]) for kind in WEIGHTS)
    assert errors <= 0.2 * 4 * 50


def test_threads_do_not_change_the_scenario():
    history = evolve(root_genome(900, 6), 120, "segmental", seed=1)
    one, many = (quick(history.source, history.target, threads=n, effort=0.05) for n in (1, 3))
    assert one == many


def test_contig_ends_cost_nothing():
    history = evolve(root_genome(400, 3), 20, "balanced", seed=2)
    draft = cut_into_contigs(history.target, 50, seed=1)
    itself = quick(history.target, draft)
    assert (itself.weight, itself.contig_joins) == (0, 47)
    assert quick(history.source, draft).weight <= quick(history.source, history.target).weight


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("circular", [False, True])
def test_reversals_alone_sort_through_hurdles(circular, method):
    for seed in range(10):
        history = evolve(
            root_genome(20, circular=circular), 3, Model({"transposition": 1}), seed=seed
        )
        scenario = quick(history.source, history.target, types=["reversal"], method=method)
        assert_valid(scenario, history.source, history.target)
        assert set(types_of(scenario)) <= {"reversal"}
        exact = distance_matrix([history.source, history.target], "reversal").values[0, 1]
        assert scenario.weight == exact


@pytest.mark.parametrize(
    "types",
    [
        ["transposition"],
        ["translocation"],
        ["fusion", "fission"],
        ["deletion", "tandem_duplication"],
    ],
)
def test_a_history_of_some_types_is_explained_by_those_types(types):
    for seed in range(8):
        history = evolve(root_genome(30, 3), 5, Model(dict.fromkeys(types, 1), span=3), seed=seed)
        scenario = quick(history.source, history.target, types=types)
        assert_valid(scenario, history.source, history.target)
        assert set(types_of(scenario)) <= set(types)


@pytest.mark.parametrize(
    ("target", "types", "message"),
    [
        ("1 2 $ 3 4 9", ["reversal"], "only the target has 9. Also allow insertion"),
        ("1 2 $ 3", ["reversal"], "fewer copies of 4"),
        ("1 2 2 $ 3 4", ["reversal"], "more copies of 2"),
        ("1 2 3 4", ["reversal"], "2 linear chromosomes and the target 1"),
        ("1 4 $ 3 2", ["reversal"], "moved between chromosomes"),
        ("1 -2 $ 3 4", ["transposition"], "changed strand"),
        ("2 1 $ 3 4", ["deletion"], "found no way"),
        ("1 2 $ 3 4", ["reversals"], "Did you mean 'reversal'"),
        ("1 2 $ 3 4", [], "empty"),
    ],
)
def test_a_pair_that_the_types_cannot_explain_gets_the_reason(target, types, message):
    with pytest.raises(InputError, match=message):
        quick(genome("1 2 $ 3 4"), genome(target), types=types)


@pytest.mark.parametrize("method", METHODS)
def test_arms_that_changed_places_are_one_transposition(method):
    scenario = sort(genome("1 2 3 4 5 6 7 8 9"), genome("5 6 7 8 9 1 2 3 4"), method=method)
    assert [step.type for step in scenario.steps] == ["transposition"]


def test_searches_side_by_side_give_one_scenario_that_is_no_heavier_than_baders(monkeypatch):
    monkeypatch.setattr("gensort.scenario.sorting._TOKENS_FOR_BOTH_AT_ONCE", 0)
    history = evolve(root_genome(200, 3), 30, "segmental", seed=1)
    alone, together = (sort(history.source, history.target, threads=count) for count in (1, 2))
    assert alone == together
    assert_valid(alone, history.source, history.target)
    assert alone.weight <= sort(history.source, history.target, method="bader").weight
