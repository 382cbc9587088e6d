"""Sizes, symmetry, and the events that branches share."""

import random

import pytest

from gensort.findings.shared import shared_events
from gensort.findings.sizes import sizes
from gensort.findings.symmetry import inversions_about, origin_family, symmetry
from gensort.model.errors import InputError
from gensort.operations import Operation, Segment
from gensort.simulate.model import root_genome
from tests.builders import genome
from tests.findings.histories import evenly, gain, inversion, known, living, loss

TREE = "((A,B)AB,(C,D)CD,E)Root;"


def test_bases_are_measured_in_the_nearest_genome_that_has_the_genes():
    history = known(
        TREE,
        genome("a b c d e f g h i j k l @"),
        AB=[inversion(1, 3)],
        A=[gain(2, "x", "y")],
        C=[loss(6, 2)],
        E=[inversion(1, 10)],
    )
    assert [row[1:] for row in sizes(history, living(history, evenly))] == [
        ("AB", 1, "reversal", 3, 4800, "A"),
        ("A", 1, "insertion", 2, 1800, "A"),
        ("C", 1, "deletion", 2, 1800, "D"),
        # The shorter arc: two genes of 800 bases, at the two ends of the record.
        ("E", 1, "reversal", 2, 1600, "E"),
    ]
    assert {row.bases for row in sizes(history, living(history))} == {None}


def test_a_copy_is_measured_as_one_stretch_and_a_fission_has_no_size():
    copy = Operation("transposition_duplication", Segment(0, 0, 2), Segment(0, 5))
    fission = Operation("fission", Segment(0, 0, 3))
    history = known(TREE, genome("a b c d e f"), A=[copy], E=[fission])
    assert [row[4:] for row in sizes(history, living(history, evenly))] == [(2, 1800, "A")]


def test_genes_that_a_later_event_parted_are_measured_in_pieces():
    history = known(TREE, genome("a b c d e f g h"), E=[inversion(1, 3), inversion(3, 4)])
    first, _ = sizes(history, living(history, evenly))
    assert first.bases == 1800 + 800


def about_gene_1(**steps):
    history = known(f"({','.join(steps)},Z)Root;", root_genome(100, circular=True), **steps)
    return list(inversions_about("1", history, living(history)))


def test_an_inversion_is_symmetric_if_its_ends_are_equally_far_from_the_origin():
    found = about_gene_1(
        A=[inversion(90, 21)], B=[inversion(40, 21)], C=[inversion(20, 11)], D=[inversion(11, 79)]
    )
    assert [one.spans for _, one in found] == ["origin", "terminus", "neither", "origin"]
    assert [one.asymmetry for _, one in found] == pytest.approx([0, 0, 1, 0], abs=1e-9)
    assert [found[0][1].start, found[0][1].end] == pytest.approx([-0.105, 0.105])
    assert symmetry("1", found)[1:3] == (3, 2)


def test_symmetry_is_found_where_it_is_and_seldom_where_it_is_not():
    rng = random.Random(1)

    def p_value(start_of):
        lengths = rng.sample(range(1, 50), 8)
        steps = {f"S{length}": [inversion(start_of(length), length)] for length in lengths}
        return symmetry("1", about_gene_1(**steps)).p_value

    assert p_value(lambda length: (rng.randint(-3, 3) - length // 2) % 100) < 0.001
    # 16 is the 97.5% point of a count of 200 trials at 5%.
    assert sum(p_value(lambda _: rng.randrange(100)) <= 0.05 for _ in range(200)) <= 16


def test_the_origin_is_found_by_a_genes_own_name_or_refused_with_a_hint():
    history = known(TREE, genome("og1 og2 og3 @"))

    def places(one):
        return [p._replace(name="DnaA" * (p.id == "og2"), id=f"tag_{p.id}") for p in evenly(one)]

    leaves = living(history, places)
    settings = ["auto", "og3", "tag_og1", "none"]
    assert [origin_family(one, leaves) for one in settings] == ["og2", "og3", "og1", None]
    assert origin_family("auto", living(history)) is None
    with pytest.raises(InputError, match="Did you mean 'DnaA'"):
        origin_family("dnaAA", leaves)


def test_an_event_marks_a_clade_only_if_it_happened_once_and_all_the_clade_shows_it():
    history = known(
        TREE,
        root_genome(30),
        AB=[inversion(2, 3), inversion(10, 3), inversion(15, 3), loss(28)],
        A=[inversion(10, 3), inversion(18, 3)],
        C=[gain(23, "x"), inversion(23, 3)],
        E=[inversion(23, 2), inversion(0, 2)],
    )
    leaves = {name: one.genome for name, one in living(history).items()}
    assert [
        (r.event, r.finding, r.child, r.step, *r[7:10]) for r in shared_events(history, leaves)
    ] == [
        (1, "parallel", "AB", 2, 2, 1, 0),
        (1, "parallel", "A", 1, 1, 1, 3),
        (2, "parallel", "C", 2, 1, 1, 1),
        (2, "parallel", "E", 1, 1, 1, 1),
        (3, "marks_clade", "AB", 1, 2, 2, 0),
        (4, "inherited", "AB", 3, 2, 1, 0),
        (5, "marks_clade", "AB", 4, 2, 2, 0),
    ]
