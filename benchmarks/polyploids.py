"""Whether genome duplications are found, and the events after them counted rightly."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks.branches import MOVES
from benchmarks.harness import Bench, Table
from benchmarks.noisy_histories import misannotated
from gensort.ancestors.result import Reconstruction
from gensort.formats.newick import parse_newick
from gensort.formats.trees import read_tree
from gensort.genes.build import build_gene_orders
from gensort.genes.settings import Settings
from gensort.history.census import choose_resolution
from gensort.history.comparison import compare
from gensort.history.inference import infer_ancestors
from gensort.history.intervals import doubts_of
from gensort.history.markers import unmarked
from gensort.history.marking import mark
from gensort.model.genome import Chromosome, Genome, flip
from gensort.model.tree import Tree
from gensort.polyploidy.branches import compare_across, compare_below
from gensort.polyploidy.choosing import choose_duplications, of_one_ploidy
from gensort.polyploidy.parts import Parts
from gensort.scenario.result import Scenario
from gensort.simulate.model import root_genome
from gensort.simulate.polyploids import Fractionation, evolve_polyploids

_TREE = parse_newick("(Far,(Near,((A,B)AB,C)ABC)P,Other)Root;")
# The multiplicities by node, and the share of spare copies that each branch loses.
CASES = {
    "doubled before three genomes": ({"ABC": 2}, 0.5),
    "the same, every spare copy lost": ({"ABC": 2}, 1.0),
    "tripled before two genomes": ({"AB": 3}, 0.6),
    "doubled in each of two sisters": ({"A": 2, "B": 2}, 0.8),
    "doubled before three, and again on a tip": ({"ABC": 2, "A": 2}, 0.5),
    "doubled before the root, and again on a tip": ({"Root": 2, "C": 2}, 0.4),
}
_SEEDS = range(101, 104)


def run(bench: Bench) -> Iterator[Table]:
    header = ["history", "studies with all duplications right", "events", "miscounted"]
    rows = [[name, *scores(*case)] for name, case in CASES.items()]
    yield Table("Genome duplications: 3,000 genes, 5% faulty, 10 events a branch", header, rows)
    if data := bench.outside("DATA"):
        rows = list(yeasts(data / "yeast-wgd"))
        yield Table("From the yeasts' duplication", ["", "published", "gensort"], rows)


class _Study:
    def __init__(self, genomes: Mapping[str, Genome], tree: Tree) -> None:
        fitted, duplications = choose_duplications(genomes, tree)
        self.tree, self.duplications = fitted.tree, {d.node: d.multiplicity for d in duplications}
        self._resolution = choose_resolution(mark(of_one_ploidy(genomes)), {})
        parts = Parts(genomes, fitted.tree, duplications)
        self._found, self.crossings = parts.reconstruct(self._solve)

    def _solve(self, genomes: Mapping[str, Genome], tree: Tree) -> Reconstruction:
        return infer_ancestors(mark(genomes), tree, self._resolution)

    def scenario(self, node: int) -> Scenario:
        """On the branch above it."""
        found, lineage = self._found, [self.tree.names[k] for k in self.tree.lineage(node)]
        child, parent = ((found.leaves | found.ancestors)[name] for name in lineage[:2])
        doubts = tuple(
            doubts_of(one, found.support[one.name]) if one.name in found.support else {}
            for one in (parent, child)
        )
        plainly = partial(compare, resolution=self._resolution, doubts=doubts)
        if child.name in self.crossings:
            return compare_across(parent, child, self.crossings[child.name], plainly).scenario
        if self.duplications.keys() & lineage:
            return compare_below(parent, child, plainly).scenario
        return plainly(parent, child).scenario


def scores(duplications: Mapping[str, int], loss: float) -> list[str]:
    right = events = off = 0
    for seed in _SEEDS:
        root, losses, rng = root_genome(3000, 6), Fractionation(loss, bias=2), random.Random(seed)
        known = evolve_polyploids(root, _TREE, duplications, 10, losses, seed=seed)
        genomes = {}
        for name in _TREE.leaf_names:
            rows = misannotated([list(c.genes) for c in known.genomes[name].chromosomes], 0.05, rng)
            genomes[name] = Genome(name, tuple(Chromosome(tuple(row)) for row in rows))
        study = _Study(genomes, _TREE)
        right += study.duplications == duplications
        for _, node in _TREE.branches:
            true, counts = known.counts[_TREE.names[node]], study.scenario(node).counts
            events += sum(true[kind] for kind in MOVES)
            off += sum(abs(true[kind] - counts[kind]) for kind in MOVES)
    return [f"{right} of {len(_SEEDS)}", str(events), f"{off / events:.1%}"]


def yeasts(folder: Path) -> Iterator[list[object]]:
    """The published figures are those of Gordon, Byrne and Wolfe (2009)."""
    species = {path.name.split(".")[0]: path for path in folder.glob("*.bed.gz")}
    settings = Settings(method="names")
    study = _Study(build_gene_orders(species, settings).genomes, read_tree(folder / "tree.nwk"))
    ((name, crossing),) = study.crossings.items()
    lineage = study.tree.lineage(study.tree.names.index("Scerevisiae"))
    path = lineage[: lineage.index(study.tree.names.index(name)) + 1]
    kinds = [step.type for node in reversed(path) for step in study.scenario(node).steps]
    counts = Counter(kinds[kinds.index("genome_duplication") :])
    for kind, published in (("reversal", 73), ("translocation", 71), ("transposition", "")):
        yield [f"`{kind}`, to S. cerevisiae", published, counts[kind]]
    both = {"curated": folder / "reference" / "Ancestor.bed.gz", "other": species["Zrouxii"]}
    curated, ours = build_gene_orders(both, settings).genomes["curated"], unmarked(crossing.before)
    common = curated.copies() & ours.copies()
    true, found = (_adjacencies(genome.restricted(common)) for genome in (curated, ours))
    yield ["the curated ancestor's adjacencies", "", f"{len(true & found) / len(true):.1%}"]
    yield ["its chromosomes", len(curated.chromosomes), len(ours.chromosomes)]


def _adjacencies(genome: Genome) -> set[tuple[str, str]]:
    pairs = (pair for row in genome.chromosomes for pair in pairwise(row.genes))
    return {min((a, b), (flip(b), flip(a))) for a, b in pairs}
