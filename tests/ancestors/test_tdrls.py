from gensort import Model, Tree, evolve_tree, random_tree, reconstruct, root_genome
from gensort.ancestors.tdrls import with_tdrls
from gensort.measures.matrix import distance_matrix
from tests.builders import genome

OLD, SHUFFLED = "a b c d e f g h i j @", "a c e g b d f h i j @"


def test_a_tdrl_below_the_root_falls_on_the_branch_that_its_direction_allows():
    tree = Tree(("root", "A", "B"), (-1, 0, 0), (None,) * 3)
    for orders in ((OLD, SHUFFLED), (SHUFFLED, OLD)):
        leaves = dict(zip("AB", map(genome, orders), strict=True))
        found = with_tdrls(reconstruct(leaves, tree))
        assert found.ancestors["root"].same_order(genome(OLD))
        assert any("TDRL" in notice for notice in found.notices) == (orders[0] == SHUFFLED)


def test_simulated_ancestors_are_found_more_often_and_keep_their_genes():
    model = Model({"tdrl": 6, "transposition": 2, "reversal": 1, "deletion": 0.3}, span=12)
    truth = evolve_tree(root_genome(37, circular=True), random_tree(12, rooted=False), 1, model)
    first = reconstruct(truth.leaves, truth.tree)
    found = with_tdrls(first)
    before, after = (
        sum(one.ancestors[name].same_order(true) for name, true in truth.ancestors.items())
        for one in (first, found)
    )
    assert before < after >= len(truth.ancestors) - 1
    genomes = found.leaves | found.ancestors
    for name, ancestor in found.ancestors.items():
        assert ancestor.copies() == first.ancestors[name].copies()
        assert len(found.support[name]) == ancestor.gene_count
    for parent, child in found.tree.branches:
        ends = found.tree.names[parent], found.tree.names[child]
        matrix = distance_matrix([genomes[name] for name in ends], "dcj-indel")
        assert found.tree.lengths[child] == matrix.between(*ends)


def test_genomes_of_several_chromosomes_are_left_as_they_are():
    truth = evolve_tree(root_genome(30, 3), random_tree(4), 2, "balanced")
    first = reconstruct(truth.leaves, truth.tree, method="pathgroups")
    assert with_tdrls(first) == first
