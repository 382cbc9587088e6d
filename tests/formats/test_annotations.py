import contextlib
import gzip

import pytest
from Bio import SeqIO
from hypothesis import given, settings
from hypothesis import strategies as st

from gensort import read_genomes
from gensort.formats.annotation_files import input_files
from gensort.formats.annotations import read_annotation
from gensort.genes.build import build_gene_orders
from gensort.model.errors import InputError
from tests.records import (
    Feature,
    Record,
    from_biopython,
    gff3_lines,
    order_of,
    organelle,
    write_fasta,
    write_flat,
    write_lines,
)


@st.composite
def annotated_sequences(draw):
    """Spliced genes in a row, rotated if it is a circle; and the order in which they were laid."""
    circular = draw(st.booleans())
    genes = draw(
        st.lists(st.tuples(st.sampled_from([1, -1]), st.integers(1, 3)), min_size=3, max_size=8)
    )
    length = 1000 * len(genes)
    shift = draw(st.integers(0, length - 1)) if circular else 0
    features = []
    for slot, (strand, exons) in enumerate(genes):
        parts = []
        for exon in range(exons):
            start = (1000 * slot + 300 * exon + shift) % length + 1
            end = start + 149
            parts += [(start, end)] if end <= length else [(start, length), (1, end - length)]
        read = [(*part, strand) for part in parts][::strand]
        features.append(Feature("CDS", read, {"gene": f"g{slot}"}))
    order = [f"{'-' * (strand < 0)}g{slot}" for slot, (strand, _) in enumerate(genes)]
    return Record("chr1", length, features, "circular" if circular else "linear"), order


@given(annotated_sequences(), st.randoms())
def test_every_format_gives_the_order_in_which_the_genes_were_laid(tmp_path_factory, case, rng):
    (one, expected), folder = case, tmp_path_factory.mktemp("formats")
    rng.shuffle(one.features)
    rows = gff3_lines([one])
    rng.shuffle(rows)
    paths = [write_flat(folder / layout, [one], layout) for layout in ("genbank", "embl")]
    for path in (*paths, write_lines(folder / "gff", rows)):
        *genes, end = order_of(path).split()
        start = genes.index(expected[0]) if one.topology == "circular" else 0
        assert genes[start:] + genes[:start] == expected
        assert end == {"circular": "@", "linear": "$"}[one.topology]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    one = organelle("cox1 -trnL rrnS")
    one.features[0].parts = [(2900, 3000, 1), (1, 800, 1)]
    texts = [
        write_flat(folder / layout, [one], layout).read_text() for layout in ("genbank", "embl")
    ]
    texts = [text.split("\n        1 n")[0].split("\n     nnn")[0] + "\n//\n" for text in texts]
    texts.append("\n".join([*gff3_lines([one]), "##FASTA", ">X1", "ACGT" * 5]))
    texts.append('1\t.\texon\t1\t9\t.\t+\t.\tgene_id "a"; transcript_id "b";\n' * 2)
    return folder / "mutant", [*texts, "1\t0\t9\ta\t0\t+\n1\t20\t29\tb\t0\t-\n", "at1\ta\t1\t9\n"]


_SNIPPETS = [*'\t\n "/=;,().<>-0%#²', "//", "..", "99999999999", "join(", "Parent=", "LOCUS "]
_EDITS = st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(["", *_SNIPPETS]))


@settings(max_examples=400)
@given(st.integers(0, 5), st.lists(_EDITS, min_size=1, max_size=5))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(samples, which, edits):
    path, texts = samples
    text = texts[which]
    for where, removed, inserted in edits:
        at = int(where * len(text))
        text = text[:at] + inserted + text[at + removed :]
    path.write_text(text, encoding="utf-8")
    with contextlib.suppress(InputError):
        (account,) = build_gene_orders({"G": path}).accounts
        assert account.read == sum(len(one.loci) for one in read_annotation(path).replicons)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("##gff-version 3\n", "only comments"),
        (">A\n1 2 $\n", "or gene orders, but no annotation"),
        ("<html>Too many requests</html>\n", "is not GenBank"),
        ("LOCUS       NP_1  99 aa  linear\n//\n", "record of a protein"),
        ("c\t.\trepeat_region\t1\t9\t.\t+\t.\tID=a\n", "holds no genes"),
    ],
)
def test_what_is_no_annotation_is_refused_with_the_reason(tmp_path, text, message):
    (tmp_path / "x.gb").write_text(text)
    with pytest.raises(InputError, match=f"x.gb.*{message}"):
        read_annotation(tmp_path / "x.gb")


