"""Ancestral linkage groups, the chromosomes of one deep ancestor, and their colours."""

import colorsys
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_hex

from gensort.model.genome import Genome
from gensort.report.figures.tracks import Numbers, track_of
from gensort.report.overview import Overview
from gensort.report.palette import ABSENT, CHROMOSOME_COLOURS, POSITION_RAMP

NO_GROUP = -1
_RAMP_STEPS = 24
# An ancestor is in fragments if it has this many times the chromosomes of any finished genome.
_FRAGMENTED = 1.5
# A piece of an ancestor with less than this share of a typical chromosome's genes is no group.
_SMALLEST_GROUP = 0.1
# Lightness and saturation, taken in turn so that groups of a like hue still differ.
_TONES = ((0.44, 0.52), (0.74, 0.6), (0.29, 0.48), (0.59, 0.55))
_GOLDEN_TURN = 0.381966


def _main_chromosomes(genome: Genome, share: float = 0.9) -> int:
    """How many of its largest chromosomes hold this share of the genes."""
    held = np.cumsum(sorted(map(len, genome.chromosomes), reverse=True))
    return int(held.searchsorted(share * held[-1])) + 1


def painting_ancestor(overview: Overview) -> str:
    """The ancestor nearest the root that is not in fragments, or else the one in the fewest."""
    leaves = overview.results.genomes.values()
    most = max((_main_chromosomes(one) for one in leaves if not one.is_draft), default=0)
    depths = dict(zip(overview.tree.names, overview.spots, strict=True))

    def doubt(name: str) -> tuple[float, int]:
        pieces = _main_chromosomes(overview.nodes[name])
        return max(pieces, _FRAGMENTED * most), depths[name].branches

    return min(overview.ancestor_names, key=doubt)


def _group_colours(count: int) -> list[str]:
    if count <= len(CHROMOSOME_COLOURS):
        return list(CHROMOSOME_COLOURS[:count])
    hues = (0.6 + _GOLDEN_TURN * np.arange(count)) % 1
    return [to_hex(colorsys.hls_to_rgb(hue, *_TONES[k % 4])) for k, hue in enumerate(hues)]


class LinkageGroups:
    """The largest first, each named by its number in the ancestor. A lone one is shaded along it.

    `colours[colour_of[family]]` is a family's colour: that of its first copy, or grey.
    """

    def __init__(self, ancestor: Genome, families: Mapping[str, int]) -> None:
        largest_first = sorted(ancestor.chromosomes, key=len, reverse=True)
        typical = len(largest_first[_main_chromosomes(ancestor, 0.5) - 1])
        groups = [one for one in largest_first if len(one) >= _SMALLEST_GROUP * typical]
        self.ancestor, self.count = ancestor.name, len(groups)
        self.are_contigs = all(one.contig for one in groups)
        sizes = np.array([len(one) for one in ancestor.chromosomes])
        names = [str(k + 1) for k in np.argsort(-sizes, kind="stable")[: self.count]]
        self.track = replace(track_of(Genome("", tuple(groups)), (), families), names=names)
        if self.count > 1:
            colours, by_gene = _group_colours(self.count), self.track.sequence
        else:
            ramp = LinearSegmentedColormap.from_list("", POSITION_RAMP)
            colours = [to_hex(ramp(at)) for at in np.linspace(0, 1, _RAMP_STEPS)]
            by_gene = np.arange(len(groups[0])) * _RAMP_STEPS // len(groups[0])
        self.colours = [*colours, ABSENT]
        self.colour_of: Numbers = np.full(len(families), NO_GROUP)
        present, firsts = np.unique(self.track.family, return_index=True)
        self.colour_of[present] = by_gene[firsts]
