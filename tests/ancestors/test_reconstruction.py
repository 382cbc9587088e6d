import random

import numpy as np
import pytest

from gensort.ancestors.joining import neighbour_joining
from gensort.ancestors.reconstruction import reconstruct
from gensort.formats.newick import parse_newick
from gensort.model.errors import InputError
from gensort.model.tree import Tree
from gensort.simulate.contigs import cut_into_contigs
from gensort.simulate.histories import evolve_tree
from gensort.simulate.model import root_genome
from gensort.simulate.trees import random_tree
from tests.ancestors import plain
from tests.builders import genome

METHODS = pytest.mark.parametrize("method", ["refined", "pathgroups"])


def solve(newick, method="refined", **texts):
    leaves = {name: genome(text) for name, text in texts.items()}
    return reconstruct(leaves, parse_newick(newick), method=method)


def lengths(result):
    return dict(zip(result.tree.names[1:], result.tree.lengths[1:], strict=True))


def splits(tree):
    below = [{name} if name in tree.leaf_names else set() for name in tree.names]
    for parent, child in reversed(tree.branches):
        below[parent] |= below[child]
    return {frozenset(side if min(below[0]) in side else below[0] - side) for side in below[1:]}


@METHODS
def test_a_root_is_kept_and_adds_no_length(method):
    result = solve("((A,B)X,C)R;", method, A="1 -2 3 4 5", B="1 2 3 4 5", C="1 2 3 -4 5")
    assert lengths(result) == {"X": 0, "A": 1, "B": 0, "C": 1}
    assert result.is_optimal
    assert any("outgroup" in notice for notice in result.notices)


def test_the_root_is_unsure_of_what_differs_across_it():
    result = solve("((A,B)X,C)R;", A="1 2 3 4", B="1 2 3 4", C="1 2 -3 4")
    assert list(result.adjacencies("R")) == [("1", "2", 1), ("2", "3", 0.5), ("3", "4", 0.5)]


@METHODS
def test_two_leaves_have_a_root_that_is_not_a_draft(method):
    result = solve("(A,B)R;", method, A="1 -2 3 ? 4 ?", B="1 2 3 4 @")
    assert result.ancestors == {"R": genome("1 2 3 4 @", "R")}
    assert result.length == 1


@METHODS
def test_polytomies_and_unary_nodes_stay_in_the_tree(method):
    texts = {"A": "1 -2 3", "B": "1 2 -3", "C": "-1 2 3", "D": "1 2 3", "E": "1 2 3"}
    result = solve("(((A)U,B,C,((D,E)V)W)X)Top;", method, **texts)
    assert result.ancestors == {name: genome("1 2 3", name) for name in ("Top", *"XUWV")}
    assert result.length == 3


def test_the_order_of_children_in_the_tree_changes_nothing():
    rng = random.Random(1)
    leaves = {name: plain.random_genome(rng, list("abcdefgh"), shapes="$") for name in "ABCD"}
    one, two = (
        reconstruct(leaves, parse_newick(text), effort=0.1)
        for text in ("((A,B)X,(C,D)Y)R;", "((D,C)Y,(B,A)X)R;")
    )
    assert one.ancestors == two.ancestors


def test_an_ancestor_is_written_forward_and_from_its_lowest_gene():
    text = "-g10 -g9 -g2 $ -g12 -g11 -g14 -g13 @"
    result = solve("(A,B,C)R;", A=text, B=text, C=text)
    assert result.ancestors["R"] == genome("g2 g9 g10 $ g11 g12 g13 g14 @", "R")


@METHODS
def test_a_transposition_between_circles_leaves_one_circle(method):
    result = solve("(A,B,C)R;", method, A="1 2 3 4 5 6 @", B="1 2 5 6 3 4 @", C="1 2 @ 3 4 5 6 @")
    assert [c.circular for c in result.ancestors["R"].chromosomes] == [True]
    assert result.length == 3


@METHODS
def test_a_mixture_takes_the_shapes_of_the_nearest_leaves(method):
    texts = {"A": "1 2 3 $", "B": "1 2 3 $", "C": "1 2 3 @", "D": "1 2 3 @", "E": "1 2 3 @"}
    result = solve("((A,B)X,(C,D)Y,E)R;", method, **texts)
    assert [result.ancestors[name].chromosomes[0].circular for name in "XYR"] == [False, True, True]


