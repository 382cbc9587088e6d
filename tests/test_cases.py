"""Small inputs with a property of real files, each in a folder with its right result."""

from pathlib import Path

import pytest
import yaml

from gensort.formats.gene_orders import read_genomes
from gensort.genes.build import build_gene_orders, ready_gene_orders
from gensort.genes.settings import Settings

CASES = Path(__file__).resolve().parents[2] / "shared" / "cases"
FOLDERS = sorted(path.parent for path in CASES.glob("*/config.yaml"))
pytestmark = pytest.mark.skipif(not FOLDERS, reason="needs the cases in ../shared/cases")


def orders_of(folder, **families):
    config = yaml.safe_load((folder / "config.yaml").read_text())
    config["families"] = config.get("families", {}) | families
    settings = Settings.from_config(config)
    if "gene_orders" in config:
        return ready_gene_orders(config["gene_orders"], settings)
    return build_gene_orders({name: Path(f) for name, f in config["species"].items()}, settings)


def refound_genes_are_no_losses(folder):
    assert any("not annotated: f3 in B" in notice for notice in orders_of(folder).notices)
    first, second = orders_of(folder, unannotated="drop").genomes.values()
    assert first.same_order(second) and first.gene_count == 4


def all_are_one_circle(folder):
    first, *others = orders_of(folder).genomes.values()
    assert all(first.same_order(other) for other in others)


# What is right where that is no file of gene orders.
CHECKS = {
    "panaroo-refound": refound_genes_are_no_losses,
    "plastid-chance-mirror": all_are_one_circle,
}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_each_case_gives_its_right_result(folder, monkeypatch):
    monkeypatch.chdir(folder)
    if folder.name in CHECKS:
        CHECKS[folder.name](folder)
    elif not (folder / "expected.grimm").exists():
        pytest.skip("its right result is told only in words")
    else:
        expected, found = read_genomes(folder / "expected.grimm"), orders_of(folder).genomes
        assert {name: one.canonical() for name, one in found.items()} == {
            name: one.canonical() for name, one in expected.items()
        }
