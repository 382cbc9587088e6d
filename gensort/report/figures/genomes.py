"""Ancestors and living genomes, a row each, painted by the reference."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil

from matplotlib.figure import Figure

from gensort.model.genome import family
from gensort.report.figures.atlas import short_names
from gensort.report.figures.painting import Painting, Track
from gensort.report.figures.sheet import WIDTH, Sheet, ink_on, label, spread, text_width
from gensort.report.overview import FIRM_SUPPORT, Overview
from gensort.report.palette import INK

_MOST_ROWS = 30
_MOST_NAMED_GENES = 60
_NARROWEST_BAND = 0.7


def draw_ancestors(overview: Overview) -> Figure:
    """Where they do not all fit, those nearest the root."""
    depths = dict(zip(overview.tree.names, overview.spots, strict=True))
    names = overview.ancestor_names
    kept = set(sorted(names, key=lambda name: depths[name].branches)[:_MOST_ROWS])
    note = f"A tick below marks support under {FIRM_SUPPORT}; the longer, the weaker."
    if len(kept) < len(names):
        note += f" Of {len(names):,} ancestors, the {len(kept)} nearest the root are shown."
    return _draw(overview, [name for name in names if name in kept], note)


def draw_gene_orders(overview: Overview) -> Figure:
    """Where they do not all fit, a sample spread evenly over the tree."""
    names = [name for name in overview.tree.leaf_names if name != overview.reference]
    kept = spread(names, _MOST_ROWS)
    note = f"Of {len(names):,} other genomes, {len(kept)} spread evenly over the tree are shown."
    return _draw(overview, kept, note if len(kept) < len(names) else "")


def _draw(overview: Overview, names: list[str], note: str) -> Figure:
    painting = Painting(overview.nodes[overview.reference])
    names = [overview.reference, *names]
    rows = [painting.tracks(overview.nodes[name], overview.support(name)) for name in names]
    most = max(overview.nodes[name].gene_count for name in names)
    is_named = most <= _MOST_NAMED_GENES
    thickness = 21 if is_named else 11
    pitch = thickness + 9
    left = 8 + max(text_width(label(name)) for name in names)
    gap = min(3, 0.15 * WIDTH / max(1, *(len(_wide(tracks, most)) for tracks in rows)))
    scale = min(
        (WIDTH - left - gap * len(_wide(tracks, most))) / overview.nodes[name].gene_count
        for name, tracks in zip(names, rows, strict=True)
    )
    homes = short_names(overview.chromosome_names(overview.reference))
    sheet = Sheet()
    for row, (name, tracks) in enumerate(zip(names, rows, strict=True)):
        top = row * pitch + (6 if row else 0)
        sheet.write(left - 6, top + thickness / 2, label(name), align="right")
        drawing = _Row(sheet, painting, top, thickness, scale)
        x = left
        for track in tracks:
            if is_named:
                drawing.add_arrows(track, x)
            else:
                drawing.add_bands(track, x, homes)
            drawing.add_ticks(track, x)
            x += len(track.genes) * scale + gap * len(_wide([track], most))
    key = "Colours show where the reference (top row) has each gene; grey genes it lacks. "
    key += f"Every gene has the same width. {note}".rstrip()
    if any(overview.nodes[name].is_draft for name in names[1:]):
        key += " Contigs are put in the reference's order, which hides changes between them."
    return sheet.finish(pitch * len(rows) + 8, key)


def _wide(tracks: Sequence[Track], most_genes: int) -> list[Track]:
    """Those that get a gap: between thousands of scaffolds, gaps would be all that one saw."""
    return [track for track in tracks if len(track.genes) * 300 >= most_genes]


class _Row:
    """One genome's place on the sheet."""

    def __init__(
        self, sheet: Sheet, painting: Painting, top: float, thickness: float, scale: float
    ) -> None:
        self._sheet, self._painting, self._scale = sheet, painting, scale
        self._top, self._middle, self._bottom = top, top + thickness / 2, top + thickness

    def add_arrows(self, track: Track, left: float) -> None:
        for index, gene in enumerate(track.genes):
            back, tip = left + index * self._scale + 0.3, left + (index + 1) * self._scale - 0.3
            if gene != family(gene):
                back, tip = tip, back
            colour = self._painting.colour(gene)
            self._sheet.gene(back, tip, self._top, self._bottom, colour, family(gene))

    def add_bands(self, track: Track, left: float, homes: Sequence[str]) -> None:
        """Each bin takes the colour of its commonest kind of gene."""
        painting = self._painting
        bins = []
        for start, stop in self._bins(track):
            kinds = [(painting.home(g), painting.colour(g)) for g in track.genes[start:stop]]
            known = [kind for kind in kinds if kind[0] is not None]
            home, colour = Counter(known or kinds).most_common(1)[0][0]
            bins.append((home, colour, left + start * self._scale, left + stop * self._scale))
        for colour, alike in groupby(bins, key=lambda one: one[1]):
            run = list(alike)
            self._sheet.box(run[0][2], self._top, run[-1][3], self._bottom, colour)
        for home, alike in groupby(bins, key=lambda one: one[0]):
            run = list(alike)
            x, end = run[0][2], run[-1][3]
            name = homes[home] if home is not None and len(homes) > 1 else ""
            if name and end - x > 3.3 * len(name) + 1:
                ink = ink_on(run[len(run) // 2][1])
                self._sheet.write((x + end) / 2, self._middle, name, 5, ink, align="center")

    def add_ticks(self, track: Track, left: float) -> None:
        for start, stop in self._bins(track):
            values = track.support[start:stop]
            if min(values) < FIRM_SUPPORT:
                x, length = left + stop * self._scale, 1 + 6 * (1 - sum(values) / len(values))
                self._sheet.line([(x, self._bottom + 0.8), (x, self._bottom + 0.5 + length)], INK)

    def _bins(self, track: Track) -> Iterator[tuple[int, int]]:
        size, total = ceil(_NARROWEST_BAND / self._scale), len(track.genes)
        return ((start, min(start + size, total)) for start in range(0, total, size))
