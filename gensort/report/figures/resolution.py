"""How the breakpoints between near relatives depend on the least size of a piece."""

import math

from matplotlib.figure import Figure

from gensort.report.figures.sheet import Sheet
from gensort.report.overview import Overview
from gensort.report.palette import INK, MUTED

_LEFT, _TOP, _WIDTH, _HEIGHT = 40, 22, 300, 130
_CHOSEN = "#d55e00"


def draw_resolution(overview: Overview) -> Figure:
    found, sheet = overview.results.resolution, Sheet()
    if not found.curve:
        return sheet.finish(0, found.sentence)
    sizes, most = [size for size, _ in found.curve], max(count for _, count in found.curve) or 1
    smallest, largest = min(sizes[0], found.order), max(sizes[-1], found.order)
    bottom = _TOP + _HEIGHT

    def x_of(size: float) -> float:
        return _LEFT + 8 + (_WIDTH - 16) * math.log(size / smallest) / math.log(largest / smallest)

    sheet.line([(_LEFT, _TOP), (_LEFT, bottom), (_LEFT + _WIDTH, bottom)], INK)
    sheet.write(0, 4, "Breakpoints with the nearest relative, on average")
    points = [(x_of(size), bottom - _HEIGHT * count / most) for size, count in found.curve]
    sheet.line(points, INK, 1.2)
    for (x, y), (size, count) in zip(points, found.curve, strict=True):
        sheet.box(x - 1.2, y - 1.2, x + 1.2, y + 1.2, INK)
        sheet.write(x + 3, y - 5, f"{count:,.0f}" if count >= 10 else f"{count:g}", 5.5, MUTED)
        sheet.line([(x, bottom), (x, bottom + 2)], INK)
        sheet.write(x, bottom + 7, f"{size / (1000 if found.in_bases else 1):g}", 6, align="center")
    sheet.write(_LEFT - 4, bottom, "0", 6, align="right")
    unit = "kb" if found.in_bases else "genes"
    sheet.write(
        _LEFT + _WIDTH / 2, bottom + 18, f"Least size of a piece, in {unit}", align="center"
    )
    sheet.line([(x_of(found.order), _TOP), (x_of(found.order), bottom)], _CHOSEN, under=True)
    sheet.write(x_of(found.order) + 3, bottom - 6, found.spelled(found.order), colour=_CHOSEN)
    return sheet.finish(bottom + 28, found.sentence)
