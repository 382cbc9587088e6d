"""TDRLs and nested fusions, against their definitions and simulated histories."""

from itertools import permutations, product

import pytest

from gensort import Chromosome, Genome, Model, evolve, root_genome, sort
from gensort.arrays.numbering import NumberedPair
from gensort.model.genome import reflect
from gensort.operations import UNASKED, WEIGHTS
from gensort.scenario.compound import suited
from gensort.scenario.pair.bounds import bader_bound
from tests.builders import genome

TDRL, NESTED = (*UNASKED, "tdrl"), (*UNASKED, "nested_fusion")


def kinds(source, target, types, **options):
    scenario = sort(source, target, types=types, estimates=False, **options)
    assert list(scenario.genomes())[-1].same_order(target)
    assert scenario.lower_bound <= scenario.weight
    return sorted(step.type for step in scenario.steps)


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("a b c d e f g @", "a c e b d f g @", ["tdrl"]),
        ("a b c d e f g @", "-b -e -c -a -g -f -d @", ["tdrl"]),
        ("a -b c -d e f $", "-b -d a c e f $", ["tdrl"]),
        ("a b c d e f $ x y $", "x y $ -f -d -b -e -c -a $", ["tdrl"]),
        # No TDRL leads back, and a transposition keeps its name.
        ("a c e b d f g @", "a b c d e f g @", ["transposition"] * 2),
        ("a b c d e f g @", "a d e b c f g @", ["transposition"]),
        # Some copies are still there; one duplication keeps its name too.
        ("a b c d e f g @", "a c d e b d f g @", ["tdrl"]),
        ("a b c d e f g h i $", "a b d e f b c e g h i $", ["tdrl"]),
        ("a b c d e f g @", "a b c b c d e f g @", ["tandem_duplication"]),
        # The source has copies, or genes that the target lacks.
        ("a b c d e f c g h @", "a c e b d f c g h @", ["tdrl"]),
        ("a b c d e f x g @", "a c e b d f g y @", ["deletion", "insertion", "tdrl"]),
        # An inversion at one of its cuts.
        ("a b c d e f g h i j @", "a d -e h b c f g i j @", ["reversal", "tdrl"]),
    ],
)
def test_tdrls_worked_by_hand(source, target, expected):
    assert kinds(genome(source), genome(target), TDRL) == expected


def test_neither_type_is_used_unasked_or_by_bader():
    for source, target in [("a b c d e f @", "a c e b d f @"), ("a b $ x y $", "a x y b $")]:
        pair = genome(source), genome(target)
        assert set(kinds(*pair, None) + kinds(*pair, WEIGHTS, method="bader")) <= set(UNASKED)
        assert len(kinds(*pair, [*TDRL, "nested_fusion"])) == 1


def test_tdrls_alone_are_as_few_as_a_search_of_all_finds():
    start = tuple("abcde")
    distances, level = {start: 0}, {start}
    while level:
        reached = {
            tuple(gene for copy in (0, 1) for gene, k in zip(order, kept, strict=True) if k == copy)
            for order, kept in product(level, product((0, 1), repeat=5))
        }
        level = reached - distances.keys()
        distances |= dict.fromkeys(level, max(distances.values()) + 1)
    for order in permutations(start):
        source, target = (Genome("x", (Chromosome(genes),)) for genes in (start, order))
        assert kinds(source, target, ["tdrl"]) == ["tdrl"] * distances[order], order


@pytest.mark.parametrize("circular", [False, True])
def test_a_simulated_tdrl_is_found_among_other_events(circular):
    source, right = root_genome(40, circular=circular), 0
    for seed in range(20):
        history = evolve(source, 2, Model({"tdrl": 3, "reversal": 1}, span=14), seed=seed)
        found = kinds(source, history.target, TDRL)
        right += found.count("tdrl") == history.counts["tdrl"]
    assert right >= 17


def test_inversions_seldom_pass_for_a_tdrl():
    source = root_genome(37, circular=True)
    targets = (evolve(source, 4 + seed, "reversals", seed=seed).target for seed in range(16))
    assert sum("tdrl" in kinds(source, target, TDRL, effort=0.1) for target in targets) <= 1


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("a b x y z c d $ m n o p $", ["nested_fusion"]),
        ("-d -c x y z -b -a $ m n o p $", ["nested_fusion"]),
        ("a m n x y z o p b c d $", ["nested_fusion"] * 2),
        ("a -x -b y z c d $ m n o p $", ["nested_fusion", "reversal"]),
        ("a b c d x y z $ m n o p $", ["fusion"]),
        ("a b x o p c d $ m n y z $", ["nested_fusion", "translocation"]),
    ],
)
def test_nested_fusions_worked_by_hand(target, expected):
    assert kinds(genome("a b c d $ x y z $ m n o p $"), genome(target), NESTED) == expected


@pytest.mark.parametrize("kind", ["tdrl", "nested_fusion"])
def test_the_bound_holds_for_simulated_histories_with_the_type(kind):
    source = root_genome(12, 4 if kind == "nested_fusion" else 1)
    for seed in range(40):
        rates = {kind: 6, "fission": 2, "translocation": 1, "reversal": 1, "deletion": 0.5}
        history = evolve(source, 1 + seed % 4, Model(rates, span=8), seed=seed)
        scenario = sort(
            source, history.target, types=[*UNASKED, kind], estimates=False, effort=0.05
        )
        assert scenario.lower_bound <= min(history.weight, scenario.weight), seed


def test_one_nested_fusion_adds_one_at_most_to_the_bound_of_a_pair_with_copies():
    raised = 0
    for seed in range(400):
        source = evolve(root_genome(10, 4), seed % 3, Model("all", span=2), seed=seed).target
        before = evolve(source, seed % 5, Model("all", span=2), seed=seed + 1).target
        if sum(len(one) > 1 and not one.circular for one in before.chromosomes) > 1:
            after = evolve(before, 1, Model({"nested_fusion": 1}), seed=seed).target
            old, new = (bader_bound(NumberedPair.of(source, one)) for one in (before, after))
            assert new <= old + 1, seed
            raised += new > old
    assert raised > 100


def test_the_estimates_count_a_tdrl_once_and_not_as_transpositions():
    source, target = genome("a b c d e f g h i j @"), genome("a c e b d f g -i -h j @")
    estimates = sort(source, target, types=TDRL).estimates
    assert {kind: one.estimate for kind, one in estimates.items() if one.estimate} == {
        "reversal": 1,
        "tdrl": 1,
    }


def test_the_counts_do_not_depend_on_how_the_genomes_are_written():
    source = root_genome(30, circular=True)
    for seed in range(8):
        target = evolve(source, 4, Model({"tdrl": 2, "reversal": 1}), seed=seed).target
        rows = (reflect(one.chromosomes[0].genes) for one in (source, target))
        turned = (Genome("x", (Chromosome(row[7:] + row[:7], True),)) for row in rows)
        assert kinds(*turned, TDRL) == kinds(source, target, TDRL)


def test_a_study_offers_each_type_where_it_suits_unless_the_types_are_listed():
    mitogenome, plastome, nuclear = root_genome(37), root_genome(105), root_genome(60, 3)
    assert suited(WEIGHTS, mitogenome, mitogenome) == TDRL
    assert suited(WEIGHTS, plastome, plastome) == UNASKED
    assert suited(WEIGHTS, nuclear, nuclear) == NESTED
    assert suited(UNASKED, mitogenome, mitogenome) == UNASKED
    assert suited(TDRL, plastome, plastome) == TDRL
