"""Small genomes for tests, written as text."""

from gensort.model.genome import Chromosome, Genome, reflect


def genome(text, name="G"):
    """`$` ends a line, `@` a circle and `?` a contig: "1 -2 $ 3 4 @"."""
    chromosomes, genes = [], []
    for token in [*text.split(), "$"]:
        if token not in ("$", "@", "?"):
            genes.append(token)
        elif genes:
            chromosomes.append(Chromosome(tuple(genes), token == "@", token == "?"))
            genes = []
    return Genome(name, tuple(chromosomes))


def rewritten(original, rng):
    """The same genome with its chromosomes shuffled, reflected and rotated at random."""
    chromosomes = []
    for chromosome in rng.sample(original.chromosomes, len(original.chromosomes)):
        genes = rng.choice([chromosome.genes, reflect(chromosome.genes)])
        start = rng.randrange(len(genes)) if chromosome.circular else 0
        genes = genes[start:] + genes[:start]
        chromosomes.append(Chromosome(genes, chromosome.circular, chromosome.contig))
    return Genome(original.name, tuple(chromosomes))
