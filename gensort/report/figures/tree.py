"""The tree, with each branch drawn as a bar of its operations by type."""

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gensort.operations import TYPES
from gensort.report.figures.sheet import FONT_SIZE, WIDTH, Sheet, label, text_width
from gensort.report.overview import Overview
from gensort.report.palette import INK, MUTED, RULE
from gensort.study.results import Comparison

_ROOMY_LEAVES = 30
# PDF readers refuse a page of over 14,400 points.
_MOST_HEIGHT = 13_000


def draw_tree(overview: Overview) -> Figure:
    tree, spots = overview.tree, overview.spots
    is_roomy = len(tree.leaves) <= _ROOMY_LEAVES
    pitch = 20 if is_roomy else min(8, _MOST_HEIGHT / len(tree.leaves))
    size = min(FONT_SIZE, pitch * 0.75)
    daggers = ["", *(" †" * branch.saturated for branch in overview.results.branches)]
    names = [label(name) + dagger for name, dagger in zip(tree.names, daggers, strict=True)]
    right = WIDTH - 8 - max(text_width(names[leaf], size) for leaf in tree.leaves)
    stub = min(7, 0.25 * right / max(1, *(spot.branches for spot in spots)))
    scale = min(
        ((right - 4 - stub * spot.branches) / spot.operations for spot in spots if spot.operations),
        default=0,
    )
    xs = [2 + stub * spot.branches + scale * spot.operations for spot in spots]
    ys = [pitch * (spot.row + 0.5) for spot in spots]
    sheet = Sheet()
    for (parent, child), branch in zip(tree.branches, overview.results.branches, strict=True):
        x, y = xs[parent], ys[child]
        sheet.line([(x, ys[parent]), (x, y), (xs[child], y)], MUTED)
        _draw_bar(sheet, branch, x + stub * 0.6, y, scale, thickness=min(8, pitch * 0.6))
    for node, name in enumerate(names):
        if not tree.children[node]:
            sheet.line([(xs[node], ys[node]), (right + 2, ys[node])], RULE, 0.25, under=True)
            sheet.write(right + 5, ys[node], name, size)
        elif is_roomy:
            sheet.write(xs[node] + 2.5, ys[node], name, 5.5, MUTED)
    totals = {kind: f"{TYPES[kind].label} ({total:,})" for kind, total in overview.totals.items()}
    caption = "A bar's length is the number of operations in the branch's scenario."
    if any(branch.saturated for branch in overview.results.branches):
        caption += " Dashed, †: saturated, so the counts are unreliable."
    if overview.results.reconstruction.inferred_tree:
        caption += " The tree was inferred from the gene orders, and has no root."
    return sheet.finish(sheet.key(0, pitch * len(tree.leaves) + 10, totals) + 8, caption)


def _draw_bar(
    sheet: Sheet, branch: Comparison, x: float, y: float, scale: float, thickness: float
) -> None:
    top, bottom = y - thickness / 2, y + thickness / 2
    if branch.saturated:
        frame = Rectangle((x - 1, top - 1), sum(branch.counts.values()) * scale + 2, thickness + 2)
        frame.set(fill=False, edgecolor=INK, linewidth=0.5, linestyle="--", zorder=3)
        sheet.axes.add_artist(frame)
    for kind, count in branch.counts.items():
        if count:
            end = x + count * scale
            sheet.swatch(x, top, end, bottom, kind)
            if thickness >= 7 and end - x > 4 * len(str(count)) + 2:
                sheet.number((x + end) / 2, y, kind, str(count))
            x = end
