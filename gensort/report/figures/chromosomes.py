"""Chromosomes to scale beside the tree, painted by linkage group, with ribbons between them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from gensort.ancestors.naming import fit_tree
from gensort.model.tree import Tree
from gensort.operations import TYPES, Effect
from gensort.report.figures.atlas import Atlas, short_names
from gensort.report.figures.gene_maps import draw_gene_maps, suits_gene_maps
from gensort.report.figures.linkage import NO_GROUP, LinkageGroups
from gensort.report.figures.sheet import WIDTH, Sheet, corners, fitted, ink_on, spread, text_width
from gensort.report.figures.tracks import Lengths, Numbers, Track, arranged, homologues, runs
from gensort.report.overview import Overview
from gensort.report.palette import INK, INVERTED, MUTED, RULE

_MOST_ROWS, _ROOMY_ROWS = 250, 30
# In points. Up to about 80 rows fit a page.
_PAGE, _MOST_PITCH, _LEAST_PITCH = 570, 50, 7
_TREE, _WIDEST_NAME, _KEY_HEIGHT = 72, 105, 30
_BAND, _SAMPLES_A_BAND = 0.6, 5
_NARROWEST_RIBBON, _MOST_RIBBONS = 0.3, 12_000
# Between two rows, only so many ribbons cross this share of the genome: more would be a haze.
_MOST_CROSSINGS, _CROSSING = 45, 0.08
_CURVES = [Path.MOVETO, *[Path.CURVE4] * 3, Path.LINETO, *[Path.CURVE4] * 3, Path.CLOSEPOLY]


class _Row(NamedTuple):
    """A track on the sheet, in points."""

    track: Track
    middle: float
    lefts: Lengths  # by sequence
    rights: Lengths
    edges: Lengths  # by gene: its left and its right


def draw_chromosomes(overview: Overview) -> Figure:
    """For organelles, whose genes can be shown one by one, gene maps take their place."""
    atlas = Atlas(overview)
    if suits_gene_maps(overview):
        return draw_gene_maps(overview, atlas)
    names, groups = spread(overview.tree.leaf_names, _MOST_ROWS), atlas.groups
    tracks = [groups.track]
    for name in names:
        # Each circle starts as the ancestor does, or its start would wander from row to row.
        model = groups.track if groups.count == 1 else tracks[-1]
        tracks.append(arranged(atlas.track(name), model, turn=True))
    pitch = min(_MOST_PITCH, max(_PAGE / len(names), _LEAST_PITCH))
    size, thickness = min(6.5, 0.75 * pitch), min(7.5, 0.45 * pitch)
    left = _TREE + 8 + min(max(text_width(name, size) for name in names), _WIDEST_NAME)
    left = max(left, _TREE + 62)
    scale = min(_scale(track, WIDTH - left) for track in tracks[1:])
    rows = [_row(t, left, _KEY_HEIGHT + k * pitch, scale) for k, t in enumerate(tracks[1:])]

    sheet = Sheet()
    key = _row(groups.track, left, 5, _scale(groups.track, WIDTH - left))
    _paint(sheet, key, groups, 9)
    title = "The ancestor's contigs" if groups.are_contigs else "Ancestral linkage groups"
    title = title if groups.count > 1 else "Position in the ancestor"
    sheet.write(left - 5, key.middle, title, 6.5, align="right")
    painted = [_paint(sheet, row, groups, thickness) for row in rows]
    for (upper, lower), colours in zip(pairwise(rows), painted, strict=False):
        _ribbons(sheet, upper, lower, groups, colours, thickness, _MOST_RIBBONS // len(rows))
    is_roomy = len(rows) <= _ROOMY_ROWS
    for name, row in zip(names, rows, strict=True):
        text, fitting = fitted(name, left - _TREE - 8, size)
        sheet.write(_TREE + 3, row.middle, text, fitting)
        if is_roomy:
            sheet.write(_TREE + 3, row.middle + 7.5, _count(overview, name, row.track), 5, MUTED)
    tree = fit_tree(overview.tree, names).tree
    kinds = _draw_tree(sheet, overview, tree, rows, groups, with_events=is_roomy)
    bottom = rows[-1].middle + 20
    _scale_bar(sheet, atlas, bottom, scale)
    bottom = sheet.key(0, bottom, {kind: TYPES[kind].label for kind in kinds}, WIDTH - 110)
    return sheet.finish(bottom + 8, _caption(overview, atlas, len(rows)))


def _scale(track: Track, width: float) -> float:
    return (width - _gap(track) * (len(track.names) - 1)) / track.length


def _gap(track: Track) -> float:
    """In points. Between thousands of scaffolds, gaps would be all that one saw."""
    return min(4.0, 60 / len(track.names))


def _row(track: Track, left: float, middle: float, scale: float) -> _Row:
    gap = _gap(track) / scale
    lefts = left + scale * track.offsets(gap)
    return _Row(
        track, middle, lefts, lefts + scale * track.lengths, left + scale * track.edges(gap)
    )


def _count(overview: Overview, name: str, track: Track) -> str:
    word = "sequence" if overview.nodes[name].is_draft else "chromosome"
    return f"{len(track.names):,} {word}{'s' * (len(track.names) > 1)}"


def bands(edges: Lengths, colours: Numbers, left: float, right: float) -> tuple[Lengths, Numbers]:
    """The borders of narrow bands, and the colour that the genes nearest to each mostly have.

    A stray gene is thus not seen. Far from any gene with a colour, a band has `NO_GROUP`.
    """
    borders = np.linspace(left, right, max(round((right - left) / _BAND), 1) + 1)
    (starts, ends), colours = edges[:, colours != NO_GROUP], colours[colours != NO_GROUP]
    if not len(colours):
        return borders[[0, -1]], np.array([NO_GROUP])
    within = (np.arange(_SAMPLES_A_BAND) + 0.5) / _SAMPLES_A_BAND
    xs = borders[:-1, None] + np.diff(borders)[:, None] * within
    nearest = np.maximum.accumulate((ends[:-1] + starts[1:]) / 2).searchsorted(xs)
    far = np.maximum(starts[nearest] - xs, xs - ends[nearest]) > 3 * _BAND
    samples = np.where(far, NO_GROUP, colours[nearest])
    votes = (samples[:, :, None] == samples[:, None, :]).sum(axis=2)
    return borders, samples[np.arange(len(samples)), votes.argmax(axis=1)]


def _paint(sheet: Sheet, row: _Row, groups: LinkageGroups, thickness: float) -> Numbers:
    """Draw a genome's bars. Returns the colour that each gene came to lie in."""
    track, top, bottom = row.track, row.middle - thickness / 2, row.middle + thickness / 2
    colours, painted = groups.colour_of[track.family], np.full(len(track.family), NO_GROUP)
    bounds = pairwise(track.sequence.searchsorted(range(len(track.names) + 1)).tolist())
    for name, left, right, own in zip(
        short_names(track.names), row.lefts, row.rights, bounds, strict=True
    ):
        edges = row.edges[:, slice(*own)]
        borders, found = bands(edges, colours[slice(*own)], left, right)
        painted[slice(*own)] = found[borders[1:-1].searchsorted(edges.mean(axis=0))]
        stretches = list(pairwise([0, *np.flatnonzero(np.diff(found)) + 1, len(found)]))
        for start, stop in stretches:
            sheet.box(borders[start], top, borders[stop], bottom, groups.colours[found[start]])
        if thickness > 5 and right - left > 1:
            sheet.line(corners(left, top, right, bottom), INK, 0.25)
        if thickness > 6 and len(track.names) > 1:
            # A name is legible only on one colour.
            start, stop = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
            if text_width(name, 5) < borders[stop] - borders[start] + 0.5:
                x, ink = borders[[start, stop]].mean(), ink_on(groups.colours[found[start]])
                sheet.write(x, row.middle, name, 5, ink, align="center")
    return painted


