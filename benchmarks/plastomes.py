"""How often the shifts of a plastid's inverted repeat are named rightly, on simulated trees.

The histories are made here, on plain lists, and share no code with what finds them.
"""

import random
from collections import Counter
from collections.abc import Iterator
from functools import partial

from benchmarks.harness import Bench, Table
from gensort.ancestors.plastomes import reconstruct_plastomes
from gensort.ancestors.reconstruction import reconstruct
from gensort.model.genome import Chromosome, Genome, reflect
from gensort.operations import UNASKED
from gensort.scenario.plastomes.sorting import REPEAT_TYPES
from gensort.scenario.sorting import sort
from gensort.simulate.trees import random_tree

TYPES = (*UNASKED, *REPEAT_TYPES)
# The large region, the repeat and the small region; once a copy is lost, the first is the circle.
Regions = tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]
EVENTS = {"shift": 8, "reversal": 6, "deletion": 5, "loss of a copy": 1}
_LEAVES, _SEEDS = 12, range(201, 261)


def run(bench: Bench) -> Iterator[Table]:
    rows = [[f"pairs, {events} apart", *_scores(pairs(events))] for events in (1, 3)]
    for rate in (0.25, 0.5, 1):
        rows.append([f"trees, {rate} a branch", *_scores(branches(rate, _SEEDS))])
    rows.append(["the last, with the true ancestors", *_scores(branches(1, _SEEDS, known=True))])
    header = ["events", "shifts", "named rightly", "of those named, true", "all events miscounted"]
    yield Table(f"Repeat shifts in plastomes of 112 genes; trees of {_LEAVES}", header, rows)


def _scores(counts: Iterator[tuple[Counter[str], Counter[str]]]) -> list[str]:
    true, named, right, wrong, events = 0, 0, 0, 0, 0
    for truth, found in counts:
        true += sum(truth[kind] for kind in REPEAT_TYPES)
        named += sum(found[kind] for kind in REPEAT_TYPES)
        right += sum((truth & found)[kind] for kind in REPEAT_TYPES)
        wrong += (truth - found).total() + (found - truth).total()
        events += truth.total()
    return [str(true), f"{right / true:.1%}", f"{right / named:.1%}", f"{wrong / events:.1%}"]


def pairs(events: int) -> Iterator[tuple[Counter[str], Counter[str]]]:
    for seed in range(2001, 2301):
        rng = random.Random(seed)
        after, truth = evolved(root(), events, rng)
        yield truth, counted(written("A", root(), rng), written("B", after, rng))


def branches(
    rate: float, seeds: range, known: bool = False
) -> Iterator[tuple[Counter[str], Counter[str]]]:
    """The true and the found counts of each branch, but for the root's two, which nothing parts."""
    for seed in seeds:
        rng, tree = random.Random(seed), random_tree(_LEAVES, seed=seed)
        nodes, truths = [root()], {}
        for parent, child in tree.branches:
            events = sum(rng.random() < rate / 20 for _ in range(20))
            after, truths[child] = evolved(nodes[parent], events, rng)
            nodes.append(after)
        genomes = {name: written(name, nodes[k], rng) for k, name in enumerate(tree.names)}
        if not known:
            leaves = {name: genomes[name] for name in tree.leaf_names}
            genomes |= reconstruct_plastomes(leaves, partial(reconstruct, tree=tree)).ancestors
        for parent, child in tree.branches:
            if parent:
                yield truths[child], counted(*(genomes[tree.names[k]] for k in (parent, child)))


def counted(source: Genome, target: Genome) -> Counter[str]:
    return +Counter(sort(source, target, types=TYPES, estimates=False).counts)


def root() -> Regions:
    """As many genes in each region as tobacco has."""
    genes = tuple(f"ycf{number}" for number in range(112))
    return genes[:82], genes[82:99], genes[99:]


def written(name: str, regions: Regions, rng: random.Random) -> Genome:
    """With any origin, on either strand, and with the small region either way round."""
    large, repeat, small = regions
    genes = large + repeat + rng.choice((small, reflect(small))) + reflect(repeat)
    start = rng.randrange(len(genes))
    genes = genes[start:] + genes[:start]
    return Genome(name, (Chromosome(rng.choice((genes, reflect(genes))), circular=True),))


def evolved(regions: Regions, events: int, rng: random.Random) -> tuple[Regions, Counter[str]]:
    counts = Counter[str]()
    while counts.total() < events:
        (event,) = rng.choices(list(EVENTS), list(EVENTS.values()))
        large, repeat, small = regions
        if event in ("reversal", "deletion"):
            regions = _within_a_region(regions, event, rng)
        elif not repeat:
            continue
        elif event == "loss of a copy":
            small = rng.choice((small, reflect(small)))
            kept = rng.choice((repeat + small, small + reflect(repeat)))
            regions, event = (large + kept, (), ()), "repeat_contraction"
        elif shifted := _shifted(regions, rng):
            regions, event = shifted
        else:
            continue
        counts[event] += 1
    return regions, counts


def _within_a_region(regions: Regions, event: str, rng: random.Random) -> Regions:
    changed = list(regions)
    (region,) = rng.choices(range(3), [len(genes) * (len(genes) > 3) for genes in regions])
    genes = changed[region]
    size = rng.randint(1, len(genes) // 2) if event == "reversal" else rng.randint(1, 2)
    start = rng.randint(0, len(genes) - size)
    inside = reflect(genes[start : start + size]) if event == "reversal" else ()
    changed[region] = genes[:start] + inside + genes[start + size :]
    return changed[0], changed[1], changed[2]


def _shifted(regions: Regions, rng: random.Random) -> tuple[Regions, str] | None:
    """One of the four junctions moves by one to five genes, either way."""
    large, repeat, small = regions
    at_small, grows, size = rng.random() < 0.5, rng.random() < 0.6, rng.randint(1, 5)
    single, arm = (reflect(small), reflect(repeat)) if at_small else (large, repeat)
    single = rng.choice((single, reflect(single)))
    if len(single if grows else arm) < size + 4:
        return None
    if grows:
        single, arm = single[:-size], single[-size:] + arm
    else:
        single, arm = single + arm[:size], arm[size:]
    after = (large, reflect(arm), reflect(single)) if at_small else (single, arm, small)
    return after, "repeat_expansion" if grows else "repeat_contraction"
