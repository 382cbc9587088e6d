import pytest

from gensort.formats.annotations import read_annotation
from gensort.genes.families.assignment import distinct_names
from gensort.genes.families.table import families_by_table, is_orthology_table
from gensort.model.annotation import Annotation, Locus, Replicon
from gensort.model.errors import InputError


def annotated(name, *ids):
    """Four loci. Each id is (kind, pattern), with {} for the locus's number."""
    loci = tuple(
        Locus(k, k, 1, "CDS", ids=tuple((kind, form.format(k)) for kind, form in ids))
        for k in (1, 2, 3, 4)
    )
    return Annotation(name, f"data/{name}.gff", (Replicon("1", loci),))


GENOMES = [annotated("Ant", ("ID", "a{}")), annotated("Bee", ("ID", "b{}"))]
GROUPS = {frozenset({"Ant1", "Ant3", "Bee2"}), frozenset({"Ant2", "Bee1"}), frozenset({"Bee3"})}
ROARY = (
    "Gene,Non-unique Gene name,Annotation,No. isolates,No. sequences,Avg sequences per isolate,"
    "Genome Fragment,Order within Fragment,Accessory Fragment,Accessory Order with Fragment,QC,"
    "Min group size nuc,Max group size nuc,Avg group size nuc,Ant,Bee,Fly\n"
)
PAIRS = [("a1", "F"), ("a3", "F"), ("b2", "F"), ("a2", "G"), ("b1", "G"), ("b3", "H")]
LAYOUTS = {
    "OrthoFinder": "Orthogroup\tBee\tAnt\nF\tb2\ta1, a3\nG\tb1\ta2\nH\tb3\t\n",
    "N0": "HOG\tOG\tGene Tree Parent Clade\tAnt\tBee\n"
    "F\tO\tn1\ta1, a3\tb2\nG\tO\tn2\ta2\tb1\nH\tO\t-\t\tb3\n",
    "Roary": ROARY
    + '"F","","x,\ny",,,,,,,,,,,,"a1\ta3___7","b2","f1"\n'
    + "G,,,,,,,,,,,,,,a2,b1,\nH,,,,,,,,,,,,,,,b3,\n",
    "Panaroo": "Gene,Non-unique Gene name,Annotation,Ant,Bee\n"
    "F,,x,a1;a3_pseudo,b2\nG,,,a2,b1\nH,,,0_refound_1,b3\n",
    "Proteinortho": "# Species\tGenes\tAlg.-Conn.\tAnt.faa\tBee.faa\n"
    "2\t3\t1\ta1,a3\tb2\n2\t2\t1\ta2\tb1\n1\t1\t0\t*\tb3\n",
    "spreadsheet": "Table S1;;\n;;\nANT;ORTHOGROUP;BEE\na1, a3;F;b2\n;;\na2;G;b1\n;H;b3\n",
    "other names": "Orthogroup\tx\ty\nF\tb2\ta1, a3\nG\tb1\ta2\nH\tb3\t\n",
    "no labels": "Ant\tBee\na1, a3\tb2\na2\tb1\n\tb3\n",
    "gene, family": "".join(f"{gene}\t{family}\n" for gene, family in PAIRS),
    "family, gene": "".join(f"{family} {gene}\n" for gene, family in PAIRS),
    "headed": "Family ID,Gene ID\n" + "".join(f"{family},{gene}\n" for gene, family in PAIRS),
    "with genomes": "".join(f"{gene[0]},{gene},{family}\n" for gene, family in PAIRS),
    "lists": "F: a1 a3 b2\nG: a2 b1\nH: b3\n",
    "OrthoXML": '<?xml version="1.0"?><orthoXML xmlns="http://orthoXML.org/2011/">'
    '<species name="Ant"><gene id="1" protId="a1"/><gene id="2" geneId="a2" protId="p"/>'
    '<gene id="3" protId="a3"/></species><species name="Apis"><gene id="4" protId="b1"/>'
    '<gene id="5" protId="b2"/><gene id="6" protId="b3"/></species><groups><orthologGroup id="F">'
    '<paralogGroup><geneRef id="1"/><geneRef id="3"/></paralogGroup><geneRef id="5"/>'
    '</orthologGroup><orthologGroup><geneRef id="2"/><geneRef id="4"/></orthologGroup>'
    '<orthologGroup><geneRef id="6"/></orthologGroup></groups></orthoXML>',
}


def groups(assignment):
    members = {}
    for name, families in assignment.families.items():
        for number, family in enumerate(families, 1):
            members.setdefault(family, set()).add(f"{name}{number}")
    return {frozenset(group) for family, group in members.items() if family}


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "table").write_text(text)
        return tmp_path / "table"

    return write


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_families(table, layout):
    assert groups(families_by_table(GENOMES, table(LAYOUTS[layout]))) == GROUPS


def test_the_rate_is_reported(table):
    notices = families_by_table(GENOMES, table(LAYOUTS["Panaroo"])).notices
    assert "Panaroo" in notices[0]
    assert notices[1].startswith("Ant: 3 of 4 genes are in the table, by ID")


def test_a_full_match_does_not_hide_the_genes_that_the_table_lacks(table):
    notice = families_by_table(GENOMES, table(LAYOUTS["OrthoFinder"])).notices[2]
    assert notice.startswith("Bee: 3 of 4 genes")
    assert "leaving out 1. The table's ids could match about 3, and 100.0%" in notice