def _ribbons(
    sheet: Sheet,
    upper: _Row,
    lower: _Row,
    groups: LinkageGroups,
    colours: Numbers,
    thickness: float,
    most: int,
) -> None:
    """A ribbon for each run of genes that is wide enough to see, the narrow ones on top."""
    pairs = homologues(upper.track, lower.track)
    firsts = runs(upper.track, lower.track, pairs, colours * (groups.count > 1))
    heads, which = np.unique(firsts, return_inverse=True)
    spans = np.tile([[np.inf], [-np.inf]], (2, len(heads)))
    for k, (start, end) in enumerate((upper.edges[:, pairs.ours], lower.edges[:, pairs.theirs])):
        np.minimum.at(spans[2 * k], which, start)
        np.maximum.at(spans[2 * k + 1], which, end)
    widths = np.minimum(spans[1] - spans[0], spans[3] - spans[2])
    shown = np.argsort(-widths, kind="stable")[: (widths >= _NARROWEST_RIBBON).sum()]
    above, below = (
        (spans[k, shown] - row.lefts[0]) / (row.rights[-1] - row.lefts[0])
        for k, row in ((0, upper), (2, lower))
    )
    crosses = abs(above - below) > _CROSSING
    shown = shown[~crosses | (crosses.cumsum() <= _MOST_CROSSINGS)]
    top, bottom = upper.middle + thickness / 2 + 0.3, lower.middle - thickness / 2 - 0.3
    bend, paths, fills = (top + bottom) / 2, [], []
    for run in shown[:most]:
        a, b, c, d = spans[:, run].round(2)
        is_inverted = pairs.direction[heads[run]] < 0
        c, d = (d, c) if is_inverted else (c, d)
        down = [(a, top), (a, bend), (c, bend), (c, bottom)]
        paths.append(Path([*down, (d, bottom), (d, bend), (b, bend), (b, top), (a, top)], _CURVES))
        if groups.count > 1:
            colour = groups.colours[colours[pairs.ours[heads[run]]]]
            fills.append((colour, 0.8 if is_inverted else 0.4))
        else:
            fills.append((INVERTED, 0.6) if is_inverted else (RULE, 0.25))
    sheet.axes.add_collection(PathCollection(paths, facecolors=fills, linewidths=0), autolim=False)


