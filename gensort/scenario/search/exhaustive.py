"""A search of all operations, forwards from the source, for pairs of a very few genes.

In so small a genome, duplications and deletions overlap in ways that the graph does not show. Each
weight keeps only its most promising genomes, so the result is nearly always, not surely, optimal.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from gensort.arrays.compiled import Longs
from gensort.arrays.numbering import Numbering
from gensort.model.genome import Chromosome, Genome
from gensort.operations import WEIGHTS, Operation, Segment
from gensort.scenario.pair.state import BLOCK, State, new_state
from gensort.scenario.pair.tokens import KIND_WEIGHTS, MOVE, Layout
from gensort.scenario.search.successors import (
    CIRCLE_END,
    FINGERPRINT,
    KIND,
    LIKENESS,
    LINE_END,
    PADDING,
    PARENT,
    ROW,
    Aim,
    fingerprint,
    successors,
)

MOST_GENES, MOST_WEIGHT = 8, 7
_MOST_GENES_ON_THE_WAY = 12
_WIDTH, _MOST_EFFORT = 1500, 20
_MOST_MOVES = 8192
_TYPES = list(WEIGHTS)


def _row(genome: Genome, numbering: Numbering) -> Longs:
    row = np.full(FINGERPRINT + 1, PADDING, np.int64)
    entries = [
        entry
        for c in genome.chromosomes
        for entry in (
            *map(numbering.gene_numbers.__getitem__, c.genes),
            CIRCLE_END if c.circular else LINE_END,
        )
    ]
    row[: len(entries)] = entries
    return row


def _genome(row: Longs, numbering: Numbering) -> Genome:
    chromosomes, start = [], 0
    for end in np.flatnonzero(np.isin(row[:ROW], (LINE_END, CIRCLE_END))).tolist():
        genes = tuple(numbering.gene_names[gene] for gene in row[start:end])
        chromosomes.append(Chromosome(genes, bool(row[end] == CIRCLE_END)))
        start = end + 1
    return Genome("", tuple(chromosomes))


def _aim(source: Genome, target: Genome, numbering: Numbering, allowed: int) -> Aim:
    cap, pairs = len(numbering.gene_names), []
    for chromosome in target.chromosomes:
        genes = [numbering.gene_numbers[gene] for gene in chromosome.genes]
        ends = [end for gene in genes for end in (gene, gene ^ 1)]
        pairs += [*ends[1:], ends[0]] if chromosome.circular else [cap, *ends, cap]
    copies = [target.copies()[family] for family in numbering.families]
    shapes = [[c.circular for c in genome.chromosomes] for genome in (source, target)]
    any_shape = sum(shapes[0]) != sum(shapes[1])
    return Aim(np.array(pairs), np.array(copies), allowed, any_shape, _MOST_GENES_ON_THE_WAY)


def _room(families: int) -> State:
    """A state to list moves in. Its source plays no part, so each family is a chromosome."""
    blocks = np.zeros(families, BLOCK)
    blocks["first"] = blocks["last"] = np.arange(families)
    empty = Layout(np.zeros(0, np.int64), np.zeros(1, np.int64), np.zeros(0, np.bool_))
    state = new_state(blocks, empty, False, (1 << len(WEIGHTS)) - 1)
    return state._replace(moves=np.empty(_MOST_MOVES, MOVE))


def _operations(kind: str, genome: Genome) -> Iterator[Operation]:
    segments = [
        Segment(host, start, length)
        for host, chromosome in enumerate(genome.chromosomes)
        for length, start in product(range(len(chromosome) + 1), repeat=2)
    ]
    sites: list[Segment | None] = [None]
    if kind in ("translocation", "fusion") or "transposition" in kind:
        sites = [site for site in segments if kind == "translocation" or not site.length]
    for flag, segment, site in product((False, True), segments, sites):
        flipped = flag and kind in ("fusion", "transposition_duplication")
        yield Operation(kind, segment, site, flipped, flag and kind == "fission")


def _steps(source: Genome, path: list[tuple[str, Genome]]) -> tuple[Operation, ...]:
    """Place each step in the genome as the steps before it have left it written."""
    steps = []
    for kind, goal in path:
        fitting = (step for step in _operations(kind, source) if step.fits(source))
        steps.append(next(step for step in fitting if step.apply(source).same_order(goal)))
        source = steps[-1].apply(source)
    return tuple(steps)


def search_all(
    source: Genome, target: Genome, allowed: int, limit: int, effort: float
) -> tuple[Operation, ...] | None:
    """A scenario of at most weight `limit`, without insertions, if one is found."""
    numbering = Numbering.of([source, target])
    aim = _aim(source, target.canonical(), numbering, allowed)
    state, wanted = _room(len(numbering.families)), fingerprint(_row(target, numbering))
    levels = [_row(source.canonical(), numbering)[np.newaxis]]
    waiting: list[list[Longs]] = [[] for _ in range(limit + 2)]
    seen, width = np.zeros(0, np.int64), round(min(effort, _MOST_EFFORT) * _WIDTH) + 1
    for weight in range(1, limit + 1):
        found = successors(state, levels[-1], aim, limit - weight + 1)
        for extra in (1, 2):
            waiting[weight - 1 + extra].append(found[KIND_WEIGHTS[found[:, KIND]] == extra])
        rows = np.concatenate(waiting[weight])
        rows = rows[np.unique(rows[:, FINGERPRINT], return_index=True)[1]]
        if len(arrived := rows[rows[:, FINGERPRINT] == wanted]):
            path, row = [], arrived[0]
            while weight:
                path.append((_TYPES[row[KIND]], _genome(row, numbering)))
                weight -= KIND_WEIGHTS[row[KIND]]
                row = levels[weight][row[PARENT]]
            return _steps(source, path[::-1])
        rows = rows[~np.isin(rows[:, FINGERPRINT], seen)]
        levels.append(rows[np.argsort(-rows[:, LIKENESS], kind="stable")[:width]])
        seen = np.concatenate([seen, levels[-1][:, FINGERPRINT]])
    return None
