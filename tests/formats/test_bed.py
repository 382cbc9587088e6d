import pytest

from gensort.formats.annotations import read_annotation
from gensort.genes.build import build_gene_orders
from gensort.model.errors import InputError
from tests.records import order_of, write_lines


@pytest.mark.parametrize("separator", ["\t", " ", ","])
def test_bed_counts_from_zero_and_may_be_unsorted(tmp_path, separator):
    rows = ["chrom start end name score strand", "1 500 900 b 0 -", "1 0 100 a 0 +"]
    path = write_lines(tmp_path / "x", ["track name=x", *(r.replace(" ", separator) for r in rows)])
    loci = read_annotation(path).replicons[0].loci
    assert [(x.name, x.start, x.end, x.strand) for x in loci] == [
        ("a", 1, 100, 1),
        ("b", 501, 900, -1),
    ]


def test_overlapping_isoforms_are_one_locus(tmp_path):
    rows = ["1 0 900 a.1 0 +", "1 0 700 a.2 0 +", "1 800 1500 b.1 0 +", "1 2000 2500 a.3 0 +"]
    assert order_of(write_lines(tmp_path / "x", rows)) == "a.1 b.1 a.3 $"


def test_rows_without_names_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 1: .* name, score and strand"):
        read_annotation(write_lines(tmp_path / "x", ["1\t0\t100"]))


def test_a_faulty_first_row_is_not_taken_for_a_header(tmp_path):
    with pytest.raises(InputError, match=r"line 1: '1 NaN 100 a 0 \+' is not"):
        read_annotation(write_lines(tmp_path / "x", ["1\tNaN\t100\ta\t0\t+", "1\t0\t9\tb\t0\t+"]))


def test_positions_may_be_written_as_r_and_pandas_write_them(tmp_path):
    path = write_lines(tmp_path / "x", ["1\t1e+05\t100300.0\ta\t0\t+"])
    (locus,) = read_annotation(path).replicons[0].loci
    assert (locus.start, locus.end) == (100_001, 100_300)


def test_one_mcscanx_file_holds_a_species_for_each_prefix(tmp_path):
    rows = [
        f"{sequence}\t{name}\t{100 * slot + 1}\t{100 * slot + 50}"
        for sequence, order in (("at1", "abcdefgh"), ("os1", "abfedcgh"))
        for slot, name in enumerate(order)
    ]
    path = write_lines(tmp_path / "xyz.gff", rows)
    genomes = build_gene_orders({"At": path, "Os": path}).genomes
    assert " ".join(genomes["At"].genes()) == "a b c d e f g h"
    assert " ".join(genomes["Os"].genes()) == "a b -f -e -d -c g h"
