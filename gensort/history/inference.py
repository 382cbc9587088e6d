"""Ancestors of real genomes: noise is set aside, blocks are ordered, and the genes are put back."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gensort.ancestors.content import FAMILY, evidence
from gensort.ancestors.reading import cut, natural_ranks, natural_reading, support_as_read
from gensort.ancestors.reconstruction import reconstruct
from gensort.ancestors.result import Reconstruction
from gensort.ancestors.topology import Topology, Unrooted, unroot
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Flags, Floats, Ints
from gensort.arrays.numbering import (
    CONTIG_END,
    TELOMERE,
    Numbered,
    Numbering,
    chromosomes_of,
    mates,
)
from gensort.arrays.parallel import Progress, no_progress
from gensort.history.condensing import Blocks, condense
from gensort.history.karyotypes import settle_karyotypes
from gensort.history.leaves import Leaves
from gensort.history.markers import unmarked
from gensort.history.restoring import keeping, put_back
from gensort.history.sifting import only
from gensort.model.genome import Genome
from gensort.model.resolution import Resolution
from gensort.model.tree import Tree

# Where near relatives share fewer adjacencies than this, a longer search only fits chance.
_SATURATED_SHARE, _SATURATED_EFFORT = 0.35, 0.125


def infer_ancestors(
    marked: Mapping[str, Genome],
    tree: Tree | None,
    resolution: Resolution,
    *,
    method: str = "refined",
    seed: int = 1,
    effort: float = 1.0,
    threads: int = 1,
    min_support: float = 0.0,
    progress: Progress = no_progress,
) -> Reconstruction:
    """As `reconstruct`, for marked genomes and in markers' names. Lengths are those of blocks."""
    leaves = Leaves(marked)
    trusted = leaves.trusted(resolution)
    effort *= _SATURATED_EFFORT if leaves.conserved_share < _SATURATED_SHARE else 1

    def solved(genomes: Mapping[str, Genome], least: float) -> Reconstruction:
        return reconstruct(
            genomes, tree, method=method, seed=seed, effort=effort, threads=threads,
            min_support=least, progress=progress,
        )  # fmt: skip

    if not trusted.any(axis=1).all():
        # A genome that shares no marker with the others has no blocks.
        return solved(marked, min_support)
    blocks = condense(np.stack([only(*pair) for pair in zip(leaves.rows, trusted, strict=True)]))
    count = blocks.rows.shape[1] // 2
    numbering = Numbering(f"{block:09}" for block in range(count))
    named = zip(leaves.names, map(chromosomes_of, blocks.rows), strict=True)
    found = solved({name: numbering.decode(name, genome) for name, genome in named}, 0.0)
    unrooted = unroot(found.tree, {name for name, one in found.leaves.items() if one.is_draft})
    topology, names = unrooted.topology, [found.tree.names[node] for node in unrooted.nodes]
    genomes = found.leaves | found.ancestors
    rows = np.stack([mates(numbering.encode(genomes[name]), count) for name in names])
    if any(map(_is_assembled, marked.values())):
        inner = rows[topology.ancestors]
        rows[topology.ancestors] = np.where(inner == CONTIG_END, TELOMERE, inner)
        sizes = resolution.sizes(leaves.numbering.families)

        def weigh(witnesses: list[int]) -> Floats:
            numbers = [leaves.names.index(names[leaf]) for leaf in witnesses]
            weights = sizes * leaves.undisputed(numbers, resolution)
            return np.bincount(blocks.homes >> 1, weights, count).astype(np.float64)

        usual = int(trusted.sum(axis=1).mean())
        settle_karyotypes(topology, rows, weigh, resolution.foreign, usual)
    filled = _with_markers(topology, names, rows, blocks, leaves, trusted)
    ancestors, support = {}, {}
    markers = leaves.numbering.families
    ranks, nowhere = natural_ranks(markers), np.zeros(2 * len(markers), dtype=np.bool_)
    for node, name in enumerate(found.tree.names):
        if name in found.ancestors:
            row = mates(filled[unrooted.stand_ins[node]], len(markers))
            values = _support(row, blocks, _block_support(found, name, numbering))
            genome = natural_reading(cut(row, values, min_support, nowhere), ranks)
            ancestors[name] = leaves.numbering.decode(name, genome)
            support[name] = support_as_read(genome, values)
    lengths = _lengths(found.tree, unrooted, rows)
    return replace(
        found,
        tree=replace(found.tree, lengths=(None, *map(float, lengths))),
        ancestors=ancestors,
        leaves={name: marked[name] for name in leaves.names},
        support=support,
        length=sum(lengths),
    )


