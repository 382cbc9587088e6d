"""From annotations and a tree with lengths to the tables, the exports and the page."""

import pytest
from playwright.sync_api import expect

from gensort.report.findings import records
from tests.report.studies import run_stages
from tests.report.test_page import page_of

GENES = ["dnaA", *(f"gen{letter}" for letter in "BCDEFGHIJKL")]
INVERTED = [*GENES[:4], *(f"-{gene}" for gene in GENES[8:3:-1]), *GENES[9:]]
ORDERS = {"<b>A": INVERTED, "B": GENES, "C": GENES, "D": GENES, "E": INVERTED, "F": GENES}


def annotation(genes):
    lines = ["##gff-version 3", "chr\t.\tregion\t1\t12000\t.\t+\t.\tID=chr;Is_circular=true"]
    for k, gene in enumerate(genes):
        strand, name = "-" if gene[0] == "-" else "+", gene.lstrip("-")
        lines.append(
            f"chr\t.\tCDS\t{1000 * k + 101}\t{1000 * k + 900}\t.\t{strand}\t0\tID={k};gene={name}"
        )
    return "\n".join(lines) + "\n"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("findings")
    species = {name: str(folder / f"{k}.gff3") for k, name in enumerate(ORDERS)}
    for name, genes in ORDERS.items():
        (folder / species[name]).write_text(annotation(genes))
    tree = "(('<b>A':0.5,B:1):1,(C:1,D:1):1,(E:0.25,F:1):0.25);"
    config = {"species": species, "tree": tree, "families": {"method": "names"}, "pairs": "none"}
    return run_stages(config, folder / "results")


def test_the_tables_and_exports_keep_the_users_lengths_and_coordinates(study):
    rates = {row["child"]: row for row in records(study, "rates") if row["type"] == "reversal"}
    assert [(rates[k]["length"], rates[k]["rate"]) for k in ("", "E")] == [
        ("7", "0.285714"),
        ("0.25", "4"),
    ]
    assert [(row["genes"], row["bases"]) for row in records(study, "sizes")] == [("5", "4800")] * 2
    rows = records(study, "breakpoints")
    assert [(row["branches"], row["position:B"]) for row in rows] == [
        ("2", "chr:3900..4101"),
        ("2", "chr:8900..9101"),
    ]
    track = (study.layout.breakpoint_tracks / "B.bed").read_text().lower()
    assert track == "chr\t3899\t4101\tgend|gene\t2\nchr\t8899\t9101\tgeni|genj\t2\n"
    assert (
        'E[&node_name="E",events=1,reversal=1,rate=4]:0.25'
        in study.layout.annotated_tree.read_text()
    )
    assert [row["spans"] for row in records(study, "inversions")] == ["terminus"] * 2


def test_each_finding_has_its_view_and_leads_to_its_branch(study, open_page, tmp_path):
    page = open_page(page_of(study, tmp_path / "report.html"))
    for tab, words in {
        "rates": "0 of 9 branches stand out",
        "sizes": "2 in all, median 4,800",
        "symmetry": "across the origin or the terminus1",
        "breakpoints": "broke 2 of the adjacencies, 2 of them",
        "shared": "on more than one branch: 1",
    }.items():
        page.click(f"#findings [name={tab}]")
        expect(page.locator("#findings .view")).to_contain_text(words)
    page.select_option("[name=branch]", index=4)
    page.click("#findings .listed button")
    expect(page.locator("#comparison .title")).to_contain_text("→ <b>A")
