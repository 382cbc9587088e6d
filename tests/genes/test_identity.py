"""Which rows are one gene, and which ids are the same gene's."""

import hashlib

import pytest

from gensort.formats.grimm import format_order
from gensort.genes.build import build_gene_orders
from gensort.genes.settings import Settings
from gensort.model.errors import InputError
from tests.records import Feature, build, organelle, record, write_lines

PANAROO = "Gene,Non-unique Gene name,Annotation,A,B"


def cds(identifier, start, size=900, strand="+", sequence="c", kind="CDS"):
    return f"{sequence}\t.\t{kind}\t{start}\t{start + size - 1}\t.\t{strand}\t0\tID={identifier}"


def plain(prefix, count=4):
    return [cds(f"{prefix}{k}", 2000 * k) for k in range(1, count + 1)]


def study(folder, first, second, table=(), **settings):
    species = {"A": write_lines(folder / "A", first), "B": write_lines(folder / "B", second)}
    if table:
        settings["table"] = write_lines(folder / "table", table)
    return build_gene_orders(species, Settings(**settings))


def second_order(orders):
    return format_order(orders.genomes["B"])


def table_with(cell):
    return [PANAROO, "f1,,,a1,b1", f"f2,,,a2,{cell}", "f3,,,a3,b3", "f4,,,a4,b4"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([cds("x", 4000, 500), cds("y", 4600, 350)], "f1 f2 f3 f4 $"),
        ([cds("x", 4000, 900), cds("y", 4950, 150)], "f1 f2 f3 f4 $"),
        ([cds("x", 4000, 500), cds("y", 6950, 350)], "f1 f2 f3 f4 $"),
        ([cds("x", 4000, 900), cds("y", 4300, 900)], "f1 f2 f3 f4 $"),
        ([cds("x", 4000, 900), cds("y", 4896, 880)], "f1 f2 f2 f3 f4 $"),
        ([cds("x", 4000, 500), cds("y", 4600, 350, "-")], "f1 f2 -f2 f3 f4 $"),
    ],
    ids=[
        "pieces",
        "a stub",
        "pieces around a gene",
        "isoforms",
        "whole copies",
        "opposite strands",
    ],
)
def test_pieces_and_isoforms_are_one_gene_and_copies_are_two(tmp_path, rows, expected):
    second = [row for row in plain("b") if "b2" not in row] + rows
    table = table_with("x_len_stop;y_pseudo")
    assert second_order(study(tmp_path, plain("a"), second, table)) == expected


def test_lengths_are_no_evidence_where_genes_of_one_family_differ_in_them(tmp_path):
    second = [cds(f"b{k}", 2000 * k, 300) for k in (1, 3, 4)]
    second += [cds("x", 4000, 400), cds("y", 4600, 400)]
    orders = study(tmp_path, plain("a"), second, table_with("x;y"))
    assert second_order(orders) == "f1 f2 f2 f3 f4 $"


def test_a_gene_that_two_contigs_share_is_one(tmp_path):
    second = [cds("b1", 1), cds("x", 1000, 500)]
    second += [cds(*row, sequence="d") for row in (("y", 1, 390), ("b3", 900), ("b4", 2000))]
    orders = study(tmp_path, plain("a"), second, table_with("x;y"), drafts=("B",))
    assert list(orders.genomes["B"].genes()) == ["f1", "f2", "f3", "f4"]


def test_bed_rows_with_a_common_end_are_isoforms_whatever_their_families(tmp_path):
    second = ["c 0 90 b1 0 +", "c 100 900 x 0 +", "c 500 900 y 0 +", "c 600 700 b3 0 +"]
    orders = study(tmp_path, plain("a"), second, [*table_with("x")[:-1], "f4,,,a4,y"])
    assert second_order(orders) == "f1 f2 f3 $"


