"""Matching two ways of writing one gene order, gene by gene."""

from collections.abc import Mapping
from functools import cache

from gensort.model.genome import Chromosome, Genes, Genome, family, flip, least_rotation, reflect


def numbered(genome: Genome) -> tuple[Genome, dict[str, str]]:
    """The genome with its genes called "0", "1" and so on, and the gene behind each reading."""
    names: dict[str, str] = {}
    chromosomes = [Chromosome(number_next(c.genes, names), c.circular) for c in genome.chromosomes]
    return Genome(genome.name, tuple(chromosomes)), names


def number_next(genes: Genes, names: dict[str, str]) -> Genes:
    """The next free numbers, which `names` from now on reads as these genes, on both strands."""
    start = len(names) // 2
    stop = start + len(genes)
    numbers = _numbers(stop.bit_length())[start:stop]
    names.update(zip(numbers, genes, strict=True))
    names.update(zip(reflect(numbers), reflect(genes), strict=True))
    return numbers


@cache
def _numbers(bits: int) -> Genes:
    return tuple(map(str, range(1 << bits)))


def _canonical(chromosome: Chromosome, names: Mapping[str, str]) -> tuple[Genes, bool, int]:
    """The smallest reading by name, whether that is the other strand, and where it starts."""
    named = tuple(map(names.__getitem__, chromosome.genes))
    if not chromosome.circular and named[0] < flip(named[-1]):
        return named, False, 0
    readings = []
    for flipped, genes in ((False, named), (True, reflect(named))):
        start = least_rotation(genes) if chromosome.circular else 0
        readings.append((genes[start:] + genes[:start], flipped, start))
    return min(readings)


def align(
    ours: Genome, our_names: Mapping[str, str], theirs: Genome, their_names: Mapping[str, str]
) -> Genome | None:
    """`theirs`, written so that by name it reads as `ours` does; None if the orders differ.

    No gene stands twice in either genome.
    """
    waiting: dict[tuple[Genes, bool], list[tuple[Genes, bool, int]]] = {}
    for chromosome in reversed(theirs.chromosomes):
        named, flipped, start = _canonical(chromosome, their_names)
        twins = waiting.setdefault((named, chromosome.circular), [])
        twins.append((chromosome.genes, flipped, start))
    chromosomes = []
    for chromosome in ours.chromosomes:
        named, flipped, start = _canonical(chromosome, our_names)
        if not (twins := waiting.get((named, chromosome.circular), [])):
            return None
        genes, twin_flipped, twin_start = twins.pop()
        genes = genes if flipped == twin_flipped else reflect(genes)
        turn = (start - twin_start if flipped else twin_start - start) % len(genes)
        chromosomes.append(Chromosome(genes[turn:] + genes[:turn], chromosome.circular))
    return None if any(waiting.values()) else Genome(ours.name, tuple(chromosomes))


def entering_extremity(gene: str) -> int:
    """Of a numbered gene: 2i for the side that is on the left as first written, else 2i + 1."""
    return 2 * int(family(gene)) + (gene[0] == "-")
