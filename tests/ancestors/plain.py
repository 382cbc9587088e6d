"""Slow, plain counterparts of the kernels. A row here is a list of mates."""

from itertools import product

import numpy as np

from gensort.arrays.numbering import ABSENT, CONTIG_END, TELOMERE, Numbering, mates
from gensort.model.genome import Chromosome, Genome, flip


def rows(*genomes):
    numbering = Numbering.of(genomes)
    return np.array([mates(numbering.encode(g), len(numbering.families)) for g in genomes])


def components(*matchings):
    unseen = {x for x, mate in enumerate(matchings[0]) if mate != ABSENT}
    while unseen:
        component = [unseen.pop()]
        for x in component:
            for mate in {matching[x] for matching in matchings} & unseen:
                unseen.remove(mate)
                component.append(mate)
        yield component, all(matching[x] >= 0 for x in component for matching in matchings)


def dcj(first, second):
    """Genes - cycles - odd paths / 2."""
    halves = sum(2 if cycle else len(part) % 2 for part, cycle in components(first, second))
    return (len(first) - halves) // 2


def circles(row):
    return [part for part, cycle in components(row, [x ^ 1 for x in range(len(row))]) if cycle]


def matchings(ends, perfect):
    if not ends:
        yield {}
        return
    first, *rest = ends
    if not perfect:
        yield from ({first: TELOMERE} | more for more in matchings(rest, perfect))
    for other in rest:
        for more in matchings([x for x in rest if x != other], perfect):
            yield {first: other, other: first} | more


def completions(row):
    """Absent genes put into circles of their own, and contig ends joined or not, in every way."""
    absent, ends = ([x for x, m in enumerate(row) if m == kind] for kind in (ABSENT, CONTIG_END))
    for one, two in product(matchings(absent, True), matchings(ends, False)):
        yield [(one | two).get(x, int(mate)) for x, mate in enumerate(row)]


def dcj_indel(first, second):
    """The best completion (Compeau 2013), and one more for each circle that one genome lacks."""
    private = sum(
        all(other[x] == ABSENT for x in circle)
        for own, other in ((first, second), (second, first))
        for circle in circles(own)
    )
    return private + min(dcj(a, b) for a in completions(first) for b in completions(second))


def all_rows(genes, circular):
    """Every genome of lines, or every single circle."""
    for matching in matchings(list(range(2 * genes)), circular):
        row = [matching[x] for x in range(2 * genes)]
        if len(circles(row)) == circular:
            yield row


def random_genome(rng, families, name="G", shapes="$$@", cuts=0.3):
    chromosomes, genes = [], []
    order = rng.sample(families, len(families))
    for count, gene in enumerate(order, 1):
        genes.append(rng.choice([gene, flip(gene)]))
        if count == len(order) or rng.random() < cuts:
            shape = rng.choice(shapes)
            chromosomes.append(Chromosome(genes, shape == "@", shape == "?"))
            genes = []
    return Genome(name, chromosomes)


def adjacencies(genome):
    """With repeats, each in the smaller of its two readings."""
    return sorted(
        min((left, right), (flip(right), flip(left)))
        for c in genome.chromosomes
        for left, right in zip(c.genes, c.genes[1:] + c.genes[: c.circular], strict=False)
    )
