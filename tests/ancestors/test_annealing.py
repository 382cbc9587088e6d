"""The compiled sweep beside a plain one, which measures the whole tree anew for each move."""

import math
import random

import numpy as np
import pytest

from gensort.ancestors.annealing import _FURTHER, _TOGETHER, _USUAL_ROOM, Acceptance, sweep
from gensort.ancestors.shape import Shapes
from gensort.ancestors.topology import topology_of
from gensort.arrays.numbering import TELOMERE
from gensort.arrays.randomness import below, new_stream, uniform
from tests.ancestors import plain

PARENTS = [-1, 0, 1, 1, 0, 4, 4, 0]
BRANCHES = list(enumerate(PARENTS))[1:]
AROUND = [sorted(a + b - n for a, b in BRANCHES if n in (a, b)) for n in range(len(PARENTS))]
ANCESTORS = [0, 1, 4]


def cost(rows, rivals, rule):
    length = sum(plain.dcj(rows[child], rows[parent]) for child, parent in BRANCHES)
    circles = sum(len(plain.circles(rows[node])) for node in ANCESTORS)
    votes = (rivals == np.array(rows))[:, ANCESTORS].sum()
    return length + rule.circle_cost * circles - rule.vote_reward * votes


def proposed_mate(own, other, a, stream):
    """That of the neighbour, or one further along their cycle."""
    c = other[a]
    while c != TELOMERE and uniform(stream) < _FURTHER and own[c] not in (a, TELOMERE):
        c = other[own[c]]
    return c


def plain_sweeps(rows, rivals, rule, sweeps, stream):
    """For equal content, where no ancestor may keep a circle."""
    visits = dict.fromkeys(
        (node, a)
        for node in ANCESTORS
        for other in AROUND[node]
        for a, mate in enumerate(rows[node])
        if rows[other][a] != mate and (not len(rivals) or (rivals[:, node, a] != mate).any())
    )
    for node, a in (visit for _ in range(sweeps) for visit in list(visits)):
        own, other = rows[node], rows[AROUND[node][below(stream, len(AROUND[node]))]]
        if own[a] == other[a] or (c := proposed_mate(own, other, a, stream)) in (a, own[a]):
            continue
        b, d = own[a], own[c] if c != TELOMERE else TELOMERE
        needed = rule.temperature * math.log(1 - uniform(stream))
        alike = [row[a] == b and (c == TELOMERE or row[c] == d) for row in rows]
        room = 1
        if any(alike[n] for n in AROUND[node]) and not rule.vote_reward:
            together = uniform(stream) < _TOGETHER
            room = int(_USUAL_ROOM / (1 - uniform(stream))) if together else 1
        members = [node]
        for member in members:
            for n in AROUND[member]:
                if n in ANCESTORS and n not in members and alike[n] and len(members) < room:
                    members.append(n)
        joined = {a: c, c: a, b: d, d: b}
        moved = [
            [joined.get(x, mate) for x, mate in enumerate(row)] if n in members else row
            for n, row in enumerate(rows)
        ]
        if cost(rows, rivals, rule) - cost(moved, rivals, rule) >= needed:
            rows = moved
            border = [(m, n) for m in members for n in AROUND[m] if n not in members]
            touched = [(n, x) for arc in border for x in (a, b, c, d) for n in arc]
            visits |= {(n, x): None for n, x in touched if n in ANCESTORS and x != TELOMERE}
    return rows


@pytest.mark.parametrize(
    ("rule", "rival_count"),
    [(Acceptance(0.6, 0.0), 0), (Acceptance(0.4, 0.5), 0), (Acceptance(0.2, 2.0, 0.125), 2)],
)
@np.errstate(over="ignore")
def test_a_sweep_makes_the_moves_that_the_metropolis_rule_accepts(rule, rival_count):
    topology = topology_of(PARENTS)
    shapes = Shapes(np.ones(len(PARENTS), np.bool_), np.zeros(len(PARENTS), np.int32))
    for seed in range(4):
        rng = random.Random(seed)
        genomes = [plain.random_genome(rng, list("abcdef"), shapes="$") for _ in range(4)]
        start, *others = (plain.rows(*rng.choices(genomes, k=len(PARENTS))) for _ in range(3))
        rivals, found = np.array(others)[:rival_count], start.copy()
        sweep(topology, shapes, found, rivals, rule, 3, new_stream(seed))
        expected = plain_sweeps(start.tolist(), rivals, rule, 3, new_stream(seed))
        assert found.tolist() == expected != start.tolist()
