import random
from itertools import islice

import pytest

from gensort.formats.grimm import format_order
from gensort.genes.build import build_gene_orders
from gensort.genes.result import Reason
from gensort.genes.settings import Settings
from gensort.model.errors import InputError
from tests.records import build, gff3_lines, order_of, organelle, record, write_lines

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
        ("chr{}", 250, "$"),
        ("chr{}", 400, "?"),
        ("contig_{}", 2, "?"),
        ("NODE_{}_len", 3, "?"),
        ("JAAB0100000{}", 3, "?"),
        ("seq{}", 5, "$"),
        ("OW5693{:02}.1", 50, "$"),
        ("KZ5693{:02}.1", 50, "?"),
    ],
)
def test_contigs_are_told_by_their_names(tmp_path, pattern, count, shape):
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


def bed(path, sequences, spacing=100_000):
    """A genome from each sequence's name and genes."""
    rows = (
        f"{name}\t{spacing * k}\t{spacing * k + 900}\t{gene}\t0\t+"
        for name, genes in sequences.items()
        for k, gene in enumerate(genes, 0)
    )
    return write_lines(path, rows)


def pieces(pattern, sizes):
    genes = (f"g{k}" for k in range(sum(sizes)))
    return {pattern.format(n): list(islice(genes, size)) for n, size in enumerate(sizes, 1)}


def study(folder, settings=None, spacing=100_000, **genomes):
    species = {name: bed(folder / name, one, spacing) for name, one in genomes.items()}
    return build_gene_orders(species, Settings(method="names", **settings or {}))


KARYOTYPE = [90, 80, 70, 60, 50, 40]
DWINDLING = [120, 70, 50, 35, 25, 18, 13, 9, 7, 5, 4, 3, 2, 2, 1, 1, 1, 1, 1, 1]


@pytest.mark.parametrize(
    ("pattern", "sizes", "expected", "level"),
    [
        ("HG9921{:02}.1", [260] + [20] * 89, "$" * 90, "chromosomes"),
        ("chr{}", [400, 300, 200, 90, 50, 20, 12, 8, 5], "$" * 9, "chromosomes"),
        ("Gm{:02}", [*KARYOTYPE, 3, 2, 1], "$" * 6, "chromosomes"),
        ("HiC_scaffold_{}", [*KARYOTYPE, 3, 2, 1], "$" * 6, "chromosomes, unclear"),
        ("ptg{:06}l", [*KARYOTYPE, 3, 2, 1], "?" * 9, "draft, unclear"),
        ("scaffold_{}", KARYOTYPE, "?" * 6, "draft, unclear"),
        ("scaffold_{}", DWINDLING, "?" * 20, "draft"),
        ("Chr{}", DWINDLING, "?" * 20, "draft"),
        ("Ldec{}", [20] * 60, "$" * 60, "chromosomes, unclear"),
        ("seq{}", [3] * 60, "?" * 60, "draft, unclear"),
        ("seq{}", DWINDLING, "?" * 20, "draft"),
    ],
)
def test_the_spread_of_sizes_counts_beside_the_names(tmp_path, pattern, sizes, expected, level):
    orders = study(tmp_path, G=pieces(pattern, sizes))
    assert (shapes(orders), orders.accounts[0].assembly) == (expected, level)
    assert any("unclear" in text for text in orders.notices) == ("unclear" in level)


@pytest.mark.parametrize("pattern", ["scaffold_{}", "seq{}", "{}"])
def test_a_few_large_contigs_of_a_bacterium_are_no_chromosomes(tmp_path, pattern):
    orders = study(tmp_path, spacing=1000, G=pieces(pattern, [*KARYOTYPE, 3, 2, 1]))
    assert shapes(orders) == "?" * 9


@pytest.mark.parametrize(
    ("sizes", "expected", "level"),
    [
        (KARYOTYPE, "$$$$$$", "chromosomes"),
        ([*KARYOTYPE[:-1], 25, 15], "$$$$$??", "mixed"),
        ([30] * 13, "?" * 13, "draft"),
    ],
)
def test_relatives_settle_what_sizes_leave_open(tmp_path, sizes, expected, level):
    rng = random.Random(1)
    scrambled = {k: rng.sample(v, len(v)) for k, v in pieces("chr{}", KARYOTYPE).items()}
    orders = study(tmp_path, G=pieces("scaffold_{}", sizes), H=scrambled)
    assert (shapes(orders), orders.accounts[0].assembly) == (expected, level)


