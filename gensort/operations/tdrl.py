"""Tandem duplication with random loss: a segment is doubled, and most genes then lose a copy.

A step's `parts` are the runs that remain, in their new order. A run that stands twice keeps both
its copies.
"""

from collections.abc import Collection
from itertools import accumulate, groupby, pairwise
from random import Random

from gensort.model.genome import Genome
from gensort.operations.step import Mechanism, Paste, Piece, Segment, Step, random_segment

# With fewer runs, the result is that of one transposition.
_FEWEST_RUNS = 4


def tdrl(genome: Genome, segment: Segment, first: Collection[int], second: Collection[int]) -> Step:
    """`first` and `second` are the offsets in `segment` of the genes that each copy keeps."""
    size = len(genome.chromosomes[segment.chromosome])
    copies: tuple[list[Segment], list[Segment]] = [], []
    for kept, run in groupby(range(segment.length), lambda k: (k in first, k in second)):
        offsets = list(run)
        part = Segment(segment.chromosome, (segment.start + offsets[0]) % size, len(offsets))
        for copy, is_kept in zip(copies, kept, strict=True):
            copy += [part] * is_kept
    return Step("tdrl", segment, parts=(*copies[0], *copies[1]))


def _fits(step: Step, genome: Genome) -> bool:
    index, start, length = step.segment
    if not all(part.chromosome == index and part.length for part in step.parts):
        return False
    size = len(genome.chromosomes[index])
    runs = [((part.start - start) % size, part.length) for part in step.parts]
    tiles = sorted(set(runs))
    bounds = list(accumulate((run[1] for run in tiles), initial=0))
    is_tiled = bounds == [*(run[0] for run in tiles), length]
    return is_tiled and sum(later <= run for run, later in pairwise(runs)) == 1


def _pastes(step: Step) -> list[Paste]:
    pieces = [Piece(part, copied=part in step.parts[:k]) for k, part in enumerate(step.parts)]
    return [Paste(step.segment, pieces)]


def _cuts(step: Step, genome: Genome) -> list[int]:
    index, start, _ = step.segment
    size = len(genome.chromosomes[index])
    offsets = sorted({(part.start - start) % size for part in step.parts})
    return [*(start + offset for offset in offsets), step.segment.stop]


def _draw(genome: Genome, random: Random, span: int) -> Step | None:
    segment = random_segment(genome, random, span)
    second = {k for k in range(segment.length) if random.random() < 0.5}
    # What the first copy keeps at the start, and the second at the end, does not move.
    first = set(range(segment.length)) - second
    low, high = min(second, default=0), max(first, default=-1)
    size = len(genome.chromosomes[segment.chromosome])
    moved = Segment(segment.chromosome, (segment.start + low) % size, high + 1 - low)
    step = tdrl(genome, moved, {k - low for k in first}, {k - low for k in second})
    return step if len(step.parts) >= _FEWEST_RUNS else None


TDRL = Mechanism(
    "copied in tandem, and spare copies then lost",
    fits=_fits,
    pastes=_pastes,
    cuts=_cuts,
    story="{genes} on chromosome {chromosome}, which become {part_genes}",
    draw=_draw,
)
