import random

import pytest
from Bio.Seq import Seq

from gensort.formats.annotation_files import stem_of
from gensort.formats.grimm import format_order
from gensort.genes.build import build_gene_orders, ready_gene_orders
from gensort.genes.result import Reason
from gensort.genes.settings import Settings
from gensort.measures.matrix import distance_matrix
from gensort.model.errors import InputError
from gensort.model.genome import reflect
from tests.builders import genome
from tests.records import (
    GENE,
    SLOT,
    build,
    organelle,
    random_bases,
    record,
    write_flat,
    write_lines,
)

VERTEBRATE = (
    "trnF rrnS trnV rrnL trnL2 nad1 trnI -trnQ trnM nad2 trnW -trnA -trnN -trnC -trnY cox1 -trnS2 "
    "trnD cox2 trnK atp8 atp6 cox3 trnG nad3 trnR nad4L nad4 trnH trnS1 trnL1 nad5 -nad6 -trnE "
    "cob trnT -trnP @"
)


def text_of(orders):
    return {name: format_order(one) for name, one in orders.genomes.items()}


def with_sequence(one):
    """Give each slot the bases that belong to its gene's name, on the gene's strand."""
    for feature in one.features:
        bases = Seq(random_bases(SLOT, feature.qualifiers["gene"]))
        one.sequence += str(bases if feature.parts[0][2] > 0 else bases.reverse_complement())
    return one


def test_every_gene_is_kept_or_left_out_for_a_reason(tmp_path):
    one = record("a -b trnA c d e f")
    one.features[3].qualifiers["pseudo"] = ""
    one.features[4].qualifiers = {"locus_tag": "T5"}
    orders = build(
        tmp_path, {"G": [one], "H": [record("a b e")]},
        features=("CDS",), method="names", exclude=("E",), min_genomes="all",
    )  # fmt: skip
    assert text_of(orders) == {"G": "a -b $", "H": "a b $"}
    assert orders.places["G"][1][:4] == ("chr1", SLOT + 201, SLOT + 200 + GENE, "b")
    assert [row[4:] for row in orders.omission_rows()[1:6]] == [
        ["trnA", "trnA", "other_feature"],
        ["c", "c", "pseudogene"],
        ["T5", "", "no_family"],
        ["e", "e", "excluded"],
        ["f", "f", "too_few_genomes"],
    ]
    header, row, _ = orders.account_rows()
    counts = dict(zip(header, row, strict=True))
    assert (counts["genes_read"], counts["genes_kept"], counts["pseudogene"]) == (7, 2, 1)


def test_pseudogenes_can_be_kept(tmp_path):
    one = record("a -b")
    one.features[1].kind, one.features[1].qualifiers["pseudo"] = "gene", ""
    assert text_of(build(tmp_path, {"G": [one]}, pseudogenes="keep")) == {"G": "a -b $"}


def test_all_bad_files_are_reported_at_once(tmp_path):
    (tmp_path / "empty.gb").touch()
    species = {"A": tmp_path / "empty.gb", "B": write_lines(tmp_path / "cut.gb", ["LOCUS  B 9 bp"])}
    with pytest.raises(InputError, match=r"(?s)2 problems.*empty\.gb.*cut\.gb"):
        build_gene_orders(species)


def test_a_genome_with_no_wanted_gene_is_refused_with_the_setting_to_change(tmp_path):
    with pytest.raises(InputError, match=r"G\.gb: G has no gene .* `features`"):
        build(tmp_path, {"G": [record("a b")]}, features=("tRNA",))


def test_a_misspelt_genome_in_a_switch_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"`reading\.drafts` lists g,"):
        build(tmp_path, {"G": [record("a b")]}, drafts=("g",))


def test_settings_come_from_the_config_s_sections():
    config = {"families": {"synonyms": {"x": "y"}}, "reading": {"drafts": ["A"]}, "seed": 3}
    assert Settings.from_config(config) == Settings(synonyms=(("x", "y"),), drafts=("A",))


