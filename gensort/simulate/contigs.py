"""A finished genome as a draft assembly would show it."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gensort.arrays.randomness import below, new_stream, uniform
from gensort.model.errors import InputError
from gensort.model.genome import Chromosome, Genes, Genome, reflect


@np.errstate(over="ignore")  # The random stream wraps round by design.
def cut_into_contigs(genome: Genome, contigs: int, *, seed: int = 1) -> Genome:
    """The genome in this many contigs, cut at random, in random order and on random strands."""
    if not len(genome.chromosomes) <= contigs <= genome.gene_count:
        raise InputError(
            f"genome {genome.name} cannot be cut into {contigs} contigs",
            remedy=f"Ask for {len(genome.chromosomes)} to {genome.gene_count}.",
        )
    stream = new_stream("contigs", seed, genome.name)
    lines = []
    for chromosome in genome.chromosomes:
        opening = below(stream, len(chromosome)) if chromosome.circular else 0
        lines.append(chromosome.genes[opening:] + chromosome.genes[:opening])
    gaps = [(c, k) for c, line in enumerate(lines) for k in range(1, len(line))]
    cuts = set(sorted(gaps, key=lambda _: uniform(stream))[: contigs - len(lines)])

    def pieces() -> Iterator[Genes]:
        for c, line in enumerate(lines):
            bounds = [0, *(k for k in range(len(line)) if (c, k) in cuts), len(line)]
            for start, stop in pairwise(bounds):
                yield reflect(line[start:stop]) if below(stream, 2) else line[start:stop]

    shuffled = sorted(pieces(), key=lambda _: uniform(stream))
    return Genome(genome.name, tuple(Chromosome(genes, contig=True) for genes in shuffled))
