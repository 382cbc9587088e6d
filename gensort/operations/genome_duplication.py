"""The whole genome, two or three times over, less the copies that were lost afterwards."""

from collections.abc import Iterable
from itertools import count, groupby

from gensort.model.genome import Genome
from gensort.operations.step import NEW, Mechanism, Paste, Piece, Segment, Step


def duplicate(genome: Genome, multiplicity: int = 2, lost: Iterable[int] = ()) -> Step:
    """The step that lists all chromosomes `multiplicity` times, without the genes at `lost`."""
    parts = tuple(Segment(index, 0, len(one)) for index, one in enumerate(genome.chromosomes))
    gone = tuple(sorted(set(lost)))
    return Step(
        "genome_duplication", Segment(0, 0), None, False, False, (), parts, multiplicity, gone
    )


def _fits(step: Step, genome: Genome) -> bool:
    total = step.multiplicity * genome.gene_count
    is_whole = step.parts == duplicate(genome).parts and not step.segment.length
    are_inside = len(step.lost) < total and all(0 <= index < total for index in step.lost)
    return is_whole and are_inside and step.multiplicity in (2, 3)


def _pastes(step: Step) -> list[Paste]:
    pastes, lost, indices = [], set(step.lost), count()
    for copy in range(step.multiplicity):
        for whole in step.parts:
            pieces, start = [], 0
            for is_lost, run in groupby(next(indices) in lost for _ in range(whole.length)):
                length = len(list(run))
                if not is_lost:
                    pieces.append(Piece(Segment(whole.chromosome, start, length), copied=copy > 0))
                start += length
            if pieces or not copy:
                pastes.append(Paste(NEW if copy else whole, pieces))
    return pastes


GENOME_DUPLICATION = Mechanism(
    "copied with the whole genome",
    fits=_fits,
    pastes=_pastes,
    story="every chromosome, {multiplicity} times over",
    draw=lambda genome, *_: duplicate(genome),
)