@pytest.mark.parametrize(
    ("in_annotation", "in_table"),
    [
        ("gene:ENSG0{}", "ENSG0{}.12"),
        ("transcript:ENST0{}", "transcript_ENST0{}"),
        ("cds-XP_00{}.2", "XP_00{}.1"),
        ("NP_20{}.1", "lcl|NC_000915.1_prot_NP_20{}.1_7"),
        ("AT1G0{}", "at1g0{}.1"),
        ("g{}", "Ant|g{}.t1"),
        ("g{}", "Formica_rufa_g{}"),
        ("g{}", "g{}_Ant"),
        ("gnl|Prokka|X_0{}", "X_0{}"),
        ("contig1.{}", "ant|contig1.{}"),
    ],
)
def test_ids_match_across_prefixes_and_versions(table, in_annotation, in_table):
    genomes = [annotated("Ant", ("locus_tag", "other{}"), ("ID", in_annotation)), GENOMES[1]]
    rows = "".join(f"F{k}\t{in_table.format(k, k)}\tb{k}\n" for k in (1, 2, 3))
    found = families_by_table(genomes, table("Orthogroup\tAnt\tBee\n" + rows)).families
    assert found["Ant"] == found["Bee"] == ("F1", "F2", "F3", None)


def test_genomes_with_the_same_ids_are_told_apart_by_name(table):
    genomes = [annotated("Ant é", ("ID", "g{}")), annotated("Bee", ("ID", "g{}"))]
    rows = "F\tg1\tg2\nG\tg2\tg1\n"
    expected = {"Ant é": ("F", "G", None, None), "Bee": ("G", "F", None, None)}
    wide = "Orthogroup\tant_e.pep\tBEE\n" + rows
    assert families_by_table(genomes, table(wide)).families == expected
    long = "Ant_é|g1\tF\nAnt_é|g2\tG\nBee|g2\tF\nBee|g1\tG\n"
    assert families_by_table(genomes, table(long)).families == expected
    with pytest.raises(InputError, match=r"no column is named 'Bee'.*'x' and 'y'"):
        families_by_table(genomes, table("Orthogroup\tx\ty\n" + rows))
    with pytest.raises(InputError, match="in several families"):
        families_by_table(genomes, table("gene\tfamily\ng1\tF\ng2\tG\ng2\tF\ng1\tG\n"))


def test_a_poor_match_shows_ids_from_both_sides(table):
    genomes = [annotated("Ant", ("locus_tag", "HPP12_RS0{}")), GENOMES[1]]
    rows = "".join(f"F{k}\tHPG27_RS0{k}\tb{k}\n" for k in (1, 2, 3))
    with pytest.raises(InputError, match=r"0 of 3 genes of 'Ant'.*HPG27_RS02.*HPP12_RS01"):
        families_by_table(genomes, table("Orthogroup\tAnt\tBee\n" + rows))


def test_a_gene_listed_twice_goes_to_its_last_row(table):
    rows = "".join(f"F{k}\ta{k}\tb{k}\n" for k in (1, 2, 3, 4))
    found = families_by_table(GENOMES, table(f"Orthogroup\tAnt\tBee\n{rows}A\ta1\t\n"))
    assert found.families["Ant"] == ("A", "F2", "F3", "F4")
    assert "1 are in several families" in found.notices[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n", "empty"),
        ("Orthogroup\tAnt\tBee\tTotal\nF\t1\t0\t1\n", "numbers of genes"),
        ("Orthogroup\tAnt\tBee\nF\ta1\tb1\nG\ta2", "line 3: the table looks truncated"),
        ("Orthogroup,Ant,Bee\nF,a1, a3,b2\n", "line 2: the row has more cells"),
        ("a1\na2\nb1\nb2\n", "no two genomes in one family"),
        (LAYOUTS["OrthoXML"][:-20], "truncated or broken"),
        ('<!DOCTYPE orthoXML [<!ENTITY a "b">]><orthoXML/>', "entity"),
    ],
)
def test_a_useless_table_is_refused_with_the_cause(table, text, cause):
    with pytest.raises(InputError, match=cause):
        families_by_table(GENOMES, table(text))


def test_a_table_is_recognised_by_its_header(table, tmp_path):
    for layout in ("OrthoFinder", "N0", "Roary", "Panaroo", "OrthoXML", "headed"):
        assert is_orthology_table(table(LAYOUTS[layout]))
    for text in ("chr1\t1\t9\ta1\t0\t+\n", "(A,B);", "", "Orthogroup\tAnt\tBee\nF\t1\t0\n"):
        assert not is_orthology_table(table(text))
    assert not is_orthology_table(tmp_path)


def test_labels_that_would_clash_stay_distinct():
    assert distinct_names(["a b", "a_b", "A_B", "a_b.2"]) == ["a_b", "a_b.3", "A_B.4", "a_b.2"]


def test_orthoxml_agrees_with_the_table_made_from_it(real_data):
    folder = real_data / "eukaryote-a"
    genomes = [read_annotation(folder / f"{name}.gff.gz") for name in ("HUMAN", "PANTR")]
    from_xml = families_by_table(genomes, folder / "original" / "FastOMA_HOGs.orthoxml.gz")
    assert from_xml.families == families_by_table(genomes, folder / "Orthogroups.tsv.gz").families
    assert len(groups(from_xml)) > 869


def test_an_rna_with_a_proteins_tag_is_not_a_copy_of_it(table):
    loci = (*GENOMES[0].replicons[0].loci, Locus(9, 9, 1, "ncRNA", ids=(("ID", "a1"),)))
    genomes = [Annotation("Ant", "", (Replicon("1", loci),)), GENOMES[1]]
    assert groups(families_by_table(genomes, table(LAYOUTS["OrthoFinder"]))) == GROUPS
