import random

import numpy as np
import pytest

from gensort.formats.gene_orders import read_genomes
from gensort.measures.matrix import distance_matrix
from gensort.measures.table import MEASURES
from gensort.model.errors import InputError
from tests.builders import genome, rewritten
from tests.distance.references import plain_dcj, random_genome, value


@pytest.mark.parametrize("measure", MEASURES)
def test_a_cell_depends_on_its_two_gene_orders_alone(measure):
    rng = random.Random(1)
    shapes = "$" if measure == "reversal" else "$$@?"
    genomes = [
        random_genome(rng, rng.choices(range(9), k=8), shapes, name=f"G{k}") for k in range(6)
    ]
    values = distance_matrix(genomes, measure).values
    order = rng.sample(range(6), 5)
    others = [rewritten(genomes[k], rng) for k in order]
    again = distance_matrix(others, measure, threads=3).values
    assert np.array_equal(again, values[np.ix_(order, order)])
    assert values[1, 4] == value(measure, genomes[1], genomes[4])
    assert np.array_equal(values, values.T) == MEASURES[measure].symmetric
    assert values.any() and not values.diagonal().any()


def test_many_batches_fill_the_right_cells(monkeypatch):
    monkeypatch.setattr("gensort.measures.matrix._GENES_AT_ONCE", 300)
    rng = random.Random(2)
    genomes = [random_genome(rng, range(12), "$@", name=f"G{k}") for k in range(9)]
    calls = []
    matrix = distance_matrix(genomes, threads=2, progress=lambda *done: calls.append(done))
    assert matrix.values.tolist() == [[plain_dcj(a, b) for b in genomes] for a in genomes]
    assert matrix.notices == ()
    assert calls[-1][0] == calls[-1][1] > 1


def test_weight_runs_from_the_row_to_the_column():
    pair = [genome("1 2 3 4 5", "A"), genome("1 2 3 4 2 5", "B")]
    matrix = distance_matrix(pair, "weight")
    assert (matrix.between("A", "B"), matrix.between("B", "A")) == (2, 1)


@pytest.mark.parametrize(("measure", "fate"), [("dcj", "left out"), ("dcj-indel", "deletions")])
def test_notices_say_what_became_of_copies_unshared_genes_and_contigs(measure, fate):
    texts = {"Copied": "1 2 2 3", "Draft": "1 2 ? 3 4 ?", "Alien": "x"}
    genomes = [genome(text, name) for name, text in texts.items()]
    copies, unshared, nothing, contigs = distance_matrix(genomes, measure).notices
    assert "duplicated genes in Copied." in copies and fate in copies
    assert "5 of 5 families" in unshared and "shares 0 to 3" in unshared and fate in unshared
    assert "Copied – Alien, Draft – Alien" in nothing
    assert "contigs in Draft." in contigs


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("texts", [[], ["1 2"], ["1 2", "-2 -1"], ["1 1 @", "1 1 @"], ["", ""]])
def test_few_or_equal_genomes_give_zeros(measure, texts):
    genomes = [genome(text, str(k)) for k, text in enumerate(texts)]
    assert distance_matrix(genomes, measure).values.tolist() == [[0] * len(texts)] * len(texts)


def test_an_unknown_measure_and_a_repeated_name_are_refused():
    with pytest.raises(InputError, match=r"no measure 'hp'.*dcj, breakpoint"):
        distance_matrix([genome("1")], "hp")
    with pytest.raises(InputError, match="named G"):
        distance_matrix([genome("1"), genome("2")])


def test_the_measures_keep_their_order_on_real_plastomes(real_data):
    genomes = list(read_genomes(real_data / "campanulaceae" / "genomes.grimm").values())
    dcj, reversal = (distance_matrix(genomes, m).values for m in ("dcj", "reversal"))
    assert dcj.tolist() == [[plain_dcj(a, b) for b in genomes] for a in genomes]
    assert (dcj <= reversal).all() and (
        reversal <= distance_matrix(genomes, "breakpoint").values
    ).all()
