"""The list of candidate moves. Each is entered with what it does to τ; the bound comes later."""

from gensort.arrays.compiled import inlined, inner
from gensort.arrays.numbering import TELOMERE
from gensort.scenario.pair.kinds import UNDONE_BY
from gensort.scenario.pair.state import DEFICIT_COST, SURPLUS_COST, State, broken_ends
from gensort.scenario.pair.tokens import NONE, Record, Records

# The gaps that a move cuts, or NONE.
Cuts = tuple[int, int, int]
# The pairs of extremities that it joins, in a row; a pair of TELOMEREs is no join.
Joins = tuple[int, int, int, int, int, int]
NO_JOINS = (TELOMERE, TELOMERE, TELOMERE, TELOMERE, TELOMERE, TELOMERE)


@inlined
def has_room_for(state: State, kind: int) -> bool:
    """Whether moves of this kind may be used, and one more can be listed."""
    return bool(state.tally[0].allowed >> kind & 1 and state.tally[0].listed < len(state.moves))


@inner
def _enter(move: Record, ends: Records, gaps: Records, cuts: Cuts, joins: Joins) -> None:
    move.first_cut, move.second_cut, move.third_cut = cuts
    move.join_0, move.join_1, move.join_2, move.join_3, move.join_4, move.join_5 = joins
    mended = 0
    for k in range(3):
        mended += gaps[cuts[k]].broken if cuts[k] != NONE else 0
        mended -= broken_ends(ends, joins[2 * k], joins[2 * k + 1])
    move.mended = move.tau_gain = mended
    move.site_chromosome, move.site_start, move.site_length = NONE, 0, 0
    move.flipped = move.circular = move.surplus_gain = move.deficit_gain = 0


@inlined
def propose(state: State, kind: int, cuts: Cuts, joins: Joins, segment: Cuts) -> Record:
    """List a move, for which there must be room. `segment` is its chromosome, start and length."""
    move: Record = state.moves[state.tally[0].listed]
    state.tally[0].listed += 1
    move.kind, move.action, move.found_by = kind, UNDONE_BY[kind], state.tally[0].found_by
    move.chromosome, move.start, move.length = segment
    _enter(move, state.ends, state.gaps, cuts, joins)
    return move


@inlined
def set_site(move: Record, chromosome: int, start: int, length: int) -> None:
    move.site_chromosome, move.site_start, move.site_length = chromosome, start, length


@inlined
def set_content(move: Record, mended: int, surplus_gain: int, deficit_gain: int) -> None:
    """Add what is mended by the blocks that a move removes or puts back."""
    move.mended += mended
    move.surplus_gain, move.deficit_gain = surplus_gain, deficit_gain
    move.tau_gain = move.mended + SURPLUS_COST * surplus_gain + DEFICIT_COST * deficit_gain
