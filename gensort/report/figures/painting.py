"""Colouring genes by where a reference genome has them. The page's painting.js does the same."""

from typing import NamedTuple

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_hex, to_rgb

from gensort.model.genome import Chromosome, Genes, Genome, family, flip, reflect
from gensort.report.palette import ABSENT, CHROMOSOME_COLOURS, POSITION_RAMP

_RAMP_STEPS = 48
_SHADES = 5
_PALEST = 0.55


class Track(NamedTuple):
    """A chromosome as it is drawn; `support[k]` is that of the adjacency after gene k."""

    genes: Genes
    support: list[float]


def _lightened(colour: str, amount: float) -> str:
    red, green, blue = (value + (1 - value) * amount for value in to_rgb(colour))
    return to_hex((red, green, blue))


def _shades(number: int, total: int) -> list[str]:
    """The colours along chromosome `number` of `total`."""
    if total == 1:
        ramp = LinearSegmentedColormap.from_list("", POSITION_RAMP)
        return [to_hex(ramp(at)) for at in np.linspace(0, 1, _RAMP_STEPS)]
    lap, hue = divmod(number, len(CHROMOSOME_COLOURS))
    few = total <= len(CHROMOSOME_COLOURS)
    amounts = np.linspace(0, _PALEST, _SHADES).tolist() if few else [lap % 3 * 0.33]
    return [_lightened(CHROMOSOME_COLOURS[hue], amount) for amount in amounts]


class Painting:
    """A family with several copies takes the colour of its first."""

    def __init__(self, reference: Genome) -> None:
        self._colours: dict[str, str] = {}
        self._homes: dict[str, int] = {}
        self._ranks: dict[str, int] = {}
        self._as_written: set[str] = set()
        for number, chromosome in enumerate(reference.chromosomes):
            shades = _shades(number, len(reference.chromosomes))
            for index, gene in enumerate(chromosome.genes):
                if (name := family(gene)) not in self._ranks:
                    self._colours[name] = shades[index * len(shades) // len(chromosome)]
                    self._homes[name] = number
                    self._ranks[name] = len(self._ranks)
                    self._as_written.add(gene)

    def colour(self, gene: str) -> str:
        return self._colours.get(family(gene), ABSENT)

    def home(self, gene: str) -> int | None:
        """The index of the reference's chromosome that has this gene."""
        return self._homes.get(family(gene))

    def tracks(self, genome: Genome, support: list[list[float]]) -> list[Track]:
        """Chromosomes in the reference's order, with circles turned to start as it does."""
        tracks = map(self._turned, genome.chromosomes, support)
        return sorted(tracks, key=lambda track: self._middle_rank(track.genes))

    def _rank(self, gene: str) -> int:
        return self._ranks.get(family(gene), len(self._ranks))

    def _middle_rank(self, genes: Genes) -> int:
        ranks = sorted(self._rank(gene) for gene in genes if family(gene) in self._ranks)
        return ranks[len(ranks) // 2] if ranks else len(self._ranks)

    def _turned(self, chromosome: Chromosome, support: list[float]) -> Track:
        genes, written = chromosome.genes, self._as_written
        if not chromosome.circular:
            return Track(genes, support)
        if sum((gene in written) - (flip(gene) in written) for gene in genes) < 0:
            genes, support = reflect(genes), [*reversed(support[:-1]), support[-1]]
        start = genes.index(min(genes, key=self._rank))
        return Track(genes[start:] + genes[:start], support[start:] + support[:start])
