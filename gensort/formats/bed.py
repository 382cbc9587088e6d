"""Tables with a gene a row: BED, and the four columns of MCScanX."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from gensort.formats.features import Feature, Molecule, in_order, merge_features
from gensort.formats.gff_rows import STRANDS
from gensort.formats.intervals import around_origin, looks_like_number, position
from gensort.formats.text import excerpt
from gensort.model.annotation import Locus, Part, Replicon
from gensort.model.errors import InputError

_ISOFORM = re.compile(r"(?<=\w)(\.[tm]?\d{1,2}|-R[A-Z]|[-_][TP]\d{1,3})$")
_PLAIN_BED = re.compile(
    r'([^\s"#]+)\t(\d{1,12})\t(\d{1,12})\t([^\s"]+)\t[^\t]*\t([-+.])(?:\t|$)', re.ASCII
)
_PREFIXED = re.compile(r"(?!LG|lg)[A-Za-z]{2}\d{1,3}")
_LAYOUTS = {
    "BED": "sequence, start, end, name, score and strand",
    "MCScanX": "sequence, name, start and end",
}


class _Row(NamedTuple):
    name: str
    part: Part
    line: int


def _cells(line: str) -> list[str]:
    for separator in "\t", ";", ",", None:
        cells = line.split(separator)
        if len(cells) >= 3 and (separator == "\t" or " " not in cells[0].strip()):
            break
    return [cell.strip(' "') for cell in cells]


def _has_numbers(cells: list[str], first: int) -> bool:
    return len(cells) > first + 1 and all(map(looks_like_number, cells[first : first + 2]))


def layout_of(line: str) -> str | None:
    """Which of the two tables this line could be a row of."""
    cells = _cells(line)
    if _has_numbers(cells, 1):
        return "BED"
    return "MCScanX" if _has_numbers(cells, 2) and not any(cells[5:]) else None


def read_bed(lines: Iterable[str], path: Path) -> Iterator[Replicon]:
    """Each sequence, in the order of the file. Overlapping isoforms are one locus."""
    sequences: dict[str, list[_Row]] = defaultdict(list)
    layout = None
    for number, line in enumerate(lines, 1):
        if layout == "BED" and (plain := _PLAIN_BED.match(line)):
            sequence, start, end, name, strand = plain.groups()
            if (left := int(start)) < (right := int(end)):
                part = Part(left + 1, right, STRANDS[strand])
                sequences[sequence].append(_Row(name, part, number))
                continue
        if line.startswith(("#", "track ", "browser ")) or not line.strip(" \t,;"):
            continue
        layout = layout or layout_of(line)
        cells = _cells(line)
        # A title or a header has no numbers where the positions are, and a faulty row has some.
        if layout or (len(cells) > 3 and any(map(looks_like_number, cells[1:4]))):
            sequences[cells[0]].append(_row(cells, layout, path, number))
    pooled = layout == "MCScanX" and _are_of_several_species(list(sequences))
    for name, rows in sequences.items():
        molecule = Molecule(max(max(row.part[:2]) for row in rows), circular=False)
        loci = in_order(_loci(rows, molecule, path), molecule)
        yield Replicon(name, loci, organism=name[:2] if pooled else "")


def _are_of_several_species(sequences: list[str]) -> bool:
    """MCScanX takes all species in one file, with two letters for each before the number."""
    species = {name[:2] for name in sequences if _PREFIXED.fullmatch(name)}
    return len(species) > 1 and all(name[:2] in species for name in sequences)


def _row(cells: list[str], layout: str | None, path: Path, line: int) -> _Row:
    name, *numbers = [*cells[1:4], "", "", ""][:3]
    written = "".join(cells[4:5])
    if layout == "BED":
        name, numbers = numbers[1], [name, numbers[0]]
        # Without a score, the strand comes one column early.
        written = cells[5] if len(cells) > 5 else written * (written in ("+", "-"))
    start, end = map(position, numbers)
    if not layout or not name or start is None or end is None:
        columns = _LAYOUTS[layout] if layout else ", or ".join(_LAYOUTS.values())
        raise InputError(
            f"{excerpt(' '.join(cells))} is not a named gene between two whole numbers",
            path=path, line=line, remedy=f"The columns are {columns}.",
        )  # fmt: skip
    # BED counts from 0 and leaves the end out.
    start, end = (start + 1, end + (start == end)) if layout == "BED" else sorted((start, end))
    if written not in STRANDS:
        raise InputError(
            f"{written[:20]!r} is not a strand",
            path=path, line=line, remedy="Write +, - or a full stop.",
        )  # fmt: skip
    return _Row(name, Part(max(start, 1), max(end, 1), STRANDS[written]), line)


def _loci(rows: list[_Row], molecule: Molecule, path: Path) -> list[Locus]:
    """Only rows with one stem in their names, such as g1.1 and g1.2, need be tried as isoforms."""
    stems = [_ISOFORM.sub("", row.name) for row in rows]
    sharing = Counter(stems)
    loci, features = [], []
    for (name, part, line), stem in zip(rows, stems, strict=True):
        parts = tuple(around_origin(part, molecule, path, line))
        locus = Locus(*part, "CDS", name, ids=(("ID", name),), parts=parts)
        if sharing[stem] == 1:
            loci.append(locus)
        else:
            features.append(Feature(locus, stem, is_gene=False))
    return loci + merge_features(features, molecule)
