"""Matching two ways of writing one gene order, gene by gene."""

from collections.abc import Mapping

from gensort.model.genome import Chromosome, Genes, Genome, family, flip, least_rotation, reflect


def numbered(genome: Genome) -> tuple[Genome, dict[str, str]]:
    """The genome with its genes called "0", "1" and so on, and the gene behind each reading."""
    names: dict[str, str] = {}
    chromosomes, start = [], 0
    for chromosome in genome.chromosomes:
        genes = tuple(map(str, range(start, start + len(chromosome))))
        names.update(zip(genes, chromosome.genes, strict=True))
        names.update(zip(reflect(genes), reflect(chromosome.genes), strict=True))
        chromosomes.append(Chromosome(genes, chromosome.circular))
        start += len(chromosome)
    return Genome(genome.name, tuple(chromosomes)), names


def _canonical(chromosome: Chromosome, names: Mapping[str, str]) -> tuple[Genes, Genes]:
    """The smallest reading by name, and the genes in that reading."""
    readings = []
    for genes in (chromosome.genes, reflect(chromosome.genes)):
        named = tuple(map(names.__getitem__, genes))
        start = least_rotation(named) if chromosome.circular else 0
        readings.append((named[start:] + named[:start], genes[start:] + genes[:start]))
    return min(readings, key=lambda reading: reading[0])


def align(
    ours: Genome, our_names: Mapping[str, str], theirs: Genome, their_names: Mapping[str, str]
) -> Genome | None:
    """`theirs`, written so that by name it reads as `ours` does; None if the orders differ.

    No gene stands twice in either genome.
    """
    waiting: dict[tuple[Genes, bool], list[Genes]] = {}
    for chromosome in reversed(theirs.chromosomes):
        named, genes = _canonical(chromosome, their_names)
        waiting.setdefault((named, chromosome.circular), []).append(genes)
    chromosomes = []
    for chromosome in ours.chromosomes:
        named, genes = _canonical(chromosome, our_names)
        if not (twins := waiting.get((named, chromosome.circular))):
            return None
        twin = dict(zip(genes, twins.pop(), strict=True))
        rewritten = (twin[g] if g in twin else flip(twin[flip(g)]) for g in chromosome.genes)
        chromosomes.append(Chromosome(tuple(rewritten), chromosome.circular))
    return None if any(waiting.values()) else Genome(ours.name, tuple(chromosomes))


def entering_extremity(gene: str) -> int:
    """Of a numbered gene: 2i for the side that is on the left as first written, else 2i + 1."""
    return 2 * int(family(gene)) + (gene[0] == "-")
