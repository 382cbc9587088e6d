import random
from collections import Counter
from itertools import pairwise

import pytest

from gensort.history.markers import unmarked
from gensort.model.genome import Genome, family, flip
from gensort.polyploidy.phasing import phase
from gensort.polyploidy.splitting import by_locus, halved_alone, split, subgenome
from tests.builders import genome, rewritten
from tests.polyploidy.worlds import history


def adjacencies(one):
    pairs = (pair for row in one.chromosomes for pair in pairwise(row.genes))
    return {min((a, b), (flip(b), flip(a))) for a, b in pairs}


def test_three_regions_that_all_interleave_get_three_subgenomes():
    # Region 3 lies beside 0 and 2, and so can only go on from 1.
    apart = dict.fromkeys([(0, 3), (0, 1), (1, 2), (0, 2), (2, 3)], -1.0) | {(0, 3): -9.0}
    first, second, third, fourth = phase(4, apart, 3).tolist()
    assert {first, second, third} == {0, 1, 2}
    assert fourth == second


def test_weak_evidence_is_summed_over_groups_before_it_decides():
    evidence = {(0, 1): 9, (1, 2): 9, (3, 4): 9, (0, 3): 3, (1, 4): -2, (2, 3): -2}
    assert phase(5, evidence, 2).tolist() in ([0, 0, 0, 1, 1], [1, 1, 1, 0, 0])


def test_an_inversion_in_both_subgenomes_is_older_than_the_duplication_and_in_one_younger():
    guide = genome("a b c d e f g h i j k l m n o p q r s t u v w x y z")
    first = "a b d -j -i -g -e k l n p q r s t u v w y z"
    second = "a c d -j -h -f -e k m n o -v -t -r -p w x z"
    found = split("Before", [genome(f"{first} $ {second}")], guide, 2, ancestral=True)
    assert found.before.same_order(
        genome("a b c d -j -i -h -g -f -e k l m n o p q r s t u v w x y z")
    )


@pytest.mark.parametrize(("multiplicity", "loss"), [(2, 0), (2, 0.6), (3, 0.6)])
def test_the_genome_before_a_simulated_duplication_is_rebuilt(multiplicity, loss):
    changed = wrong = 0
    for seed in range(1, 5):
        known = history({"ABC": multiplicity}, loss, seed=seed)
        descendants = [known.genomes[name] for name in "ABC"]
        found = split("Before", descendants, known.genomes["P"], multiplicity, ancestral=True)
        changed += len(adjacencies(known.before["ABC"]) - adjacencies(known.genomes["P"]))
        wrong += len(adjacencies(known.before["ABC"]) - adjacencies(found.before))
    # Lost genes blur a breakpoint, and a later event beside it can hide it.
    assert wrong <= changed / 3
    copies = list(found.before.genes()) * multiplicity
    assert [copies[k] for k in found.origins] == list(unmarked(found.after).genes())


@pytest.mark.parametrize("multiplicity", [2, 3])
def test_genes_get_their_true_subgenome_in_all_descendants_alike(multiplicity):
    known = history({"ABC": multiplicity})
    descendants = [known.genomes[name] for name in "ABC"]
    found = split("Before", descendants, known.genomes["P"], multiplicity, ancestral=True)
    assert list(map(unmarked, found.descendants)) == descendants
    rows = enumerate(known.before["ABC"].chromosomes)
    home = {family(gene): number for number, row in rows for gene in row.genes}
    # Subgenomes have no order, so each chromosome may number them in its own way.
    tally = Counter(
        (home[family(gene)], true, subgenome(named))
        for plain, own in zip(descendants, found.descendants, strict=True)
        for gene, named, true in zip(
            plain.genes(), own.genes(), known.subgenomes[own.name], strict=True
        )
    )
    usual = tally.most_common(4 * multiplicity)
    assert len({(chromosome, given) for (chromosome, _, given), _ in usual}) == len(usual)
    assert sum(count for _, count in usual) > 0.995 * tally.total()


def test_how_the_files_are_written_changes_nothing():
    known, rng = history({"AB": 2}), random.Random(1)
    descendants = [known.genomes[name] for name in "AB"]
    one, other = (
        split("Before", genomes, known.genomes["ABC"], 2, ancestral=True)
        for genomes in (descendants, [rewritten(own, rng) for own in descendants])
    )
    assert one.after == other.after
    assert all(map(Genome.same_order, one.descendants, other.descendants))


def test_a_duplication_before_the_root_is_undone_on_the_genes_that_are_still_paired():
    known = history({"Root": 2}, 0.7)
    found = halved_alone("Before", known.genomes["Root"], 2)
    paired = [name for name, count in known.genomes["Root"].copies().items() if count == 2]
    assert max(found.copies().values()) == 1
    assert found.gene_count > 0.9 * len(paired)
    true = adjacencies(known.before["Root"].restricted(found.copies()))
    assert len(adjacencies(found) & true) > 0.95 * len(true)


@pytest.mark.parametrize("loss", [0.15, 0.4])
def test_copies_from_before_the_root_are_named_alike_only_if_they_are_orthologues(loss):
    known = history({"Root": 2}, loss)
    copies = [
        dict(zip(map(family, named.genes()), known.subgenomes[named.name], strict=True))
        for named in by_locus([known.genomes[name] for name in ("Far", "Near")])
    ]
    shared = copies[0].keys() & copies[1].keys()
    assert len(shared) > 1000
    # While few copies are lost, a short region between inversions may still pass for its sister.
    assert sum(copies[0][marker] != copies[1][marker] for marker in shared) < 0.03 * len(shared)
