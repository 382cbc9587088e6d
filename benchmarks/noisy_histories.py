"""Histories along a tree, and the faults of annotation and assembly, for studies with known counts.

They are made on plain lists, and share no code with what counts them. Faults come in clusters.
"""

import random
from collections import Counter
from collections.abc import Mapping
from itertools import count, pairwise
from typing import NamedTuple

from gensort.model.genome import Chromosome, Genome, flip
from gensort.model.tree import Tree
from gensort.simulate.trees import random_tree

Rows = list[list[str]]


class World(NamedTuple):
    """`rates` are the mean events of each type on a branch, and `shortest` their least size.

    `noise` is the share of genes with a fault. With `contigs`, every other genome is a draft.
    """

    genes: int
    chromosomes: int
    rates: Mapping[str, float]
    noise: float = 0.0
    leaves: int = 6
    contigs: int = 0
    circular: bool = False
    shortest: int = 5


class Study(NamedTuple):
    tree: Tree
    genomes: dict[str, Genome]
    truth: dict[str, Counter[str]]


def simulate(world: World, seed: int) -> Study:
    rng, shape = random.Random(seed), random_tree(world.leaves, seed=seed, rooted=False)
    names = tuple(name or f"N{node}" for node, name in enumerate(shape.names))
    bounds = (world.genes * k // world.chromosomes for k in range(world.chromosomes + 1))
    nodes = [[[f"g{k}" for k in range(a, b)] for a, b in pairwise(bounds)]]
    fresh, truth = (f"new{k}" for k in count()), {}
    for parent, child in shape.branches:
        rows = [row[:] for row in nodes[parent]]
        kinds = [
            kind
            for kind, rate in world.rates.items()
            for _ in range(int(4 * rate) + 4)
            if rng.random() < rate / (int(4 * rate) + 4)
        ]
        rng.shuffle(kinds)
        novel = [[next(fresh) for _ in range(world.shortest + rng.randrange(20))] for _ in kinds]
        events = zip(kinds, novel, strict=True)
        done = (kind for kind, genes in events if happen(kind, rows, world.shortest, genes, rng))
        truth[names[child]] = Counter(done)
        nodes.append(rows)
    genomes = {
        names[leaf]: written(
            names[leaf], misannotated(nodes[leaf], world.noise, rng), world, k, rng
        )
        for k, leaf in enumerate(shape.leaves)
    }
    return Study(Tree(names, shape.parents, shape.lengths), genomes, truth)


def _turned(genes: list[str]) -> list[str]:
    return [flip(gene) for gene in reversed(genes)]


def happen(kind: str, rows: Rows, least: int, novel: list[str], rng: random.Random) -> bool:
    """Carry out one event, unless the chromosomes drawn for it are too small or too few."""
    row = rng.choices(rows, list(map(len, rows)))[0]
    if len(row) < 6 * least:
        return False
    if kind in ("fusion", "nested_fusion", "fission", "translocation"):
        return _between(kind, rows, row, least, rng)
    longest = len(row) // 3 if kind == "reversal" else min(len(row) // 3, 6 * least)
    size = round(least * (longest / least) ** rng.random())
    start = rng.randrange(least, len(row) - size - 2 * least)
    genes = row[start : start + size]
    if kind.endswith("transposition"):
        del row[start : start + size]
        site = rng.randrange(start + least, len(row))
        row[site:site] = genes if kind == "transposition" else _turned(genes)
    else:
        row[start : start + size] = {
            "reversal": _turned(genes),
            "deletion": [],
            "insertion": novel + genes,
            "tandem_duplication": genes + genes,
        }[kind]
    return True


def _between(kind: str, rows: Rows, row: list[str], least: int, rng: random.Random) -> bool:
    cut = rng.randrange(2 * least, len(row) - 2 * least)
    if kind == "fission":
        rows.append(row[cut:])
        del row[cut:]
        return True
    others = [k for k, other in enumerate(rows) if other is not row and len(other) >= 6 * least]
    if not others:
        return False
    other = rows.pop(rng.choice(others))
    other = _turned(other) if rng.random() < 0.5 else other
    if kind == "translocation":
        far = rng.randrange(2 * least, len(other) - 2 * least)
        rows.append(other[:far] + row[cut:])
        row[cut:] = other[far:]
    else:
        site = cut if kind == "nested_fusion" else rng.choice((0, len(row)))
        row[site:site] = other
    return True


def misannotated(rows: Rows, noise: float, rng: random.Random) -> Rows:
    """Genes are missed, split, turned, misnamed and made up. A fault makes the next likelier."""
    everything = [gene for row in rows for gene in row]
    found = []
    for row in rows:
        genes, chance = [], noise
        for gene in row:
            is_faulty = rng.random() < chance
            chance = 3 * noise if is_faulty else noise
            made_up = f"x{rng.getrandbits(40)}"
            faults = [[], [], [gene, gene], [flip(gene)], [rng.choice(everything)], [gene, made_up]]
            genes += rng.choice(faults) if is_faulty else [gene]
        found.append(genes)
    return [row for row in found if row]


def written(name: str, rows: Rows, world: World, number: int, rng: random.Random) -> Genome:
    """In any order and on any strand, a circle from any gene, and a draft in contigs."""
    is_draft = bool(world.contigs) and number % 2 == 0
    pieces = []
    for row in rows:
        origin = rng.randrange(len(row)) if world.circular else 0
        row = row[origin:] + row[:origin]
        cuts = min(world.contigs * len(row) // world.genes, len(row) - 1) if is_draft else 0
        bounds = [0, *sorted(rng.sample(range(1, len(row)), cuts)), len(row)]
        pieces += [row[start:stop] for start, stop in pairwise(bounds)]
    rng.shuffle(pieces)
    read = (_turned(piece) if rng.random() < 0.5 else piece for piece in pieces)
    circular = world.circular and not is_draft
    return Genome(name, tuple(Chromosome(tuple(genes), circular, is_draft) for genes in read))