@pytest.mark.parametrize("make", [organelle, lambda order: record(order, topology="circular")])
def test_halves_that_meet_at_the_origin_are_one_gene_with_no_other_genome_to_go_by(tmp_path, make):
    halved = make("cox1 nad1 cob")
    for part in ((1, 100, 1), (halved.length - 99, halved.length, 1)):
        halved.features.append(Feature("CDS", [part], {"gene": "nad4"}))
    assert build(tmp_path, {"A": [halved]}, method="names").genomes["A"].copies()["nad4"] == 1


def test_a_gene_without_a_product_is_kept_if_the_table_lists_it_and_told_of_if_not(tmp_path):
    second = [cds("b2", 4000, kind="gene") if "b2" in row else row for row in plain("b")]
    assert second_order(study(tmp_path, plain("a"), second, table_with("b2"))) == "f1 f2 f3 f4 $"
    notices = study(tmp_path, plain("a"), second, table_with("")).notices
    assert any("no CDS or RNA" in notice and "1 in B" in notice for notice in notices)


@pytest.mark.parametrize(("cell", "count"), [("7_refound_2", 3), ("7_refound_2_pseudo", 4)])
def test_a_gene_that_only_the_table_knows_is_unannotated_unless_it_is_broken(tmp_path, cell, count):
    second = [row for row in plain("b") if "b2" not in row]
    orders = study(tmp_path, plain("a"), second, table_with(cell), unannotated="drop")
    assert orders.genomes["A"].gene_count == count


def numbered(sizes, form="g{}", numbers=None):
    numbers = numbers or range(1, len(sizes) + 1)
    pairs = enumerate(zip(numbers, sizes, strict=True), 1)
    return [cds(form.format(number), 2000 * k, size) for k, (number, size) in pairs]


@pytest.mark.parametrize("form", ["g{}.t1", "MP00000{}", "1_{}", "x;Name=gene{}"])
def test_serial_numbers_are_refused_as_names(tmp_path, form):
    form = form.replace("x;", "x{0};").replace("{}", "{0}")
    sizes = [300, 330, 360, 390, 420, 450, 480, 510]
    with pytest.raises(InputError, match="only serial numbers"):
        study(tmp_path, numbered(sizes, form), numbered(sizes[:6] + sizes[7:], form))


def test_ids_that_keep_their_genes_across_a_loss_are_names(tmp_path):
    first, second = numbered([300, 330, 360, 390]), numbered([300, 363, 390], numbers=(1, 3, 4))
    assert second_order(study(tmp_path, first, second)) == "g1 g3 g4 $"


def test_prodigal_s_genes_are_known_by_their_sequence_s_name(tmp_path):
    genes = [(1, "CP2.1", 1), (1, "CP2.1", 2), (2, "CP1.1", 1), (2, "CP1.1", 2)]
    second = [cds(f"{number}_{k}", 2000 * k, sequence=name) for number, name, k in genes]
    rows = [f"f{n},,,a{n},{name}_{k}" for n, (_, name, k) in enumerate(genes, 1)]
    assert second_order(study(tmp_path, plain("a"), second, [PANAROO, *rows])) == "f1 f2 $ f3 f4 $"


def test_a_prefix_that_tells_genes_apart_is_not_ignored(tmp_path):
    rows = [f"f{k},,,a{k},one_b{k}" for k in range(1, 9)] + ["f9,,,a9,two_b1"]
    with pytest.raises(InputError, match="in several families"):
        study(tmp_path, plain("a", 9), plain("b", 8), [PANAROO, *rows])


def test_roary_s_new_ids_are_traced_back_to_the_very_file_that_it_renamed(tmp_path):
    second = ["##gff-version 3", cds("r", 1, 9000, kind="region"), *plain("a")[::-1]]
    digest = hashlib.md5("".join(f"{row}\n" for row in second).encode()).hexdigest()
    table = [PANAROO, *(f"f{k},,,a{k},{digest}_{k + 1}" for k in (1, 2, 3, 4))]
    assert second_order(study(tmp_path, plain("a"), second, table)) == "f4 f3 f2 f1 $"
    with pytest.raises(InputError, match="fixed_input_files"):
        study(tmp_path, plain("a"), second[1:], table)
