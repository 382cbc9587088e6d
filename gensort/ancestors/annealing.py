"""Metropolis sweeps over the ancestors' adjacencies, at one temperature.

A move is a DCJ that brings an ancestor closer to one of its neighbours. Only extremities at which
the two disagree are visited, so the cost follows the breakpoints and not the genes.
"""

import math
from typing import NamedTuple

import numpy as np

from gensort.ancestors.graph import Dcj, joining, next_shared
from gensort.ancestors.moves import (
    Chain,
    Move,
    carry_out,
    enlist_conflicts,
    gather,
    length_saved,
    new_chain,
    new_move,
    spare_circles_gained,
    votes,
)
from gensort.ancestors.shape import Shapes
from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Ints, inlined, inner, kernel
from gensort.arrays.numbering import ABSENT, TELOMERE
from gensort.arrays.randomness import Stream, below, uniform

# The chances that a move reaches further along a cycle, and that like ancestors all make it.
_FURTHER = 0.4
_TOGETHER = 0.15
# A larger group is tried as much less often as it costs more.
_USUAL_ROOM = 12


class Acceptance(NamedTuple):
    """How readily a move is accepted, in operations: the temperature, the cost of a circle that the
    shape forbids, and the reward for each extremity that comes to agree with a rival solution."""

    temperature: float
    circle_cost: float
    vote_reward: float = 0.0


@inlined
def _target(own: Ints, other: Ints, a: int, stream: Stream) -> int:
    """What to join `a` to: its mate in the neighbour, or one further along their cycle, so that
    adjacencies that no neighbour has can be reached. Below TELOMERE if there is none."""
    c = next_shared(other, a, own)
    while c >= 0 and uniform(stream) < _FURTHER:
        turn = next_shared(own, c, other)
        if turn < 0 or turn == a:
            break
        c = next_shared(other, turn, own)
    return c if c != a and c != own[a] and (c < 0 or own[c] != ABSENT) else ABSENT


@inlined
def _at_a_glance(topology: Topology, mates: Ints, node: int, dcj: Dcj) -> tuple[int, bool]:
    """The most that a DCJ can save, and whether a neighbour has both adjacencies that it cuts."""
    most, alike = 0, False
    for arc in range(topology.first_arc[node], topology.first_arc[node + 1]):
        other = topology.neighbour[arc]
        has_first = mates[other, dcj.a] == dcj.b
        has_second = dcj.c < 0 or mates[other, dcj.c] == dcj.d
        most += -1 if (has_first and dcj.b >= 0) or (has_second and dcj.d >= 0) else 1
        alike |= has_first and has_second
    return most, alike


@inlined
def _votes_gained(rivals: Ints, node: int, dcj: Dcj) -> int:
    a, b, c, d = dcj
    gained = 0
    for extremity, old, new in ((a, b, c), (b, a, d), (c, d, a), (d, c, b)):
        gained += votes(rivals, node, extremity, new) - votes(rivals, node, extremity, old)
    return gained


@inner
def _sweep_once(
    topology: Topology,
    shapes: Shapes,
    chain: Chain,
    move: Move,
    rivals: Ints,
    rule: Acceptance,
    stream: Stream,
) -> None:
    mates = chain.mates
    for visit in range(chain.visit_count[0]):
        node, a = divmod(chain.visits[visit], mates.shape[1])
        first_arc = topology.first_arc[node]
        arc = first_arc + below(stream, topology.first_arc[node + 1] - first_arc)
        own, other = mates[node], mates[topology.neighbour[arc]]
        if own[a] == other[a]:
            continue
        c = _target(own, other, a, stream)
        if c < TELOMERE or (c == TELOMERE and not shapes.lines[node]):
            continue
        dcj = joining(own, a, c)
        # The Metropolis rule, drawn first so that most moves are refused before any walk.
        needed = rule.temperature * math.log(1.0 - uniform(stream))
        if rule.vote_reward:
            needed -= rule.vote_reward * _votes_gained(rivals, node, dcj)
        # The most that doing away with a spare circle can add to the saving.
        refund = rule.circle_cost if chain.circles[node] > shapes.circles[node] else 0.0
        most, alike = _at_a_glance(topology, mates, node, dcj)
        spread = alike and not rule.vote_reward and uniform(stream) < _TOGETHER
        if most + refund < needed and not spread:
            continue
        move.members[0] = node
        room = int(_USUAL_ROOM / (1.0 - uniform(stream))) if spread else 1
        members, borders = gather(topology, shapes, mates, move, dcj, room)
        saved = length_saved(topology, chain, move, borders, dcj, needed - refund * members)
        if rule.circle_cost and saved > -np.inf:
            saved -= rule.circle_cost * spare_circles_gained(shapes, chain, move, members, dcj)
        if saved >= needed:
            carry_out(topology, chain, move, members, borders, dcj)


@kernel
def sweep(
    topology: Topology,
    shapes: Shapes,
    mates: Ints,
    rivals: Ints,
    rule: Acceptance,
    sweeps: int,
    stream: Stream,
) -> int:
    """Change the ancestors in `mates` by so many sweeps. Returns the extremities in conflict.

    `rivals` is a stack of other solutions, perhaps empty. What they all agree on is left at rest.
    """
    chain, move = new_chain(topology, mates), new_move(len(mates))
    for node in topology.ancestors:
        enlist_conflicts(topology, chain, rivals, node)
    conflicts = chain.visit_count[0]
    for _ in range(sweeps):
        _sweep_once(topology, shapes, chain, move, rivals, rule, stream)
    return int(conflicts)
