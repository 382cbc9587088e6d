import pytest
from Bio import SeqIO

from gensort.genes.families.names import families_by_names
from gensort.model.annotation import Annotation, Locus, Part, Replicon, Role
from gensort.nomenclature.trna import anticodon_by_folding

# The human mitochondrial genes, from NC_012920.
LEU_UUR = "GTTAAGATGGCAGAGCCCGGTAATCGCATAAAACTTAAAACTTTACAGTCAGAGGTTCAATTCCTCTTCTTAACA"
LEU_CUN = "ACTTTTAAAGGATAACAGCTATCCATTGGTCTTAGGCCCCAAAAATTTTGGTGCAACTCCAAATAAAAGTA"
SER_AGY = "GAGAAAGCTCACAAGAACTGCTAACTCATGCCCCCATGTCTAACAACATGGCTTTCTCA"


def gene(kind="CDS", name="", product="", notes=(), bases="NNN", **fields):
    return {"kind": kind, "name": name, "product": product, "notes": notes, **fields}, bases


def named(*genomes, role=Role.MITOCHONDRION, synonyms=()):
    annotations = []
    for number, genes in enumerate(genomes):
        loci, sequence = [], ""
        for fields, bases in genes:
            part = Part(len(sequence) + 1, len(sequence) + len(bases), 1)
            loci.append(Locus(*part, parts=(part,), **fields))
            sequence += bases
        replicon = Replicon("X", tuple(loci), role=role, sequence=sequence)
        annotations.append(Annotation(f"G{number}", "", (replicon,)))
    assignment = families_by_names(annotations, synonyms)
    return [list(families) for families in assignment.families.values()], assignment.notices


def spellings(table):
    return [(family, text) for family, texts in table.items() for text in texts.split("|")]


PROTEINS = {
    "cox1": "COI|CO1|COX1|coxI|MT-CO1|mt:CoI|cox1_0|cox1-a|ctc-1|cytochrome c oxidase subunit I",
    "cox3": "COIII|cox 3|cytochrome oxidase subunit 3",
    "cob": "CYTB|Cyt b|cytb|MT-CYB|cob|apocytochrome b",
    "nad4": "ND4|NADH4|nad4|NADH dehydrogenase subunit IV|NADH-ubiquinone oxidoreductase chain 4",
    "nad4L": "ND4L|nad4l|NADH 4L|NADH dehydrogenase subunit 4L|ndfl-4",
    "atp6": "ATP6|ATPase 6|atpase6|ATP synthase F0 subunit 6|ATPase subunit 6|atp6-1",
    "atp8": "ATP8|A6L|ATP synthase protein 8",
}
RIBOSOMAL = {
    "rrnS": "12S|12S rRNA|s-rRNA|rns|rrn12|RNR1|MT-RNR1|small subunit ribosomal RNA|SSU|rrn18",
    "rrnL": "16S ribosomal RNA|l-rRNA|rnl|rrn16|mt:lrRNA|large ribosomal RNA|26S rRNA|21S_RRNA",
}
TRANSFER = {
    "trnF": "tRNA-Phe|trnF|TRNF|trnF(gaa)|MT-TF|F|tRNA Phe|transfer RNA-Phe|phenylalanine tRNA",
    "trnM": "tRNA-Met|trnfM|trnM(cau)f|tRNA-fMet",
    "trnL1": "trnL(uag)|trnL-TAG|tRNA-Leu (CUN)|trnL(CUA)|trnL1|L1|MT-TL2|trnL2(tag)|trnLuag",
    "trnL2": "trnL(taa)|tRNA-Leu(UUR)|trnL2|MT-TL1|TRNL1|mt:tRNA:Leu-TAA",
    "trnS1": "trnS(gcu)|trnS-UCU|tRNA-Ser(AGY)|tRNA-Ser (AGN)|trnS1",
    "trnS2": "trnS(uga)|tRNA-Ser(UCN)|trnS1(uga)",
}


@pytest.mark.parametrize(
    ("kind", "table"), [("CDS", PROTEINS), ("rRNA", RIBOSOMAL), ("tRNA", TRANSFER)]
)
@pytest.mark.parametrize("field", ["name", "product"])
def test_every_spelling_of_a_mitochondrial_gene_is_one_family(kind, table, field):
    found = [(named([gene(kind, **{field: text})])[0][0][0], text) for _, text in spellings(table)]
    assert found == spellings(table)


