"""The matrix of the first measure as a heatmap, in the order of the tree."""

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_hex
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gensort.report.figures.sheet import FONT_SIZE, WIDTH, Sheet, ink_on, label, text_width
from gensort.report.overview import Overview
from gensort.report.palette import ABSENT, DISTANCE_RAMP, INK

# In points.
_MOST_CELL, _KEY_WIDTH = 26, 55
_MOST_NAMED, _MOST_NUMBERED = 80, 24
_SHADES = 64


def draw_distances(overview: Overview) -> Figure:
    sheet, measures = Sheet(), overview.results.config["measures"]
    if not measures:
        return sheet.finish(0, "This run measured no distances: `measures` is empty.")
    names = overview.tree.leaf_names
    matrix = overview.results.matrix(measures[0])
    rows = {name: row for row, name in enumerate(matrix.names)}
    order = [rows[name] for name in names]
    values = matrix.values[np.ix_(order, order)]
    most = float(values[np.isfinite(values)].max(initial=0)) or 1
    ramp = LinearSegmentedColormap.from_list("", DISTANCE_RAMP, _SHADES).with_extremes(bad=ABSENT)
    labels = list(map(label, names)) if len(names) <= _MOST_NAMED else []
    size = min(FONT_SIZE, 0.55 * WIDTH / len(names))
    left = 4 + max((text_width(text, size) for text in labels), default=-4)
    cell = min(_MOST_CELL, (WIDTH - left - _KEY_WIDTH) / len(names))
    side = cell * len(names)
    if labels:
        colours = {value: to_hex(ramp(value / most)) for value in np.unique(values).tolist()}
        texts = {value: f"{round(value, 1):g}" for value in colours}
        digits = min(6.5, 1.4 * cell / max(map(len, texts.values())))
        for (row, column), value in np.ndenumerate(values):
            x, y, half = left + cell * (column + 0.5), cell * (row + 0.5), 0.485 * cell
            sheet.box(x - half, y - half, x + half, y + half, colours[value])
            if len(names) <= _MOST_NUMBERED:
                sheet.write(x, y, texts[value], digits, ink_on(colours[value]), align="center")
    else:
        extent = (left, left + side, side, 0)
        sheet.axes.imshow(ramp(values / most), extent=extent, aspect="auto", interpolation="none")
    for k, text in enumerate(labels):
        sheet.write(left - 3, cell * (k + 0.5), text, size, align="right")
        sheet.write(left + cell * (k + 0.5), side + 3, text, size, align="right", upright=True)
    shades = [to_hex(ramp(k)) for k in range(_SHADES)]
    height = max(side / 2, 70)
    _draw_key(sheet, left + side + 9, height, shades, most, f"{measures[0]} distance")
    caption = "" if labels else f"{len(names):,} genomes, in the order of the tree."
    return sheet.finish(max(side + left + 2, height), caption)


def _draw_key(
    sheet: Sheet, left: float, height: float, shades: list[str], most: float, title: str
) -> None:
    step = height / len(shades)
    for k, shade in enumerate(reversed(shades)):
        sheet.box(left, k * step, left + 7, (k + 1) * step, shade)
    ticks = MaxNLocator(5, integer=most >= 2, steps=[1, 2, 5, 10]).tick_values(0, most)
    for tick in (tick for tick in ticks if tick <= most):
        y = height * (1 - tick / most)
        sheet.line([(left + 7, y), (left + 9, y)], INK, 0.5)
        sheet.write(left + 11, y, f"{tick:,g}")
    x = left + 18 + text_width(f"{most:,.0f}" if most >= 2 else "0.0")
    sheet.write(x, height / 2, title, align="center", upright=True)