class TestAuto:
    def test_takes_a_table_where_there_is_one(self, tmp_path):
        table = write_lines(tmp_path / "t.tsv", ["Orthogroup\tG\tH", "F1\ta\ty", "F2\tb\tx"])
        orders = build(tmp_path, {"G": [record("a b")], "H": [record("x -y")]}, table=table)
        assert text_of(orders) == {"G": "F1 F2 $", "H": "F2 -F1 $"}
        assert "from the table" in orders.notices[0]

    def test_takes_proteins_where_names_are_not_shared_and_names_for_the_rnas(self, tmp_path):
        genomes = {"G": [record("a b c trnA")], "H": [record("x -y z trnA")]}
        for (one,), seeds in zip(genomes.values(), ("123", "132"), strict=True):
            for feature, seed in zip(one.features, seeds, strict=False):
                letters = random.Random(seed).choices("ACDEFGHIKLMNPQRSTVWY", k=199)
                feature.qualifiers["translation"] = "".join(letters)
        orders = build(tmp_path, genomes)
        first, second, third, _ = orders.genomes["G"].genes()
        assert list(orders.genomes["H"].genes()) == [first, f"-{third}", second, "trnA"]
        assert "proteins, because no table is given, and only 25%" in orders.notices[0]

    def test_refuses_where_there_is_nothing_to_go_by(self, tmp_path):
        species = {name: write_lines(tmp_path / name, [f"1\t0\t9\t{name}1\t0\t+"]) for name in "AB"}
        with pytest.raises(InputError, match=r"cannot be matched.*families\.table"):
            build_gene_orders(species)


class TestOneFileOfManySpecies:
    @pytest.fixture
    def path(self, tmp_path):
        genes = [gene for gene in VERTEBRATE.split()[:-1] if "rn" not in gene]
        records = [organelle(" ".join(genes[k:]), name=f"NC_{k}.1") for k in range(3)]
        for one, organism in zip(records, ["Mus musculus", *["Homo sapiens"] * 2], strict=True):
            one.source["organism"] = organism
        return write_flat(tmp_path / "all.gb", records)

    def test_gives_each_name_the_record_of_that_organism_or_accession(self, path):
        names = ["mus musculus", "NC_1", "Homo_sapiens_NC_2.1"]
        genomes = build_gene_orders(dict.fromkeys(names, path)).genomes
        assert [genomes[name].gene_count for name in names] == [13, 12, 11]

    def test_refuses_a_name_that_fits_none_or_several(self, path):
        with pytest.raises(InputError, match=r"holds 3 genomes.*Homo_sapiens_NC_[12]\.1"):
            build_gene_orders({"Homo sapiens": path})


def test_minicircles_of_one_organism_are_one_genome_whatever_their_samples(tmp_path):
    circles = [organelle("cox1", name="A"), organelle("cob nad1", name="B")]
    for circle in circles:
        circle.source |= {"organism": "Pediculus humanus", "isolate": circle.name * 2}
    assert text_of(build(tmp_path, {"Louse": circles})) == {"Louse": "cox1 @ cob nad1 @"}


class TestStrandless:
    @staticmethod
    def four_columns(path, genes):
        rows = (f"c1\t{g.lstrip('-')}\t{9 * k + 1}\t{9 * k + 5}" for k, g in enumerate(genes))
        return write_lines(path, rows)

    @pytest.mark.parametrize("seed", range(5))
    def test_strands_follow_from_collinear_neighbours(self, tmp_path, seed):
        rng = random.Random(seed)
        source = [rng.choice(["", "-"]) + f"g{k}" for k in range(100)]
        target = list(source)
        for start in range(0, 100, 20):
            end = start + rng.randrange(3, 15)
            target[start:end] = reflect(target[start:end])
        species = {
            "A": self.four_columns(tmp_path / "A", target),
            "B": write_flat(tmp_path / "B", [record(" ".join(source))]),
        }
        assert list(build_gene_orders(species).genomes["A"].genes()) == target

    def test_a_genome_with_no_collinear_genes_is_refused(self, tmp_path):
        genes = [f"g{k}" for k in range(300)]
        species = {
            "A": self.four_columns(tmp_path / "A", genes),
            "B": self.four_columns(tmp_path / "B", random.Random(1).sample(genes, len(genes))),
        }
        with pytest.raises(InputError, match="B: the file gives no strands"):
            build_gene_orders(species)


