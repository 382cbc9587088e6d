"""The stages of a study with noise, from BED files to the tables."""

import csv
from types import SimpleNamespace

import pytest

from benchmarks.noisy_histories import World, simulate
from gensort import read_genomes
from gensort.formats.newick import format_newick
from gensort.model.errors import InputError
from gensort.model.genome import family
from gensort.report.figures.resolution import draw_resolution
from gensort.report.figures.sheet import house_style, save
from gensort.study.ancestors import write_ancestors
from gensort.study.batches import solve_batch
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.gathering import gather
from gensort.study.gene_orders import write_gene_orders
from gensort.study.lines import read_resolution
from gensort.study.schema import completed

STUDY = simulate(World(600, 3, {"reversal": 2, "deletion": 1}, 0.05, leaves=4), 5)


def configured(folder, **more):
    species, table = {}, ["gene\tfamily\n"]
    for name, genome in STUDY.genomes.items():
        lines = []
        for number, chromosome in enumerate(genome.chromosomes, 1):
            for k, gene in enumerate(chromosome.genes):
                own, strand = f"{name}_{number}_{k}", "-" if gene[0] == "-" else "+"
                lines.append(f"chr{number}\t{1000 * k}\t{1000 * k + 800}\t{own}\t0\t{strand}\n")
                table.append(f"{own}\t{family(gene)}\n")
        species[name] = str(folder / f"{name}.bed")
        (folder / f"{name}.bed").write_text("".join(lines))
    (folder / "families.tsv").write_text("".join(table))
    values = {"species": species, "families": {"table": str(folder / "families.tsv")}}
    return Config.of(completed(values | {"tree": format_newick(STUDY.tree)} | more))


def run(folder, **more):
    config, files = configured(folder, **more), ResultFiles(folder / "results")
    write_gene_orders(config, files)
    write_ancestors(config, files)
    solve_batch(config, files, "branch", 1, 1)
    gather(config, files, "branch", [files.batch("branch", 1, 1)])
    return files


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("resolution", ["auto", 4, "4kb"])
def test_the_branch_table_has_the_true_events_and_every_gene_is_accounted_for(tmp_path, resolution):
    files = run(tmp_path, resolution=resolution)
    genomes = read_genomes(files.gene_orders) | read_genomes(files.ancestors / "ancestors.grimm")
    assert all(genomes[name].copies() == one.copies() for name, one in STUDY.genomes.items())
    for row in rows(files.counts("branch")):
        if row["child"] in STUDY.genomes:
            assert int(row["reversal"]) == STUDY.truth[row["child"]]["reversal"]
        assert row["translocation"] == row["transposition"] == "0"
        change = genomes[row["child"]].gene_count - genomes[row["parent"]].gene_count
        assert int(row["genes_gained"]) - int(row["genes_lost"]) == change
    turned = [row for row in rows(files.table("local_changes")) if row["kind"] == "inverted"]
    assert turned
    for row in turned:
        sequence, start = row["position"].partition("..")[0].split(":")
        chromosome = STUDY.genomes[row["genome"]].chromosomes[int(sequence[3:]) - 1]
        assert chromosome.genes[int(start) // 1000] == row["genes"].lstrip("'").split()[0]
    groups = {(row["ancestor"], row["chromosome"]) for row in rows(files.table("linkage_groups"))}
    assert len(groups) == 2 * 3


def test_a_resolution_of_one_counts_every_gene(tmp_path):
    files = run(tmp_path, resolution=1, scenarios={"method": "bader"})
    assert read_resolution(files.resolution).hides_nothing
    assert not rows(files.table("local_changes"))
    assert sum(int(row["deletion"]) for row in rows(files.counts("branch"))) > 30


def test_a_length_needs_coordinates(tmp_path):
    (tmp_path / "orders.grimm").write_text(">A\n1 2 3 $\n>B\n1 -2 3 $\n")
    values = {"gene_orders": str(tmp_path / "orders.grimm"), "resolution": "5kb"}
    with pytest.raises(InputError, match=r"orders\.grimm.*no coordinates"):
        write_gene_orders(Config.of(completed(values)), ResultFiles(tmp_path / "results"))


def test_the_figure_of_the_resolution_shows_its_curve_and_its_reason(tmp_path):
    config, files = configured(tmp_path), ResultFiles(tmp_path / "results")
    write_gene_orders(config, files)
    found = read_resolution(files.resolution)
    with house_style():
        figure = draw_resolution(SimpleNamespace(results=SimpleNamespace(resolution=found)))
        save(figure, tmp_path / "resolution.svg")
    text = (tmp_path / "resolution.svg").read_text()
    assert f">{found.curve[0][1]:.0f}<" in text
    assert "The resolution is 2 genes" in text
