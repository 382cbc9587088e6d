"""One move of the annealing: a DCJ in an ancestor, or in several that share its adjacencies."""

from typing import NamedTuple

import numpy as np

from gensort.ancestors.circles import circles_gained, reset_shortcuts
from gensort.ancestors.graph import Dcj, dcj_effect, rejoin
from gensort.ancestors.shape import Shapes, side_of
from gensort.ancestors.topology import Topology
from gensort.arrays.adjacency_graph import CYCLE, distance_and_surpluses
from gensort.arrays.compiled import Flags, Ints, inlined, inner, subroutine
from gensort.arrays.numbering import ABSENT, CONTIG_END


class Chain(NamedTuple):
    """The genomes, and what is kept up to date beside them.

    `visits[: visit_count[0]]` lists the extremities in conflict, as `node * width + extremity`.
    """

    mates: Ints
    shortcuts: Ints
    circles: Ints
    surpluses: Ints
    listed: Flags
    visits: Ints
    visit_count: Ints


class Move(NamedTuple):
    """Room for one move: the ancestors that make it, the arcs that leave them, and its effects."""

    members: Ints
    entries: Ints
    circles: Ints
    border: Ints
    surpluses: Ints


@subroutine
def new_move(nodes: int) -> Move:
    room = np.zeros((4, nodes), dtype=np.int32)
    return Move(room[0], room[1], room[2], room[3], np.empty((nodes, 2), dtype=np.int32))


@subroutine
def new_chain(topology: Topology, mates: Ints) -> Chain:
    nodes, width = mates.shape
    chain = Chain(
        mates,
        np.empty((nodes, width), dtype=np.int32),
        np.zeros(nodes, dtype=np.int32),
        np.zeros((nodes, 2), dtype=np.int32),
        np.zeros((nodes, width), dtype=np.bool_),
        np.empty(nodes * width, dtype=np.int32),
        np.zeros(1, dtype=np.int32),
    )
    for child in range(1, nodes):
        _, first, second = distance_and_surpluses(mates[topology.parents[child]], mates[child])
        chain.surpluses[child, 0], chain.surpluses[child, 1] = first, second
    for node in topology.ancestors:
        chain.circles[node] = reset_shortcuts(mates[node], chain.shortcuts[node])
    return chain


@inlined
def _is_ancestor(topology: Topology, node: int) -> bool:
    return bool(topology.first_arc[node + 1] - topology.first_arc[node] > 1)


@inlined
def _enlist(chain: Chain, node: int, extremity: int) -> None:
    if extremity < 0 or chain.listed[node, extremity] or chain.mates[node, extremity] == ABSENT:
        return
    chain.listed[node, extremity] = True
    chain.visits[chain.visit_count[0]] = node * chain.mates.shape[1] + extremity
    chain.visit_count[0] += 1


@inlined
def votes(rivals: Ints, node: int, extremity: int, mate: int) -> int:
    """How many of the rival solutions give an extremity this mate."""
    count = 0
    for rival in range(len(rivals) if extremity >= 0 else 0):
        count += rivals[rival, node, extremity] == mate
    return count


@inner
def enlist_conflicts(topology: Topology, chain: Chain, rivals: Ints, node: int) -> None:
    """Given rival solutions, only those conflicts are listed on which one of them disagrees."""
    own = chain.mates[node]
    for arc in range(topology.first_arc[node], topology.first_arc[node + 1]):
        other = chain.mates[topology.neighbour[arc]]
        for extremity in range(len(own)):
            if other[extremity] == own[extremity] or other[extremity] <= CONTIG_END:
                continue
            if not len(rivals) or votes(rivals, node, extremity, own[extremity]) < len(rivals):
                _enlist(chain, node, extremity)


@inlined
def gather(
    topology: Topology, shapes: Shapes, mates: Ints, move: Move, dcj: Dcj, room: int
) -> tuple[int, int]:
    """Find up to `room` members from the first on, and the arcs that leave them; count both."""
    a, b, c, d = dcj
    members, borders, index = 1, 0, 0
    while index < members:
        node = move.members[index]
        for arc in range(topology.first_arc[node], topology.first_arc[node + 1]):
            if index and arc == move.entries[index]:
                continue
            other = topology.neighbour[arc]
            if (
                members < room
                and mates[other, a] == b
                and (mates[other, c] == d if c >= 0 else shapes.lines[other])
                and _is_ancestor(topology, other)
            ):
                move.members[members], move.entries[members] = other, topology.reverse[arc]
                members += 1
            else:
                move.border[borders] = arc
                borders += 1
        index += 1
    return members, borders


@inlined
def length_saved(
    topology: Topology, chain: Chain, move: Move, borders: int, dcj: Dcj, needed: float
) -> float:
    """The operations that the move saves, or -inf as soon as they cannot reach those needed."""
    quarters = 0
    for index in range(borders):
        arc = move.border[index]
        node, neighbour = topology.origin[arc], topology.neighbour[arc]
        own, other = chain.mates[node], chain.mates[neighbour]
        saved, first, second = dcj_effect(own, other, side_of(topology, arc), dcj)
        move.surpluses[index, 0], move.surpluses[index, 1] = first, second
        if first or second:
            old = chain.surpluses[max(node, neighbour)]
            saved += abs(old[0]) + abs(old[1]) - abs(old[0] + first) - abs(old[1] + second)
        quarters += saved
        if quarters / CYCLE + borders - index - 1 < needed:
            return -np.inf
    return quarters / CYCLE


@inner
def spare_circles_gained(shapes: Shapes, chain: Chain, move: Move, members: int, dcj: Dcj) -> int:
    total = 0
    for index in range(members):
        node = move.members[index]
        move.circles[index] = circles_gained(chain.mates[node], chain.shortcuts[node], dcj)
        spare = chain.circles[node] - shapes.circles[node]
        total += max(spare + move.circles[index], 0) - max(spare, 0)
    return total


@inner
def carry_out(
    topology: Topology, chain: Chain, move: Move, members: int, borders: int, dcj: Dcj
) -> None:
    for index in range(members):
        rejoin(chain.mates[move.members[index]], dcj)
        chain.circles[move.members[index]] += move.circles[index]
    for index in range(borders):
        arc = move.border[index]
        node, neighbour = topology.origin[arc], topology.neighbour[arc]
        chain.surpluses[max(node, neighbour), 0] += move.surpluses[index, 0]
        chain.surpluses[max(node, neighbour), 1] += move.surpluses[index, 1]
        for extremity in dcj:
            _enlist(chain, node, extremity)
            if _is_ancestor(topology, neighbour):
                _enlist(chain, neighbour, extremity)
