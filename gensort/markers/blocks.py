"""Synteny blocks across all genomes at once, so that noise is not counted as rearrangement."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gensort.arrays.numbering import CONTIG_END, TELOMERE
from gensort.markers.block_graph import Anchor, BlockGraph
from gensort.markers.tandem import Condensed, Members, array_gene, tandem_runs
from gensort.model.errors import InputError, raise_together
from gensort.model.genome import Chromosome, Genome, family

# How many pieces away two copies of a gene may have a neighbour in common.
_REACH = 5
# Below this share of a genome's genes in blocks, the user is warned.
_LOW_COVER = 0.5


def synteny_blocks(genomes: Sequence[Genome], min_genes: int) -> Condensed:
    """The genomes as orders of blocks, each in two places or more and of `min_genes` or more.

    A tandem array counts as one gene. A genome may lack a block or have it twice, and contigs that
    a block spans are joined.
    """
    by_name = sorted(genomes, key=lambda genome: genome.name)
    graph = _graph(by_name, min_genes)
    _grow(graph)
    condensed = _condensed(graph, by_name)
    raise_together(
        InputError(
            f"genome {name!r} has no synteny block of {min_genes} genes or more",
            remedy="Lower the least size of a block, work with genes, or leave this genome out.",
        )
        for name, (_, members) in condensed.items()
        if not members
    )
    members = {name: members for name, (_, members) in condensed.items()}
    notices = _notices(by_name, members, len(graph.blocks()), min_genes)
    return Condensed(tuple(condensed[genome.name][0] for genome in genomes), members, notices)


def _graph(genomes: Sequence[Genome], min_genes: int) -> BlockGraph:
    spread = Counter(name for genome in genomes for name in genome.copies())
    shared = sorted(name for name, count in spread.items() if count >= min(2, len(genomes)))
    numbers = {name: number for number, name in enumerate(shared)}
    graph = BlockGraph(len(shared), min_genes)
    for place, genome in enumerate(genomes):
        offset = 0
        for chromosome in genome.chromosomes:
            anchors = list(_anchors(chromosome, offset, numbers))
            end = CONTIG_END if chromosome.contig else TELOMERE
            graph.add_chromosome(place, anchors, None if chromosome.circular else end)
            offset += len(chromosome)
    return graph


def _anchors(chromosome: Chromosome, offset: int, numbers: dict[str, int]) -> Iterator[Anchor]:
    """The genes that other genomes share, with each tandem array as one."""
    places = [k for k, gene in enumerate(chromosome.genes) if family(gene) in numbers]
    genes = [chromosome.genes[place] for place in places]
    for run in tandem_runs(genes, chromosome.circular):
        gene = array_gene(genes, run, chromosome.circular)
        indices = tuple(offset + places[k] for k in run)
        yield Anchor(numbers[family(gene)], gene == family(gene), indices)


def _grow(graph: BlockGraph) -> None:
    """Take out noise from the smallest up, so that what it had parted can join and be kept."""
    largest_noise = graph.min_anchors - 1
    doubling = [2**power for power in range(largest_noise.bit_length())]
    steps = sorted({*doubling, largest_noise})
    for reach in (_REACH, 1):
        for size in steps:
            graph.split_by_context(size, reach)
            graph.merge()
    for size in steps:
        while _remove_small(graph, size):
            graph.merge()


def _remove_small(graph: BlockGraph, size: int) -> bool:
    """Remove the pieces of at most `size` anchors; True if there were any.

    Where such a piece is most of its block, the block goes everywhere, lest it seem lost there.
    """
    doomed = []
    for block in graph.blocks():
        pieces = graph.pieces[block]
        small = [piece for piece in pieces if graph.size[piece] <= size]
        marginal = 2 * max((graph.size[piece] for piece in small), default=0) > graph.largest(block)
        doomed += pieces if marginal or len(pieces) - len(small) < 2 else small
    for piece in doomed:
        graph.remove(piece)
    return bool(doomed)


def _condensed(graph: BlockGraph, genomes: Sequence[Genome]) -> dict[str, tuple[Genome, Members]]:
    """Blocks are numbered, and given their strand, as they first appear."""
    pieces_of: list[list[int]] = [[] for _ in genomes]
    for block in graph.blocks():
        for piece in graph.pieces[block]:
            pieces_of[graph.genome[piece]].append(piece)
    first_seen: dict[int, tuple[int, int]] = {}
    condensed = {}
    for genome, pieces in zip(genomes, pieces_of, strict=True):
        chromosomes, members = [], []
        for lefts in _chromosomes(graph, pieces):
            genes = []
            for left in lefts:
                block, strand = graph.block[left >> 1], left & 1
                number, plus = first_seen.setdefault(block, (len(first_seen) + 1, strand))
                genes.append(f"{'' if strand == plus else '-'}block{number}")
                members.append(_genes_from(graph, left))
            end = graph.link[lefts[0]]
            chromosomes.append(Chromosome(tuple(genes), end >= 0, end == CONTIG_END))
        condensed[genome.name] = Genome(genome.name, tuple(chromosomes)), tuple(members)
    return condensed


def _chromosomes(graph: BlockGraph, pieces: list[int]) -> Iterator[list[int]]:
    """The left extremity of each piece of each chromosome, all in the order first written."""
    seen: set[int] = set()
    for piece in sorted(pieces, key=lambda piece: min(graph.genes[piece])):
        if piece in seen:
            continue
        rising = sum(1 if a < b else -1 for a, b in pairwise(graph.genes[piece]))
        left = 2 * piece + (rising < 0 if rising else graph.link[2 * piece + 1] < 0)
        lefts = [left, *graph.beyond(left ^ 1)]
        if graph.link[lefts[-1] ^ 1] < 0:
            lefts[:0] = [right ^ 1 for right in graph.beyond(left)][::-1]
        seen.update(left >> 1 for left in lefts)
        yield lefts


def _genes_from(graph: BlockGraph, extremity: int) -> tuple[int, ...]:
    genes = graph.genes[extremity >> 1]
    return tuple(reversed(genes) if extremity & 1 else genes)


def _notices(
    genomes: Sequence[Genome], members: dict[str, Members], blocks: int, min_genes: int
) -> tuple[str, ...]:
    kept = {name: sum(map(len, listed)) for name, listed in members.items()}
    total = sum(genome.gene_count for genome in genomes)
    notices = [
        f"{blocks:,} synteny blocks of {min_genes} genes or more hold {sum(kept.values()):,} of "
        f"{total:,} genes. The others are left out, and operations are counted on blocks."
    ]
    notices += [
        f"Only {kept[genome.name]:,} of the {genome.gene_count:,} genes of {genome.name} are in "
        "synteny blocks, so its losses may be overstated."
        for genome in genomes
        if kept[genome.name] < _LOW_COVER * genome.gene_count
    ]
    return tuple(notices)
