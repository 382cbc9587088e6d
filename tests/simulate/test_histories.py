import math
from collections import Counter
from itertools import pairwise

import pytest

from gensort.formats.newick import parse_newick
from gensort.model.errors import InputError
from gensort.model.genome import family
from gensort.operations import UNASKED
from gensort.simulate.contigs import cut_into_contigs
from gensort.simulate.histories import evolve, evolve_tree
from gensort.simulate.model import Model, root_genome
from gensort.simulate.trees import random_tree
from tests.builders import genome

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def replayed(history):
    current = history.source
    for step in history.steps:
        current = step.apply(current)
    return current.chromosomes


def test_the_compiled_history_ends_where_its_operations_lead():
    seen = Counter()
    for seed in range(200):
        source = root_genome(
            4 + seed % 25, 1 + seed % 4, ploidy=1 + seed % 2, circular=seed % 3 == 0
        )
        history = evolve(source, 40, Model("every", span=4, short=0.3), seed=seed)
        assert replayed(history) == history.target.chromosomes
        seen.update(step.type for step in history.steps)
    assert set(seen) == set(UNASKED)
    assert seen.total() == 200 * 40


def test_a_genome_may_grow_far_beyond_its_first_size():
    history = evolve(root_genome(5), 200, Model({"tandem_duplication": 1, "insertion": 1}))
    assert history.target.gene_count > 500
    assert replayed(history) == history.target.chromosomes


def test_the_seed_alone_decides_the_history():
    source = root_genome(50, 3)
    assert evolve(source, 20, seed=4) == evolve(source, 20, seed=4) != evolve(source, 20, seed=5)


def test_types_come_at_their_rates():
    model = Model({"reversal": 3, "transposition": 1})
    counts = evolve(root_genome(500), 4000, model).counts
    assert abs(counts["transposition"] - 1000) < 4 * math.sqrt(4000 * 0.25 * 0.75)


def test_a_uniform_reversal_takes_a_third_of_a_line_and_a_short_one_at_most_the_span():
    def lengths(short):
        history = evolve(root_genome(300), 2000, Model("reversals", span=7, short=short))
        return [step.segment.length for step in history.steps]

    assert sum(lengths(0)) / 2000 == pytest.approx(100, abs=6)
    assert set(lengths(1)) == set(range(1, 8))


def test_a_mix_that_cannot_happen_is_refused():
    with pytest.raises(InputError, match="after 2 operations, none"):
        evolve(root_genome(9, 3), 3, Model({"fusion": 1}))


@pytest.mark.parametrize(
    "mix", ["nonsense", {"inversion": 1}, {"reversal": -1}, {"reversal": 0}, {"fusion": math.nan}]
)
def test_bad_rates_are_refused(mix):
    with pytest.raises(InputError):
        Model(mix)


@pytest.mark.parametrize(("rooted", "ancestors"), [(True, 6), (False, 5)])
def test_each_branch_leads_from_parent_to_child(rooted, ancestors):
    truth = evolve_tree(root_genome(40, 2), random_tree(7, rooted=rooted), 6, "every")
    assert (len(truth.leaves), len(truth.ancestors)) == (7, ancestors)
    names = truth.tree.names
    for parent, child in truth.tree.branches:
        branch = truth.branches[names[child]]
        assert branch.source == truth.genomes[names[parent]]
        assert replayed(branch) == truth.genomes[names[child]].chromosomes


def test_branch_lengths_count_operations_and_no_family_is_gained_twice():
    tree = parse_newick("((A:2,B:0):3,C:5);")
    truth = evolve_tree(genome("new1 a b"), tree, None, Model({"insertion": 1}))
    assert [len(branch.steps) for branch in truth.branches.values()] == [3, 2, 0, 5]
    gained = [gene for b in truth.branches.values() for step in b.steps for gene in step.genes]
    assert len({"new1", *gained}) == len(gained) + 1


@pytest.mark.parametrize("circular", [False, True])
def test_contigs_are_stretches_of_the_genome_and_hold_each_gene_once(circular):
    whole = root_genome(60, 2, circular=circular)
    draft = cut_into_contigs(whole, 11)
    assert [chromosome.contig for chromosome in draft.chromosomes] == [True] * 11
    assert draft.copies() == whole.copies()
    for contig in draft.chromosomes:
        numbers = [int(gene) for gene in contig.genes]
        assert {(b - a) % 30 for a, b in pairwise(numbers)} <= {1}
        assert len({(int(family(gene)) - 1) // 30 for gene in contig.genes}) == 1
