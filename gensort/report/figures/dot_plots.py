"""Dot plots of genomes that are neighbours in the tree, in bases where there are coordinates."""

from itertools import pairwise
from math import ceil

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gensort.report.figures.atlas import Atlas, short_names
from gensort.report.figures.sheet import WIDTH, Sheet, fitted, spread, text_width
from gensort.report.figures.tracks import Lengths, Track, arranged, homologues
from gensort.report.overview import Overview
from gensort.report.palette import INVERTED, MUTED, RULE, SAME_STRAND

_MOST_PLOTS, _COLUMNS = 9, 3
# In points: the room for an axis's labels, that between plots, and the finest detail.
_MARGIN, _SPACE, _GRAIN = 22, 14, 0.25


def draw_dot_plots(overview: Overview) -> Figure:
    atlas, neighbours = Atlas(overview), list(pairwise(overview.tree.leaf_names))
    pairs = spread(neighbours, _MOST_PLOTS)
    columns = 2 if len(pairs) <= 4 else _COLUMNS
    pitch = WIDTH / columns
    tracks = {name: atlas.track(name) for name in dict.fromkeys(sum(pairs, ()))}
    sheet, side = Sheet(), pitch - _MARGIN - _SPACE
    for k, names in enumerate(pairs):
        across = tracks[names[0]]
        up = arranged(tracks[names[1]], across, turn=False)
        left, bottom = k % columns * pitch + _MARGIN, k // columns * pitch + 8 + side
        for direction, colour in ((1, SAME_STRAND), (-1, INVERTED)):
            for x, y, far_x, far_y in strokes(across, up, direction, side).tolist():
                # Some viewers draw nothing for a stroke of no length.
                end = left + max(far_x, x + 0.1), bottom - far_y
                sheet.line([(left + x, bottom - y), end], colour, 0.8)
        _axis(sheet, atlas, names[0], across, left, bottom, side, upright=False)
        _axis(sheet, atlas, names[1], up, left, bottom, side, upright=True)
    caption = (
        "Each stroke is a gene or block that both genomes have: blue on the same strand, orange on "
        "the other. Sequences are laid end to end, each as deposited and up to its last gene. "
        "Families with many copies are left out."
    )
    if len(pairs) < len(neighbours):
        caption += (
            f" Of {len(neighbours):,} pairs of neighbours in the tree, {len(pairs)} are shown."
        )
    return sheet.finish(ceil(len(pairs) / columns) * pitch, caption)


def strokes(across: Track, up: Track, direction: int, side: float) -> Lengths:
    """The two ends of a stroke for each pair of homologues, in a square; alike ones only once."""
    pairs = homologues(across, up)
    wanted = pairs.direction == direction
    xs = across.edges()[:, pairs.ours[wanted]] * side / across.length
    ys = up.edges()[::direction, pairs.theirs[wanted]] * side / up.length
    ends = np.stack([xs[0], ys[0], xs[1], ys[1]], axis=1)
    distinct: Lengths = np.unique((ends / _GRAIN).round(), axis=0) * _GRAIN
    return distinct


def _axis(
    sheet: Sheet,
    atlas: Atlas,
    name: str,
    track: Track,
    left: float,
    bottom: float,
    side: float,
    *,
    upright: bool,
) -> None:
    """Ticks and the genome's name on the near side, and its sequences' names on the far side."""

    def point(along: float, inward: float) -> tuple[float, float]:
        return (left + inward, bottom - along) if upright else (left + along, bottom - inward)

    def write(along: float, inward: float, text: str, size: float) -> None:
        sheet.write(*point(along, inward), text, size, align="center", upright=upright)

    scale, (unit, unit_name) = side / track.length, atlas.unit(track.length)
    for along in (0, side):
        sheet.line([point(along, 0), point(along, side)], MUTED)
    starts, widths = scale * track.offsets(), scale * track.lengths
    for start, width, text in zip(starts, widths, short_names(track.names), strict=True):
        if start and width > 1:
            sheet.line([point(start, 0), point(start, side)], RULE, 0.2, under=True)
        if text_width(text, 5) < width:
            write(start + width / 2, side + 4, text, 5)
    for tick in MaxNLocator(5, steps=[1, 2, 5, 10], integer=True).tick_values(0, track.length):
        if tick <= track.length:
            sheet.line([point(tick * scale, 0), point(tick * scale, -2)], MUTED)
            write(tick * scale, -6, f"{tick / unit:,g}", 5.5)
    text, size = fitted(name, side - 30, 6.5)
    write(side / 2, -15, f"{text} ({unit_name})", size)
