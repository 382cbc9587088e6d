"""The tree, with each branch drawn as a bar of its operations by type."""

from collections import defaultdict
from math import ceil

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from gensort.operations import TYPES
from gensort.report.figures.sheet import FONT_SIZE, WIDTH, blank_sheet, ink_on, label, text_width
from gensort.report.overview import Overview
from gensort.report.palette import INK, MUTED

_HATCHES = {"plain": "", "stripes": "//////", "dots": "...."}
_ROOMY_LEAVES = 30
# PDF readers refuse a page of over 14,400 points.
_MOST_HEIGHT = 13_000
_NOTE = 26
_KEY_ROW = 12
_KEY_COLUMNS = 4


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
    bottom = pitch * len(tree.leaves)
    figure, axes = blank_sheet(
        bottom + _NOTE + _KEY_ROW * ceil(len(overview.totals) / _KEY_COLUMNS)
    )

    elbows = [[(xs[p], ys[p]), (xs[p], ys[c]), (xs[c], ys[c])] for p, c in tree.branches]
    leaders = [[(xs[leaf], ys[leaf]), (right + 2, ys[leaf])] for leaf in tree.leaves]
    axes.add_collection(LineCollection(elbows, colors=MUTED, linewidths=0.6, zorder=1))
    axes.add_collection(LineCollection(leaders, colors="#c3cad1", linewidths=0.4, linestyles=":"))
    starts = [(xs[parent] + stub * 0.6, ys[child]) for parent, child in tree.branches]
    _draw_bars(axes, overview, starts, scale, thickness=min(8, pitch * 0.6))
    for node, name in enumerate(names):
        if not tree.children[node]:
            axes.text(right + 5, ys[node], name, va="center", size=size)
        elif is_roomy:
            axes.text(xs[node] + 2.5, ys[node], name, va="center", size=5.5, color=MUTED)
    _draw_key(axes, overview, bottom)
    return figure


def _draw_bars(
    axes: Axes,
    overview: Overview,
    starts: list[tuple[float, float]],
    scale: float,
    thickness: float,
) -> None:
    boxes = defaultdict(list)
    for (x, y), branch in zip(starts, overview.results.branches, strict=True):
        top, bottom = y - thickness / 2, y + thickness / 2
        if branch.saturated:
            frame = Rectangle(
                (x - 1, top - 1), sum(branch.counts.values()) * scale + 2, thickness + 2
            )
            frame.set(fill=False, edgecolor=INK, linewidth=0.5, linestyle="--", zorder=3)
            axes.add_patch(frame)
        for kind, count in branch.counts.items():
            if not count:
                continue
            end, look = x + count * scale, TYPES[kind]
            boxes[kind].append([(x, top), (end, top), (end, bottom), (x, bottom)])
            if thickness >= 7 and end - x > 4 * len(str(count)) + 2:
                # A patch of plain colour keeps the number legible on a pattern.
                patch = {"facecolor": look.colour, "linewidth": 0, "pad": 0.3}
                number = axes.text((x + end) / 2, y + 0.3, str(count), ha="center", va="center")
                number.set(size=5.5, color=ink_on(look.colour), bbox=patch)
            x = end
    for kind, corners in boxes.items():
        colour, pattern = TYPES[kind].colour, TYPES[kind].pattern
        bars = PolyCollection(corners, facecolors=colour, edgecolors="white", linewidths=0.2)
        bars.set(hatch=_HATCHES[pattern], zorder=2)
        axes.add_collection(bars)


def _draw_key(axes: Axes, overview: Overview, top: float) -> None:
    note = "A bar's length is the number of operations in the branch's scenario."
    if any(branch.saturated for branch in overview.results.branches):
        note += "  Dashed, †: saturated, so the counts are unreliable."
    if overview.results.reconstruction.inferred_tree:
        note += "\nThe tree was inferred from the gene orders, and has no root."
    axes.text(2, top + 6, note, va="top", size=6, color=MUTED)
    patches = [
        Patch(
            facecolor=TYPES[kind].colour,
            edgecolor="white",
            hatch=_HATCHES[TYPES[kind].pattern],
            label=f"{TYPES[kind].label} ({total:,})",
        )
        for kind, total in overview.totals.items()
    ]
    if patches:
        axes.legend(
            handles=patches,
            loc="upper left",
            bbox_to_anchor=(0, top + 22),
            bbox_transform=axes.transData,
            ncols=_KEY_COLUMNS,
            frameon=False,
            borderaxespad=0,
            handlelength=1.5,
            handleheight=1.1,
            fontsize=6.5,
        )
