"""How often the findings' tests raise a false alarm, on inferred ancestors and scenarios."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.harness import Bench, Table
from gensort.ancestors.reconstruction import reconstruct
from gensort.findings.breakpoints import breakpoints
from gensort.findings.coordinates import Coordinates
from gensort.findings.events import TreeEvents
from gensort.findings.rates import rates
from gensort.findings.symmetry import inversions_about, symmetry
from gensort.model.genome import Genome
from gensort.scenario.sorting import sort
from gensort.simulate.histories import evolve_tree
from gensort.simulate.model import Model, root_genome
from gensort.simulate.trees import random_tree

SEEDS = range(101, 161)
GENOMES, GENES, EVENTS_A_BRANCH = 8, 500, 5
CIRCLE = root_genome(GENES, circular=True)
MIXED = {"reversal": 4, "transposition": 1, "deletion": 3, "insertion": 3}
HISTORIES = {
    "inversions in a circle": (CIRCLE, Model("reversals")),
    "half of them short; transpositions, gains, losses": (CIRCLE, Model(MIXED, span=3, short=0.5)),
    "5 chromosomes, mix `segmental`": (root_genome(GENES, 5), Model("segmental", span=3)),
}


def _alarms(root: Genome, model: Model, seed: int) -> tuple[bool, bool, bool]:
    """Whether a study in which all is chance has a hotspot, an odd rate, and symmetry."""
    rng, shape = np.random.default_rng(seed), random_tree(GENOMES, seed=seed, rooted=False)
    lengths = rng.uniform(0, 2 * EVENTS_A_BRANCH, len(shape.branches))
    drawn = replace(shape, lengths=(None, *map(float, rng.poisson(lengths))))
    leaves = evolve_tree(root, drawn, model=model, seed=seed).leaves
    found = reconstruct(leaves, shape)
    tree = replace(found.tree, lengths=(None, *lengths.tolist()))
    genomes = [(leaves | found.ancestors)[name] for name in tree.names]
    scenarios = [sort(genomes[parent], genomes[child]) for parent, child in tree.branches]
    history = TreeEvents(tree, scenarios)
    rulers = {name: Coordinates(one, (), history.landmarks) for name, one in leaves.items()}
    origin = str(rng.choice(history.landmarks.families))
    inversions = list(inversions_about(origin, history, rulers))
    by_branch = rates(tree, [one.counts for one in scenarios], [False] * len(scenarios))
    return (
        any(one.hotspot for one in breakpoints(history, rulers)),
        any(one.stands_out for one in by_branch),
        bool(inversions) and symmetry(origin, inversions).p_value <= 0.05,
    )


def run(bench: Bench) -> Iterator[Table]:
    rows = []
    for name, (root, model) in HISTORIES.items():
        hotspots, odd, symmetric = np.sum([_alarms(root, model, seed) for seed in SEEDS], axis=0)
        rows.append([name, len(SEEDS), hotspots, odd, symmetric if root is CIRCLE else ""])
    header = ["history", "studies", "with a hotspot", "with a branch that stands out", "symmetric"]
    yield Table("False findings", header, rows)
