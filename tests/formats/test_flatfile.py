import gzip

import pytest
from Bio import SeqIO

from gensort.formats.annotations import read_annotation
from gensort.model.errors import InputError
from tests.records import order_of, record, write_flat


def genbank(tmp_path, table, shape="circular", length=50_000):
    rows = []
    for line in table.strip().splitlines():
        key, _, rest = line.strip().partition(" ")
        rows.append(" " * 21 + line.strip() if key[0] in "/+" else f"     {key:<16}{rest}")
    body = "\n".join(rows).replace(" " * 21 + "+", " " * 21)
    path = tmp_path / "one.gb"
    path.write_text(f"LOCUS       X {length} bp DNA {shape}\nFEATURES\n{body}\n//\n")
    return path


def places(path):
    (replicon,) = read_annotation(path).replicons
    return [(locus.name, locus.start, locus.end, locus.strand) for locus in replicon.loci]


@pytest.mark.parametrize(
    ("location", "expected"),
    [
        ("100..200", (100, 200, 1)),
        ("complement(<100..>200)", (100, 200, -1)),
        ("join(100..200,\n+300..400)", (100, 400, 1)),
        ("complement(join(100..200,300..400))", (100, 400, -1)),
        ("join(complement(300..400),complement(100..200))", (100, 400, -1)),
        ("order(100..200,300..400)", (100, 400, 1)),
        ("join(100..200,AB000001.1:1..5000)", (100, 200, 1)),
        ("join(49900..50000,1..50)", (49900, 50, 1)),
        ("complement(join(49900..50000,1..50))", (49900, 50, -1)),
        ("join(49000..49500,700..900)", (49000, 900, 1)),
        ("49900..50", (49900, 50, 1)),
        ("join(complement(100..213),30000..30231,30770..30795)", (30000, 30795, 1)),
        ("join(100..213,20000..20231)", (20000, 20231, 1)),
    ],
)
def test_a_gene_lies_where_its_location_says(tmp_path, location, expected):
    assert places(genbank(tmp_path, f'CDS {location}\n/gene="a"')) == [("a", *expected)]


def test_a_long_intron_of_a_nuclear_gene_does_not_split_it(tmp_path):
    path = genbank(tmp_path, 'CDS join(100..213,40000..40231)\n/gene="a"', "linear")
    assert places(path) == [("a", 100, 40231, 1)]


def test_a_gene_and_its_isoforms_are_one_locus_known_by_all_their_ids(tmp_path):
    table = """gene 100..9000\n/gene="a"\n/locus_tag="T1"
        mRNA join(100..400,8000..9000)\n/locus_tag="T1"\n/transcript_id="NM_1"
        CDS 200..400\n/locus_tag="T1"\n/protein_id="P1"\n/translation="MK"
        CDS 8000..8900\n/locus_tag="T1"\n/protein_id="P2"\n/translation="MK\n+LV"
        gene 20000..21000\n/gene="a"\n/locus_tag="T2"\n/pseudo"""
    first, second = read_annotation(genbank(tmp_path, table, "linear")).replicons[0].loci
    assert (first.name, first.protein, first.pseudo) == ("a", "MKLV", False)
    assert {"T1", "P1", "P2", "NM_1"} <= {value for _, value in first.ids}
    assert (second.label, second.pseudo) == ("T2", True)


@pytest.mark.parametrize(
    ("on_gene", "on_cds"), [("", ""), ('/gene="a"\n/locus_tag="T"', '/gene="a"')]
)
def test_features_of_one_gene_need_no_common_tag(tmp_path, on_gene, on_cds):
    table = f"gene 100..900\n{on_gene}\nmRNA 100..900\nCDS 200..800\n{on_cds}"
    path = genbank(tmp_path, table.replace("\n\n", "\n"), "linear")
    assert [place[1:] for place in places(path)] == [(200, 800, 1)]


