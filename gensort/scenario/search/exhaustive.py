"""A search of all operations, forwards from the source, for pairs of a very few genes.

In so small a genome, duplications and deletions overlap in ways that the graph does not show. Each
weight keeps only its most promising genomes, so the result is nearly always, not surely, optimal.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from gensort.arrays.compiled import Longs
from gensort.arrays.numbering import Numbered, NumberedPair
from gensort.model.genome import Genome
from gensort.operations import Operation, Segment
from gensort.scenario.pair.kinds import CODES, WEIGHT_OF
from gensort.scenario.pair.state import BLOCK, State, new_state
from gensort.scenario.pair.tokens import MOVE
from gensort.scenario.search.rows import (
    FINGERPRINT,
    KIND,
    LIKENESS,
    PARENT,
    Aim,
    genome_in,
    write_genome,
)
from gensort.scenario.search.successors import successors

MOST_GENES, MOST_WEIGHT = 8, 7
_WIDTH, _MOST_EFFORT = 1500, 20
_MOST_MOVES = 8192
_MAY_FLIP = ("fusion", "transposition_duplication")
_WITH_SITE = (*_MAY_FLIP, "translocation", "transposition", "inverted_transposition")


def _row(genome: Numbered) -> Longs:
    row = np.zeros(FINGERPRINT + 1, np.int64)
    write_genome(genome, row)
    return row


def _room(pair: NumberedPair) -> State:
    """A state to list moves in. Its source plays no part, so each family is a chromosome."""
    blocks = np.zeros(len(pair.numbering.families), BLOCK)
    blocks["first"] = blocks["last"] = np.arange(len(blocks))
    state = new_state(blocks, pair.source, False, (1 << len(CODES)) - 1)
    return state._replace(moves=np.empty(_MOST_MOVES, MOVE))


def _operations(kind: str, genome: Genome) -> Iterator[Operation]:
    segments = [
        Segment(index, start, length)
        for index, chromosome in enumerate(genome.chromosomes)
        for length, start in product(range(len(chromosome) + 1), repeat=2)
    ]
    sites: list[Segment | None] = [None]
    if kind in _WITH_SITE:
        sites = [site for site in segments if kind == "translocation" or not site.length]
    for flag, segment, site in product((False, True), segments, sites):
        yield Operation(kind, segment, site, flag and kind in _MAY_FLIP, flag and kind == "fission")


def _steps(source: Genome, path: list[tuple[str, Genome]]) -> tuple[Operation, ...]:
    """Place each step in the genome as the steps before it have left it written."""
    steps = []
    for kind, goal in path:
        fitting = (step for step in _operations(kind, source) if step.fits(source))
        steps.append(next(step for step in fitting if step.apply(source).same_order(goal)))
        source = steps[-1].apply(source)
    return tuple(steps)


def search_all(
    source: Genome, pair: NumberedPair, allowed: int, limit: int, effort: float
) -> tuple[Operation, ...] | None:
    """A scenario of at most weight `limit`, without insertions, placed in `source`; or None."""
    any_shape = bool(pair.source.circular.sum() != pair.target.circular.sum())
    aim = Aim(pair.target, pair.copies(pair.target), allowed, any_shape)
    state, wanted = _room(pair), _row(pair.target)[FINGERPRINT]
    levels = [_row(pair.source)[np.newaxis]]
    waiting: list[list[Longs]] = [[] for _ in range(limit + 2)]
    seen, width = np.zeros(0, np.int64), round(min(effort, _MOST_EFFORT) * _WIDTH) + 1
    for weight in range(1, limit + 1):
        found = successors(state, levels[-1], aim, limit - weight + 1)
        for extra in (1, 2):
            waiting[weight - 1 + extra].append(found[WEIGHT_OF[found[:, KIND]] == extra])
        rows = np.concatenate(waiting[weight])
        rows = rows[np.unique(rows[:, FINGERPRINT], return_index=True)[1]]
        if len(arrived := rows[rows[:, FINGERPRINT] == wanted]):
            path, row = [], arrived[0]
            while weight:
                path.append((list(CODES)[row[KIND]], pair.numbering.decode("", genome_in(row))))
                weight -= WEIGHT_OF[row[KIND]]
                row = levels[weight][row[PARENT]]
            return _steps(source, path[::-1])
        rows = rows[~np.isin(rows[:, FINGERPRINT], seen)]
        levels.append(rows[np.argsort(-rows[:, LIKENESS], kind="stable")[:width]])
        seen = np.concatenate([seen, levels[-1][:, FINGERPRINT]])
    return None
