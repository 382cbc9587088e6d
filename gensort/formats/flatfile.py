"""GenBank and EMBL records, which share the INSDC feature table.

Records are cut up here, a line at a time, so that a fault is reported with its line, a file that
stops short is noticed, and the headers that annotation tools bend are no obstacle. Biopython
reads the locations.
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from gensort.formats.features import (
    TRANSCRIPT,
    Feature,
    Molecule,
    Qualifiers,
    describe,
    first,
    in_order,
    merge_features,
    pieces,
)
from gensort.model.annotation import BARE_GENE, Part, Replicon, Role
from gensort.model.errors import InputError

_KINDS = {
    "CDS": "CDS", "tRNA": "tRNA", "rRNA": "rRNA", "gene": BARE_GENE, "mRNA": TRANSCRIPT,
    **dict.fromkeys(["ncRNA", "tmRNA", "misc_RNA", "snRNA", "snoRNA", "scRNA"], "ncRNA"),
}  # fmt: skip
_EMBL_HEADINGS = {"DE": "DEFINITION", "OS": "ORGANISM", "AC": "ACCESSION", "SV": "VERSION"}
_LENGTH = re.compile(r"(?<!\d)(\d{1,12}) +(bp|aa)\b", re.IGNORECASE)
_NOT_BASES = str.maketrans("Uu", "Tt", "0123456789 \t")
_SCAFFOLD = re.compile(r"unplaced|unlocali[sz]ed|scaffold|contig|\bpatch\b|alternate locus")
_WHOLE = re.compile(r"\bchromosome\b|linkage group|complete (genome|sequence)")
_REPEAT_KEYS = ("repeat_region", "repeat_unit", "misc_feature")
_INVERTED = re.compile(r"(?i)inverted|\bIR[ab]?\b")
_DOWNLOAD_AGAIN = "Download or export the file again."


@dataclass
class _Entry:
    """One feature's lines, without the key."""

    key: str
    line: int
    lines: list[str]


@dataclass
class _Record:
    line: int
    title: str
    headings: dict[str, list[str]] = field(default_factory=dict)
    entries: list[_Entry] = field(default_factory=list)
    bases: list[str] = field(default_factory=list)
    closed: bool = False

    def heading(self, name: str) -> str:
        return " ".join(self.headings.get(name, ())).strip(". ")


def dialect_of(line: str) -> str | None:
    """The format of which this line starts a record."""
    if line.startswith(("LOCUS ", "LOCUS\t")):
        return "GenBank"
    return "EMBL" if line.startswith("ID   ") else None


def read_flatfile(lines: Iterable[str], path: Path) -> Iterator[Replicon]:
    """Each record of the file, with its whole sequence."""
    for record in _records(lines, path):
        yield _replicon(record, path)


def _records(lines: Iterable[str], path: Path) -> Iterator[_Record]:
    record: _Record | None = None
    body: list[tuple[int, str]] = []
    in_sequence = False
    for number, line in enumerate(lines, 1):
        if in_sequence and record and line[:1] in " 0123456789":
            record.bases.append(line)
        elif dialect_of(line):
            if record:
                yield _filled(record, body)
            record, body, in_sequence = _Record(number, line), [], False
        elif record is None or not line.strip():
            continue
        elif record.closed:
            raise InputError(
                f"{line.strip()[:40]!r} follows the end of a record but does not start another",
                path=path, line=number, remedy=f"The file may be damaged. {_DOWNLOAD_AGAIN}",
            )  # fmt: skip
        elif line.startswith("//"):
            record.closed, in_sequence = True, False
        elif line.startswith(("ORIGIN", "SQ ")):
            in_sequence = True
        else:
            body.append((number, line.expandtabs()))
    if record:
        yield _filled(record, body)


def _filled(record: _Record, body: list[tuple[int, str]]) -> _Record:
    """Sort the lines between the title and the sequence into headings and features."""
    embl, heading = record.title.startswith("ID"), ""
    for number, line in body:
        if embl:
            heading = "FEATURES" if line.startswith("FT") else _EMBL_HEADINGS.get(line[:2], "")
            line = "  " + line[2:]
        elif line[0] != " " or line.startswith("  ORGANISM"):
            heading = line.split()[0]
            line = "" if heading == "FEATURES" else line.replace(heading, "", 1)
        if heading != "FEATURES":
            record.headings.setdefault(heading, []).append(line.strip())
        elif line[:10].strip() and not line.lstrip().startswith("/"):
            key, _, rest = line.strip().partition(" ")
            record.entries.append(_Entry(key, number, [rest.strip()]))
        elif record.entries:
            record.entries[-1].lines.append(line.strip())
    return record


def _split_entry(entry: _Entry) -> tuple[str, Qualifiers]:
    """The location and the qualifiers. Within quotes, a leading slash starts no qualifier."""
    fields: list[list[str]] = [[]]
    quoted = False
    for line in entry.lines:
        if line.startswith("/") and not (quoted and '="' not in line):
            fields.append([])
            quoted = False
        fields[-1].append(line)
        quoted ^= line.count('"') % 2 == 1
    qualifiers: dict[str, list[str]] = {}
    for lines in fields[1:]:
        key, _, value = " ".join(lines)[1:].partition("=")
        qualifiers.setdefault(key, []).append(value.strip('" ').replace('""', '"'))
    return "".join(fields[0]).replace(" ", ""), qualifiers


