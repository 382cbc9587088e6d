"""Random genomes, and distances by plain search."""

from importlib import import_module
from itertools import combinations

import numpy as np

from gensort.distance.pairs import GenomeSet, Search
from gensort.measures.matrix import distance_matrix
from gensort.measures.table import MEASURES
from gensort.model.genome import Chromosome, Genome, family


def random_genome(rng, families, shapes="$", cuts=0.2, name="G", forward=0.5):
    """The families in random order. `shapes` holds `$` for lines, `@` circles and `?` contigs."""
    genes = [("" if rng.random() < forward else "-") + str(f) for f in families]
    rng.shuffle(genes)
    chromosomes, start = [], 0
    for stop in range(1, len(genes) + 1):
        if stop == len(genes) or rng.random() < cuts:
            shape = rng.choice(shapes)
            chromosomes.append(Chromosome(genes[start:stop], shape == "@", shape == "?"))
            start = stop
    return Genome(name, chromosomes)


def value(measure, first, second, **options):
    pair = [Genome("A", first.chromosomes), Genome("B", second.chromosomes)]
    return distance_matrix(pair, measure, **options).values[0, 1]


def from_source(measure, source, targets):
    """The distance to each target, without the cost of a whole matrix."""
    genomes = GenomeSet([source, *targets])
    compare = import_module(f"gensort.{MEASURES[measure].module}").compare
    rows = np.full(len(targets), genomes.index[0], dtype=np.int32)
    return compare(genomes, rows, genomes.index[1:].copy(), Search(1, 1.0)).values.tolist()


def breadth_first(start, neighbours):
    distances, queue = {start: 0}, [start]
    for state in queue:
        for found in neighbours(state):
            if found not in distances:
                distances[found] = distances[state] + 1
                queue.append(found)
    return distances


def as_mates(genome):
    """A set of adjacencies and telomeres, each a set of (family, end) extremities."""
    found = set()
    for chromosome in genome.chromosomes:
        ends = [
            (family(g), end) for g in chromosome.genes for end in ("ht" if g[0] == "-" else "th")
        ]
        ends = [*ends[1:], ends[0]] if chromosome.circular else [None, *ends, None]
        found |= {frozenset(ends[k : k + 2]) - {None} for k in range(0, len(ends), 2)}
    return frozenset(found)


def as_genome(mates):
    mate = {x: next(iter(gap - {x}), None) for gap in mates for x in gap}
    chromosomes, seen = [], set()
    for start in sorted(mate, key=lambda x: (mate[x] is not None, x)):
        genes, entry = [], start
        while entry and entry[0] not in seen:
            name, end = entry
            seen.add(name)
            genes.append(name if end == "t" else f"-{name}")
            entry = mate[name, "h" if end == "t" else "t"]
        if genes:
            chromosomes.append(Chromosome(genes, entry is not None))
    return Genome("G", chromosomes)


def dcj_steps(mates):
    for one, other in combinations([*mates, frozenset()], 2):
        (a, b), (c, d) = ([*gap, None, None][:2] for gap in (one, other))
        for new in (({a, c}, {b, d}), ({a, d}, {b, c})):
            joined = {frozenset(gap) - {None} for gap in new} - {frozenset()}
            yield mates - {one, other} | joined


def plain_dcj(first, second):
    """Genes − cycles − odd paths / 2, for the same genes once each."""
    sides = [{x: gap for gap in as_mates(genome) for x in gap} for genome in (first, second)]
    unseen, halves = set(sides[0]), 0
    while unseen:
        component = [unseen.pop()]
        for x in component:
            found = (sides[0][x] | sides[1][x]) & unseen
            unseen -= found
            component += found
        is_cycle = all(len(side[x]) == 2 for side in sides for x in component)
        halves += 2 if is_cycle else len(component) % 2
    return first.gene_count - halves // 2
