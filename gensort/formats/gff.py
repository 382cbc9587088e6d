"""GFF3, GTF and GFF2.

Rows may come in any order, so those that describe genes are gathered first, in a compact form,
and linked to their parents at the end. The sequence after `##FASTA` is read by `fasta.py`.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from sys import intern
from urllib.parse import unquote

from gensort.formats.features import TRANSCRIPT, Molecule, first, in_order, merge_features
from gensort.formats.gff_links import (
    BY_EXONS,
    COPY_MARK,
    EXON,
    GENE,
    GENE_MARK,
    OPERON,
    OTHER_TRANSCRIPT,
    Linker,
    Node,
    Nodes,
)
from gensort.formats.gff_rows import (
    GTF_GENE,
    GTF_TRANSCRIPT,
    LAST_BASE,
    PARENT,
    PHASES,
    STRANDS,
    attributes_of,
    columns_of,
    is_gff3,
    is_row,
    numbers_of,
)
from gensort.model.annotation import Part, Replicon, Role
from gensort.model.errors import InputError

_REGION, _REPEAT = "region", "repeat"
_CLASSES = {
    "cds": "CDS", "coding_exon": "CDS", "pseudogenic_cds": "CDS", "exon": EXON,
    "trna": "tRNA", "pseudogenic_trna": "tRNA", "rrna": "rRNA", "pseudogenic_rrna": "rRNA",
    "operon": OPERON, "inverted_repeat": _REPEAT,
    "mrna": TRANSCRIPT, "so:0000704": GENE, "so:0000234": TRANSCRIPT, "so:0000316": "CDS",
    **dict.fromkeys(
        ["region", "source", "chromosome", "contig", "scaffold", "supercontig"], _REGION
    ),
}  # fmt: skip
_ROLES = {
    "chromosome": Role.CHROMOSOME, "plasmid": Role.PLASMID, "mitochondrion": Role.MITOCHONDRION,
    "plastid": Role.PLASTID, "chloroplast": Role.PLASTID, "apicoplast": Role.PLASTID,
    **dict.fromkeys(["genomic", "contig", "scaffold", "supercontig"], Role.SCAFFOLD),
}  # fmt: skip
_NO_LINK = "\n"
_SEQUENCE_REGION = re.compile(r"##sequence-region\s+(\S+)\s+1\s+(\d{1,12})\s*$")
_PLAIN_ID = re.compile(r'ID=([^;"%,\s]+);')
# In the GTF of Augustus and BRAKER, the last column of a gene or a transcript is only its id.
_BARE_ID = re.compile(r"(\w[\w.-]*?)(?:\.t\d+)?")
_RNA_TYPE = re.compile(r'(?:transcript_(?:bio)?type|gbkey)[ =]"?(?:Mt_)?([tr]RNA)\b')
# What tells apart two features that have one id or one parent.
_OWN_TAGS = re.compile(r'; ?(?:locus_tag|protein_id|gene|Derives_from)(?:=[^;]+(?=;)| "[^"]+")')


@dataclass
class _Sequence(Nodes):
    length: int = 0
    circular: bool = False
    role: Role = Role.UNKNOWN
    repeats: list[Part] = field(default_factory=list)
    # In GTF, the first gene that used each transcript's id.
    owners: dict[str, str] = field(default_factory=dict)


@lru_cache(maxsize=1024)
def _class_of(feature_type: str) -> str | None:
    lower = feature_type.strip().lower()
    if lower in _CLASSES:
        return _CLASSES[lower]
    if lower.endswith("gene"):
        return GENE
    if lower.endswith(("transcript", "gene_segment")):
        return OTHER_TRANSCRIPT
    return "ncRNA" if lower.endswith("rna") else None


def dialect_of(line: str) -> str | None:
    return ("GFF3" if is_gff3(columns_of(line)[8]) else "GTF") if is_row(line) else None


def read_gff(lines: Iterable[str], path: Path) -> Iterator[Replicon]:
    """Each sequence that has rows, in the order of the file."""
    sequences = _gathered(lines, path)
    for name in list(sequences):
        yield _replicon(unquote(name), sequences.pop(name), path)


def _gathered(lines: Iterable[str], path: Path) -> dict[str, _Sequence]:
    """Most rows are the exons and coding parts of the transcript just before, and take a short way.

    They name it by the text `link`, or by `last_link` at the row's end. `coding` is its coding
    sequence so far.
    """
    sequences: dict[str, _Sequence] = defaultdict(_Sequence)
    name: str | None = None
    link = last_link = _NO_LINK
    coding, coding_text = None, _NO_LINK
    for number, line in enumerate(lines, 1):
        if "\texon\t" in line and (link in line or line.endswith(last_link)):
            continue
        columns = line.split("\t", 8)
        if len(columns) != 9 or columns[0] != name:
            if line.startswith(("##FASTA", ">")):
                break
            if not (columns := _checked_columns(line, sequences, bool(name), path, number)):
                continue
            name, coding = columns[0].strip(), None
            link = last_link = coding_text = _NO_LINK
        _, _, feature_type, start, end, _, strand, phase, text = columns
        linked = feature_type == "CDS" and (
            text == coding_text or link in text or text.endswith(last_link)
        )
        if linked and coding and (text == coding_text or _has(text, _own_tags(coding_text))):
            try:
                if 0 < (left := int(start)) <= (right := int(end)) < LAST_BASE:
                    coding.rows.fromlist([left, right, STRANDS[strand], PHASES[phase]])
                    continue
            except (ValueError, KeyError):
                pass
        kind = _class_of(feature_type)
        if kind == "CDS" or kind == EXON:
            node = _add_part(sequences[name], kind, columns, path, number)
            if linked and node:
                coding, coding_text = node, text
            elif node and node.text == text and _has_one_parent(text):
                # With no row for a transcript, only rows in the very same words take the short way.
                coding, coding_text, link, last_link = node, text, _NO_LINK, _NO_LINK
        elif kind in (_REGION, _REPEAT):
            part = Part(*numbers_of(columns, path, number)[:3])
            _add_region(sequences[name], feature_type.lower(), part, text)
        elif kind:
            link, coding = _add_named(sequences[name], kind, columns, path, number), None
            last_link, coding_text = link.removesuffix(";"), _NO_LINK
    return sequences


@lru_cache(maxsize=1)
def _own_tags(text: str) -> list[str]:
    return _OWN_TAGS.findall(f";{text};")


def _has(text: str, tags: list[str]) -> bool:
    return not tags or all(f"{tag};" in f";{text};" for tag in tags)


def _checked_columns(
    line: str, sequences: dict[str, _Sequence], started: bool, path: Path, number: int
) -> list[str]:
    """The nine columns, or none for a comment, an empty line or a title."""
    if region := _SEQUENCE_REGION.match(line):
        sequences[region[1]].length = int(region[2])
    if line.startswith("#") or not line.strip() or not (started or is_row(line)):
        return []
    columns = columns_of(line)
    if len(columns) < 9:
        raise InputError(
            "this row does not have the nine columns of GFF",
            path=path, line=number, remedy="If the file is truncated, download it again.",
        )  # fmt: skip
    return columns


def _add_named(sequence: _Sequence, kind: str, columns: list[str], path: Path, line: int) -> str:
    """Add a gene or a transcript. If it is one gene's transcript, and needs no exons to place it,
    return the text by which its parts name it.
    """
    text = columns[8]
    if plain := _PLAIN_ID.match(text):
        own = plain[1]
    else:
        if bare := _BARE_ID.fullmatch(text):
            transcript = "" if kind == GENE else f' transcript_id "{text}";'
            columns[8] = text = f'gene_id "{text if kind == GENE else bare[1]}";{transcript}'
        own = first(attributes_of(text), "ID", "gene_id" if kind == GENE else "transcript_id")
    key = own or f"line {line}"
    if kind == GENE:
        _add(sequence.named, GENE_MARK + key, kind, columns, path, line)
        return _NO_LINK
    if kind == OTHER_TRANSCRIPT and (rna := _RNA_TYPE.search(text)):
        kind = rna[1]
    key = key if plain else _of_its_gene(sequence, key, text)
    node = _add(sequence.named, key, kind, columns, path, line)
    if kind in BY_EXONS or _may_have_several_genes(node):
        return _NO_LINK
    return f'transcript_id "{own}"' if not plain and "ID=" not in text else f"Parent={own};"


def _may_have_several_genes(transcript: Node | None) -> bool:
    if transcript is None or transcript.kind == OPERON:
        return True
    text = transcript.text
    return "," in text and "Parent=" in text and not _has_one_parent(text)


def _has_one_parent(text: str) -> bool:
    parents = PARENT.search(text)
    return parents is not None and bool(parents[1].strip()) and "," not in parents[1]


def _add_part(
    sequence: _Sequence, kind: str, columns: list[str], path: Path, line: int
) -> Node | None:
    """Add an exon or a coding row to each of its parents. Returns the last coding sequence."""
    node, text = None, columns[8]
    for key in _parents(sequence, text, line):
        parent = sequence.named.get(key)
        if kind == "CDS":
            node = _add(sequence.coding, key, kind, columns, path, line)
            if text != node.text and _may_have_several_genes(parent):
                node.other_texts = node.other_texts or {}
                node.other_texts[len(node.rows) - 4] = text
        elif parent is None or parent.kind in BY_EXONS:
            _add(sequence.exons, key, kind, columns, path, line)
    return node


def _add(
    table: dict[str, Node], key: str, kind: str, columns: list[str], path: Path, line: int
) -> Node:
    text, node = columns[8], table.get(key)
    if node and kind != EXON and node.text != text:
        # A gene's proteins may hang from it with no transcript between, and older files from
        # NCBI give genes of one name one id.
        tags = _own_tags(text)
        if not _has(node.text, tags):
            key += f"{COPY_MARK}{tags}"
            node = table.get(key)
    if node is None:
        node = Node(kind, intern(columns[2].lower()), text, line, intern(columns[1]), array("q"))
        table[key] = node
    node.rows.fromlist(numbers_of(columns, path, line))
    return node


def _parents(sequence: _Sequence, text: str, line: int) -> list[str]:
    if (listed := PARENT.search(text)) and listed[1].strip():
        if "," not in listed[1] and "%" not in listed[1]:
            return [listed[1].strip()]
        return [unquote(parent.strip()) for parent in listed[1].split(",")]
    if transcript := GTF_TRANSCRIPT.search(text):
        return [_of_its_gene(sequence, transcript[1], text)]
    own = first(attributes_of(text), "Parent", "transcript_id", "ID", "gene_id")
    return [_of_its_gene(sequence, own, text) if own else f"line {line}"]


def _of_its_gene(sequence: _Sequence, transcript: str, text: str) -> str:
    """A transcript's key. NCBI's GTF may call those of many genes `unknown_transcript_1`."""
    found = GTF_GENE.search(text.replace('""', '"'))
    if found and sequence.owners.setdefault(transcript, found[1]) != found[1]:
        return f"{transcript} of {found[1]}"
    return transcript


def _add_region(sequence: _Sequence, feature_type: str, part: Part, text: str) -> None:
    attributes = attributes_of(text)
    if _class_of(feature_type) == _REPEAT:
        sequence.repeats.append(part)
        return
    circular = first(attributes, "Is_circular").lower() == "true"
    genome = first(attributes, "genome").lower()
    if part.start == 1 and (circular or genome or feature_type != _REGION):
        sequence.length = max(sequence.length, part.end)
        sequence.circular |= circular
        if sequence.role is Role.UNKNOWN:
            sequence.role = _ROLES.get(genome or feature_type, Role.UNKNOWN)


def _replicon(name: str, sequence: _Sequence, path: Path) -> Replicon:
    molecule = Molecule(sequence.length or sequence.reach(), sequence.circular)
    loci = merge_features(Linker(name, sequence, molecule, path).features(), molecule)
    return Replicon(
        name,
        in_order(loci, molecule),
        length=sequence.length or None,
        circular=sequence.circular,
        role=sequence.role,
        repeats=tuple(sequence.repeats),
    )