def in_families(found: Reconstruction) -> Reconstruction:
    """With families' names in place of the markers'."""
    ancestors, leaves = (
        {name: unmarked(genome) for name, genome in genomes.items()}
        for genomes in (found.ancestors, found.leaves)
    )
    return replace(found, ancestors=ancestors, leaves=leaves)


def _is_assembled(genome: Genome) -> bool:
    return 2 * sum(len(one) for one in genome.chromosomes if not one.contig) > genome.gene_count


def _lengths(tree: Tree, unrooted: Unrooted, rows: Ints) -> list[int]:
    ends = ((unrooted.stand_ins[parent], unrooted.stand_ins[k]) for parent, k in tree.branches)
    return [distance(rows[up], rows[down]) if up != down else 0 for up, down in ends]


def _with_markers(
    topology: Topology, names: list[str], rows: Ints, blocks: Blocks, leaves: Leaves, trusted: Flags
) -> list[Numbered]:
    """Each node's genome. Parsimony says which markers an ancestor has."""
    has = np.zeros((len(rows), trusted.shape[1]), dtype=np.bool_)
    anchors = np.ones_like(has)
    numbers = {name: number for number, name in enumerate(leaves.names)}
    genomes = {leaf: leaves.genomes[numbers[names[leaf]]] for leaf in topology.leaves.tolist()}
    for leaf, genome in genomes.items():
        has[leaf, genome.genes >> 1], anchors[leaf] = True, trusted[numbers[names[leaf]]]
    wanted = evidence(topology, has, ~has, FAMILY) > 0
    for node in topology.ancestors.tolist():
        whole = blocks.expanded(chromosomes_of(rows[node]))
        genomes[node] = (
            keeping(whole, wanted[node]) if wanted[node, whole.genes >> 1].any() else whole
        )
    branches = list(enumerate(topology.parents.tolist()))[1:]
    upwards = [(parent, child) for child, parent in reversed(branches)]
    for node, donor in (*upwards, *branches):
        if names[node] not in numbers:
            genomes[node] = put_back(genomes[node], wanted[node], genomes[donor], anchors[donor])
    return [genomes[node] for node in range(len(rows))]


def _block_support(
    found: Reconstruction, name: str, numbering: Numbering
) -> dict[int, tuple[int, float]]:
    """For each end of a block in an ancestor: its mate, and the support of that adjacency."""
    support = {}
    for left, right, value in found.adjacencies(name):
        one, other = numbering.gene_numbers[left] ^ 1, numbering.gene_numbers[right]
        support[one], support[other] = (other, value), (one, value)
    return support


def _support(row: Ints, blocks: Blocks, between: dict[int, tuple[int, float]]) -> Floats:
    """Within a block no genome disagrees. A marker that was put back has half its place's support,
    and a join made for the karyotype's sake has none."""
    genes = chromosomes_of(row).genes
    in_order = blocks.homes[genes >> 1] ^ (genes & 1)
    is_placed = (blocks.rows[:, in_order] >= CONTIG_END).any(axis=0)
    values = np.full(len(row), 0.5)
    ends = np.flatnonzero(row >= 0)
    placed = np.zeros(len(row) // 2, dtype=np.bool_)
    placed[genes[is_placed] >> 1] = True
    ends = ends[placed[ends >> 1] & placed[row[ends] >> 1]]
    ours, theirs = (blocks.homes[end >> 1] ^ (end & 1) for end in (ends, row[ends]))
    values[ends] = 1.0
    for index in np.flatnonzero(ours != theirs ^ 1).tolist():
        mate, value = between.get(ours[index], (TELOMERE, 0.0))
        values[ends[index]] = value if mate == theirs[index] else 0.0
    return values
