"""A whole linear chromosome goes into the middle of another, as is usual in grasses."""

from random import Random

from gensort.model.genome import Genome
from gensort.operations.chromosomal import FUSION
from gensort.operations.step import Segment, Step, is_circle, is_end, is_whole, site_of


def _fits(step: Step, genome: Genome) -> bool:
    segment, site = step.segment, site_of(step)
    are_lines = not is_circle(segment, genome) and not is_circle(site, genome)
    is_inner_gap = not site.length and not is_end(site, genome)
    is_apart = site.chromosome != segment.chromosome
    return are_lines and is_apart and is_inner_gap and is_whole(segment, genome)


def _draw(genome: Genome, random: Random, _: int) -> Step:
    guest, host = (random.randrange(len(genome.chromosomes)) for _ in range(2))
    site = Segment(host, random.randrange(len(genome.chromosomes[host])))
    whole = Segment(guest, 0, len(genome.chromosomes[guest]))
    return Step("nested_fusion", whole, site, flipped=random.random() < 0.5)


NESTED_FUSION = FUSION._replace(
    caption="inserted, as a whole chromosome, into another",
    fits=_fits,
    undo=None,
    cuts=lambda step, _: [step.segment.start, step.segment.stop],
    draw=_draw,
)
