"""Moves that cut one, two or three gaps and rejoin the ends: which operation each one undoes."""

from gensort.arrays.compiled import inlined, inner
from gensort.scenario.moves.proposals import has_room_for, propose, set_site
from gensort.scenario.pair.state import CAP, State, badness
from gensort.scenario.pair.tokens import (
    CIRCULARIZATION,
    FISSION,
    FUSION,
    INVERTED_TRANSPOSITION,
    LINEARIZATION,
    NONE,
    REVERSAL,
    TRANSLOCATION,
    TRANSPOSITION,
    Layout,
    Record,
    size_of,
)


@inner
def propose_cut(state: State, index: int) -> None:
    """Cut one adjacency, and leave two telomeres."""
    gap, tally = state.gaps[index], state.tally[0]
    size = size_of(state.layout, gap.host)
    kind, length = FUSION, size - gap.offset
    possible = gap.left != CAP and gap.right != CAP
    if state.layout.circular[gap.host]:
        kind, length = CIRCULARIZATION, size
        possible = tally.any_shape != 0 or tally.circles_missing < 0 or tally.lines_missing > 0
    if possible and has_room_for(state.tally, state.moves, kind):
        joins = (gap.left, CAP, CAP, gap.right, CAP, CAP)
        propose(state, kind, (index, NONE, NONE), joins, (gap.host, gap.offset, length))


@inlined
def _place_between(layout: Layout, move: Record, first: Record, second: Record) -> None:
    """Place a move on two chromosomes. Its `flipped` says whether left joins left."""
    size, other_size = size_of(layout, first.host), size_of(layout, second.host)
    if move.kind == FISSION:
        move.host, move.length = second.host, other_size
        move.start = second.offset if layout.circular[second.host] else 0
        set_site(move, first.host, first.offset, 0)
        return
    # Either pair of arms will do, but an arm must not be a whole chromosome.
    takes_tail = first.offset > 0 and move.join_3 != CAP
    move.start = first.offset if takes_tail else 0
    move.length = size - first.offset if takes_tail else first.offset
    if takes_tail != move.flipped:
        set_site(move, second.host, second.offset, other_size - second.offset)
    else:
        set_site(move, second.host, 0, second.offset)
    move.flipped = False


@inner
def propose_pair(state: State, one: int, other: int, turned: bool) -> None:
    """A double cut and join. If `turned`, left joins left; if not, left joins right."""
    layout, gaps, tally = state.layout, state.gaps, state.tally[0]
    if layout.circular[gaps[one].host]:
        one, other = other, one
    first, second = gaps[one], gaps[other]
    meets_left, meets_right = (second.left, second.right) if turned else (second.right, second.left)
    start, length = min(first.offset, second.offset), abs(first.offset - second.offset)
    is_whole = length == size_of(layout, first.host)
    caps_meet = max(first.left, meets_left) == CAP or max(first.right, meets_right) == CAP
    if first.host == second.host and turned:
        kind, possible = REVERSAL, not is_whole
    elif first.host == second.host:
        kind = LINEARIZATION if is_whole else FUSION
        possible = tally.any_shape != 0 or tally.circles_missing > 0
    elif layout.circular[second.host] or caps_meet:
        kind, possible = FISSION, True
    else:
        kind = TRANSLOCATION
        possible = min(first.left, first.right) != CAP or min(second.left, second.right) != CAP
    if possible and has_room_for(state.tally, state.moves, kind):
        joins = (first.left, meets_left, first.right, meets_right, CAP, CAP)
        move = propose(state, kind, (one, other, NONE), joins, (first.host, start, length))
        if first.host == second.host:
            move.circular = not turned
        else:
            move.flipped = turned
            _place_between(layout, move, first, second)


@inner
def propose_triple(state: State, one: int, two: int, three: int, least_good: int) -> None:
    """The transpositions on three gaps of one chromosome that make enough good adjacencies."""
    low, high = min(one, two, three), max(one, two, three)
    cuts = (low, one + two + three - low - high, high)
    first, middle, last = state.gaps[cuts[0]], state.gaps[cuts[1]], state.gaps[cuts[2]]
    if first.host != last.host or cuts[0] == cuts[1] or cuts[1] == cuts[2]:
        return
    a, b, c, d, e, f = first.left, first.right, middle.left, middle.right, last.left, last.right
    i, j, k, size = first.offset, middle.offset, last.offset, size_of(state.layout, first.host)
    # With the gaps a|b, c|d and e|f: the joins, then the start and length of what moves, and where.
    ways = (
        ((a, d, e, b, c, f), i, j - i, k),
        ((a, d, e, c, b, f), i, j - i, k),
        ((a, e, d, b, c, f), j, k - j, i),
        ((a, c, b, e, d, f), k, size - k + i, j),
    )
    for number in range(4 if state.layout.circular[first.host] else 3):
        joins, start, length, site = ways[number]
        good = 0
        for join in range(3):
            good += badness(state.ends, joins[2 * join], joins[2 * join + 1]) == 0
        kind = INVERTED_TRANSPOSITION if number else TRANSPOSITION
        if good >= least_good and has_room_for(state.tally, state.moves, kind):
            move = propose(state, kind, cuts, joins, (first.host, start, length))
            set_site(move, first.host, site, 0)
