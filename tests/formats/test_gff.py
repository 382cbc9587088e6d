import pytest
from Bio.Seq import Seq

from benchmarks.reading import DIALECTS, write_eukaryote
from gensort.formats.annotations import read_annotation
from gensort.model.errors import InputError
from tests.records import order_of, write_lines


def gff(tmp_path, text, name="one.gff"):
    """Rows are written `sequence type start end strand[:phase] attributes`."""
    lines = []
    for line in map(str.strip, text.strip().splitlines()):
        if len(words := line.split(None, 5)) == 6 and line[0] != "#":
            sequence, kind, start, end, strand, attributes = words
            strand, _, phase = strand.partition(":")
            line = "\t".join(
                [sequence, ".", kind, start, end, ".", strand, phase or ".", attributes]
            )
        lines.append(line)
    return write_lines(tmp_path / name, lines)


def loci(path, **options):
    return [locus for one in read_annotation(path, **options).replicons for locus in one.loci]


ENSEMBL = """
    1 gene 100 9000 - ID=gene:G1;Name=abc%3B1;biotype=protein_coding;gene_id=G1
    1 mRNA 100 9000 - ID=transcript:T1;Parent=gene:G1;Name=abc-201
    1 mRNA 100 5000 - ID=transcript:T2;Parent=gene:G1;Name=abc-202
    1 lnc_RNA 100 9000 - ID=transcript:T3;Parent=gene:G1
    1 CDS 200 400 - ID=CDS:P1;Parent=transcript:T1,transcript:T2;protein_id=P1
    1 CDS 8000 8500 - ID=CDS:P1;Parent=transcript:T1;protein_id=P1
    1 ncRNA_gene 10000 10070 + ID=gene:G2;biotype=tRNA
    1 tRNA 10000 10070 + ID=transcript:T4;Parent=gene:G2
    1 pseudogene 11000 12000 + ID=gene:G3;biotype=processed_pseudogene
    1 pseudogenic_transcript 11000 12000 + ID=transcript:T5;Parent=gene:G3
"""


@pytest.mark.parametrize("step", [1, -1])
def test_a_gene_is_one_locus_whether_its_rows_come_before_or_after_it(tmp_path, step):
    coding, transfer, pseudo = loci(gff(tmp_path, "\n".join(ENSEMBL.splitlines()[::step])))
    assert (coding.name, coding.start, coding.end, coding.strand) == ("abc;1", 200, 8500, -1)
    assert {"gene:G1", "G1", "transcript:T1", "transcript:T2", "P1"} <= {v for _, v in coding.ids}
    assert [one.kind for one in (coding, transfer)] == ["CDS", "tRNA"]
    assert [one.pseudo for one in (coding, transfer, pseudo)] == [False, False, True]


def test_gtf_needs_no_rows_for_genes_or_transcripts(tmp_path):
    text = """
        1 exon 500 900 + gene_id "G2"; transcript_id "G2"; gene_name "b; c"; gene_biotype "rRNA";
        1 exon 100 400 - gene_id "G1"; transcript_id "T1"; gene_name "a";
        1 CDS 150 400 - gene_id "G1"; transcript_id "T1"; gene_name "a";
        1 CDS 150 300 - gene_id "G1"; transcript_id "T2"; gene_name "a";
    """
    found = [(one.name, one.kind, one.strand) for one in loci(gff(tmp_path, text))]
    assert found == [("a", "CDS", -1), ("b; c", "rRNA", 1)]


def test_a_row_that_ends_beyond_a_circle_crosses_its_origin(tmp_path):
    text = "J region 1 6407 + Is_circular=true\nJ CDS 6006 7238 + ID=g;Name=II"
    (locus,) = loci(gff(tmp_path, text))
    assert (locus.start, locus.end, locus.size) == (6006, 831, 1233)


def test_rows_of_one_id_are_one_gene_unless_their_locus_tags_differ(tmp_path):
    text = """
        c gene 100 400 + ID=speB;locus_tag=T1
        c CDS 100 200 + ID=cds;Parent=speB;locus_tag=T1
        c CDS 300 400 + ID=cds;Parent=speB;locus_tag=T1
        c gene 900 1200 - ID=speB;locus_tag=T2
        c CDS 900 1200 - ID=cds;Parent=speB;locus_tag=T2
    """
    found = [(one.label, one.kind, one.start, one.end) for one in loci(gff(tmp_path, text))]
    assert found == [("T1", "CDS", 100, 400), ("T2", "CDS", 900, 1200)]


