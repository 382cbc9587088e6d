import pytest

from gensort.formats.grimm import format_order
from gensort.genes.result import Reason
from tests.records import build, order_of, organelle, record, write_lines

MITOGENOME = "cox1 cox2 atp8 atp6 cox3 nad3 -nad5 -nad4 -nad4L nad6 cob -nad1 nad2"


def shapes(orders, name="G"):
    chromosomes = orders.genomes[name].chromosomes
    return "".join("@" if one.circular else "?" if one.contig else "$" for one in chromosomes)


def assembly():
    return [
        record("a b c d e f g h", definition="X chromosome 1, whole genome shotgun sequence"),
        record("i", "NW_1", definition="X unplaced genomic scaffold"),
        record("j", "P1", "circular", source={"plasmid": "pX"}),
        organelle("cox1 cob"),
    ]


def test_plasmids_organelles_and_scaffolds_beside_a_chromosome_are_left_out(tmp_path):
    orders = build(tmp_path, {"G": assembly()})
    assert format_order(orders.genomes["G"]) == "a b c d e f g h $"
    assert orders.accounts[0].left_out == {
        Reason.UNPLACED: 1,
        Reason.PLASMID: 1,
        Reason.ORGANELLE: 2,
    }


@pytest.mark.parametrize(
    ("switch", "expected"), [("unplaced", "$?"), ("plasmids", "$@"), ("organelles", "$@")]
)
def test_each_has_a_switch(tmp_path, switch, expected):
    assert shapes(build(tmp_path, {"G": assembly()}, **{switch: "keep"})) == expected


def test_a_plasmid_alone_is_the_genome(tmp_path):
    assert shapes(build(tmp_path, {"G": assembly()[2:3]})) == "@"


@pytest.mark.parametrize(
    ("pattern", "count", "shape"),
    [
        ("chr{}", 40, "$"),
        ("chr{}", 200, "?"),
        ("contig_{}", 2, "?"),
        ("NODE_{}_len", 3, "?"),
        ("JAAB0100000{}", 3, "?"),
        ("seq{}", 5, "$"),
        ("seq{}", 50, "?"),
    ],
)
def test_contigs_are_told_by_their_names_and_their_number(tmp_path, pattern, count, shape):
    records = [record(f"g{k}", pattern.format(k)) for k in range(1, count + 1)]
    assert shapes(build(tmp_path, {"G": records})) == shape * count


def test_linear_pieces_beside_a_finished_circle_are_contigs(tmp_path):
    pieces = [record(gene, f"s{gene}") for gene in "abc"]
    assert shapes(build(tmp_path, {"G": pieces, "H": [record("a b c", "H", "circular")]})) == "???"


def test_the_user_may_say_which_genomes_are_drafts(tmp_path):
    genomes = {
        "G": [record("a", "chr1"), record("b", "chr2")],
        "H": [record("a", "contig1"), record("b", "contig2")],
    }
    orders = build(tmp_path, genomes, drafts=("G",))
    assert (shapes(orders, "G"), shapes(orders, "H")) == ("??", "$$")


def test_a_whole_organelle_labelled_linear_gets_a_notice_and_a_switch(tmp_path):
    genomes = {"G": [organelle(MITOGENOME, topology="linear")]}
    as_labelled, closed = build(tmp_path, genomes), build(tmp_path, genomes, circular=("G",))
    assert (shapes(as_labelled), shapes(closed)) == ("$", "@")
    assert any("reading.circular" in notice for notice in as_labelled.notices)
    assert not any("reading.circular" in notice for notice in closed.notices)


def test_a_partial_organelle_is_a_contig(tmp_path):
    partial = organelle(MITOGENOME, topology="linear", definition="X mitochondrion, partial genome")
    assert shapes(build(tmp_path, {"G": [partial]})) == "?"


def test_an_organelle_of_no_stated_shape_is_known_by_its_genes_and_closed(tmp_path):
    names = ["OH", *MITOGENOME.replace("-", "").upper().split()]
    rows = [f"s\t{100 * k}\t{100 * k + 90}\t{name}\t0\t+" for k, name in enumerate(names)]
    path = write_lines(tmp_path / "x.bed", rows)
    assert order_of(path) == MITOGENOME.replace("-", "") + " @"
    assert order_of(path, circular="none").endswith("$")
