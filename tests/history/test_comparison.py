"""Branches worked by hand."""

import pytest

from gensort.history.comparison import Options, compare
from gensort.history.markers import unmarked_gene
from gensort.history.marking import mark
from gensort.model.resolution import Resolution
from tests.history.orders import THREE, between, events, genes, genome

TWO_CHROMOSOMES = "1-100 | 101-200"


@pytest.mark.parametrize(
    ("target", "kind", "changed"),
    [
        ("1-9 -10 11-100 | 101-200", "inverted", "-10"),
        ("1-9 12-50 10 11 51-100 | 101-200", "moved", "10 11"),
        ("1-9 13-100 | 101-150 10-12 151-200", "other_chromosome", "10-12"),
        ("1-9 12-100 | 101-200", "lost", "10 11"),
        ("1-9 x y 10-100 | 101-200", "gained", "x y"),
        ("1-9 9 9 9 9 10-100 | 101-200", "tandem_gained", "9 9 9 9"),
        ("1-9 150 10-100 | 101-200", "copy_gained", "150"),
    ],
)
def test_a_difference_below_the_resolution_is_a_local_change_and_no_event(target, kind, changed):
    found = between(TWO_CHROMOSOMES, target)
    assert not found.scenario.steps
    told = [(one.kind, tuple(map(unmarked_gene, one.genes))) for one in found.local_changes]
    assert told == [(kind, genes(changed))]


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("1-9 ~10-12 13-100 | 101-200", {"reversal": 1}),
        ("1-9 13-50 10-12 51-100 | 101-200", {"transposition": 1}),
        ("1-9 13-100 | 101-200", {"deletion": 1}),
        ("1-9 x y z 10-100 | 101-200", {"insertion": 1}),
        ("1-15 10-100 | 101-200", {"tandem_duplication": 1}),
        ("1-9 ~150-155 10-100 | 101-200", {"transposition_duplication": 1}),
        ("1-100 | 101-200 | 101-200", {"chromosome_duplication": 1}),
        ("1-100", {"chromosome_deletion": 1}),
        ("1-100 ~101-200", {"fusion": 1}),
        ("1-40 ~101-200 41-100", {"nested_fusion": 1}),
        ("1-40 | 41-100 | 101-200", {"fission": 1}),
        ("1-40 151-200 | 101-150 41-100", {"translocation": 1}),
        ("1-40 | 101-200 41-100", {"fission": 1, "fusion": 1}),
        (
            "1-30 ~31-40 151-200 | 101-140 ~41-60 ~141-150 61-100",
            {"translocation": 1, "reversal": 2},
        ),
    ],
)
def test_a_difference_at_the_resolution_is_an_event(target, expected):
    found = between(TWO_CHROMOSOMES, target)
    assert events(found) == expected
    assert found.scenario.target.same_order(genome("B", target))


def test_an_inversion_is_seen_through_the_faults_within_it_and_counts_all_its_genes():
    found = between("1-9 x 10-20 y 21-100", "1-4 ~23-30 -21 20 ~5-19 31-100")
    assert events(found) == {"reversal": 1}
    assert list(found.gene_counts) == [28]


def test_sizes_in_bases_go_by_the_markers_lengths():
    lengths = dict.fromkeys(genes("1-100"), 1000.0) | {"50": 200_000.0}
    resolution = Resolution(100_000, 100_000, 100_000, in_bases=True, lengths=lengths)
    lengths |= dict.fromkeys(("1", "30", "100"), 500_000.0)
    found = between("1-100", "1-9 ~10-20 21-49 -50 51-100", resolution)
    assert [step.segment.genes(found.source) for step in found.scenario.steps] == [("50",)]


def test_an_inversion_across_two_drafts_contigs_is_no_translocation():
    source = genome("A", "1-40 | 41-80 | 81-120", contig=True)
    target = genome("B", "1-20 ~81-100 | ~41-80 | ~21-40 101-120", contig=True)
    assert events(between(source, target)) == {"reversal": 1}


def test_genes_missing_at_a_contigs_end_are_no_deletion():
    found = between("1-100", genome("B", "1-40 | 51-100", contig=True))
    assert not found.scenario.steps
    assert found.local_changes == [("unassembled", genes("41-50"))]


def test_an_island_that_two_contigs_share_is_one_insertion():
    found = between("1-100", genome("B", "1-40 a b c | d e f 41-100", contig=True))
    assert [len(step.genes) for step in found.scenario.steps] == [6]


def test_only_the_allowed_types_are_used():
    marked = mark({"A": genome("A", "1-100"), "B": genome("B", "1-9 20-50 10-19 -51 52-100")})
    found = compare(marked["A"], marked["B"], THREE, Options(types=("reversal",)))
    assert events(found) == {"reversal": 3}


def test_many_fissions_and_fusions_at_the_broken_ends_are_no_translocations():
    thirds = [[f"{30 * c + 10 * k + 1}-{30 * c + 10 * k + 10}" for k in range(3)] for c in range(8)]
    source = " | ".join(" ".join(row) for row in thirds)
    target = " | ".join(
        " ".join(thirds[(c + k * k) % 8][2 - k] for k in range(3)) for c in range(8)
    )
    assert events(between(source, target)) == {"fission": 16, "fusion": 16}
