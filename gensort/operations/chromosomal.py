"""The types that join, split, copy, lose, open or close whole chromosomes."""

from gensort.model.genome import Genome
from gensort.operations.step import (
    NEW,
    Mechanism,
    Paste,
    Piece,
    Segment,
    Step,
    is_circle,
    is_end,
    is_whole,
    site_of,
)


def _can_fuse(step: Step, genome: Genome) -> bool:
    segment, site = step.segment, site_of(step)
    is_apart = site.chromosome != segment.chromosome and not site.length
    is_open = is_circle(segment, genome) or is_end(site, genome)
    return is_apart and is_whole(segment, genome) and is_open


def _split_off(step: Step, genome: Genome) -> Step:
    (index, _, length), site = step.segment, site_of(step)
    arrived = Segment(site.chromosome - (site.chromosome > index), site.start, length)
    return Step("fission", arrived, circular=is_circle(step.segment, genome))


def _joining_end(step: Step, genome: Genome) -> list[int]:
    by_its_tail = (site_of(step).start == 0) != step.flipped and not is_circle(step.segment, genome)
    return [step.segment.stop if by_its_tail else step.segment.start]


def _can_split(step: Step, genome: Genome) -> bool:
    is_part = step.segment.length > 0 and not is_whole(step.segment, genome)
    return is_part and (step.circular or is_end(step.segment, genome))


def _fuse_back(step: Step, genome: Genome) -> Step:
    last = Segment(len(genome.chromosomes), 0, step.segment.length)
    return Step("fusion", last, step.segment._replace(length=0))


def _inner_ends(step: Step, _: Genome) -> list[int]:
    start, stop = step.segment.start, step.segment.stop
    return [start, stop] if step.circular and not step.site else [start or stop]


def _can_swap(step: Step, genome: Genome) -> bool:
    # One arm may be empty. A whole chromosome as an arm would make the event a fusion.
    arms = step.segment, site_of(step)
    are_arms = all(is_end(arm, genome) and not is_whole(arm, genome) for arm in arms)
    return are_arms and arms[0].chromosome != arms[1].chromosome


def _swap(step: Step) -> list[Paste]:
    # The cut ends must meet, so a head that swaps with a tail is turned round.
    arm, other = step.segment, site_of(step)
    flipped = (arm.start == 0) != (other.start == 0)
    return [Paste(arm, [Piece(other, flipped)]), Paste(other, [Piece(arm, flipped)])]


def _swap_back(step: Step, _: Genome) -> Step:
    arm, other = step.segment, site_of(step)
    return Step(step.type, arm._replace(length=other.length), other._replace(length=arm.length))


def _restore(step: Step, genome: Genome) -> Step:
    last, genes = Segment(len(genome.chromosomes) - 1, 0), step.segment.genes(genome)
    return Step("insertion", last, circular=is_circle(step.segment, genome), genes=genes)


FUSION = Mechanism(
    "joined to another chromosome",
    fits=_can_fuse,
    pastes=lambda s: [Paste(s.segment), Paste(site_of(s), [Piece(s.segment, s.flipped)])],
    undo=_split_off,
    cuts=_joining_end,
    story="chromosome {chromosome} ({genes}), to {gap} on chromosome {site_chromosome}",
    has_site=True,
)
FISSION = Mechanism(
    "split off as a new chromosome",
    fits=_can_split,
    pastes=lambda s: [Paste(s.segment), Paste(NEW, [Piece(s.segment)], s.circular)],
    undo=_fuse_back,
    cuts=_inner_ends,
    story="{genes}, off chromosome {chromosome}",
)
TRANSLOCATION = Mechanism(
    "exchanged between the ends of two chromosomes",
    fits=_can_swap,
    pastes=_swap,
    undo=_swap_back,
    cuts=_inner_ends,
    story="{genes} of chromosome {chromosome}, swapped with {site_genes} of chromosome "
    "{site_chromosome}",
    has_site=True,
)
DUPLICATION = Mechanism(
    "copied as a whole chromosome",
    fits=lambda step, genome: is_whole(step.segment, genome),
    pastes=lambda step: [Paste(NEW, [Piece(step.segment, copied=True)])],
    undo=lambda s, g: Step("chromosome_deletion", Segment(len(g.chromosomes), 0, s.segment.length)),
)
DELETION = Mechanism(
    "lost as a whole chromosome", DUPLICATION.fits, lambda step: [Paste(step.segment)], _restore
)
CIRCULARIZATION = Mechanism(
    "closed into a circle",
    fits=lambda s, genome: is_whole(s.segment, genome) and not is_circle(s.segment, genome),
    pastes=lambda step: [Paste(step.segment, [Piece(step.segment)], circular=True)],
    undo=lambda step, _: Step("linearization", step.segment),
)
LINEARIZATION = Mechanism(
    "opened into a linear chromosome",
    fits=lambda s, genome: is_whole(s.segment, genome) and is_circle(s.segment, genome),
    pastes=lambda step: [Paste(step.segment, [Piece(step.segment)], circular=False)],
    undo=lambda step, _: Step("circularization", step.segment),
    cuts=lambda step, _: [step.segment.start],
)