class TestOrganelleRecords:
    @pytest.fixture
    def genomes(self):
        orders = {"A": "cox1 atp8 -rrnS cob", "B": "cox1 -atp8 rrnS cob", "C": "cox1 -rrnS cob"}
        return {name: [with_sequence(organelle(order))] for name, order in orders.items()}

    def test_a_gene_that_is_there_but_not_annotated_is_told_from_a_loss(self, tmp_path, genomes):
        genomes["D"] = [with_sequence(organelle("cox1 -atp8 -rrnS cob"))]
        del genomes["D"][0].features[1]
        lost, overlooked = build(tmp_path, genomes).absences
        assert lost == ("C", "atp8", "not found", None)
        assert overlooked[:3] == ("D", "atp8", "sequence present")
        assert overlooked.place[1:3] == (SLOT + 201, SLOT + 200 + GENE)
        dropped = build(tmp_path, genomes, unannotated="drop")
        assert text_of(dropped)["A"] == "cox1 -rrnS cob @"

    def test_an_rna_on_the_wrong_strand_is_moved_and_a_reversed_one_is_not(self, tmp_path, genomes):
        start, end, _ = genomes["C"][0].features[1].parts[0]
        genomes["C"][0].features[1].parts = [(start, end, 1)]
        checked = text_of(build(tmp_path, genomes))
        assert (checked["B"], checked["C"]) == ("cox1 -atp8 rrnS cob @", "cox1 -rrnS cob @")
        assert text_of(build(tmp_path, genomes, rna_strands="keep"))["C"] == "cox1 rrnS cob @"

    def test_the_parts_of_a_split_gene_are_one_gene_and_true_copies_are_two(self, tmp_path):
        split = organelle("cox1 nad5_a nad5_b cob cob")
        for feature in split.features[1:3]:
            feature.parts = [(feature.parts[0][0], feature.parts[0][0] + 299, 1)]
        whole = [organelle("cox1 nad5 cob")]
        orders = build(tmp_path, {"A": [split], "B": whole, "C": whole})
        assert text_of(orders)["A"] == "cox1 nad5 cob cob @"
        assert orders.accounts[0].left_out == {Reason.FRAGMENT: 1}


def test_a_block_lies_from_its_first_gene_to_its_last(tmp_path):
    genomes = {"G": [record("a b b c x d e f")], "H": [record("a b c -f -e -d")]}
    orders = build(tmp_path, genomes, collapse_tandem=True, min_genes=3)
    spans = [(place.start, place.end, place.id) for place in orders.places["G"]]
    assert spans == [(201, 3800, "a..c"), (5201, 7800, "d..f")]
    account = orders.accounts[0]
    assert (account.kept, account.markers, account.left_out) == (7, 2, {Reason.OUTSIDE_BLOCKS: 1})


def test_ready_gene_orders_obey_the_settings_that_apply_to_them(tmp_path):
    path = write_lines(tmp_path / "x", [">B", "1 -2 $", "3 4 $", ">A", "1 2 3 @"])
    orders = ready_gene_orders(path, Settings(min_genomes="all", drafts=("B",)))
    assert list(orders.genomes.values()) == [genome("1 2 3 @", "A"), genome("1 -2 ? 3 ?", "B")]
    assert [account.read for account in orders.accounts] == [3, 4]


def test_animal_mitogenomes_have_their_textbook_genes_and_orders(real_data):
    species = {path.stem.split("_")[0]: path for path in (real_data / "mito-a").glob("*.gb")}
    genomes = build_gene_orders(species).genomes
    assert all(one.copies() == genome(VERTEBRATE).copies() for one in genomes.values())
    for name in ("Abalistes", "Alytes", "Abronia", "Acinonyx"):
        assert genomes[name].same_order(genome(VERTEBRATE))
    bird = VERTEBRATE.replace("-nad6 -trnE cob trnT -trnP", "cob trnT -trnP -nad6 -trnE")
    assert genomes["Abrornis"].same_order(genome(bird))


def test_helicobacter_genomes_are_as_far_apart_as_is_known(real_data):
    folder = real_data / "bacteria-a"
    species = {stem_of(path): path for path in folder.glob("*.gb.gz")}
    genomes = build_gene_orders(
        species, Settings(table=folder / "Orthogroups.tsv")
    ).genomes.values()
    shared = set.intersection(*({f for f, n in one.copies().items() if n == 1} for one in genomes))
    assert len(shared) == 1193
    distances = distance_matrix([one.restricted(shared) for one in genomes]).values[0]
    assert list(distances) == [0, 27, 25, 19, 27]
