"""What the benchmarks of ancestors share: the instances, and how a result is run and judged."""

import re
import shutil
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import GENSORT, Bench, Run, measure
from gensort.formats.grimm import format_genomes
from gensort.formats.newick import format_newick
from gensort.model.genome import Genome, flip
from gensort.simulate.histories import evolve_tree
from gensort.simulate.model import root_genome
from gensort.simulate.trees import random_tree


class Recipe(NamedTuple):
    """A simulated tree, with `operations` on each branch."""

    operations: int
    seed: int = 1
    leaves: int = 3
    genes: int = 1000
    chromosomes: int = 10
    mix: str = "balanced"


SIMULATED = {
    "median-200": Recipe(200, seed=1),
    "median-333": Recipe(333, seed=2),
    "median-400": Recipe(400, seed=5),
    "tree-100": Recipe(100, seed=3, leaves=10),
    "tree-250": Recipe(250, seed=4, leaves=10),
    "big": Recipe(500, seed=8, leaves=20, genes=10_000, chromosomes=20),
}
REAL = ("yeast", "mammals", "pathgroups", "campanulaceae")


class Instances:
    """Folders of leaves.grimm, tree.nwk and, where it is known, truth.grimm.

    The referee makes and judges them if its path is given. Otherwise gensort's simulator makes
    others of the same sizes, and lengths are those that gensort reports.
    """

    def __init__(self, bench: Bench) -> None:
        self.bench, self.data = bench, bench.outside("DATA")
        referee = bench.outside("REFEREE")
        self.referee = referee / "referee.py" if referee and referee.is_dir() else referee
        # Kernels compile here, so that no timing includes that.
        warm_up = self.own("warm-up", Recipe(9, leaves=5, genes=40, chromosomes=1, mix="every"))
        self.solve(warm_up)

    def named(self, names: Iterable[str]) -> list[Path]:
        """Those of the instances in SIMULATED and REAL that can be had."""
        return [
            self.simulated(name, SIMULATED[name]) if name in SIMULATED else self._real(name)
            for name in names
            if name in SIMULATED or self.data
        ]

    def simulated(self, name: str, recipe: Recipe) -> Path:
        if self.referee is None:
            return self.own(name, recipe)
        flags = [f"--{key}={value}" for key, value in recipe._asdict().items()]
        measure([sys.executable, self.referee, "make-tree", self.bench.scratch / name, *flags])
        return self.bench.scratch / name

    def own(self, name: str, recipe: Recipe, circular: bool = False) -> Path:
        root = root_genome(recipe.genes, recipe.chromosomes, circular=circular)
        tree = random_tree(recipe.leaves, seed=recipe.seed, rooted=False)
        history = evolve_tree(root, tree, recipe.operations, recipe.mix, seed=recipe.seed)
        folder = self.bench.scratch / name
        folder.mkdir()
        (folder / "tree.nwk").write_text(format_newick(history.tree))
        (folder / "leaves.grimm").write_text(format_genomes(history.leaves.values()))
        (folder / "truth.grimm").write_text(format_genomes(history.ancestors.values()))
        return folder

    def _real(self, name: str) -> Path:
        folder = self.bench.scratch / name
        folder.mkdir(exist_ok=True)
        shutil.copyfile(f"{self.data}/{name}/genomes.grimm", folder / "leaves.grimm")
        shutil.copyfile(f"{self.data}/{name}/tree.nwk", folder / "tree.nwk")
        return folder

    def solve(self, folder: Path, method: str = "refined", tree: bool = True) -> Run:
        """Run the whole command, into the folder's `out`."""
        flags = ["--out=out", f"--method={method}", f"--threads={self.bench.threads}"]
        flags += ["--tree=tree.nwk"] if tree else []
        return measure([*GENSORT, "ancestors", "leaves.grimm", *flags], cwd=folder)

    def length(self, folder: Path, run: Run) -> int:
        """The tree length of the last result, for genomes of equal content."""
        if self.referee is not None:
            judge = [sys.executable, self.referee, "judge-ancestors", "leaves.grimm", "out"]
            run = measure(judge, cwd=folder)
        return number_after("[Tt]ree length", run.stdout)


def number_after(words: str, text: str) -> int:
    return int(re.findall(rf"{words} (\d+)", text)[0])


def either_strand(left: str, right: str) -> tuple[str, str]:
    """An adjacency, the same from either strand."""
    return min((left, right), (flip(right), flip(left)))


def adjacencies(genome: Genome) -> Counter[tuple[str, str]]:
    return Counter(
        either_strand(left, right)
        for c in genome.chromosomes
        for left, right in zip(c.genes, c.genes[1:] + c.genes[: c.circular], strict=False)
    )
