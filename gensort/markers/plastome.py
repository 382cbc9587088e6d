"""A plastid's gene order as its three regions, and quick comparisons of such orders."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from gensort.model.genome import Genes, Genome, family, flip, reflect

Adjacencies = frozenset[frozenset[str]]

FEWEST_PAIRS = 3
# The red algae have the most genes. Beyond this, two opposite rRNA operons are a bacterium's.
_MOST_GENES = 350
_PLASTID_GENE = re.compile(r"ps[ab][a-z]|pet[abdgln]|ndh[a-k]|rbcl|matk|ycf\d+", re.IGNORECASE)
_MITOCHONDRIAL_GENES = frozenset({"cox1", "cob", "nad5"})
_FEWEST_PLASTID_GENES, _MOST_COPIES = 3, 12
# How many genes of each copy may lack a partner between two that have one, the likeliest first.
_SKIPS = ((0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2))


class Plastome(NamedTuple):
    """The circle `large`, `repeat`, `small`, and `repeat` again on the other strand.

    The copies recombine, so each single-copy region stands either way round within one plant.
    """

    large: Genes
    repeat: Genes
    small: Genes

    def circle(self) -> Genes:
        return self.large + self.repeat + self.small + reflect(self.repeat)

    def flipped(self) -> "Plastome":
        return self._replace(small=reflect(self.small))

    def backwards(self) -> "Plastome":
        """The same circle, with the two single-copy regions in each other's place."""
        return Plastome(reflect(self.small), reflect(self.repeat), reflect(self.large))

    def folds(self) -> list["Plastome"]:
        """Its four readings, which differ once the second copy is taken out."""
        either = ((genes, reflect(genes)) for genes in (self.large, self.small))
        return [Plastome(large, self.repeat, small) for large, small in product(*either)]

    def folded(self) -> Genes:
        return self.large + self.repeat + self.small


class Reading(NamedTuple):
    """`lacking` are the places in `plastome.circle()` of genes that only the other copy shows."""

    plastome: Plastome
    lacking: tuple[int, ...]


def is_one_circle(genome: Genome) -> bool:
    return len(genome.chromosomes) == 1 and genome.chromosomes[0].circular


def is_plastome(genome: Genome) -> bool:
    """Whether it is one small circle whose genes have a plastid's names."""
    if not is_one_circle(genome) or genome.gene_count > _MOST_GENES:
        return False
    families = set(genome.copies())
    named = sum(bool(_PLASTID_GENE.fullmatch(name)) for name in families)
    return named >= _FEWEST_PLASTID_GENES and not families & _MITOCHONDRIAL_GENES


def have_a_repeat(genomes: Sequence[Genome]) -> bool:
    """Whether all are plastomes, and any has an inverted repeat."""
    return all(map(is_plastome, genomes)) and any(map(read_plastome, genomes))


def read_plastome(genome: Genome) -> Reading | None:
    """The regions around a circle's longest inverted repeat, the same however it is written."""
    if not is_one_circle(genome):
        return None
    genes = genome.chromosomes[0].canonical().genes
    chain = _longest_chain(genes)
    if len(chain) < FEWEST_PAIRS:
        return None
    ring = genes * 3
    repeat, lacks = [], list[int]()
    for (ours, theirs), (onward, back) in zip(chain, [*chain[1:], (0, 0)], strict=True):
        first, second = (ring[ours + 1 : onward], ring[back + 1 : theirs]) if back else ((), ())
        repeat += [ring[ours], *first, *reflect(second)]
        lacks += [0, *[2] * len(first), *[1] * len(second)]
    (start, end), (last, turn) = chain[0], chain[-1]
    plastome = Plastome(ring[end + 1 : start + len(genes)], tuple(repeat), ring[last + 1 : turn])
    if len(plastome.small) > len(plastome.large):
        plastome, lacks = plastome.backwards(), lacks[::-1]
    size, offset = len(plastome.circle()), len(plastome.large)
    places = (offset + k if copy == 1 else size - 1 - k for k, copy in enumerate(lacks) if copy)
    return Reading(plastome, tuple(sorted(places)))


def _longest_chain(genes: Genes) -> list[tuple[int, int]]:
    """Pairs of places that close in on each other, counted on past the origin."""
    places: dict[str, list[int]] = defaultdict(list)
    for place, gene in enumerate(genes):
        places[gene].append(place)
    size, best = len(genes), list[tuple[int, int]]()
    for start, gene in enumerate(genes):
        for end in places.get(flip(gene), [])[:_MOST_COPIES]:
            chain, sure = [(start, end + size * (end < start))], 1
            while onward := _next_pair(genes, *chain[-1]):
                # One pair beyond a gap may be there by chance; a second one beside it is not.
                sure = len(chain) + 1 if onward == (chain[-1][0] + 1, chain[-1][1] - 1) else sure
                chain.append(onward)
            if sure > len(best) and (sure == 1 or chain[1] == (start + 1, chain[0][1] - 1)):
                best = chain[:sure]
    return best


def _next_pair(genes: Genes, left: int, right: int) -> tuple[int, int] | None:
    for ours, theirs in _SKIPS:
        one, other = left + 1 + ours, right - 1 - theirs
        if one < other and genes[one % len(genes)] == flip(genes[other % len(genes)]):
            return one, other
    return None


def single_copies(genes: Sequence[str]) -> Genes:
    copies = Counter(map(family, genes))
    return tuple(gene for gene in genes if copies[family(gene)] == 1)


def adjacencies(circle: Sequence[str]) -> Adjacencies:
    """A signed gene stands for the extremity at which it is left."""
    return frozenset(frozenset((circle[k - 1], flip(gene))) for k, gene in enumerate(circle))


def circle_distance(one: Sequence[str], other: Sequence[str]) -> int:
    """The DCJ distance of two circles, on the genes that both have once."""
    shared = set(map(family, single_copies(one))) & set(map(family, single_copies(other)))
    mates: list[dict[str, str]] = [{}, {}]
    for mate, circle in zip(mates, (one, other), strict=True):
        genes = [gene for gene in circle if family(gene) in shared]
        for index, gene in enumerate(genes):
            mate[genes[index - 1]], mate[flip(gene)] = flip(gene), genes[index - 1]
    cycles = 0
    while mates[0]:
        cycles += 1
        extremity = next(iter(mates[0]))
        while extremity in mates[0]:
            across = mates[0].pop(extremity)
            del mates[0][across]
            extremity = mates[1][across]
    return len(shared) - cycles


def spanning_tree(genomes: Sequence[Adjacencies]) -> list[tuple[int, int]]:
    """Edges from a genome that is already reached to its nearest new one, from the first on."""
    nearest = {k: (len(genomes[0] ^ genomes[k]), k, 0) for k in range(1, len(genomes))}
    edges = []
    while nearest:
        _, child, parent = nearest.pop(min(nearest.values())[1])
        edges.append((parent, child))
        for k, known in nearest.items():
            if known[0]:
                nearest[k] = min(known, (len(genomes[child] ^ genomes[k]), k, child))
    return edges