def test_two_proteins_of_one_gene_are_isoforms_and_not_exons(tmp_path):
    text = """
        c gene 100 400 + ID=g
        c CDS 100 399 + ID=a;Parent=g;protein_id=A
        c CDS 250 399 + ID=b;Parent=g;protein_id=B
    """
    assert [one.size for one in loci(gff(tmp_path, text))] == [300]


def test_prokka_numbers_the_copies_of_a_name_and_others_do_not(tmp_path):
    text = """
        c CDS 1 90 + ID=a;gene=soj_2;inference=ab initio prediction:Prodigal:002006
        c CDS 101 190 + ID=b;gene=family_2
        c CDS 201 290 + ID=c;Name=hypothetical protein;product=hypothetical protein
    """
    assert [one.name for one in loci(gff(tmp_path, text))] == ["soj", "family_2", ""]


@pytest.mark.parametrize("where", ["embedded", "one.fna", "one_genomic.fasta"])
def test_a_spliced_gene_is_translated_from_the_sequence(tmp_path, where):
    bases = str(Seq("G" + "ATGAA" + "gtttttag" + "ATGGTTTTAA").reverse_complement())
    text = "c CDS 1 10 -:1 Parent=t\nc CDS 19 24 -:1 Parent=t\n"
    if where == "embedded":
        text += f"##FASTA\n>c\n{bases}"
    else:
        write_lines(tmp_path / where, [">other", "ACGT", ">c the one", bases])
    assert loci(gff(tmp_path, text), proteins=True)[0].protein == "MKWF"


@pytest.mark.parametrize(("code", "protein"), [(";transl_table=2", "MMW"), ("", "MIW")])
def test_the_genetic_code_is_the_stated_one_or_else_one_that_gives_no_stops(
    tmp_path, code, protein
):
    path = gff(tmp_path, f"c CDS 1 12 + ID=a{code}\n##FASTA\n>c\nATGATATGATAA")
    assert loci(path, proteins=True)[0].protein == protein


def test_proteins_beside_the_file_are_matched_by_id(tmp_path):
    write_lines(tmp_path / "Sp.v1.pep.all.fa", [">P1.4 pep gene:G1.2", "MEEL*", ">P9", "MLLL"])
    assert loci(gff(tmp_path, ENSEMBL, "Sp.v1.110.gff3"), proteins=True)[0].protein == "MEEL"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("c\t.\tCDS\t5", "nine columns"),
        ("c CDS 1e3 2000 + ID=b", "not a start and an end"),
        ("c CDS 100 200 x ID=b", "not a strand"),
        ("c CDS 950 900 - ID=b", "lies after the end"),
    ],
)
def test_a_faulty_row_is_refused_with_its_line(tmp_path, row, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        read_annotation(gff(tmp_path, f"c CDS 1 90 + ID=a\n{row}"))


def test_mitos_output_gives_one_order_as_gff_and_as_bed(real_data):
    orders = [order_of(real_data / f"odd/gff/mitos_result.{end}") for end in ("gff", "bed")]
    assert orders[0] == orders[1]
    assert orders[0].startswith("trnL2 atp6 trnN trnY") and len(orders[0].split()) == 37 + 1


OPERON = """
    c gene 100 400 + ID=a;Name=resA
    c gene 390 900 + ID=b;Name=resB
    c mRNA 100 900 + ID=t;Parent=a,b;Name=resAB
    c CDS 100 400 + {}
    c CDS 390 500 + {}
    c CDS 600 900 + {}
"""


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    "rows",
    [
        ["Parent=t;Derives_from=a", "Parent=t;Derives_from=b", "Parent=t;Derives_from=b"],
        ["ID=x;Parent=t", "ID=y;Parent=t", "ID=y;Parent=t"],
        ["Parent=t"] * 3,
    ],
)
def test_a_transcript_of_several_genes_gives_each_its_own_coding_rows(tmp_path, rows, step):
    found = loci(gff(tmp_path, "\n".join(OPERON.format(*rows).splitlines()[::step])))
    assert [(x.name, x.kind, x.size) for x in found] == [("resA", "CDS", 301), ("resB", "CDS", 412)]
    assert ("ID", "x") not in found[1].ids


