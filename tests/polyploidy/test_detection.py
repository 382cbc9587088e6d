import random
from dataclasses import replace

import pytest

from gensort.model.genome import Chromosome, Genome
from gensort.model.polyploidy import Statement
from gensort.polyploidy.choosing import choose_duplications
from tests.polyploidy.worlds import TREE, history, leaves


def found(genomes, *statements):
    return {d.node: d.multiplicity for d in choose_duplications(genomes, TREE, statements)[1]}


@pytest.mark.parametrize(
    ("duplications", "loss"),
    [
        ({}, 0),
        ({"ABC": 2}, 0),
        ({"ABC": 2}, 0.2),
        ({"ABC": 2}, 1),
        ({"AB": 3}, 0),
        ({"AB": 3}, 1),
        ({"C": 2}, 0.8),
        ({"C": 4}, 0.8),
        ({"Far": 2, "AB": 3}, 0.6),
        ({"ABC": 2, "A": 2}, 0.6),
        ({"A": 2, "B": 2}, 0.8),
        ({"A": 2, "B": 3}, 0.8),
        ({"Root": 3}, 0.2),
        ({"Root": 2, "C": 2}, 0.3),
    ],
)
def test_simulated_duplications_are_found_on_their_branches(duplications, loss):
    assert found(leaves(history(duplications, loss, bias=2))) == duplications


def with_more(genomes, *chromosomes):
    return genomes | {"C": Genome("C", genomes["C"].chromosomes + chromosomes)}


def test_copies_of_two_fifths_of_a_genome_are_no_genome_duplication():
    genomes = leaves(history({}))
    copies = (Chromosome(c.genes[: 2 * len(c) // 5]) for c in genomes["C"].chromosomes)
    assert found(with_more(genomes, *copies)) == {}


def test_uncollapsed_haplotypes_are_no_genome_duplication():
    genomes = leaves(history({}))
    rows = (c.genes[k : k + 30] for c in genomes["C"].chromosomes for k in range(0, len(c), 100))
    assert found(with_more(genomes, *(Chromosome(row, contig=True) for row in rows))) == {}


def test_a_polyploid_draft_of_short_contigs_is_found():
    genomes = leaves(history({"C": 2}))
    rows = (c.genes[k : k + 15] for c in genomes["C"].chromosomes for k in range(0, len(c), 15))
    genomes["C"] = Genome("C", tuple(Chromosome(row, contig=True) for row in rows))
    assert found(genomes) == {"C": 2}


def test_a_circle_that_repeats_itself_is_no_polyploid():
    closed = {
        name: Genome(name, tuple(replace(c, circular=True) for c in genome.chromosomes))
        for name, genome in leaves(history({"C": 2})).items()
    }
    assert found(closed) == {}


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        (Statement(("A", "B"), 1), {"Far": 2}),
        (Statement(("A", "B"), 3), {"Far": 2, "AB": 3}),
        (Statement(("A", "C"), 2), {"Far": 2, "ABC": 2}),
        (Statement(("Near",), 2), {"Far": 2, "AB": 2, "Near": 2}),
        (Statement(("A", "Far"), 2), {"Root": 2, "Far": 2, "AB": 2}),
    ],
)
def test_the_user_may_forbid_change_move_or_add_a_duplication(statement, expected):
    assert found(leaves(history({"Far": 2, "AB": 2})), statement) == expected


def test_without_a_tree_the_polyploids_become_one_clade_with_one_duplication():
    (tree, _), (only,) = choose_duplications(leaves(history({"ABC": 2})), None)
    node = tree.names.index(only.node)
    assert {tree.names[leaf] for leaf in tree.leaves if node in tree.lineage(leaf)} == {*"ABC"}


@pytest.mark.parametrize("seed", range(5))
def test_genomes_that_share_only_some_scattered_families_have_no_duplication(seed):
    rng = random.Random(seed)

    def unrelated(name, size):
        genes = (
            f"f{rng.randrange(25)}" if rng.random() < 0.3 else f"{name}{k}" for k in range(size)
        )
        return Genome(name, (Chromosome(tuple(genes)),))

    assert found({name: unrelated(name, rng.randrange(200, 900)) for name in TREE.leaf_names}) == {}
