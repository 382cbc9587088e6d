import gzip
import math
import random
from itertools import pairwise, product

import numpy as np
import pytest

from gensort.findings.breakpoints import breakpoints, chance_of_at_least
from gensort.findings.landmarks import Landmarks
from gensort.findings.positions import position
from gensort.model.genome import family, flip
from gensort.model.place import Place
from gensort.operations import Operation, Segment
from gensort.report.findings import records
from gensort.simulate.histories import evolve_tree
from gensort.simulate.model import Model, root_genome
from gensort.simulate.trees import random_tree
from tests.builders import genome
from tests.findings.histories import evenly, gain, inversion, known, living, loss
from tests.report.studies import run_stages

STAR = "(A,B,C,D)Root;"


def counted(history):
    return {(one.left, one.right): one.branches for one in breakpoints(history, living(history))}


def test_gains_and_losses_beside_a_breakpoint_neither_hide_nor_make_one():
    history = known(
        STAR,
        genome("a b x c d e f"),
        A=[inversion(3, 2)],
        B=[loss(2), inversion(2, 3)],
        C=[gain(3, "y", "z"), inversion(4, 2)],
        D=[loss(2), gain(4, "w")],
    )
    assert counted(history) == {("b", "c"): 3, ("c", "d"): 1, ("d", "e"): 1, ("e", "f"): 1}


def test_a_doubled_chromosome_that_loses_alternate_genes_has_no_breakpoint():
    doubling = Operation("chromosome_duplication", Segment(0, 0, 4))
    other_copy = [Operation("deletion", Segment(1, start, 1)) for start in (2, 0)]
    history = known(STAR, genome("a b c d"), A=[doubling, loss(3), loss(1), *other_copy])
    assert history.scenarios[0].target.same_order(genome("a c $ b d"))
    assert counted(history) == {}


def test_an_adjacency_that_a_branch_breaks_and_mends_is_whole():
    assert counted(known(STAR, genome("a b c d"), A=[inversion(1, 2)] * 2)) == {}


def test_genes_that_few_genomes_lack_serve_where_too_few_are_in_all():
    orders = ["a b c d e z", "b c d e f z", "c d e f a z", "d e f a b z", "e f a b c", "y f a d z"]
    assert Landmarks.of(list(map(genome, orders))).families == [*"adefz"]


@pytest.mark.parametrize("circular", [False, True])
def test_the_counts_are_those_of_comparing_each_parent_with_its_child(circular):
    mix = {"reversal": 4, "transposition": 1, "deletion": 1, "insertion": 1}
    mix |= {} if circular else {"translocation": 2, "fusion": 1, "fission": 1}
    root = root_genome(300, 1 if circular else 4, circular=circular)
    truth = evolve_tree(root, random_tree(6), 4, Model(mix, span=3), seed=3)
    core = set.intersection(*({*map(family, one.genes())} for one in truth.genomes.values()))

    def adjacencies(one):
        rows = (c.genes + c.genes[: c.circular] for c in one.restricted(core).chromosomes)
        return {frozenset([flip(a), b]) for row in rows for a, b in pairwise(row)}

    expected = {}
    for branch in truth.branches.values():
        for one in adjacencies(branch.source) - adjacencies(branch.target):
            expected[one] = expected.get(one, 0) + 1
    history = known(truth.tree, root, **{name: one.steps for name, one in truth.branches.items()})
    found = {frozenset([flip(a), b]): count for (a, b), count in counted(history).items()}
    assert found == expected
    assert max(found.values()) > 1


def test_the_tail_is_the_sum_over_all_outcomes():
    chances = np.random.default_rng(1).random((6, 3)) ** 3
    counts = np.array([1, 3, 6])
    for column, count, found in zip(
        chances.T, counts, chance_of_at_least(counts, chances), strict=True
    ):
        outcomes = (hits for hits in product([0, 1], repeat=6) if sum(hits) >= count)
        exact = sum(math.prod(np.where(hits, column, 1 - column)) for hits in outcomes)
        assert found == pytest.approx(exact, rel=1e-9)


def star_of_inversions(rng, weights, leaves=24):
    """Each branch has one inversion, whose two cuts fall in gaps drawn by their weights."""
    steps = {}
    for leaf in range(leaves):
        first, second = sorted(rng.choices(range(1, len(weights) + 1), weights, k=2))
        steps[f"S{leaf}"] = [inversion(first, second - first)] * (second > first)
    return known(f"({','.join(steps)})Root;", root_genome(len(weights) + 1), **steps)


def has_hotspot(history, places=lambda genome: ()):
    return any(one.hotspot for one in breakpoints(history, living(history, places)))


def test_random_breakage_gives_a_hotspot_in_no_more_than_one_study_in_twenty():
    rng = random.Random(1)
    assert sum(has_hotspot(star_of_inversions(rng, [1] * 100)) for _ in range(100)) <= 5


def test_a_gap_that_breaks_often_is_a_hotspot_unless_its_length_explains_that():
    history = star_of_inversions(random.Random(1), [1] * 50 + [40] + [1] * 49)

    def with_a_long_gap(one):
        spacers = {"51": 4000, "-52": 4000}
        starts = np.cumsum([1, *(1000 + spacers.get(gene, 100) for gene in one.genes())]).tolist()
        return [Place("chr", start, start + 999, "") for start in starts[:-1]]

    top, second, *_ = breakpoints(history, living(history, evenly))
    assert (top.left, top.right, top.hotspot, second.hotspot) == ("51", "52", True, False)
    assert not has_hotspot(history, with_a_long_gap)


def test_a_position_is_one_stretch_where_the_adjacency_stands_and_two_where_it_is_broken():
    history = known(STAR, genome("a b c d e @"), A=[inversion(3, 2)], B=[gain(3, "x")])
    leaves = living(history, evenly)
    found = {(one.left, one.right): one.adjacency for one in breakpoints(history, leaves)}

    def at(name, *genes):
        return position(*history.landmarks.reading(found[genes]), leaves[name])

    assert at("C", "c", "d") == ("chr1:2900..3101", (("chr1", 2900, 3101),))
    assert at("B", "c", "d").text == "chr1:2900..4101"
    assert at("A", "c", "d") == (
        "chr1:2900..; chr1:4900..",
        (("chr1", 2900, 3101), ("chr1", 4900, 4900)),
    )
    assert at("C", "e", "a") == ("chr1:4900..101", (("chr1", 1, 101), ("chr1", 4900, 4900)))


def test_the_published_hotspots_of_streptococcus_are_the_most_reused(real_data, tmp_path):
    """Zabelkin et al. (2021). Every fifth strain is enough to show them."""
    folder = real_data / "streptococcus"
    text = gzip.decompress((folder / "genomes_permutations.txt.gz").read_bytes()).decode()
    strains = text.replace("$", "@").split(">")[1::5]
    (tmp_path / "blocks.grimm").write_text("".join(f">{strain}" for strain in strains))
    config = {"gene_orders": str(tmp_path / "blocks.grimm"), "tree": str(folder / "tree.nwk")}
    rows = records(run_stages(config | {"pairs": "none"}, tmp_path / "results"), "breakpoints")
    for row in rows[:2]:
        assert row["hotspot"] == "true"
        assert {family(row["left"]), family(row["right"])} & {"21", "22", "124"}