def test_the_proteins_of_an_operon_are_genes_and_not_exons(tmp_path):
    text = """
        c operon 100 900 + ID=o;Name=res
        c CDS 100 400 + ID=x;Parent=o;Name=resA
        c CDS 500 900 + ID=y;Parent=o;Name=resB
    """
    assert [one.name for one in loci(gff(tmp_path, text))] == ["resA", "resB"]


def test_in_gtf_a_transcript_id_that_genes_share_joins_nothing(tmp_path):
    text = """
        c gene 100 400 + gene_id "A"; transcript_id ""; gene_biotype "protein_coding";
        c CDS 100 400 + gene_id "A"; transcript_id "unknown_1"; protein_id "P1";
        c gene 500 570 - gene_id "B"; transcript_id ""; gene_biotype "tRNA";
        c exon 500 570 - gene_id "B"; transcript_id "unknown_1"; gbkey "tRNA"; product "I";
        c CDS 600 700 + gene_id "C"; transcript_id "unknown_1";
        c CDS 800 900 + gene_id "C"; transcript_id "unknown_1";
    """
    found = [(x.label, x.kind, x.size, x.product) for x in loci(gff(tmp_path, text))]
    assert found == [("A", "CDS", 301, ""), ("B", "tRNA", 71, "I"), ("C", "CDS", 202, "")]


@pytest.mark.parametrize(
    "rows",
    [
        'c gene 1 90 + gene_id "R"; gene_biotype "rRNA";\n'
        'c transcript 1 90 + gene_id "R"; transcript_id "r";',
        'c transcript 1 90 + gene_id "R"; transcript_id "r"; transcript_biotype "rRNA";',
        'c transcript 1 90 + gene_id "R"; transcript_id "r"; gbkey "rRNA";',
        "c rRNA_gene 1 90 + ID=R\nc transcript 1 90 + ID=r;Parent=R",
    ],
)
def test_an_rna_has_its_kind_wherever_the_file_states_it(tmp_path, rows):
    other = 'c CDS 200 290 + gene_id "P"; transcript_id "p";'
    assert [one.kind for one in loci(gff(tmp_path, f"{rows}\n{other}"))] == ["rRNA", "CDS"]


def test_an_aligned_protein_names_its_hit(tmp_path):
    text = "c mRNA 1 90 + ID=MP1;Target=p%3B7 1 30\nc CDS 1 90 + Parent=MP1;Target=p%3B7 1 30"
    assert [one.name for one in loci(gff(tmp_path, text))] == ["p;7"]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_rows_in_the_usual_order_give_what_rows_sorted_by_type_do(tmp_path, dialect):
    """Only a transcript's rows that follow it are read the short way."""
    path = write_eukaryote(tmp_path / "usual.gff", 20, dialect)
    lines = path.read_text().splitlines()
    # The first coding row lends its id to the protein, so rows of one type keep their order.
    lines.sort(key=lambda line: ["CDS", "exon", "gene", "mRNA"].index(line.split("\t")[2]))
    usual, other = loci(path), loci(write_lines(tmp_path / "other.gff", lines))
    assert [(x.parts, set(x.ids)) for x in usual] == [(x.parts, set(x.ids)) for x in other]
    assert {(one.size, len(one.parts)) for one in usual} == {(1680, 10)}
    assert all(sum(kind == "ID" for kind, _ in one.ids) == 15 for one in usual)


def test_a_faulty_row_among_a_transcript_s_is_refused_too(tmp_path):
    text = "c mRNA 1 900 + ID=t;Name=a\nc CDS 1 90 + Parent=t\nc CDS 0 200 + Parent=t"
    with pytest.raises(InputError, match=r"line 3: .*not a start and an end"):
        read_annotation(gff(tmp_path, text))


@pytest.mark.parametrize("with_rows", [True, False])
def test_isoforms_are_one_gene_in_the_gtf_of_augustus(tmp_path, with_rows):
    rows = ["c gene 100 2000 + g1"] * with_rows
    for number, span in enumerate(["100 2000", "150 300", "900 1200"], 1):
        rows += [f"c transcript {span} + g1.t{number}"] * with_rows
        rows.append(f'c CDS {span} + transcript_id "g1.t{number}"; gene_id "g1";')
    assert [(one.label, one.size) for one in loci(gff(tmp_path, "\n".join(rows)))] == [("g1", 1901)]
