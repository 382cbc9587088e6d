"""Histories with genome duplications, after which the spare copies are lost one by one."""

import random
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from gensort.model.genome import Genome, family
from gensort.model.tree import Tree
from gensort.simulate.histories import evolve
from gensort.simulate.model import Model

# While the history runs, a gene's name is followed by its subgenome in each duplication.
_MARK = "/"


@dataclass(frozen=True)
class Fractionation:
    """On each branch since a duplication, a spare copy is lost with the chance `loss`.

    A copy in the first subgenome is `bias` times as likely as another to be the one that stays.
    """

    loss: float = 0.5
    bias: float = 1.0


@dataclass(frozen=True)
class PolyploidHistory:
    """Each mapping is by the name of a node, and `counts` are those of the branch above it.

    `subgenomes` has, for each gene of a genome, its subgenome in each duplication, such as "21".
    """

    genomes: Mapping[str, Genome]
    before: Mapping[str, Genome]
    subgenomes: Mapping[str, tuple[str, ...]]
    counts: Mapping[str, Counter[str]]
    copies_lost: Mapping[str, int]


def evolve_polyploids(
    root: Genome,
    tree: Tree,
    duplications: Mapping[str, int],
    operations: int,
    fractionation: Fractionation,
    model: Model | str = "balanced",
    *,
    seed: int = 1,
) -> PolyploidHistory:
    """`duplications` gives the multiplicity halfway along the branch above a node, or the root.

    All nodes need names. The model must not duplicate or insert genes.
    """
    genomes: dict[str, Genome] = {}
    before, counts, lost = {}, {}, {}
    for node, name in enumerate(tree.names):
        genome = genomes[tree.names[tree.parents[node]]] if node else root
        early = evolve(genome, operations // 2, model, seed=seed, name=f"{name}, early")
        genome = replace(early.target, name=name)
        if name in duplications:
            before[name] = _plain(genome)
            genome = _multiplied(genome, duplications[name])
        thinned = _thinned(genome, fractionation, random.Random(f"{seed} {name}"))
        late = evolve(thinned, operations - operations // 2, model, seed=seed, name=name)
        genomes[name], lost[name] = late.target, genome.gene_count - thinned.gene_count
        counts[name] = Counter(step.type for step in (*early.steps, *late.steps))
        counts[name].update(["genome_duplication"] * (name in duplications))
    subgenomes = {
        name: tuple(gene.partition(_MARK)[2].replace(_MARK, "") for gene in genome.genes())
        for name, genome in genomes.items()
    }
    plain = {name: _plain(genome) for name, genome in genomes.items()}
    return PolyploidHistory(plain, before, subgenomes, counts, lost)


def _multiplied(genome: Genome, multiplicity: int) -> Genome:
    copies = (
        replace(chromosome, genes=tuple(f"{gene}{_MARK}{number}" for gene in chromosome.genes))
        for number in range(1, multiplicity + 1)
        for chromosome in genome.chromosomes
    )
    return Genome(genome.name, tuple(copies))


def _thinned(genome: Genome, fractionation: Fractionation, chance: random.Random) -> Genome:
    copies = defaultdict(list)
    for gene in map(family, genome.genes()):
        copies[gene.partition(_MARK)[0]].append(gene)
    kept = []
    for genes in copies.values():
        weights = [fractionation.bias if gene.endswith(f"{_MARK}1") else 1 for gene in genes]
        stays = chance.choices(genes, weights)[0]
        kept += [gene for gene in genes if gene == stays or chance.random() >= fractionation.loss]
    return genome.restricted(kept)


def _plain(genome: Genome) -> Genome:
    chromosomes = (
        replace(chromosome, genes=tuple(gene.partition(_MARK)[0] for gene in chromosome.genes))
        for chromosome in genome.chromosomes
    )
    return Genome(genome.name, tuple(chromosomes))