def _draw_tree(
    sheet: Sheet,
    overview: Overview,
    tree: Tree,
    rows: Sequence[_Row],
    groups: LinkageGroups,
    *,
    with_events: bool,
) -> list[str]:
    """Returns the types of event that are marked on its branches."""
    ys = {leaf: row.middle for leaf, row in zip(tree.leaves, rows, strict=True)}
    heights = dict.fromkeys(ys, 0)
    for node, below in reversed(list(enumerate(tree.children))):
        if below:
            ys[node] = (ys[below[0]] + ys[below[-1]]) / 2
            heights[node] = 1 + max(heights[child] for child in below)
    xs = {node: _TREE - (_TREE - 2) * height / heights[0] for node, height in heights.items()}
    for parent, child in tree.branches:
        sheet.line(
            [(xs[parent], ys[parent]), (xs[parent], ys[child]), (xs[child], ys[child])], MUTED
        )
    if groups.ancestor in tree.names:
        node = tree.names.index(groups.ancestor)
        sheet.axes.plot(xs[node], ys[node], "o", color=INK, markersize=3.5, zorder=4)
    if not with_events:
        return []
    kinds = _karyotype_events(overview)
    for (parent, child), branch in zip(tree.branches, overview.results.branches, strict=True):
        counts = [(kind, branch.counts[kind]) for kind in kinds if branch.counts[kind]]
        for k, (kind, count) in enumerate(counts):
            y = ys[child] + 7 * (k - (len(counts) - 1) / 2)
            x, text = (xs[parent] + xs[child]) / 2, f"{count}{'†' * branch.saturated}"
            half = text_width(text, 5.5) / 2 + 3
            sheet.swatch(x - half, y - 3.4, x + half, y + 3.4, kind)
            sheet.number(x, y, kind, text)
    return kinds


def _karyotype_events(overview: Overview) -> list[str]:
    """The types that changed which genes share a chromosome; with one chromosome, the strands."""
    has_several = any(
        len(one.chromosomes) > 1 for one in overview.nodes.values() if not one.is_draft
    )
    wanted = Effect.MIXES | Effect.WHOLE if has_several else Effect.INVERTS
    effects = {kind: TYPES[kind].effects for kind in overview.totals}
    scattered = Effect.COPIES | Effect.MIXES
    return [kind for kind, effect in effects.items() if effect & wanted and scattered not in effect]


def _scale_bar(sheet: Sheet, atlas: Atlas, y: float, scale: float) -> None:
    ticks = MaxNLocator(1, steps=[1, 2, 5, 10], integer=True).tick_values(0, 35 / scale)
    length = float(ticks[1])
    unit, name = atlas.unit(length)
    sheet.line([(WIDTH - length * scale, y), (WIDTH, y)], INK, 1)
    sheet.write(WIDTH - length * scale - 3, y, f"{length / unit:,g} {name}", 6, align="right")


def _caption(overview: Overview, atlas: Atlas, shown: int) -> str:
    groups, total = atlas.groups, len(overview.tree.leaves)
    caption = (
        f"Colours show where ancestor {groups.ancestor} (black dot) had each gene; grey genes it "
        "lacked. Ribbons join the longer runs of genes that neighbours share; inverted ones are "
        f"twisted and {'darker' if groups.count > 1 else 'orange'}. Sequences are ordered and "
        "turned to match, and end at their last gene."
    )
    if any(genome.is_draft for genome in overview.results.genomes.values()):
        caption += " The order of a draft's contigs is thus no evidence."
    if shown <= _ROOMY_ROWS and any(branch.saturated for branch in overview.results.branches):
        caption += " †: saturated, so the count is unreliable."
    if shown < total:
        caption += f" Of {total:,} genomes, {shown} spread evenly over the tree are shown."
    return caption
