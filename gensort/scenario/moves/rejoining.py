"""Moves that cut one, two or three gaps and rejoin the ends: which operation each one undoes."""

from gensort.arrays.compiled import inlined, inner
from gensort.arrays.numbering import TELOMERE, Numbered
from gensort.scenario.moves.proposals import has_room_for, propose, set_site
from gensort.scenario.pair import kinds
from gensort.scenario.pair.state import State, broken_ends
from gensort.scenario.pair.tokens import NONE, Record, size_of


@inner
def propose_cut(state: State, index: int) -> None:
    """Cut one adjacency, and leave two telomeres."""
    gap, tally = state.gaps[index], state.tally[0]
    size = size_of(state.genome, gap.chromosome)
    kind, length = kinds.FUSION, size - gap.offset
    possible = gap.left != TELOMERE and gap.right != TELOMERE
    if state.genome.circular[gap.chromosome]:
        kind, length = kinds.CIRCULARIZATION, size
        possible = tally.any_shape != 0 or tally.circles_missing < 0 or tally.lines_missing > 0
    if possible and has_room_for(state, kind):
        joins = (gap.left, TELOMERE, TELOMERE, gap.right, TELOMERE, TELOMERE)
        propose(state, kind, (index, NONE, NONE), joins, (gap.chromosome, gap.offset, length))


@inlined
def _place_between(genome: Numbered, move: Record, first: Record, second: Record) -> None:
    """Place a move on two chromosomes. Its `flipped` says whether left joins left."""
    size, other_size = size_of(genome, first.chromosome), size_of(genome, second.chromosome)
    if move.kind == kinds.FISSION:
        move.chromosome, move.length = second.chromosome, other_size
        move.start = second.offset if genome.circular[second.chromosome] else 0
        set_site(move, first.chromosome, first.offset, 0)
        return
    # Either pair of arms will do, but an arm must not be a whole chromosome.
    takes_tail = first.offset > 0 and move.join_3 != TELOMERE
    move.start = first.offset if takes_tail else 0
    move.length = size - first.offset if takes_tail else first.offset
    if takes_tail != move.flipped:
        set_site(move, second.chromosome, second.offset, other_size - second.offset)
    else:
        set_site(move, second.chromosome, 0, second.offset)
    move.flipped = False


@inner
def propose_pair(state: State, one: int, other: int, turned: bool) -> None:
    """A double cut and join. If `turned`, left joins left; if not, left joins right."""
    genome, gaps, tally = state.genome, state.gaps, state.tally[0]
    if genome.circular[gaps[one].chromosome]:
        one, other = other, one
    first, second = gaps[one], gaps[other]
    meets_left, meets_right = (second.left, second.right) if turned else (second.right, second.left)
    start, length = min(first.offset, second.offset), abs(first.offset - second.offset)
    is_whole = length == size_of(genome, first.chromosome)
    telomeres_meet = TELOMERE in (max(first.left, meets_left), max(first.right, meets_right))
    if first.chromosome == second.chromosome and turned:
        kind, possible = kinds.REVERSAL, not is_whole
    elif first.chromosome == second.chromosome:
        kind = kinds.LINEARIZATION if is_whole else kinds.FUSION
        possible = tally.any_shape != 0 or tally.circles_missing > 0
    elif genome.circular[second.chromosome] or telomeres_meet:
        kind, possible = kinds.FISSION, True
    else:
        kind = kinds.TRANSLOCATION
        possible = max(min(first.left, first.right), min(second.left, second.right)) != TELOMERE
    if possible and has_room_for(state, kind):
        joins = (first.left, meets_left, first.right, meets_right, TELOMERE, TELOMERE)
        move = propose(state, kind, (one, other, NONE), joins, (first.chromosome, start, length))
        if first.chromosome == second.chromosome:
            move.circular = not turned
        else:
            move.flipped = turned
            _place_between(genome, move, first, second)


@inner
def propose_triple(state: State, one: int, two: int, three: int, least_good: int) -> None:
    """The transpositions on three gaps of one chromosome that make enough good adjacencies."""
    low, high = min(one, two, three), max(one, two, three)
    cuts = (low, one + two + three - low - high, high)
    first, middle, last = state.gaps[cuts[0]], state.gaps[cuts[1]], state.gaps[cuts[2]]
    if first.chromosome != last.chromosome or cuts[0] == cuts[1] or cuts[1] == cuts[2]:
        return
    a, b, c, d, e, f = first.left, first.right, middle.left, middle.right, last.left, last.right
    i, j, k = first.offset, middle.offset, last.offset
    # With the gaps a|b, c|d and e|f: the joins, then the start and length of what moves, and where.
    ways = (
        ((a, d, e, b, c, f), i, j - i, k),
        ((a, d, e, c, b, f), i, j - i, k),
        ((a, e, d, b, c, f), j, k - j, i),
        ((a, c, b, e, d, f), k, size_of(state.genome, first.chromosome) - k + i, j),
    )
    for number in range(4 if state.genome.circular[first.chromosome] else 3):
        joins, start, length, site = ways[number]
        good = 0
        for join in range(3):
            good += broken_ends(state.ends, joins[2 * join], joins[2 * join + 1]) == 0
        kind = kinds.INVERTED_TRANSPOSITION if number else kinds.TRANSPOSITION
        if good >= least_good and has_room_for(state, kind):
            move = propose(state, kind, cuts, joins, (first.chromosome, start, length))
            set_site(move, first.chromosome, site, 0)