def test_no_ancestor_has_a_line_beside_a_circle_unless_a_leaf_has():
    rng = random.Random(3)
    for case in range(40):
        tree = random_tree(6, seed=case)
        leaves = {n: plain.random_genome(rng, list("abcdefg"), n, "$@", 0) for n in tree.leaf_names}
        for ancestor in reconstruct(leaves, tree, effort=0.02).ancestors.values():
            assert len({chromosome.circular for chromosome in ancestor.chromosomes}) == 1


@METHODS
@pytest.mark.parametrize("circular", [False, True])
def test_contig_ends_are_missing_data(method, circular):
    whole = root_genome(120, 1 if circular else 2, circular=circular)
    leaves = {name: cut_into_contigs(whole, 15, seed=seed) for seed, name in enumerate("ABC")}
    result = reconstruct(leaves | {"D": whole}, parse_newick("((A,B),C,D);"), method=method)
    assert result.length == 0
    assert all(ancestor.same_order(whole) for ancestor in result.ancestors.values())


def test_drafts_complete_each_other_as_far_as_they_can():
    result = solve("(A,B,C)R;", A="1 2 ? 3 ? 4 5 ?", B="1 ? 2 3 ? 4 5 ?", C="1 2 ? 3 ? 4 ? 5 ?")
    assert result.ancestors["R"] == genome("1 2 3 ? 4 5 ?", "R")


def test_cutting_leaves_contigs_with_just_the_supported_adjacencies():
    history = evolve_tree(root_genome(80, 2), random_tree(3, rooted=False), 35, "balanced")
    whole, pieces = (
        reconstruct(history.leaves, history.tree, effort=0.1, min_support=least)
        for least in (0, 0.9)
    )
    ((name, ancestor),) = pieces.ancestors.items()
    assert sorted(pieces.support[name]) == sorted(s for s in whole.support[name] if s >= 0.9)
    assert set(plain.adjacencies(ancestor)) < set(plain.adjacencies(whole.ancestors[name]))
    assert ancestor.is_draft
    assert ancestor.copies() == whole.ancestors[name].copies()


@METHODS
def test_any_genomes_give_sound_ancestors(method):
    rng = random.Random(7)
    for case in range(60):
        tree, shapes = random_tree(rng.randint(2, 6), seed=case), rng.choice(["$", "@", "$@?"])
        leaves = {
            name: plain.random_genome(rng, rng.choices("abcdef", k=rng.randint(1, 9)), name, shapes)
            for name in tree.leaf_names
        }
        result = reconstruct(leaves, tree, method=method, effort=0.02)
        assert result.lower_bound <= result.length
        for name, ancestor in result.ancestors.items():
            assert len(result.support[name]) == len(plain.adjacencies(ancestor))
            for family, copies in ancestor.copies().items():
                assert copies <= max(leaf.copies()[family] for leaf in leaves.values())
            if shapes != "$@?":
                assert {c.circular for c in ancestor.chromosomes} == {shapes == "@"}


def test_a_deep_ladder_needs_no_recursion():
    depth = 1100
    parents = [-1, *(2 * (node // 2) for node in range(2 * depth))]
    names = [f"L{node}" if node % 2 or node == 2 * depth else "" for node in range(len(parents))]
    tree = Tree(tuple(names), tuple(parents), (None,) * len(names))
    orders = [genome("1 2 3 4 @"), genome("1 -2 3 4 @")]
    leaves = {name: orders[rank > 500] for rank, name in enumerate(tree.leaf_names)}
    assert reconstruct(leaves, tree, effort=0.01).length == 1


def test_without_a_tree_the_true_one_is_inferred_and_marked():
    history = evolve_tree(root_genome(300, 2), random_tree(8, rooted=False), 8, "balanced")
    result = reconstruct(history.leaves, None)
    assert result.inferred_tree
    assert splits(result.tree) == splits(history.tree)


def test_neighbour_joining_recovers_a_tree_from_its_path_lengths():
    for seed in range(10):
        tree, rng = random_tree(12, seed=seed, rooted=False), random.Random(seed)
        paths = np.zeros((len(tree.names),) * 2)
        for parent, child in tree.branches:
            paths[child, :child] = paths[:child, child] = paths[parent, :child] + rng.randint(1, 20)
        between = paths[np.ix_(tree.leaves, tree.leaves)]
        assert splits(neighbour_joining(tree.leaf_names, between)) == splits(tree)


def test_all_faulty_arguments_are_reported_together():
    with pytest.raises(
        InputError, match=r"(?s)method 'best'.*effort.*support.*two genomes.*no genes"
    ):
        reconstruct({"A": genome("")}, None, method="best", effort=0, min_support=2)
