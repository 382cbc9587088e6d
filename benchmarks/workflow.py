"""The whole workflow, from GenBank files to the report, at three sizes and a tenth of each.

STUDIES=0,1 keeps only those rows of the first table.
"""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import GENSORT, Bench, Table, measure, measure_together
from gensort.study.plan import pair_workload
from gensort.study.store import Store

MITOGENOME = "--genes 37 --circular --mix organelle --operations 1 --proteins"
LARGE_GENOME = "--genes 4000 --chromosomes 10 --mix segmental --operations 5"
CLUSTER_CORES = 200
_DONE = re.compile(r"Done in ([\d.]+) s, with ([\d.]+) s of CPU and (\d+) MB")
_ASKED = re.compile(r"log: (\S+)\n(?:    .*\n)*?    resources: (.*)")


class Study(NamedTuple):
    title: str
    genomes: int
    flags: str
    pairs: str


STUDIES = [
    Study("20 mitogenomes, all pairs", 20, MITOGENOME, "all"),
    Study("200 mitogenomes, all pairs", 200, MITOGENOME, "all"),
    Study("100 mitogenomes, no pairs", 100, MITOGENOME, "none"),
    Study("1,000 mitogenomes, no pairs", 1000, MITOGENOME, "none"),
    Study("5 genomes of 4,000 genes, all pairs", 5, LARGE_GENOME, "all"),
    Study("50 genomes of 4,000 genes, all pairs", 50, LARGE_GENOME, "all"),
]


class Job(NamedTuple):
    """What a job's log says of gensort's own work, and what its rule asked for."""

    rule: str
    ended: float
    seconds: float
    cpu_seconds: float
    megabytes: int
    asked_minutes: int
    asked_megabytes: int


def run(bench: Bench) -> Iterator[Table]:
    measure([sys.executable, "-m", "gensort.study.kernels"])
    chosen = os.environ.get("STUDIES")
    totals, stages = [], []
    for number in map(int, chosen.split(",")) if chosen else range(len(STUDIES)):
        study = STUDIES[number]
        folder = _prepared(study, bench.scratch / str(number))
        command = [sys.executable, "-m", "snakemake", "--cores", bench.threads]
        whole = measure_together([*command, "--config", f"pairs={study.pairs}"], folder)
        jobs = list(_jobs(folder))
        entries = Store(folder / "results/work/pair-genomes.jsonl").entries
        totals.append(
            [
                study.title,
                f"`{study.flags}`",
                len({entry.order for entry in entries.values()}),
                len(jobs),
                f"{whole.seconds:.0f}",
                f"{whole.cpu_seconds:.0f}",
                f"{whole.megabytes:.0f}",
                f"{(folder / 'results/report.html').stat().st_size / 1e6:.1f}",
                f"{1 - _busy_seconds(jobs) / whole.seconds:.0%}",
                f"{1 - sum(job.cpu_seconds for job in jobs) / whole.cpu_seconds:.0%}",
                f"{pair_workload(entries, study.pairs).seconds:.0f}",
                f"{_projected_seconds(jobs):.0f}",
            ]
        )
        if number % 2 or chosen:
            stages += [[study.title, *row] for row in _stage_rows(jobs)]
    header = ["study", "simulated with", "distinct orders", "jobs", "seconds", "CPU seconds"]
    header += ["MB, all processes", "report MB"]
    header += ["overhead: time with no stage at work", "overhead: CPU outside the stages"]
    header += ["CPU seconds foretold for pairs", f"projection: seconds on {CLUSTER_CORES} cores"]
    yield Table(f"The whole workflow on {bench.threads} cores", header, totals)
    header = ["study", "rule", "jobs", "CPU seconds", "longest job, seconds", "minutes asked"]
    yield Table("Each rule's use and request", [*header, "peak MB", "MB asked"], stages)


def _prepared(study: Study, home: Path) -> Path:
    data, folder = home / "data", home / "study"
    flags = [*study.flags.split(), "--leaves", study.genomes, "--annotations", "genbank"]
    measure([*GENSORT, "simulate", data, *flags])
    measure([*GENSORT, "init", folder, "--from", data / "annotations", "--tree", data / "tree.nwk"])
    return folder


def _jobs(folder: Path) -> Iterator[Job]:
    (record,) = (folder / ".snakemake/log").iterdir()
    for name, resources in _ASKED.findall(record.read_text()):
        log = folder / name
        asked = dict(item.split("=", 1) for item in resources.split(", "))
        ((seconds, cpu_seconds, megabytes),) = _DONE.findall(log.read_text())
        rule = Path(name).parts[2].removesuffix(".log").partition("-")[0]
        used = float(seconds), float(cpu_seconds), int(megabytes)
        yield Job(rule, log.stat().st_mtime, *used, int(asked["runtime"]), int(asked["mem_mb"]))


def _busy_seconds(jobs: list[Job]) -> float:
    """How long at least one stage was at work."""
    total = reached = 0.0
    for start, end in sorted((job.ended - job.seconds, job.ended) for job in jobs):
        total += max(end - max(start, reached), 0)
        reached = max(reached, end)
    return total


def _projected_seconds(jobs: list[Job]) -> float:
    """The longest chain of stages, with batches side by side and no time in a queue."""

    def stage(rule: str) -> float:
        times = [job.seconds for job in jobs if job.rule == rule]
        return max(*times, sum(times) / CLUSTER_CORES) if times else 0

    pairs = stage("solve_pairs") + stage("gather_pairs")
    branches = stage("ancestors") + stage("solve_branches") + stage("gather_branches")
    ends = sum(map(stage, ("gene_orders", "tables", "write_report")))
    return ends + max(pairs, branches, stage("distances"))


def _stage_rows(jobs: list[Job]) -> Iterator[list[object]]:
    for rule in dict.fromkeys(job.rule for job in jobs):
        own = [job for job in jobs if job.rule == rule]
        yield [
            rule,
            len(own),
            f"{sum(job.cpu_seconds for job in own):.1f}",
            f"{max(job.seconds for job in own):.1f}",
            own[0].asked_minutes,
            max(job.megabytes for job in own),
            own[0].asked_megabytes,
        ]