def test_plastid_genes_go_by_their_usual_names():
    table = {
        "clpP": "clpP1|CLPP", "psbN": "pbf1", "ycf3": "pafI", "ycf4": "pafII", "psbZ": "lhbA",
        "rpoC1": "rpoc1", "rps12": "rps12_3end|ribosomal protein S12", "atpA": "ATPA",
    }  # fmt: skip
    genes = [gene(name=text) for _, text in spellings(table)]
    genes += [gene("rRNA", "rrn4.5S"), gene("rRNA", product="16S ribosomal RNA")]
    expected = [family for family, _ in spellings(table)] + ["rrn4.5", "rrn16"]
    assert named(genes, role=Role.PLASTID)[0] == [expected]


def test_16s_is_the_small_rrna_beside_a_23s():
    assert named([gene("rRNA", "16S"), gene("rRNA", "23S")])[0] == [["rrnS", "rrnL"]]


@pytest.mark.parametrize(
    "evidence",
    [
        {"notes": ("(pos:36..38,aa:Leu,seq:taa)",)},
        {"notes": ("(pos:1..3,aa:Leu)",), "bases": "TAA"},
        {"notes": ("UUR",)},
        {"notes": ("codons recognized: UUA",)},
        {"bases": LEU_UUR},
        {"bases": LEU_UUR, "name": "trnL1"},
    ],
)
def test_a_leucine_trna_is_told_by_its_anticodon_its_notes_or_its_sequence(evidence):
    assert named([gene("tRNA", product="tRNA-Leu", **evidence)])[0] == [["trnL2"]]


def test_folding_finds_the_anticodon_in_its_arm_and_nowhere_else():
    assert anticodon_by_folding(LEU_CUN, "L") == "TAG"
    assert anticodon_by_folding(SER_AGY, "S") == "GCT"
    assert anticodon_by_folding("C" * 30 + "TAG" + "C" * 30, "L") == ""


def test_one_of_the_pair_gives_away_the_other():
    pair = [gene("tRNA", "trnL"), gene("tRNA", "trnL(uaa)")]
    assert named(pair)[0] == [["trnL1", "trnL2"]]


def test_trnas_that_cannot_be_told_apart_are_copies_in_every_genome():
    told = [gene("tRNA", name) for name in ("trnL1", "trnL2", "trnS1", "trnS2")]
    untold = [gene("tRNA", name) for name in ("tRNA-Leu", "tRNA-Leu2", "trnS1", "trnS2")]
    families, notices = named(told, untold)
    assert families == [["trnL", "trnL", "trnS1", "trnS2"]] * 2
    assert "trnL in G1" in notices[0]


def test_a_plastid_trna_takes_the_name_that_its_sequence_has_elsewhere():
    variant = LEU_CUN[:30] + "A" + LEU_CUN[31:]
    right, other = gene("tRNA", "trnI-CAU", bases=LEU_CUN), gene("tRNA", "trnM-CAU", bases=LEU_UUR)
    wrong = gene("tRNA", "trnM-CAU", bases=variant)
    families, notices = named([right, other], [right, other], [wrong, other], role=Role.PLASTID)
    assert families == [["trnI-CAU", "trnM-CAU"]] * 3
    assert "trnM-CAU as trnI-CAU in G2" in notices[0]


def test_the_users_synonyms_go_before_the_built_in_ones():
    genes = [gene(name="orf314"), gene(name="COI"), gene(product="Mystery protein")]
    synonyms = [("ORF314", "atp8"), ("coi", "barcode"), ("mystery protein", "m")]
    assert named(genes, synonyms=synonyms)[0] == [["atp8", "barcode", "m"]]


def test_nuclear_names_match_in_any_case_and_have_no_organelle_synonyms():
    human, mouse = [gene(name="COX1"), gene(name="CO1")], [gene(name="Cox1"), gene()]
    assert named(human, mouse, role=Role.CHROMOSOME)[0] == [["COX1", "CO1"], ["COX1", None]]


def test_nameless_genes_match_by_id_only_if_their_lengths_agree():
    def tagged(*sizes):
        return [gene(ids=(("locus_tag", f"P_{k}"),), bases="N" * n) for k, n in enumerate(sizes)]

    assert named(tagged(30, 60), tagged(30, 60))[0] == [["P_0", "P_1"]] * 2
    assert named(tagged(30, 60), tagged(90, 33))[0] == [[None, None]] * 2


def test_folding_never_contradicts_a_recorded_anticodon(real_data):
    verdicts = []
    for path in (real_data / "mito-a").rglob("*.gb"):
        parsed = SeqIO.read(path, "genbank")
        for feature in parsed.features:
            recorded = feature.qualifiers.get("anticodon", [""])[0]
            for amino_acid, letter in (("aa:Leu", "L"), ("aa:Ser", "S")):
                if amino_acid in recorded:
                    found = anticodon_by_folding(str(feature.extract(parsed.seq)), letter)
                    verdicts.append(found == recorded[-4:-1].upper() if found else None)
    assert False not in verdicts
    assert verdicts.count(True) > 0.9 * len(verdicts) > 20
