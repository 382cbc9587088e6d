"""What all figures share: their width, their type, and how they are saved."""

import textwrap
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from matplotlib import style
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from gensort.formats.atomic import replacing
from gensort.operations import TYPES
from gensort.report.palette import INK, MUTED

POINTS_PER_INCH = 72
# In points. With its margins, a figure fills two columns of a journal: 180 mm.
WIDTH = 500
FONT_SIZE = 7
_MARGIN = 5
_LONGEST_LABEL, _CAPTION_LETTERS = 40, 152
# How far a line's baseline lies below its middle, and how much of it lies before its anchor.
_DESCENT, _ALIGNMENTS = 0.35, {"left": 0.0, "center": 0.5, "right": 1.0}
_HATCHES, _PATCH = {"plain": "", "stripes": "//////", "dots": "...."}, "patch"
Corners = list[tuple[float, float]]
_Item = TypeVar("_Item")
_STYLE = {
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,
    "path.simplify": False,
    "hatch.linewidth": 0.6,
    "axes.linewidth": 0.5,
    # Text stays text, so that it can be edited and searched.
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "gensort",
}
_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def house_style() -> Iterator[None]:
    """The user's own matplotlibrc has no say, so the bytes do not depend on it."""
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield


class _Label(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    colour: str
    align: str
    upright: bool


class _Lettering(Artist):
    """Many labels of one line each. As `Text` objects they took most of a figure's time."""

    zorder = 5

    def __init__(self) -> None:
        super().__init__()
        self.labels: list[_Label] = []

    def draw(self, renderer: RendererBase) -> None:
        context, transform = renderer.new_gc(), self.get_transform()
        # By this point an SVG holds a label in place, whatever the viewer's font.
        anchor = Text(rotation_mode="anchor", transform=transform)
        for x, y, text, size, colour, align, upright in self.labels:
            back = _ALIGNMENTS[align] * text_width(text, size) if align != "left" else 0
            x, y = (x + _DESCENT * size, y) if upright else (x, y + _DESCENT * size)
            anchor.set_position((x, y))
            anchor.set_horizontalalignment(align)  # type: ignore[arg-type]
            x, y = transform.transform((x, y + back) if upright else (x - back, y))
            y = renderer.get_canvas_width_height()[1] - y if renderer.flipy() else y
            context.set_foreground(colour)
            renderer.draw_text(context, x, y, text, _font(size), 90 * upright, mtext=anchor)


class Sheet:
    """A figure whose coordinates are points, from the top left.

    Shapes of one look become one path, which draws fast and keeps the files small.
    """

    def __init__(self) -> None:
        self.figure = Figure()
        self.axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()
        self._lettering = _Lettering()
        self._fills: defaultdict[tuple[str, str | None], list[Corners]] = defaultdict(list)
        self._lines: defaultdict[tuple[str, float, bool], list[Corners]] = defaultdict(list)

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float = FONT_SIZE,
        colour: str = INK,
        *,
        align: str = "left",
        upright: bool = False,
    ) -> None:
        """One line of text with its middle at `y`; or if upright, at `x`."""
        if text:
            self._lettering.labels.append(_Label(x, y, text, size, colour, align, upright))

    def line(
        self, points: Corners, colour: str, width: float = 0.6, *, under: bool = False
    ) -> None:
        self._lines[colour, width, under].append(points)

    def box(self, left: float, top: float, right: float, bottom: float, colour: str) -> None:
        self._fills[colour, None].append(corners(left, top, right, bottom))

    def gene(
        self, back: float, tip: float, top: float, bottom: float, colour: str, name: str
    ) -> None:
        """An arrow, with its name across it."""
        neck, middle = tip + (back - tip) * 0.25, (top + bottom) / 2
        outline = [(back, top), (neck, top), (tip, middle), (neck, bottom), (back, bottom)]
        self._fills[colour, None].append([*outline, outline[0]])
        text, size = fitted(name, bottom - top - 1.5, 5.5, smallest=3.5)
        x = back + (tip - back) * 0.44
        self.write(x, middle, text, size, ink_on(colour), align="center", upright=True)

    def swatch(self, left: float, top: float, right: float, bottom: float, kind: str) -> None:
        """A box in the colour and the pattern of a type of operation."""
        look = TYPES[kind]
        self._fills[look.colour, _HATCHES[look.pattern]].append(corners(left, top, right, bottom))

    def number(self, x: float, y: float, kind: str, text: str) -> None:
        """A count on a swatch. A patch of plain colour keeps it legible on a pattern."""
        half, colour = text_width(text, 5.5) / 2 + 0.3, TYPES[kind].colour
        self._fills[colour, _PATCH].append(corners(x - half, y - 2.4, x + half, y + 2.4))
        self.write(x, y, text, 5.5, ink_on(colour), align="center")

    def key(self, left: float, y: float, texts: Mapping[str, str], right: float = WIDTH) -> float:
        """A swatch and a text for each type, on as many lines as they need; returns the last."""
        x = left
        for kind, text in texts.items():
            width = 12 + text_width(text, 6)
            x, y = (left, y + 9) if x + width > right else (x, y)
            self.swatch(x, y - 3, x + 9, y + 3, kind)
            self.write(x + 12, y, text, 6)
            x += width + 9
        return y

    def finish(self, bottom: float, caption: str = "") -> Figure:
        for line in textwrap.wrap(caption, _CAPTION_LETTERS):
            self.write(0, bottom + 4, line, 6, MUTED)
            bottom += 8
        for (colour, hatch), shapes in self._fills.items():
            # Plain boxes overlap by a hair, or a viewer shows seams between them.
            patch = PathPatch(_joined(shapes), facecolor=colour, edgecolor=colour, lw=0.1, zorder=2)
            if hatch == _PATCH:
                patch.set(zorder=4)
            elif hatch is not None:
                patch.set(hatch=hatch, edgecolor="white", linewidth=0.2, zorder=3.5)
            self.axes.add_artist(patch)
        for (colour, width, under), lines in self._lines.items():
            patch = PathPatch(_joined(lines), fill=False, edgecolor=colour, linewidth=width)
            patch.set(capstyle="round", zorder=0.5 if under else 3)
            self.axes.add_artist(patch)
        self.axes.add_artist(self._lettering)
        for artist in self.axes.get_children():
            artist.set_clip_on(False)
        self.axes.set(xlim=(-_MARGIN, WIDTH + _MARGIN), ylim=(bottom + _MARGIN, -_MARGIN))
        self.figure.set_size_inches(*(np.add((WIDTH, bottom), 2 * _MARGIN) / POINTS_PER_INCH))
        return self.figure


