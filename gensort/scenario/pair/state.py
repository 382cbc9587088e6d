"""What the search knows of a genome: its gaps, its copies, and Bader's τ.

A gap lies before each token and after the last one of a line. It has two sides, numbered 2g and
2g + 1, and on each side stands an extremity of a block or, at the end of a line, TELOMERE. A gap is
good if the source has that adjacency or telomere, and broken otherwise.

Bader's τ is 4 Σ |copies in ρ - copies in π| + good(ρ) - good(π). Since each gene has two ends, that
is the same as 2 × surplus genes + 6 × missing genes + the extremities at broken gaps.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs, inlined, inner, subroutine
from gensort.arrays.numbering import TELOMERE, Numbered
from gensort.scenario.pair.tokens import MOVE, NONE, Records, record_type, size_of, token_at

SURPLUS_COST, DEFICIT_COST = 2, 6

# Blocks are numbered along the source's distinct chromosomes, and all point forward there.
BLOCK = record_type(
    "length",  # in genes
    "wanted",  # copies in the source
    *("first", "last", "circular"),  # the blocks at the ends of its chromosome there, and the shape
    "copies",  # in the genome
    "first_copy",  # the gap before one of its tokens; the others follow by `next_copy`
)
# An extremity. The graph has one node for each adjacency and each telomere of the source, and the
# lower of its extremities holds the node's fields, from `root` on.
END = record_type(
    "partner",  # what it touches in the source
    "node",
    "telomeres",  # how often it ends a line of the genome
    "loops",  # how often it touches itself
    "first_side",  # a side of a broken gap at which it stands; the others follow by `next_side`
    "root",  # the node that stands for its component
    "parent",  # in a spanning tree of the component
    "entry",  # the gap that leads there
    "rank",  # in the preorder of the spanning trees
    "size",  # nodes in its subtree
    "marks",  # loops and telomeres in its subtree
    "label",  # see graph.py
)
GAP = record_type(
    *("left", "right", "chromosome", "offset"),
    "broken",  # its broken_ends
    *("next_copy", "next_at_left", "next_at_right", "next_in_class"),  # links of lists
    "child",  # the node below it, if it is an edge of a spanning tree
    "label",
)
TALLY = record_type(
    "by_bader",  # whether the bound is Bader's, or the refined search's own estimate
    "allowed",  # a bit for each kind of move
    "any_shape",  # whether circles may come and go even where the source's shape does not ask it
    "found_by",  # stamped on the moves being listed
    *("window_start", "window_stop"),  # moves are sought from this gap up to that one
    *("listed", "restored_count", "arcs"),  # how many there are of each
    "work",
    "tau",
    "bound",  # in half steps
    "telomere_faults",  # Bader's T
    *("circles_missing", "lines_missing"),  # how many more the source has than the genome
)
PART = record_type("key", "marks", "merged_into")
MAX_RUNS = 24  # of the source's blocks, in one segment that is put back


class State(NamedTuple):
    genome: Numbered
    blocks: Records
    ends: Records
    gaps: Records
    broken: Longs  # the broken gaps, in order
    tally: Records  # one record
    moves: Records  # the candidates listed so far
    restored: Longs  # the blocks that they would put back
    parts: Records  # room for scoring one move


def new_state(blocks: Records, genome: Numbered, by_bader: bool, allowed: int) -> State:
    """Room for searches, one at a time. `with_gaps` fills it in."""
    numbers, first, last = np.arange(len(blocks)), blocks["first"], blocks["last"]
    before = np.where(blocks["circular"], 2 * last + 1, TELOMERE)
    after = np.where(blocks["circular"], 2 * first, TELOMERE)
    ends = np.zeros(2 * len(blocks), END)
    ends["partner"][0::2] = np.where(numbers == first, before, 2 * numbers - 1)
    ends["partner"][1::2] = np.where(numbers == last, after, 2 * numbers + 2)
    own = np.arange(len(ends))
    ends["node"] = np.where(ends["partner"] == TELOMERE, own, np.minimum(own, ends["partner"]))
    tally = np.zeros(1, TALLY)
    tally["by_bader"], tally["allowed"] = by_bader, allowed
    room = 4096 + 64 * (len(blocks) + len(genome.genes))
    moves, restored = np.empty(room, MOVE), np.empty(4 * room, np.int64)
    parts = np.empty(4 * MAX_RUNS + 32, PART)
    no_gaps, none_broken = np.empty(0, GAP), np.empty(0, np.int64)
    return State(genome, blocks.copy(), ends, no_gaps, none_broken, tally, moves, restored, parts)


@subroutine
def windowed(state: State, first: int, stop: int) -> State:
    """The same state, with only some of its broken gaps to start from."""
    genome, blocks, ends, gaps, broken, tally, moves, restored, parts = state
    return State(genome, blocks, ends, gaps, broken[first:stop], tally, moves, restored, parts)


@inlined
def gap_at(genome: Numbered, chromosome: int, offset: int) -> int:
    """The gap before the token at an offset, which may run round a circle."""
    if genome.circular[chromosome]:
        offset %= size_of(genome, chromosome)
    return int(genome.starts[chromosome] + chromosome + offset)


@inlined
def end_at(gaps: Records, side: int) -> int:
    return int(gaps[side >> 1].right if side & 1 else gaps[side >> 1].left)


@inlined
def next_side(gaps: Records, side: int) -> int:
    return int(gaps[side >> 1].next_at_right if side & 1 else gaps[side >> 1].next_at_left)


@inner
def is_source_telomere(ends: Records, end: int) -> bool:
    return bool(end != TELOMERE and ends[end].partner == TELOMERE)


@inlined
def broken_ends(ends: Records, one: int, other: int) -> int:
    """The extremities at a gap between these two, if it is broken; else 0."""
    if one == TELOMERE or other == TELOMERE:
        return int(one != other and ends[max(one, other)].partner != TELOMERE)
    return 0 if ends[one].partner == other else 2


@inlined
def change_copies(blocks: Records, token: int, change: int) -> tuple[int, int]:
    """Count one copy more or less, and return how many surplus and missing genes that mends."""
    block = blocks[token >> 1]
    block.copies += change
    is_surplus = max(block.copies, block.copies - change) > block.wanted
    return (-change * block.length, 0) if is_surplus else (0, change * block.length)


@inlined
def _note_gap(blocks: Records, ends: Records, gaps: Records, index: int) -> None:
    """Enter a gap, whose two sides are known, in the lists of copies and of broken sides."""
    gap = gaps[index]
    left, right = gap.left, gap.right
    gap.broken = broken_ends(ends, left, right)
    gap.child = gap.next_in_class = NONE
    gap.label = 0
    if right != TELOMERE:
        block = blocks[right >> 1]
        block.copies += 1
        gap.next_copy, block.first_copy = block.first_copy, index
    if left == TELOMERE or right == TELOMERE:
        ends[max(left, right)].telomeres += 1
    elif left == right:
        ends[left].loops += 1
    if gap.broken and right != TELOMERE:
        gap.next_at_right, ends[right].first_side = ends[right].first_side, 2 * index + 1
    if gap.broken and left != TELOMERE:
        gap.next_at_left, ends[left].first_side = ends[left].first_side, 2 * index


@inner
def _count_missing_shapes(state: State) -> None:
    """A source chromosome of which nothing is left comes back whole, and so asks for no shape.

    A circle counts once however many copies are wanted, since they can stand in one circle.
    """
    tally, blocks = state.tally[0], state.blocks
    tally.circles_missing = tally.lines_missing = 0
    counted = NONE
    for number in range(len(blocks)):
        block = blocks[number]
        if block.copies and block.first != counted:
            counted = block.first
            tally.circles_missing += block.circular
            tally.lines_missing += 0 if block.circular else block.wanted
    for circular in state.genome.circular:
        tally.circles_missing -= 1 if circular else 0
        tally.lines_missing -= 0 if circular else 1


@subroutine
def with_gaps(old: State, genome: Numbered) -> State:
    """The state of a new genome, in the room of an old one, with no moves listed."""
    blocks, ends, tally = old.blocks, old.ends, old.tally[0]
    gaps = np.empty(len(genome.genes) + len(genome.circular), GAP)
    broken = np.empty(len(gaps), np.int64)
    for number in range(len(blocks)):
        blocks[number].copies, blocks[number].first_copy = 0, NONE
    for end in range(len(ends)):
        ends[end].telomeres, ends[end].loops, ends[end].first_side = 0, 0, NONE
    tau = count = 0
    # Backwards, so that each list, built from its front, ends up in the order of the genome.
    for number in range(len(genome.circular) - 1, -1, -1):
        size, circular = size_of(genome, number), genome.circular[number]
        for offset in range(size - 1 if circular else size, -1, -1):
            index = genome.starts[number] + number + offset
            gap = gaps[index]
            gap.chromosome, gap.offset = number, offset
            gap.left = token_at(genome, number, offset - 1) ^ 1 if offset or circular else TELOMERE
            gap.right = token_at(genome, number, offset) if offset < size else TELOMERE
            _note_gap(blocks, ends, gaps, index)
            tau += gap.broken
            if gap.broken:
                count += 1
                broken[len(broken) - count] = index
    for number in range(len(blocks)):
        surplus = (blocks[number].copies - blocks[number].wanted) * blocks[number].length
        tau += max(SURPLUS_COST * surplus, -DEFICIT_COST * surplus)
    tally.tau, tally.window_start, tally.window_stop = tau, 0, len(gaps)
    tally.listed = tally.restored_count = 0
    broken = broken[len(broken) - count :]
    state = State(genome, blocks, ends, gaps, broken, old.tally, old.moves, old.restored, old.parts)
    _count_missing_shapes(state)
    return state