def test_an_assembly_folder_stands_for_its_annotation_and_sequences(tmp_path):
    write_lines(tmp_path / "genomic.gff", gff3_lines([organelle("cox1 -cob")]))
    beside = ["GCF_1.1_x_genomic.fna", "protein.faa"]
    for name in (*beside, "cds_from_genomic.fna", "rna.fna"):
        (tmp_path / name).touch()
    assert [path.name for path in input_files(tmp_path)] == ["genomic.gff", *beside]
    assert order_of(tmp_path) == "cox1 -cob @"


@pytest.mark.parametrize(
    "name",
    ["mito-a/Achatina_fulica.gb", "plastid-a/Glycine_soja.gb.gz", "bacteria-b/AP027078.gb.gz"],
)
def test_a_real_genome_has_one_order_and_one_proteome_in_every_format(real_data, tmp_path, name):
    original = real_data / name
    with (gzip.open if name.endswith(".gz") else open)(original, "rt") as handle:
        parsed = SeqIO.read(handle, "genbank")
    SeqIO.write(parsed, tmp_path / "x.embl", "embl")
    gff = write_lines(tmp_path / "x.gff", gff3_lines([from_biopython(parsed)]))
    write_fasta(tmp_path / "x.fna", [from_biopython(parsed)])
    assert order_of(original) == order_of(tmp_path / "x.embl") == order_of(gff)
    # A start codon is read as methionine only in the record's own translation.
    given, translated = (
        [x.protein[1:] for x in read_annotation(path, proteins=True).replicons[0].loci if x.protein]
        for path in (original, gff)
    )
    assert given == translated


# The genes of each file, of any kind.
ODD_GENES = {
    "embl/AE017046.embl": 10, "embl/SC10H5.embl": 9, "embl/location_wrap.embl": 1,
    "genbank/NC_000861_no_organism.gbk": 37, "genbank/NC_001422.gbk": 11,
    "genbank/NC_005816.gb": 10, "genbank/NT_019265.gb": 1, "genbank/arab1.gb": 18,
    "genbank/addgene-plasmid-39296-sequence-49545.gbk": 3, "genbank/bad_loc_wrap.gb": 1,
    "genbank/bad_origin_wrap_CDS.gb": 2, "genbank/cor6_6.gb": 6, "genbank/gbvrl1_start.seq": 3,
    "genbank/mitofinder_ant.gb": 40, "genbank/one_of.gb": 1, "gff/FBgn0031208.gff": 3,
    "gff/chevron_coordinates.gff": 8, "gff/ensembl_gene_prefix.gff3": 53, "gff/ensembl_old.gtf": 2,
    "gff/gencode-v19.gtf": 1, "gff/hybrid1.gff3": 1, "gff/mitofinder_ant.gff": 36,
    "gff/mitos_result.bed": 40, "gff/mitos_result.gff": 37, "gff/ncbi_circular_plasmid.gff3": 8,
    "gff/ncbi_old.gff3": 5, "gff/prokka_with_fasta.gff": 99, "gff/wormbase.gff2": 2,
}  # fmt: skip


@pytest.mark.parametrize("name", ODD_GENES)
def test_an_awkward_file_gives_each_of_its_genes_once(real_data, name):
    replicons = read_annotation(real_data / "odd" / name).replicons
    assert sum(len(one.loci) for one in replicons) == ODD_GENES[name]


@pytest.mark.parametrize(
    "row",
    [
        "q{k}\ts1\t98.5\t300\t4\t0\t1\t300\t10\t309\t1e-50\t540",
        "chr1\t{k}00\trs{k}\tA\tG\t50\tPASS\tDP=3\tGT\t0/1",
        "read{k}\t0\tchr1\t{k}00\t60\t50M\t*\t0\t0\tACGT\tIIII",
        "Dear colleague, here is file {k}.",
    ],
)
def test_a_file_of_another_kind_is_called_unknown(tmp_path, row):
    path = write_lines(tmp_path / "x.gff", [row.format(k=k) for k in range(1, 4)])
    for read in (read_annotation, read_genomes):
        with pytest.raises(InputError, match="the format is unknown"):
            read(path)
