import random
from collections import Counter
from functools import cache

import numpy as np
import pytest

from gensort.ancestors.crossover import crossed
from gensort.ancestors.packing import Packing
from gensort.ancestors.reconstruction import reconstruct
from gensort.ancestors.shape import infer_shapes
from gensort.ancestors.topology import topology_of
from gensort.arrays.adjacency_graph import distance
from gensort.formats.gene_orders import read_genomes
from gensort.formats.newick import parse_newick
from gensort.formats.trees import read_tree
from gensort.model.genome import flip
from gensort.simulate.histories import evolve_tree
from gensort.simulate.model import root_genome
from gensort.simulate.trees import random_tree
from tests.ancestors import plain
from tests.builders import genome, rewritten


@cache
def all_genomes(genes, circular):
    rows = list(plain.all_rows(genes, circular))
    return rows, np.array([[plain.dcj(a, b) for b in rows] for a in rows])


def shortest_tree(tree, leaves, genes, circular):
    """Sankoff's algorithm over every genome that an ancestor could be."""
    rows, distances = all_genomes(genes, circular)
    given = dict(zip(leaves, plain.rows(*leaves.values()).tolist(), strict=True))
    costs = np.zeros((len(tree.names), len(rows)), dtype=int)
    for parent, child in reversed(tree.branches):
        if tree.children[child]:
            costs[parent] += (distances + costs[child]).min(axis=1)
        else:
            costs[parent] += distances[rows.index(given[tree.names[child]])]
    return costs[0].min()


def plain_length(result):
    genomes = result.leaves | result.ancestors
    rows = plain.rows(*(genomes[name] for name in result.tree.names)).tolist()
    return sum(plain.dcj(rows[parent], rows[child]) for parent, child in result.tree.branches)


@pytest.mark.parametrize(("genes", "circular"), [(4, False), (5, True)])
@pytest.mark.parametrize("newick", ["(A,B,C);", "((A,B),(C,D));", "((A,B,C),(D,E),F);"])
def test_tiny_trees_are_as_short_as_exhaustive_search_makes_them(genes, circular, newick):
    rng, tree, families = random.Random(newick), parse_newick(newick), list("abcde"[:genes])
    shape = {"shapes": "@", "cuts": 0} if circular else {"shapes": "$"}
    for _ in range(8):
        leaves = {name: plain.random_genome(rng, families, **shape) for name in tree.leaf_names}
        result = reconstruct(leaves, tree)
        optimum = shortest_tree(tree, leaves, genes, circular)
        assert result.lower_bound <= optimum == result.length == plain_length(result)


def test_long_branches_are_refined_to_the_true_length():
    history = evolve_tree(root_genome(200, 3), random_tree(6, rooted=False), 50, "balanced")
    result = reconstruct(history.leaves, history.tree)
    published = reconstruct(history.leaves, history.tree, method="pathgroups")
    assert plain_length(result) == result.length <= 9 * 50 < published.length
    assert not any(c.circular for found in result.ancestors.values() for c in found.chromosomes)


def test_duplications_and_losses_leave_the_adjacencies_right():
    history = evolve_tree(root_genome(600, 4), random_tree(7, rooted=False), 12, "segmental")
    result = reconstruct(history.leaves, history.tree)
    true, found = (
        Counter((name, pair) for name in genomes for pair in plain.adjacencies(genomes[name]))
        for genomes in (history.ancestors, result.ancestors)
    )
    assert (true & found).total() >= 0.98 * max(true.total(), found.total())


def test_high_support_marks_true_adjacencies():
    history = evolve_tree(root_genome(300, 3), random_tree(3, rooted=False), 114, "balanced")
    result = reconstruct(history.leaves, history.tree, effort=0.5)
    ((name, true),) = history.ancestors.items()
    pairs = set(plain.adjacencies(true))
    verdicts = [
        (support, min((left, right), (flip(right), flip(left))) in pairs)
        for left, right, support in result.adjacencies(name)
    ]
    strong = [is_true for support, is_true in verdicts if support >= 0.95]
    assert len(strong) >= 0.4 * len(verdicts)
    assert np.mean(strong) >= 0.95
    assert np.mean([is_true for support, is_true in verdicts if support < 0.6]) < 0.7


def test_the_seed_alone_fixes_the_result():
    history = evolve_tree(root_genome(80, 3), random_tree(5), 15, "segmental")
    expected = reconstruct(history.leaves, history.tree, effort=0.2)
    rng = random.Random(1)
    shuffled = {name: rewritten(history.leaves[name], rng) for name in reversed(history.leaves)}
    again = reconstruct(shuffled, history.tree, effort=0.2, threads=3)
    assert (again.ancestors, again.support) == (expected.ancestors, expected.support)
    other = reconstruct(history.leaves, history.tree, effort=0.2, seed=2)
    assert other.support != expected.support


def test_crossing_takes_the_right_half_of_each_solution():
    true = genome("1 2 3 4 5 6")
    ours = plain.rows(genome("1 -2 3 4 5 6"), true, true, true)
    theirs = plain.rows(genome("1 2 3 4 -5 6"), true, true, true)
    star = topology_of([-1, 0, 0, 0])
    assert (crossed(star, infer_shapes(star, ours), ours, theirs) == ours[1]).all()


def test_packing_narrows_the_rows_and_keeps_each_branch_as_it_is():
    texts = ["a b c", "a -b c p", "a c q", "r a c", "-c b s", "s t $ b", "b u v @"]
    mates, topology = plain.rows(*map(genome, texts)), topology_of([-1, 0, 1, 1, 0, 4, 4])
    packing = Packing(topology, mates)
    packed = packing.pack(mates)
    assert packed.shape[1] == 2 * len("bcsuv")
    assert (packing.unpack(packed) == mates).all()
    for child, parent in list(enumerate(topology.parents))[1:]:
        assert distance(packed[parent], packed[child]) == distance(mates[parent], mates[child])


def test_progress_rises_to_its_total():
    history = evolve_tree(root_genome(60, 2), random_tree(4), 20, "balanced")
    calls = []
    reconstruct(history.leaves, history.tree, effort=0.2, progress=lambda *call: calls.append(call))
    assert len(calls) > 1
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1]


@pytest.mark.parametrize(("name", "published"), [("campanulaceae", 62), ("yeast", 609)])
def test_real_trees_are_as_short_as_the_best_known(real_data, name, published):
    leaves = read_genomes(real_data / name / "genomes.grimm")
    result = reconstruct(leaves, read_tree(real_data / name / "tree.nwk"))
    assert plain_length(result) == result.length <= published
