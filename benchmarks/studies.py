"""The branch table of whole studies with known answers, by the workflow and its default config."""

import csv
import json
import re
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmarks.branches import BETWEEN, scores
from benchmarks.harness import Bench, Table, measure

_SNAKEFILE = Path(__file__).resolve().parents[1] / "Snakefile"
# Each with its noise and the number of its seeds.
_WORLDS = [("nuclear", 0, 5), ("nuclear", 1, 5), ("nuclear", 2, 5), ("bacteria", 1, 5)]
_WORLDS += [("karyotype", 1, 5), ("polyploid", 1, 5), ("mitochondria", 0, 10)]
_COUNTS = re.compile(r"^(\w+) +(\d+) +(\d+) +(\d+)$", re.MULTILINE)


def run(bench: Bench) -> Iterator[Table]:
    referee, data = bench.outside("REFEREE"), bench.outside("DATA")
    if referee and data:
        header = ["genomes", "published", "gensort", "miscounted"]
        yield Table("Real studies", header, list(_real(bench, referee, data)))
    if referee:
        header = ["world", "events", "miscounted", "intervals that hold", "worst seed"]
        rows = [row for world in _WORLDS for row in _simulated(bench, referee, *world)]
        yield Table("Independently simulated studies", header, rows)


def _branch_table(bench: Bench, folder: Path, config: Mapping[str, object] | None = None) -> Path:
    if config:
        folder.mkdir()
        (folder / "config.json").write_text(json.dumps({**config, "pairs": "none"}, default=str))
    command = [sys.executable, "-m", "snakemake", "-s", _SNAKEFILE, "results/tables/estimates.tsv"]
    measure([*command, "--configfile", "config.json", "--cores", bench.threads], folder)
    return folder / "results"


def _species(folder: Path, suffix: str) -> dict[str, Path]:
    return {path.name.removesuffix(suffix): path for path in sorted(folder.glob(f"*{suffix}"))}


def _real(bench: Bench, referee: Path, data: Path) -> Iterator[list[object]]:
    configs = {
        "butterflies": {"species": _species(data / "butterflies", ".tsv.gz")},
        "apes": {"gene_orders": data / "apes" / "synteny_blocks.tsv.gz"},
        "yeast-wgd": {"species": _species(data / "yeast-wgd", ".bed.gz")},
    }
    for name, config in configs.items():
        config["tree"] = data / name / "tree.nwk"
        results = _branch_table(bench, bench.scratch / name, config)
        published = data / name / "reference" / "per_branch.tsv"
        verdict = measure([sys.executable, referee, "judge-published", results, published]).stdout
        rows = _COUNTS.findall(verdict)
        known, found = (", ".join(f"{r[k]} {r[0]}" for r in rows if int(r[k])) for k in (1, 2))
        yield [name, known, found, sum(int(row[3]) for row in rows)]
    drafts = data / "bacteria-c"
    config = {"species": _species(drafts, ".gff.gz"), "tree": drafts / "tree.nwk"}
    config["families"] = {"table": drafts / "gene_presence_absence.csv.gz"}
    results = _branch_table(bench, bench.scratch / "drafts", config)
    with (results / "tables" / "operations_by_branch.tsv").open() as table:
        count = sum(int(row[k]) for row in csv.DictReader(table, delimiter="\t") for k in BETWEEN)
    yield ["bacteria-c", "no event between chromosomes", count, count]


def _simulated(
    bench: Bench, referee: Path, world: str, noise: int, seeds: int
) -> Iterator[list[str]]:
    judge, sums, worst = [sys.executable, referee], Counter[str](), 0.0
    for seed in range(1, seeds + 1):
        folder = bench.scratch / f"{world}-{noise}-{seed}"
        measure([*judge, "make-study", folder, "--world", world, "--noise", noise, "--seed", seed])
        _branch_table(bench, folder)
        flags = ["--between-chromosomes"] * (world == "karyotype")
        verdict = measure([*judge, "judge-study", folder, *flags]).stdout
        print(f"{folder.name}\n{verdict}", file=sys.stderr, flush=True)
        events, off = (sum(int(row[k]) for row in _COUNTS.findall(verdict)) for k in (1, 3))
        sums.update(events=events, off=off)
        worst = max(worst, off / events)
        for cells, held in re.findall(r"of (\d+) intervals, (\d+) hold", verdict):
            sums.update(cells=int(cells), held=int(held))
        for gains, missed in re.findall(r"or more: true (\d+), found \d+, off (\d+)", verdict):
            sums.update(gains=int(gains), missed=int(missed))
    yield [f"{world}, noise {noise}", *scores(sums), f"{worst:.1%}"]
    if sums["gains"]:
        share = sums["missed"] / sums["gains"]
        yield ["its gains of 10 genes or more", str(sums["gains"]), f"{share:.1%}", "", ""]
