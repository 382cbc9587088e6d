"""The types that turn, move, copy, lose or gain a segment."""

from functools import partial

from gensort.model.genome import Genome
from gensort.operations.step import Mechanism, Paste, Piece, Segment, Step, is_whole, site_of


def _has_genes(step: Step, _: Genome) -> bool:
    return step.segment.length > 0


def _moves_out(step: Step, genome: Genome) -> bool:
    (index, start, length), site = step.segment, site_of(step)
    chromosome = genome.chromosomes[index]
    offset = (site.start - start) % len(chromosome) if chromosome.circular else site.start - start
    return length > 0 == site.length and site.chromosome == index and not 0 < offset < length


def _move(step: Step, flipped: bool) -> list[Paste]:
    return [Paste(step.segment), Paste(site_of(step), [Piece(step.segment, flipped)])]


def _move_back(step: Step, _: Genome) -> Step:
    (index, start, length), gap = step.segment, site_of(step).start
    landing = gap - length if gap >= start + length else gap
    home = start if landing >= start else start + length
    return Step(step.type, Segment(index, landing, length), Segment(index, home))


def _take_out(step: Step, genome: Genome) -> Step:
    is_new = step.segment.chromosome == len(genome.chromosomes)
    gained = step.segment._replace(length=len(step.genes))
    return Step("chromosome_deletion" if is_new else "deletion", gained)


REVERSAL = Mechanism(
    "turned round in place",
    fits=_has_genes,
    pastes=lambda step: [Paste(step.segment, [Piece(step.segment, flipped=True)])],
    undo=lambda step, _: step,
)
TRANSPOSITION = Mechanism(
    "moved along the chromosome",
    fits=_moves_out,
    pastes=partial(_move, flipped=False),
    undo=_move_back,
    story="{genes} on chromosome {chromosome}, to {gap}",
    has_site=True,
)
INVERTED_TRANSPOSITION = TRANSPOSITION._replace(
    caption="moved and turned round", pastes=partial(_move, flipped=True)
)
TANDEM_DUPLICATION = Mechanism(
    "copied in tandem",
    fits=_has_genes,
    pastes=lambda s: [Paste(s.segment, [Piece(s.segment), Piece(s.segment, copied=True)])],
    undo=lambda step, _: Step("deletion", step.segment),
)
TRANSPOSITION_DUPLICATION = Mechanism(
    "copied to another place",
    fits=lambda step, _: step.segment.length > 0 == site_of(step).length,
    pastes=lambda step: [Paste(site_of(step), [Piece(step.segment, step.flipped, copied=True)])],
    undo=lambda step, _: Step("deletion", site_of(step)._replace(length=step.segment.length)),
    story="{genes} on chromosome {chromosome}, to {gap} on chromosome {site_chromosome}",
    has_site=True,
)
DELETION = Mechanism(
    "lost",
    fits=lambda step, genome: step.segment.length > 0 and not is_whole(step.segment, genome),
    pastes=lambda step: [Paste(step.segment)],
    undo=lambda s, g: Step("insertion", s.segment._replace(length=0), genes=s.segment.genes(g)),
)
INSERTION = Mechanism(
    "gained",
    fits=lambda step, _: bool(step.genes) and not step.segment.length,
    pastes=lambda step: [Paste(step.segment, [Piece(None)])],
    undo=_take_out,
    cuts=lambda step, _: [step.segment.start],
    story="{genes}, {gap} on chromosome {chromosome}",
)
