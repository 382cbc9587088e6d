import random

import pytest

from gensort.formats.annotations import read_annotation
from gensort.formats.grimm import format_order
from gensort.genes.build import build_gene_orders
from gensort.model.errors import InputError
from gensort.model.genome import family, reflect
from tests.records import order_of, write_lines

# In the order of the markers, as BUSCO lists them.
HITS = [
    ("1at9", "Complete", "chr10", 500, 900, "+"),
    ("2at9", "Duplicated", "chr2", 7000, 7900, "-"),
    ("2at9", "Duplicated", "chr10", 100, 300, "+"),
    ("3at9", "Fragmented", "chr2", 1000, 1200, "+"),
    ("5at9", "Complete", "chr2", 3000, 4000, "-"),
]
SIGNED = "3at9 -5at9 -2at9 $ 2at9 1at9 $"
LAYOUTS = {
    "BUSCO 5": "{id}\t{status}\t{on}\t{low}\t{high}\t{strand}\t812.4\t520\turl\tan enzyme, type 1",
    "BUSCO 5.1": "{id}\t{status}\t{on}:{low}-{high}\t{low}\t{high}\t{strand}\t812.4\t520",
    "BUSCO 5.7": "{id}\t{status}\t{on}\t{first}\t{last}\t{strand}\t812.4\t520",
    "BUSCO 4": "{id}\t{status}\t{on}\t{low}\t{high}\t812.4\t520",
    "saved as CSV": '"{id}","{status}","{on}",{low},{high},"{strand}",812.4,520',
    "plain": "{id}\t{on}\t{low}\t{high}",
    "plain, with strands": "{id} {on} {low} {high} {strand}",
    "plain, cut from BUSCO 5.7": "{id}\t{on}\t{first}\t{last}",
}


def rows(layout, hits=HITS):
    for marker, status, on, low, high, strand in hits:
        first, last = (high, low) if strand == "-" else (low, high)
        cells = {"id": marker, "status": status, "on": on, "strand": strand}
        yield LAYOUTS[layout].format(**cells, low=low, high=high, first=first, last=last)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_order(tmp_path, layout):
    missing = "0at9\t\t\t" if "plain" in layout else "0at9\tMissing"
    path = write_lines(tmp_path / "t", ["# BUSCO version is: 5", missing, *rows(layout)])
    strandless = layout in ("BUSCO 4", "plain")
    orders = build_gene_orders({"G": path})
    assert format_order(orders.genomes["G"]) == (SIGNED.replace("-", "") if strandless else SIGNED)
    assert orders.strandless == ("G",) * strandless
    assert orders.places["G"][1] == ("chr2", 3000, 4000, "5at9", *orders.places["G"][1][4:])


def test_compleasm_s_heading_statuses_and_overlapping_hits(tmp_path):
    lines = [
        "Gene\tStatus\tSequence\tGene Start\tGene End\tStrand\tScore\tLength\tIdentity",
        "1at9\tSingle\tc\t0\t90\t-\t700\t30\t0.9",
        "2at9\tInterspaced\tc\t500\t590\t+\t700\t30\t0.9",
        "3at9\tDuplicated\tc\t200\t290\t+\t700\t30\t0.9",
        "3at9\tDuplicated\tc\t210\t290\t+\t700\t30\t0.9",
    ]
    assert order_of(write_lines(tmp_path / "t", lines)) == "-1at9 3at9 2at9 $"


@pytest.mark.parametrize(
    ("name_of", "expected"),
    [
        (lambda k: f"NC_1.1_{3 * k + 1}", ["NC_1.1"]),
        (lambda k: "chr1:5000-9000", ["chr1:5000-9000"]),
        (lambda k: f"scaffold_{7 * k % 10}", [f"scaffold_{k}" for k in range(10)]),
    ],
)
def test_only_what_names_the_hit_is_taken_off_a_sequence(tmp_path, name_of, expected):
    hits = [(f"{k}at2", "Complete", name_of(k), 100 * k + 1, 100 * k + 50, "+") for k in range(10)]
    path = write_lines(tmp_path / "t", rows("BUSCO 5", hits))
    assert [one.name for one in read_annotation(path).replicons] == expected


@pytest.mark.parametrize(
    ("row", "expected"),
    [("g{k}\tc\t{k}1\t{k}5", "marker table"), ("g{k}\t7\t{k}1\t{k}5", "marker table"),
     ("c\tg{k}\t{k}1\t{k}5", "MCScanX"), ("c\t{k}1\t{k}5\t{k}", "BED")],
)  # fmt: skip
def test_four_columns_are_told_apart_by_which_one_repeats(tmp_path, row, expected):
    path = write_lines(tmp_path / "t", [row.format(k=k) for k in range(1, 5)])
    assert read_annotation(path).format == expected


@pytest.mark.parametrize("heading", [[], ["# Busco id\tStatus\tSequence\tScore\tLength"]])
def test_a_search_of_proteins_is_refused(tmp_path, heading):
    path = write_lines(tmp_path / "t", [*heading, "1at9\tComplete\tXP_1.1\t812.4\t520"])
    with pytest.raises(InputError, match=r"line 1: .*--mode genome"):
        read_annotation(path)


def test_tables_of_two_releases_are_refused_though_they_share_ids(tmp_path):
    species = {
        name: write_lines(tmp_path / name, [f"# The lineage dataset is: {name} ", *rows("BUSCO 5")])
        for name in ("aves_odb10", "aves_odb12")
    }
    with pytest.raises(InputError, match="different lineages"):
        build_gene_orders(species)


def table(path, chromosomes, layout):
    hits = [
        (family(gene), "Complete", f"chr{c}", 9 * k + 1, 9 * k + 5, "-" if gene[0] == "-" else "+")
        for c, genes in enumerate(chromosomes, 1)
        for k, gene in enumerate(genes)
    ]
    return write_lines(path, rows(layout, hits))


def test_strands_are_those_of_the_nearest_relative_and_not_of_the_majority(tmp_path):
    far = [f"m{k}" for k in range(20)]
    near = [*far[:3], "-m3", *far[4:10], *reflect(far[10:15]), *far[15:]]
    species = {name: table(tmp_path / name, [far], "BUSCO 5") for name in "ABC"}
    species["Y"] = table(tmp_path / "Y", [near], "BUSCO 4")
    species["Z"] = table(tmp_path / "Z", [near], "BUSCO 5")
    assert list(build_gene_orders(species).genomes["Y"].genes()) == near


def test_scrambled_chromosomes_without_strands_are_still_read(tmp_path):
    rng = random.Random(1)
    groups = [[f"m{c}.{k}" for k in range(100)] for c in range(3)]
    species = {
        name: table(tmp_path / name, [rng.sample(genes, 100) for genes in groups], "plain")
        for name in "AB"
    }
    found = build_gene_orders(species).genomes["B"].chromosomes
    assert [set(map(family, one.genes)) for one in found] == list(map(set, groups))
