"""A border of a plastid's inverted repeat moves: genes enter the repeat, or leave it."""

from random import Random

from gensort.model.genome import Genome, flip
from gensort.operations.segmental import DELETION, TRANSPOSITION
from gensort.operations.step import Mechanism, Paste, Piece, Segment, Step, random_segment, site_of


def _borders(genome: Genome, index: int) -> list[tuple[int, int]]:
    """Each pair of twins on opposite strands, where the genes after and before them are not."""
    genes = genome.chromosomes[index].genes
    places = {gene: k for k, gene in enumerate(genes)}
    twins = [(k, places[flip(gene)]) for k, gene in enumerate(genes) if flip(gene) in places]
    return [(k, twin) for k, twin in twins if genes[(k + 1) % len(genes)] != flip(genes[twin - 1])]


def _draw_expansion(genome: Genome, random: Random, span: int) -> Step | None:
    """Where there is no repeat, one arises."""
    index, start, length = random_segment(genome, random, span)
    size = len(genome.chromosomes[index])
    if not (borders := _borders(genome, index)):
        site = Segment(index, random.randrange(size))
        return Step("repeat_expansion", Segment(index, start, length), site)
    last, twin = random.choice(borders)
    if length >= (twin - last - 1) % size:
        return None
    if random.random() < 0.5:
        return Step("repeat_expansion", Segment(index, last + 1, length), Segment(index, twin))
    before = Segment(index, (twin - length) % size, length)
    return Step("repeat_expansion", before, Segment(index, last + 1))


def _draw_contraction(genome: Genome, random: Random, span: int) -> Step | None:
    index, _, length = random_segment(genome, random, span)
    genes = genome.chromosomes[index].genes
    if not (borders := _borders(genome, index)):
        return None
    last, twin = random.choice(borders)
    if any(genes[last - k] != flip(genes[(twin + k) % len(genes)]) for k in range(length)):
        return None
    start = random.choice([twin, (last + 1 - length) % len(genes)])
    return Step("repeat_contraction", Segment(index, start, length))


EXPANSION = Mechanism(
    "taken into the inverted repeat",
    fits=TRANSPOSITION.fits,
    pastes=lambda step: [Paste(site_of(step), [Piece(step.segment, flipped=True, copied=True)])],
    undo=lambda s, _: Step("repeat_contraction", site_of(s)._replace(length=s.segment.length)),
    story="{genes} on chromosome {chromosome}, copied in reverse to {gap}",
    has_site=True,
    draw=_draw_expansion,
)
CONTRACTION = DELETION._replace(
    caption="lost from one copy of the inverted repeat", draw=_draw_contraction
)
