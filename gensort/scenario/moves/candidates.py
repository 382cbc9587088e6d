"""Where in the graph to look for rearrangements worth undoing."""

from gensort.arrays.compiled import inlined, inner
from gensort.arrays.numbering import TELOMERE
from gensort.scenario.moves.rejoining import propose_cut, propose_pair, propose_triple
from gensort.scenario.pair.state import State, end_at, gap_at, is_source_telomere, next_side
from gensort.scenario.pair.tokens import NONE, size_of

# The searches, as a move's `found_by` names them.
BRIDGES, LOOPS, TELOMERES, REPEAT, TWIN_CHROMOSOME, MISSING, ADJACENCY, FALLBACK, ESCAPE = range(9)

# A gap is tried with this many of the next ones in its list, so a long list costs linear time.
# Two gaps of a class can be rejoined unless they lie on one chromosome and point one way. So if
# any two can, two that follow each other can, and no reach loses the last move that splits.
WIDE_REACH = 12
NARROW_REACH = 2


@inlined
def _propose_both_ways(state: State, one: int, other: int) -> None:
    for turned in (True, False):
        propose_pair(state, one, other, turned)


@inner
def list_bridges(state: State, reach: int) -> None:
    """Moves on two or three gaps of a class: 2-bridges, or 1-bridges, telomeres and loops."""
    gaps = state.gaps
    state.tally[0].found_by = BRIDGES
    for one in state.broken:
        two = gaps[one].next_in_class
        for tried in range(reach):
            if two == NONE:
                break
            _propose_both_ways(state, one, two)
            three = gaps[two].next_in_class
            for _ in range(reach // 2 - tried):
                if three == NONE or gaps[three].chromosome != gaps[one].chromosome:
                    break
                propose_triple(state, one, two, three, 0)
                three = gaps[three].next_in_class
            two = gaps[two].next_in_class


@inlined
def _is_telomere(state: State, gap: int) -> bool:
    return bool(min(state.gaps[gap].left, state.gaps[gap].right) == TELOMERE)


@inlined
def _buries_telomere(state: State, gap: int) -> bool:
    left, right = state.gaps[gap].left, state.gaps[gap].right
    return is_source_telomere(state.ends, left) or is_source_telomere(state.ends, right)


@inner
def list_loops(state: State, reach: int) -> None:
    """Moves that take two loops away at once."""
    gaps, broken = state.gaps, state.broken
    state.tally[0].found_by = LOOPS
    for k in range(len(broken)):
        if gaps[broken[k]].left == gaps[broken[k]].right:
            tried = 0
            for other in broken[k + 1 :]:
                if gaps[other].left == gaps[other].right:
                    _propose_both_ways(state, broken[k], other)
                    tried += 1
                    if tried == reach:
                        break


@inner
def list_telomeres(state: State, reach: int) -> None:
    """Moves on Bader's two lists: wrong telomeres, and gaps that bury a telomere of the source."""
    genome, broken = state.genome, state.broken
    state.tally[0].found_by = TELOMERES
    for k in range(len(broken)):
        if _buries_telomere(state, broken[k]):
            propose_cut(state, broken[k])
            # The two arms of a line may have changed places.
            index = state.gaps[broken[k]].chromosome
            first, last = gap_at(genome, index, 0), gap_at(genome, index, size_of(genome, index))
            propose_triple(state, first, broken[k], last, 3)
        elif _is_telomere(state, broken[k]):
            tried = 0
            for step in range(1, len(broken)):
                other = broken[k + step if k + step < len(broken) else k + step - len(broken)]
                if _buries_telomere(state, other) or _is_telomere(state, other):
                    _propose_both_ways(state, broken[k], other)
                    tried += 1
                    if tried == reach:
                        break


@inner
def list_spare_telomeres(state: State) -> None:
    """Moves that use up a telomere of the source of which the genome has too many.

    They change Bader's T by one, which can pay only where T is odd.
    """
    genome, gaps, tried = state.genome, state.gaps, 0
    state.tally[0].found_by = TELOMERES
    for side in range(2 * len(genome.circular) * (state.tally[0].telomere_faults & 1)):
        spare = gap_at(genome, side >> 1, (side & 1) * size_of(genome, side >> 1))
        end = max(gaps[spare].left, gaps[spare].right)
        is_spare = state.ends[end].telomeres > state.blocks[end >> 1].wanted
        if (
            is_spare
            and _is_telomere(state, spare)
            and not gaps[spare].broken
            and tried < WIDE_REACH
        ):
            tried += 1
            for gap in state.broken:
                if gaps[gap].label == 0:
                    _propose_both_ways(state, gap, spare)


@inlined
def first_partner_side(state: State, side: int) -> int:
    """The first broken side at which stands what this side's extremity touches in the source."""
    end = end_at(state.gaps, side)
    partner = state.ends[end].partner if end != TELOMERE else TELOMERE
    return int(state.ends[partner].first_side) if partner != TELOMERE else NONE


@inlined
def _list_matching_thirds(state: State, side: int, other: int, done: int) -> None:
    """Transpositions that join two sides, and one of the loose ends to its partner.

    Those were listed already in which that second join has a side in the window before `done`.
    """
    opening = 2 * state.tally[0].window_start
    for loose in (side ^ 1, other ^ 1):
        third = first_partner_side(state, loose)
        for _ in range(WIDE_REACH):
            if third == NONE:
                break
            if not opening <= min(loose, third) < done:
                propose_triple(state, side >> 1, other >> 1, third >> 1, 2)
            third = next_side(state.gaps, third)


@inner
def _list_nearby_thirds(state: State, one: int, other: int) -> None:
    """Transpositions whose third cut is the nearest broken gap or telomere beside either gap."""
    genome, chromosome = state.genome, state.gaps[one].chromosome
    size = size_of(genome, chromosome)
    for gap in (one, other):
        for step in (-1, 1):
            offset = state.gaps[gap].offset
            for _ in range(size):
                offset += step
                if not genome.circular[chromosome] and not 0 <= offset <= size:
                    break
                third = gap_at(genome, chromosome, offset)
                if state.gaps[third].broken or _is_telomere(state, third):
                    propose_triple(state, one, other, third, 1)
                    break


@inner
def list_twin_adjacencies(state: State) -> None:
    """Moves that give one copy of a block the broken adjacency that another copy has."""
    gaps, ends = state.gaps, state.ends
    state.tally[0].found_by = BRIDGES
    for gap in state.broken:
        for side in (2 * gap, 2 * gap + 1):
            if end_at(gaps, side) == TELOMERE:
                continue
            model = next_side(gaps, side)
            model = ends[end_at(gaps, side)].first_side if model == NONE else model
            if model == side or end_at(gaps, model ^ 1) in (TELOMERE, end_at(gaps, side ^ 1)):
                continue
            other = ends[end_at(gaps, model ^ 1)].first_side
            for _ in range(NARROW_REACH + 1):
                if other == NONE:
                    break
                if other >> 1 not in (gap, model >> 1):
                    propose_pair(state, gap, other >> 1, side & 1 == other & 1)
                    if gaps[other >> 1].chromosome == gaps[gap].chromosome:
                        _list_matching_thirds(state, side, other, 0)
                other = next_side(gaps, other)


@inner
def list_adjacencies(state: State, any_third: bool) -> None:
    """Moves that make an adjacency of the source out of two broken gaps."""
    gaps = state.gaps
    state.tally[0].found_by = ADJACENCY
    for gap in state.broken:
        for side in (2 * gap, 2 * gap + 1):
            other = first_partner_side(state, side)
            for _ in range(4 * WIDE_REACH):
                if other == NONE:
                    break
                on_one_chromosome = gaps[other >> 1].chromosome == gaps[gap].chromosome
                if other >> 1 > gap and not any_third:
                    propose_pair(state, gap, other >> 1, side & 1 == other & 1)
                    if on_one_chromosome:
                        _list_matching_thirds(state, side, other, side)
                elif other >> 1 > gap and on_one_chromosome:
                    _list_nearby_thirds(state, gap, other >> 1)
                other = next_side(gaps, other)
