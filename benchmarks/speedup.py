"""This checkout beside an earlier commit, and beside itself at a tenth of the size.

BASELINE   the commit; by default the first release
KEEP       a folder that keeps its files, kernels and figures, so that it is measured only once
SIZE=quick smaller inputs, on which the start of the jobs counts for more
WORK=a,b   only these keys of `WORK` and `GROWTH`
"""

import compileall
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from benchmarks.harness import Bench, Run, Table, measure, measure_together
from benchmarks.reading import write_eukaryote

CHECKOUT = Path(__file__).resolve().parents[1]
BASELINE = os.environ.get("BASELINE", "5ae0785")
QUICK = os.environ.get("SIZE") == "quick"
COMPILE = [sys.executable, "-m", "gensort.study.kernels"]
MITOGENOMES = "--genes 37 --circular --mix organelle --operations 1"
LARGE_GENOMES = "--genes 4000 --chromosomes 10 --mix segmental --operations 20"
NUCLEAR_GENOMES = "--chromosomes 10 --mix segmental --short 0.8"
_READ = "import sys, gensort.formats.annotations as a; a.read_annotation(sys.argv[1])"


class Side(NamedTuple):
    """A gensort's files. Both sides get inputs from the baseline's simulator."""

    bench: Bench
    source: Path
    baseline: Path

    def environment(self, **changes: str) -> dict[str, str]:
        # The path must win over an editable installation, and over the working directory.
        paths = os.pathsep.join(filter(None, [str(self.source), os.environ.get("PYTHONPATH")]))
        return os.environ | {"PYTHONPATH": paths, "PYTHONSAFEPATH": "1"} | changes

    def new_folder(self) -> Path:
        return Path(mkdtemp(dir=self.bench.scratch))

    def study(self, config: dict[str, object]) -> Run:
        folder = self.new_folder()
        (folder / "config.json").write_text(json.dumps(config, default=str))
        command = [sys.executable, "-m", "snakemake", "--snakefile", self.source / "Snakefile"]
        command += ["--cores", self.bench.threads, "--configfile", "config.json"]
        return measure_together(command, folder, self.environment())

    def simulated(self, flags: str, genomes: int, pairs: str) -> Run:
        data = self.new_folder()
        command = [sys.executable, "-m", "gensort", "simulate", data, *flags.split()]
        command += ["--leaves", genomes, "--annotations", "genbank"]
        measure(command, env=self._replace(source=self.baseline).environment())
        species = {path.stem: path for path in (data / "annotations").iterdir()}
        return self.study({"species": species, "tree": data / "tree.nwk", "pairs": pairs})

    def public(self, name: str, genomes: int) -> Run | None:
        """With the default config."""
        if not (data := self.bench.outside("DATA")):
            return None
        files = sorted((data / name).glob("*.bed.gz"))[:genomes]
        config = {"species": {path.name.partition(".")[0]: path for path in files}}
        for table in (data / name).glob("Orthogroups.tsv*"):
            config["families"] = {"table": table}
        return self.study(config | {"tree": data / name / "tree.nwk"})

    def compiling(self) -> Run:
        env = self.environment(NUMBA_CACHE_DIR=str(self.new_folder()))
        env.pop("NUMBA_CACHE_LOCATOR_CLASSES", None)
        return measure_together(COMPILE, self.bench.scratch, env)

    def reading(self, genes: int) -> Run:
        if not (path := self.bench.scratch / f"{genes}.gff3").exists():
            write_eukaryote(path, genes, "Ensembl")
        return measure([sys.executable, "-c", _READ, path], env=self.environment())


class Work(NamedTuple):
    title: str
    full: int
    quick: int
    run: Callable[[Side, int], Run | None]

    @property
    def size(self) -> int:
        return self.quick if QUICK else self.full


WORK = {
    "mitogenomes": Work(
        "all pairs of {} mitogenomes", 150, 50, lambda on, n: on.simulated(MITOGENOMES, n, "all")
    ),
    "large": Work(
        "all pairs of {} genomes of 4,000 genes",
        20,
        6,
        lambda on, n: on.simulated(LARGE_GENOMES, n, "all"),
    ),
    "eukaryote-b": Work("{} vertebrates", 5, 2, lambda on, n: on.public("eukaryote-b", n)),
    "yeast-wgd": Work("{} yeasts", 9, 3, lambda on, n: on.public("yeast-wgd", n)),
    "example": Work("the example of {} species", 8, 8, lambda on, _: on.study({})),
    "compiling": Work("compiling", 1, 1, lambda on, _: on.compiling()),
    "gff3": Work("reading a GFF3 of {:,} genes", 23_000, 4_000, Side.reading),
}
GROWTH = {
    "genes": Work(
        "5 genomes of {:,} genes, an operation a branch for 200",
        20_000,
        5_000,
        lambda on, n: on.simulated(
            f"{NUCLEAR_GENOMES} --genes {n} --operations {max(n // 200, 1)}", 5, "none"
        ),
    ),
    "genomes": Work(
        "{} genomes of 2,000 genes",
        100,
        30,
        lambda on, n: on.simulated(f"{NUCLEAR_GENOMES} --genes 2000 --operations 10", n, "none"),
    ),
}


def run(bench: Bench) -> Iterator[Table]:
    home = Path(os.environ.get("KEEP", bench.scratch)).resolve() / BASELINE
    if not (home / "Snakefile").exists():
        home.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", BASELINE], cwd=CHECKOUT)
        subprocess.run(["tar", "-x", "-C", home], input=archive, check=True)
        compileall.compile_dir(home / "gensort", quiet=2)
    before, now = Side(bench, home, home), Side(bench, CHECKOUT, home)
    chosen = os.environ["WORK"].split(",") if "WORK" in os.environ else [*WORK, *GROWTH]
    measure(COMPILE, env=now.environment())
    rows = []
    for name, work in WORK.items():
        if name in chosen and (old := _once(work, before, home / f"{name}-{work.size}.json")):
            rows.append(_row(work, old, work.run(now, work.size), lambda a, b: a / b))
    header = ["work", "seconds", "CPU seconds", "MB"]
    title = f"{BASELINE} → now, on {bench.threads} cores"
    yield Table(title, [*header, "times as fast", "by CPU"], rows)
    rows = [
        _row(work, work.run(now, work.size // 10), work.run(now, work.size), lambda a, b: b / a)
        for name, work in GROWTH.items()
        if name in chosen
    ]
    title = "A tenth of the size → the whole, with `pairs: none`"
    yield Table(title, [*header, "times as long", "by CPU"], rows)


def _once(work: Work, side: Side, record: Path) -> Run | None:
    if record.exists():
        return Run(*json.loads(record.read_text()))
    measure(COMPILE, env=side.environment())
    if found := work.run(side, work.size):
        record.write_text(json.dumps(found))
    return found


def _row(work: Work, first: Run, second: Run, ratio: Callable[[float, float], float]) -> list[str]:
    figures = list(zip(first[:3], second[:3], strict=True))
    return [
        work.title.format(work.size),
        *(f"{a:.{int(a < 100)}f} → {b:.{int(b < 100)}f}" for a, b in figures),
        *(f"{ratio(a, b):.1f}" for a, b in figures[:2]),
    ]