def corners(left: float, top: float, right: float, bottom: float) -> Corners:
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def _joined(shapes: list[Corners]) -> Outline:
    points = np.array([point for shape in shapes for point in shape]).round(2)
    codes = np.full(len(points), Outline.LINETO)
    codes[np.cumsum([0, *map(len, shapes[:-1])])] = Outline.MOVETO
    return Outline(points, codes)


def spread(items: Sequence[_Item], most: int) -> list[_Item]:
    """All of them, or an even sample."""
    count = min(len(items), most)
    return [items[k * len(items) // count] for k in range(count)]


def _printable(name: str) -> str:
    """On one line, without the characters that XML forbids."""
    return "".join(letter if letter.isprintable() else " " for letter in name)


def label(name: str) -> str:
    text = _printable(name)
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


@lru_cache(maxsize=256)
def _font(size: float) -> FontProperties:
    return FontProperties(size=size)


@lru_cache(maxsize=4096)
def _width_at_size_one(text: str) -> float:
    return float(text_to_path.get_text_width_height_descent(text, _font(10), ismath=False)[0]) / 10


def text_width(text: str, size: float = FONT_SIZE) -> float:
    return size * _width_at_size_one(text)


def fitted(name: str, room: float, size: float, smallest: float = 5) -> tuple[str, float]:
    """A text and its size: made smaller to fit the room, and then cut short."""
    text = _printable(name)
    size = max(min(size, round(room / max(text_width(text, 1), 1) - 0.05, 1)), min(smallest, size))
    while len(text) > 2 and (width := text_width(text, size)) > room:
        text = text[: max(min(int(len(text) * room / width), len(text) - 2), 1)] + "…"
    return text, size


@lru_cache(maxsize=256)
def ink_on(colour: str) -> str:
    red, green, blue = to_rgb(colour)
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 0.52 else "white"


def save(figure: Figure, path: Path) -> None:
    """Axes with ticks are cropped to fit their labels; a blank sheet keeps its size."""
    suffix = path.suffix.removeprefix(".")
    crop = "tight" if figure.axes[0].axison else None
    with replacing(path) as partial:
        figure.savefig(
            partial, format=suffix, metadata=_NO_DATE[suffix], bbox_inches=crop, pad_inches=0.06
        )