def test_relatives_cannot_tell_a_fission_from_a_gap(tmp_path):
    split = pieces("seq{}", [*KARYOTYPE[:-1], 25, 15])
    orders = study(tmp_path, G=split, H=pieces("chr{}", KARYOTYPE))
    assert (shapes(orders), orders.accounts[0].assembly) == ("$" * 7, "chromosomes, unclear")


def test_the_user_s_word_leaves_no_doubt(tmp_path):
    orders = study(tmp_path, {"drafts": "none"}, G=pieces("ptg{:06}l", [*KARYOTYPE, 3, 2, 1]))
    assert (shapes(orders), orders.accounts[0].assembly) == ("$" * 6, "chromosomes")


def test_a_large_scaffold_beside_chromosomes_is_kept_as_a_contig(tmp_path):
    sequences = pieces("chr{}", KARYOTYPE)
    sequences["scaffold_7"] = sequences.pop("chr6")
    assert shapes(study(tmp_path, G=sequences)) == "$$$$$?"


@pytest.mark.parametrize("name", ["Chr0", "chrUn", "SL4.0ch00", "chr1_random", "Unknown"])
def test_a_bin_of_unanchored_contigs_is_unplaced_whatever_its_size(tmp_path, name):
    sequences = pieces("chr{}", [9, 9, 12])
    sequences[name] = sequences.pop("chr3")
    assert study(tmp_path, G=sequences).accounts[0].left_out == {Reason.UNPLACED: 12}


@pytest.mark.parametrize("name", ["MT", "Pt", "Mito", "mitochondrion_genome"])
def test_an_organelle_s_name_overrules_a_row_that_calls_it_a_chromosome(tmp_path, name):
    path = write_lines(tmp_path / "G", gff3_lines([record("a b c", "1"), record("x y z", name)]))
    assert order_of(path) == "a b c $"


@pytest.mark.parametrize(
    ("genes", "left_out"), [("ND1 COX1 CYTB", 3), ("psbA matK rbcL", 3), ("rpl2 rps19 atpA", 0)]
)
def test_an_organelle_with_a_chromosome_s_accession_is_known_by_its_genes(
    tmp_path, genes, left_out
):
    sequences = {**pieces("NC_00000{}.1", [9, 9]), "NC_012920.1": genes.split()}
    assert study(tmp_path, G=sequences).accounts[0].left_out[Reason.ORGANELLE] == left_out


@pytest.mark.parametrize("name", ["chr1_KI270762v1_alt", "HG1012_PATCH", "NT_187515.1"])
def test_alternate_loci_are_no_copies_even_where_scaffolds_are_kept(tmp_path, name):
    sequences = {**pieces("chr{}", [9, 9]), name: ["g1", "g2"], "NT_187361.1": ["x"]}
    orders = study(tmp_path, {"unplaced": "keep"}, G=sequences)
    assert (shapes(orders), orders.accounts[0].left_out) == ("$$?", {Reason.ALTERNATE: 2})


class TestChoosingSequences:
    GENOME = (("chr1", "ab"), ("chrZ", "cd"), ("chrW", "ef"), ("OW569320.1", "gh"))

    def orders(self, folder, **reading):
        settings = Settings.from_config({"reading": reading, "families": {"method": "names"}})
        species = {name: bed(folder / name, dict(self.GENOME)) for name in "GH"}
        found = build_gene_orders(species, settings)
        return ["".join(genome.genes()) for genome in found.genomes.values()]

    def test_by_name_or_pattern_for_one_genome_or_all(self, tmp_path):
        assert self.orders(tmp_path, drop_sequences={"G": ["chrW"]}) == ["abcdgh", "abcdefgh"]
        assert self.orders(
            tmp_path, keep_sequences={"H": ["chr1", "OW569320"]}, drop_sequences={"*": ["chr[ZW]"]}
        ) == ["abgh", "abgh"]

    @pytest.mark.parametrize(
        ("choice", "message"),
        [
            ({"G": ["W"]}, "W for G.*chrW"),
            ({"g": ["chrW"]}, "no genome"),
            ({"G": ["*"]}, "left of"),
        ],
    )
    def test_a_choice_that_cannot_be_meant_is_refused(self, tmp_path, choice, message):
        with pytest.raises(InputError, match=message):
            self.orders(tmp_path, drop_sequences=choice)