def test_both_copies_of_a_trans_spliced_gene_are_read_though_they_share_an_exon(tmp_path):
    table = """gene join(complement(100..213),20000..20257)\n/gene="rps12"
        CDS join(complement(100..213),20000..20257)\n/gene="rps12"
        CDS complement(join(35000..35257,100..213))\n/gene="rps12"\n"""
    assert places(genbank(tmp_path, table)) == [
        ("rps12", 20000, 20257, 1),
        ("rps12", 35000, 35257, -1),
    ]


def test_a_gene_in_an_intron_follows_its_host_on_either_strand(tmp_path):
    forward = 'tRNA join(100..137,2600..2635)\n/gene="host"\nCDS 200..1700\n/gene="guest"'
    mirrored = """tRNA complement(join(100..135,2598..2635))\n/gene="host"
        CDS complement(1035..2535)\n/gene="guest"\n"""
    assert order_of(genbank(tmp_path, forward, "linear")) == "host guest $"
    assert order_of(genbank(tmp_path, mirrored, "linear")) == "-guest -host $"


def test_a_slash_that_starts_a_line_of_a_note_is_no_qualifier(tmp_path):
    path = genbank(tmp_path, 'CDS 1..90\n/note="not a\n/pseudo\n+gene"\n/gene="a"')
    assert order_of(path) == "a @"


@pytest.mark.parametrize("layout", ["genbank", "embl"])
def test_each_record_of_a_gzipped_file_is_a_chromosome(tmp_path, layout):
    records = [record("a -b"), record("c -d e", "chr2", "circular")]
    packed = tmp_path / "any.name"
    packed.write_bytes(gzip.compress(write_flat(tmp_path / "x", records, layout).read_bytes()))
    assert order_of(packed) == "a -b $ c -d e @"


@pytest.mark.parametrize("layout", ["genbank", "embl"])
def test_a_file_cut_anywhere_before_its_last_base_is_refused(tmp_path, layout):
    text = write_flat(tmp_path / "x", [record("a -b")], layout).read_text()
    for size in range(10, text.rindex("n"), 37):
        (tmp_path / "x").write_text(text[:size])
        with pytest.raises(InputError, match=r"x, line 1: .* truncated"):
            read_annotation(tmp_path / "x")


def test_a_whole_sequence_needs_no_closing_mark(tmp_path):
    path = write_flat(tmp_path / "x", [record("a -b")])
    path.write_text(path.read_text().removesuffix("//\n"))
    assert order_of(path) == "a -b $"


def test_a_second_record_that_barely_starts_is_not_ignored(tmp_path):
    path = write_flat(tmp_path / "x", [record("a -b")])
    path.write_text(path.read_text() + "LOC")
    with pytest.raises(InputError, match="follows the end of a record"):
        read_annotation(path)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("misc_feature 1..10", "holds no genes"),
        ("source 1..10\nCDS join(1..x)", r"line 4: .*join\(1..x\).* cannot be read"),
        ("CDS 60000..60100", "line 3: .* outside the record"),
    ],
)
def test_a_faulty_table_is_refused_with_its_line(tmp_path, table, message):
    with pytest.raises(InputError, match=message):
        read_annotation(genbank(tmp_path, table))


def test_a_name_that_runs_into_the_length_does_not_hide_the_sequence(tmp_path):
    path = write_flat(tmp_path / "x", [record("a -b")])
    rest = path.read_text().split("\n", 1)[1]
    path.write_text(f"LOCUS       NODE_1_length_2000_cov_7.52000 bp   DNA linear\n{rest}")
    assert read_annotation(path).replicons[0].length == 2000


def test_genes_lie_where_biopython_finds_them(real_data):
    for path in sorted((real_data / "mito-a").rglob("*.gb")):
        expected = sorted(
            (one.type, [(p.start + 1, p.end, p.strand) for p in one.location.parts])
            for one in SeqIO.read(path, "genbank").features
            if one.type in ("CDS", "tRNA", "rRNA")
        )
        loci = read_annotation(path).replicons[0].loci
        assert sorted((x.kind, list(x.parts)) for x in loci if x.kind != "gene") == expected
