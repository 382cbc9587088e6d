"""Markers, blocks and the cost of a karyotype."""

import numpy as np
import pytest

from gensort.arrays.numbering import Numbering, chromosomes_of, mates
from gensort.history.condensing import condense
from gensort.history.intervals import poisson_bound
from gensort.history.linkage import TRANSLOCATION_COST, karyotype_cost
from gensort.history.markers import is_follower
from gensort.history.marking import mark
from gensort.model.resolution import bases_in
from tests.history.orders import genome


def test_the_copy_that_keeps_its_neighbours_is_the_same_marker():
    marked = mark({"A": genome("A", "1-90 20-29 91-100"), "B": genome("B", "1-100")})
    ours, theirs = (marked[name].chromosomes[0].genes for name in "AB")
    assert ours[:90] + ours[100:] == theirs


def test_the_second_copy_of_a_tandem_repeat_says_nothing_of_order():
    marked = mark({"A": genome("A", "1-15 10-30"), "B": genome("B", "1-30")})
    assert [k for k, gene in enumerate(marked["A"].genes()) if is_follower(gene)] == [
        *range(15, 21)
    ]


def test_missing_genes_and_contig_ends_break_no_block_but_an_inversion_does():
    genomes = [
        genome("A", "1-4 7-30"),
        genome("B", "1-9 ~10-20 22-30"),
        genome("C", "1-3 | ~4-25 | 26-28 30", contig=True),
    ]
    numbering = Numbering.of(genomes)
    blocks = condense(np.stack([mates(numbering.encode(one), 30) for one in genomes]))
    assert blocks.rows.shape[1] == 2 * 3
    found = [numbering.decode("", blocks.expanded(chromosomes_of(row))) for row in blocks.rows]
    assert found[0].same_order(genome("", "1-30"))
    assert found[1].restricted(genomes[1].copies()).same_order(genomes[1])


@pytest.mark.parametrize(
    ("reaches", "cost"),
    [
        ([0b01, 0b10], 0),
        ([0b1, 0b1, 0b1], 2),
        ([0b111], 2),
        ([0b11, 0b10], 2),
        ([0b11, 0b11], TRANSLOCATION_COST),
        ([0b111, 0b101, 0b110], 2 * TRANSLOCATION_COST),
    ],
)
def test_a_karyotype_costs_its_fewest_events(reaches, cost):
    assert karyotype_cost(reaches)[0] == pytest.approx(cost)


@pytest.mark.parametrize("mean", [0, 0.04, 0.06, 1, 7.5, 49])
def test_the_bound_on_errors_is_poissons(mean):
    from scipy.stats import poisson

    assert poisson_bound(mean) == poisson.ppf(0.95, mean)


def test_a_length_is_read_in_any_unit():
    assert [bases_in(text) for text in ("100kb", "1.5 Mb", "800bp", "auto")] == [
        1e5,
        1.5e6,
        800,
        None,
    ]


def test_a_lone_copy_is_one_marker_wherever_it_lies_though_one_genome_has_two():
    here, there = "1-20 x 21-60", "1-40 x 41-60"
    orders = ["1-20 x 21-40 x 41-60", *[here, there] * 5]
    marked = mark({f"{k:02}": genome("", order) for k, order in enumerate(orders)})
    assert len({frozenset(one.copies()) for name, one in marked.items() if name != "00"}) == 1
