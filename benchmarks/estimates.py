"""How near the estimated counts are to the truth, how often the intervals hold it, and the cost."""

import json
import random
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import Bench, Table, measure
from gensort.estimates.estimator import estimate_counts
from gensort.formats.gene_orders import read_genomes
from gensort.model.genome import Genome
from gensort.operations import WEIGHTS, Operation, Segment
from gensort.simulate.histories import evolve
from gensort.simulate.model import Model, root_genome

Case = tuple[Genome, Genome, Counter[str]]
SEEDS = 20
HEADER = ["history", "pairs", "error", "held", "held, worst type", "ms of CPU a pair"]
REFEREE_FLAGS = [
    "--mix balanced",
    "--mix even",
    "--mix segmental",
    "--mix all",
    "--mix segmental --ploidy 2",
    "--mix segmental --operations 300",
    "--mix all --genes 100 --chromosomes 4 --operations 25",
]


def _from_referee(referee: Path, scratch: Path, flags: str, seed: int) -> Case:
    text = measure([sys.executable, referee, "make-pair", *flags.split(), "--seed", seed]).stdout
    (scratch / "pair.grimm").write_text(text)
    pair = read_genomes(scratch / "pair.grimm")
    counts = json.loads(text.partition("# true counts")[2].splitlines()[0])
    return pair["Source"], pair["Target"], Counter(counts)


def _simulated(source: Genome, operations: int, model: Model, seed: int) -> Case:
    history = evolve(source, operations, model, seed=seed)
    return source, history.target, Counter(history.counts)


def _mostly_short(mix: str, seed: int) -> Case:
    """Four reversals in five have a geometric length of mean 5, a law foreign to the estimate."""
    rng, counts = random.Random(seed), Counter[str]()
    source = genome = root_genome(1000, 10)
    while counts.total() < 100:
        (step,) = evolve(genome, 1, mix, seed=rng.getrandbits(32)).steps
        if step.type == "reversal" and rng.random() < 0.8:
            size = len(genome.chromosomes[step.segment.chromosome])
            length = min(1 + int(rng.expovariate(1 / 4.5)), size - 1)
            start = rng.randint(0, size - length)
            step = Operation("reversal", Segment(step.segment.chromosome, start, length))
        genome = step.apply(genome)
        counts[step.type] += 1
    return source, genome, counts


def _row(label: str, make: Callable[[int], Case], pairs: int = SEEDS) -> list[object]:
    cases = [make(seed) for seed in range(1, pairs + 1)]
    started = time.process_time()
    found = np.array([list(estimate_counts(a, b).by_type.values()) for a, b, _ in cases])
    cost = 1000 * (time.process_time() - started) / pairs
    true = np.array([[counts[kind] for kind in WEIGHTS] for _, _, counts in cases])
    error = np.abs(found[..., 0] - true).sum() / true.sum()
    # Types that never happen would flatter the share.
    held = ((found[..., 1] <= true) & (true <= found[..., 2]))[:, true.any(axis=0)]
    shares = (f"{share:.1%}" for share in (error, held.mean(), held.mean(axis=0).min()))
    return [label, pairs, *shares, f"{cost:,.0f}"]


def run(bench: Bench) -> Iterator[Table]:
    circle, organelle = root_genome(37, circular=True), Model("organelle", span=3, short=0.5)
    _row("loads the kernels", partial(_simulated, circle, 4, organelle), 1)
    rows = []
    if referee := bench.outside("REFEREE"):
        script = referee / "referee.py" if referee.is_dir() else referee
        rows += [
            _row(f"`{flags}`", partial(_from_referee, script, bench.scratch, flags))
            for flags in REFEREE_FLAGS
        ]
    rows += [
        _row(f"{mix}, reversals mostly short", partial(_mostly_short, mix))
        for mix in ("balanced", "even", "segmental")
    ]
    for operations in (4, 12):
        label = f"a circle of 37 genes, {operations} operations"
        rows.append(_row(label, partial(_simulated, circle, operations, organelle), 300))
    for kind in ("reversal", "transposition"):
        label = f"a circle of 37 genes, 8 of type {kind}"
        rows.append(_row(label, partial(_simulated, circle, 8, Model({kind: 1})), 300))
    for genes, operations in ((4000, 200), (20_000, 1000), (20_000, 10_000)):
        make = partial(_simulated, root_genome(genes, 20), operations, Model("segmental", span=5))
        rows.append(_row(f"{genes:,} genes, {operations:,} operations", make, 1))
    title = "Estimated counts, of 100 operations on 1,000 genes unless stated"
    yield Table(title, HEADER, rows)
