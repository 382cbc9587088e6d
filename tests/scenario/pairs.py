"""Random pairs for the scenario tests, and an outside check of any scenario."""

from itertools import pairwise

from gensort.model.genome import Chromosome, Genome
from tests.scenario import reference


def random_genome(rng, families, shape):
    """Up to nine genes, half the time with copies. `shape` is "lines", "circle" or "mixed"."""
    size = rng.randint(1, 9)
    if rng.random() < 0.5:
        names = rng.choices(range(1, families + 1), k=size)
    else:
        names = rng.sample(range(1, families + 1), min(size, families))
    genes = [rng.choice(["", "", "-"]) + str(name) for name in names]
    breaks = rng.choices(range(len(genes)), k=0 if shape == "circle" else rng.randint(0, 2))
    chromosomes = [
        Chromosome(
            genes[start:stop], shape == "circle" or (shape == "mixed" and rng.random() < 0.5)
        )
        for start, stop in pairwise(sorted({0, len(genes), *breaks}))
    ]
    if shape != "circle" and rng.random() < 0.2:
        chromosomes.append(chromosomes[0])
    return Genome("G", chromosomes)


def random_pair(rng, shape):
    families = rng.randint(2, 8)
    return random_genome(rng, families, shape), random_genome(rng, families, shape)


def assert_valid(scenario, source, target):
    """Each step changes the genome, an insertion brings only new families, and the end is right."""
    genomes = [reference.plain(genome) for genome in scenario.genomes()]
    assert (genomes[0], genomes[-1]) == (reference.plain(source), reference.plain(target))
    for step, (before, after) in zip(scenario.steps, pairwise(genomes), strict=True):
        assert before != after
        if step.type == "insertion":
            added = reference.copies(after) - reference.copies(before)
            assert added.keys().isdisjoint(reference.copies(genomes[0]))
    assert scenario.lower_bound <= scenario.weight
