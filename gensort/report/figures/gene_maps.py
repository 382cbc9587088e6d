"""For organelles: a gene map for each branch on which the order changed, with its events marked."""

from itertools import groupby

from matplotlib.figure import Figure

from gensort.operations import TYPES
from gensort.report.figures.atlas import Atlas
from gensort.report.figures.marks import Mark, marks
from gensort.report.figures.sheet import WIDTH, Sheet, fitted, label
from gensort.report.figures.tracks import Track, arranged, track_of
from gensort.report.overview import Overview
from gensort.report.palette import MUTED

_MOST_GENES, _MOST_CHROMOSOMES, _MOST_NAMED_GENES = 160, 3, 70
_MOST_MAPS, _MOST_MARKS = 30, 6
# In points.
_TREE, _LINE, _GAP, _LANDMARK = 45, 7.5, 4, 26


def suits_gene_maps(overview: Overview) -> bool:
    return all(
        genome.gene_count <= _MOST_GENES and len(genome.chromosomes) <= _MOST_CHROMOSOMES
        for genome in overview.nodes.values()
    )


def draw_gene_maps(overview: Overview, atlas: Atlas) -> Figure:
    tree, branches = overview.tree, [None, *overview.results.branches]
    # For each node, the nearest one at or above it whose branch has an event, or else the root.
    holder, depths = [0], {0: 0}
    for (parent, child), row in zip(tree.branches, overview.results.branches, strict=True):
        holder.append(child if any(row.counts.values()) else holder[parent])
        if holder[child] == child:
            depths[child] = depths[holder[parent]] + 1
    shown = sorted(sorted(depths, key=depths.__getitem__)[:_MOST_MAPS])
    indent = min(7, _TREE / max(1, *(depths[node] for node in shown)))
    left = indent * max(depths[node] for node in shown) + 7
    most = max(overview.nodes[tree.names[node]].gene_count for node in shown)
    width = min((WIDTH - left - _GAP * (_MOST_CHROMOSOMES - 1)) / most, 16)
    sheet, y, ys = Sheet(), 3.0, {}
    for node in shown:
        name, branch, x, ys[node] = tree.names[node], branches[node], indent * depths[node] + 1, y
        if node:
            top = ys[holder[tree.parents[node]]]
            sheet.line([(x - indent, top), (x - indent, y), (left - 3, y)], MUTED)
        else:
            sheet.line([(x, y), (left - 3, y)], MUTED)
        dagger = " †" * bool(branch and branch.saturated)
        heirs = [tree.names[k] for k in tree.leaves if holder[k] == node and k != node]
        sheet.write(left, y, *fitted(_title(name, heirs) + dagger, WIDTH - left, 6.5))
        track = track_of(overview.nodes[name], (), atlas.families)
        track = arranged(track, atlas.groups.track, turn=True)
        lefts = left + width * track.edges(_GAP / width)[0]
        y = _genes(sheet, atlas, track, lefts.tolist(), y + 5, width, most <= _MOST_NAMED_GENES)
        if not node and most > _MOST_NAMED_GENES:
            y = _landmarks(sheet, atlas, track, lefts.tolist(), y + 1.5, width)
        counts = {kind: n for kind, n in branch.counts.items() if n} if branch else {}
        if branch and (branch.saturated or sum(counts.values()) > _MOST_MARKS):
            y = (
                sheet.key(left, y + 6, {k: f"{TYPES[k].label} ({n})" for k, n in counts.items()})
                + 3
            )
        elif branch:
            for mark in marks(overview.results.scenario(branch), track, atlas.families):
                _mark(sheet, mark, lefts.tolist(), y + 5, width)
                y += _LINE
        y += 10
    caption = (
        "The gene order at the root, and after each branch with an event. Colours show where "
        f"ancestor {atlas.groups.ancestor} had each gene; grey genes it lacked. A bar lies under "
        "the genes that an event acted on, and a short one at the gap that a loss left. More than "
        f"{_MOST_MARKS} events on a branch are only counted."
    )
    if any(branch.saturated for branch in overview.results.branches):
        caption += " †: saturated, so the counts are unreliable."
    if len(shown) < len(depths):
        caption += f" Of {len(depths):,} such orders, the {len(shown)} nearest the root are shown."
    return sheet.finish(y - 4, caption)


def _title(name: str, heirs: list[str]) -> str:
    if not heirs:
        return label(name)
    more = f" and {len(heirs) - 3:,} more" if len(heirs) > 3 else ""
    return f"{label(name)}, kept by {', '.join(map(label, heirs[:3]))}{more}"


def _genes(
    sheet: Sheet,
    atlas: Atlas,
    track: Track,
    lefts: list[float],
    top: float,
    width: float,
    named: bool,
) -> float:
    """Returns the bottom of the map."""
    names, groups, bottom = list(atlas.families), atlas.groups, top + (19 if named else 7)
    for left, number, strand in zip(lefts, track.family, track.strand, strict=True):
        back, tip = (left + 0.2, left + width - 0.2)[::strand]
        colour = groups.colours[groups.colour_of[number]]
        sheet.gene(back, tip, top, bottom, colour, names[number] if named else "")
    return bottom


def _landmarks(
    sheet: Sheet, atlas: Atlas, track: Track, lefts: list[float], top: float, width: float
) -> float:
    """Where names do not fit on the genes, every second one goes below. Returns the bottom."""
    names = list(atlas.families)
    for left, number in zip(lefts[::2], track.family[::2], strict=True):
        text, size = fitted(names[number], _LANDMARK, 5)
        sheet.write(left + width / 2, top, text, size, align="right", upright=True)
    return top + _LANDMARK


def _mark(sheet: Sheet, mark: Mark, lefts: list[float], y: float, width: float) -> None:
    """Bars under the genes, and the words in the widest room that they leave."""
    borders = [lefts[0]]
    for _, run in groupby(enumerate(mark.genes), lambda entry: entry[1] - entry[0]):
        genes = [gene for _, gene in run]
        borders += [lefts[genes[0]] + 0.2, lefts[genes[-1]] + width - 0.2]
        sheet.swatch(borders[-2], y - 1.8, borders[-1], y + 1.8, mark.type)
    if mark.gap is not None:
        x = lefts[mark.gap]
        borders += [x - 1.5, x + 1.5]
        sheet.swatch(x - 1.5, y - 3, x + 1.5, y + 3, mark.type)
    rooms = list(zip(borders[::2], [*borders[1::2], WIDTH], strict=True))
    start, stop = max(rooms, key=lambda room: room[1] - room[0])
    text, size = fitted(mark.text, max(stop - start - 3, 60), 5.5)
    if stop == WIDTH:
        sheet.write(start + 3 * (len(rooms) > 1), y, text, size)
    elif stop - start > 60:
        sheet.write(stop - 3, y, text, size, align="right")
    else:
        sheet.write(WIDTH / 2, y, text, size, align="center")
