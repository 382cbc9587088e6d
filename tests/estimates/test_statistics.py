from itertools import pairwise

import numpy as np
import pytest

from gensort.arrays.numbering import Numbering
from gensort.estimates.estimator import in_source_order
from gensort.estimates.pieces import index_source
from gensort.estimates.simulations import new_workspace, observe
from gensort.estimates.statistics import Statistic
from gensort.model.genome import family, flip
from gensort.simulate.histories import evolve
from gensort.simulate.model import Model, root_genome
from tests.builders import genome


def statistics(source, target):
    first, second = in_source_order(*map(Numbering.of([source, target]).encode, (source, target)))
    index = index_source(first)
    row = observe(index, second, new_workspace(index, second))
    return {statistic.name.lower(): row[statistic] for statistic in Statistic}


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("1 -3 -2 4 5 6 $ 7 8 9", {"distance": 1, "reversal_shown_twice": 1, "inverted": 4}),
        ("1 4 5 2 3 6 $ 7 8 9", {"distance": 2, "transposition_shown_twice": 1, "direct": 6}),
        ("1 4 5 -3 -2 6 $ 7 8 9", {"distance": 2, "inverted_transposition_shown_twice": 1}),
        ("1 2 8 9 $ 7 3 4 5 6", {"two_cycles": 1, "split": 4, "chromosome_pairs": 4}),
        ("1 2 3 4 5 6 7 8 9", {"joined_telomeres": 1, "lines": 1}),
        ("1 2 3 $ 4 5 6 $ 7 8 9", {"opened_adjacencies": 1, "lines": 3}),
        ("1 2 3 2 3 4 5 6 $ 7 8 9", {"distance": 0, "repeats": 1, "extra_to_extra": 1}),
        ("1 2 3 4 5 6 $ 7 2 3 8 9", {"distance": 0, "extra_to_plain": 2, "extra_genes": 2}),
        ("1 5 6 $ 7 8 9", {"distance": 0, "skips": 1, "lost_to_lost": 1, "lost_genes": 3}),
        ("1 x y 2 3 4 5 6 $ 7 8 9 z", {"new_adjacencies": 0, "foreign_runs": 2}),
        ("1 2 3 4 5 6 $ 7 8 x 9", {"foreign_runs": 1, "foreign_genes": 1}),
    ],
)
def test_each_operation_leaves_the_trace_worked_out_by_hand(target, expected):
    found = statistics(genome("1 2 3 4 5 6 $ 7 8 9"), genome(target))
    assert {name: found[name] for name in expected} == expected


def plain_mates(order):
    """A signed gene stands for the extremity by which it is left."""
    mates = {}
    for chromosome in order.chromosomes:
        for left, right in pairwise(chromosome.genes + chromosome.genes[: chromosome.circular]):
            mates[left], mates[flip(right)] = flip(right), left
    return mates


def plain_graph(source, target):
    sides = plain_mates(source), plain_mates(target)
    unseen = {end for gene in source.genes() for end in (gene, flip(gene))}
    cycles, odd_paths = [], 0
    while unseen:
        component = [unseen.pop()]
        for end in component:
            reached = {side.get(end) for side in sides} & unseen
            unseen -= reached
            component += reached
        if all(end in side for end in component for side in sides):
            cycles.append(len(component) // 2)
        else:
            odd_paths += len(component) % 2
    distance = source.gene_count - len(cycles) - odd_paths / 2
    return {"distance": distance, "two_cycles": cycles.count(2), "three_cycles": cycles.count(3)}


def test_the_graph_of_pieces_agrees_with_the_plain_graph_of_shared_genes():
    rates = Model("every").rates
    model = Model({kind: 1 for kind in rates if "duplication" not in kind}, span=3)
    for seed in range(150):
        source = root_genome(30, 1 + seed % 4, circular=seed % 3 == 0)
        target = evolve(source, seed % 15, model, seed=seed).target
        shared = set(source.copies()) & set(target.copies())
        home = {gene: k for k, c in enumerate(source.chromosomes) for gene in c.genes}
        rows = enumerate(target.restricted(shared).chromosomes)
        expected = plain_graph(source.restricted(shared), target.restricted(shared))
        expected["chromosome_pairs"] = len({(home[family(g)], k) for k, c in rows for g in c.genes})
        found = statistics(source, target)
        assert np.array_equal([found[name] for name in expected], list(expected.values())), seed