def _replicon(record: _Record, path: Path) -> Replicon:
    words = record.title.replace(";", " ").split()
    sequence = "".join(record.bases).translate(_NOT_BASES).upper()
    length = _length(record, sequence, path)
    shape = {word.lower() for word in words[2:]}
    molecule = Molecule(length, "circular" in shape)
    entries = (entry for entry in record.entries if entry.key == "source")
    source = next((_split_entry(entry)[1] for entry in entries), {})
    definition = record.heading("DEFINITION").lower()
    organism = first(source, "organism") or first(record.headings, "ORGANISM")
    assembly = re.search(r"Assembly: *(\S+)", record.heading("DBLINK"))
    with warnings.catch_warnings(action="ignore"):
        features = list(_features(record, molecule, path))
        repeats = tuple(_inverted_repeats(record, molecule))
    return Replicon(
        name=_accession(record, words),
        loci=in_order(merge_features(features, molecule), molecule),
        length=length or None,
        circular=molecule.circular,
        role=_role(source, definition),
        labelled_linear="linear" in shape,
        partial=bool(re.search(r"partial|\bgenes?\b|\bcds\b", definition)),
        organism=organism if organism.strip(". ") else "",
        sample=assembly[1] if assembly else first(source, "strain", "isolate", "specimen_voucher"),
        sequence=sequence if len(sequence) == length else "",
        repeats=repeats,
    )


def _length(record: _Record, sequence: str, path: Path) -> int:
    """The record's length, once it is known that the record is whole."""
    stated = _LENGTH.search(record.title)
    if stated and stated[2].lower() == "aa":
        raise InputError(
            "this is the record of a protein, which holds no gene order",
            path=path, line=record.line, remedy="Download the nucleotide record of the genome.",
        )  # fmt: skip
    # Some tools leave no space between a long name and the length.
    whole = bool(sequence) and f"{len(sequence)} bp" in " ".join(record.title.lower().split())
    if not record.closed and not whole:
        raise InputError(
            "the record that starts here is truncated: it stops before its closing //",
            path=path, line=record.line, remedy=_DOWNLOAD_AGAIN,
        )  # fmt: skip
    return int(stated[1]) if stated and not whole else len(sequence)


def _accession(record: _Record, title: list[str]) -> str:
    for heading in ("VERSION", "ACCESSION"):
        words = record.heading(heading).replace(";", " ").split()
        if words and words[0].lower() not in ("unknown", "xxx"):
            versioned = heading == "ACCESSION" and title[2:3] == ["SV"] and title[3:4] != []
            return f"{words[0]}.{title[3]}" if versioned and title[3].isdecimal() else words[0]
    return title[1] if len(title) > 1 else f"line_{record.line}"


def _role(source: Qualifiers, definition: str) -> Role:
    organelle = first(source, "organelle").lower()
    if "plasmid" in source:
        return Role.PLASMID
    if "mitochondri" in organelle:
        return Role.MITOCHONDRION
    if "plast" in organelle:
        return Role.PLASTID
    return role_in_title(definition)


def role_in_title(definition: str) -> Role:
    """What a record's definition or a FASTA title, in lower case, says that the sequence is."""
    if re.search(r"\bplasmid\b", definition):
        return Role.PLASMID
    if re.search(r"\bmitochondri(on|al dna|al genome)\b", definition):
        return Role.MITOCHONDRION
    if re.search(r"\b(chloroplast|plastid)( dna| genome)?, (complete|partial) [gs]", definition):
        return Role.PLASTID
    if _SCAFFOLD.search(definition):
        return Role.SCAFFOLD
    if _WHOLE.search(definition):
        return Role.CHROMOSOME
    return Role.SCAFFOLD if "shotgun" in definition else Role.UNKNOWN


def _features(record: _Record, molecule: Molecule, path: Path) -> Iterator[Feature]:
    for entry in record.entries:
        kind = _KINDS.get(entry.key)
        if kind is None:
            continue
        location, qualifiers = _split_entry(entry)
        try:
            parts = _parts(location, molecule)
        except ValueError as error:
            raise InputError(
                f"the location {location[:60]!r} of this {entry.key} {error}",
                path=path, line=entry.line, remedy="Correct it, or remove the feature.",
            ) from None  # fmt: skip
        if not parts:
            continue
        name = first(qualifiers, "gene", "standard_name", "label")
        locus = describe(kind, name, parts, qualifiers, molecule)
        key = first(qualifiers, "locus_tag") or name.casefold()
        yield Feature(locus, key, kind == BARE_GENE)


def _inverted_repeats(record: _Record, molecule: Molecule) -> Iterator[Part]:
    """They only add to what the genes show, so one that cannot be read is passed over."""
    for entry in record.entries:
        if entry.key in _REPEAT_KEYS and _INVERTED.search(" ".join(entry.lines)):
            with suppress(ValueError):
                parts = _parts(_split_entry(entry)[0], molecule)
                for piece in pieces(parts, molecule, in_trans=True) if parts else ():
                    yield Part(piece[0].start, piece[-1].end, piece[0].strand)


def _parts(text: str, molecule: Molecule) -> list[Part]:
    """The stretches of a location that lie in this record, in the order in which they are read."""
    # Here, because most jobs load this module only to learn the formats' suffixes.
    from Bio.SeqFeature import Location

    try:
        location = Location.fromstring(text, molecule.length or None, circular=True)
        parts = [
            Part(int(part.start) + 1, max(int(part.end), int(part.start) + 1), part.strand or 1)
            for part in location.parts
            if not part.ref
        ]
    # Biopython has no one error for a malformed location.
    except (ValueError, AssertionError, TypeError, IndexError, AttributeError, OverflowError):
        raise ValueError("cannot be read") from None
    if any(part.start < 1 or 0 < molecule.length < part.start for part in parts):
        raise ValueError(f"lies outside the record's {molecule.length:,} bases")
    return parts
