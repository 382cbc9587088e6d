"""GFF3, GTF and GFF2.

Rows may come in any order, so those that describe genes are gathered first, in a compact form,
and linked to their parents at the end. The sequence after `##FASTA` is read by `fasta.py`.
"""

import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from gensort.formats.features import (
    TRANSCRIPT,
    Feature,
    Molecule,
    describe,
    first,
    ids_of,
    in_order,
    merge_features,
    pieces,
)
from gensort.formats.gff_rows import attributes_of, columns_of, is_gff3, is_row, part_of
from gensort.formats.intervals import around_origin
from gensort.model.annotation import BARE_GENE, Part, Replicon, Role
from gensort.model.errors import InputError

_GENE, _OTHER_TRANSCRIPT, _EXON, _REGION = "gene", "transcript", "exon", "region"
_CLASSES = {
    "cds": "CDS", "coding_exon": "CDS", "pseudogenic_cds": "CDS", "exon": _EXON,
    "trna": "tRNA", "pseudogenic_trna": "tRNA", "rrna": "rRNA", "pseudogenic_rrna": "rRNA",
    "mrna": TRANSCRIPT, "so:0000704": _GENE, "so:0000234": TRANSCRIPT, "so:0000316": "CDS",
    **dict.fromkeys(
        ["region", "source", "chromosome", "contig", "scaffold", "supercontig"], _REGION
    ),
}  # fmt: skip
_BIOTYPES = {
    "protein_coding": "CDS", "trna": "tRNA", "mt_trna": "tRNA", "rrna": "rRNA", "mt_rrna": "rRNA",
}  # fmt: skip
_ROLES = {
    "chromosome": Role.CHROMOSOME, "plasmid": Role.PLASMID, "mitochondrion": Role.MITOCHONDRION,
    "plastid": Role.PLASTID, "chloroplast": Role.PLASTID, "apicoplast": Role.PLASTID,
    **dict.fromkeys(["genomic", "contig", "scaffold", "supercontig"], Role.SCAFFOLD),
}  # fmt: skip
_PARENT = re.compile(r'\bParent=([^;"]*)|\btranscript_id "([^"]+)"')
_SEQUENCE_REGION = re.compile(r"##sequence-region\s+(\S+)\s+1\s+(\d{1,12})\s*$")
_TYPE_AFTER_NAME = re.compile(r" (gene|CDS|[tr]RNA)$")
_OWN_TAGS = re.compile(r";(?:locus_tag|protein_id)=[^;]+")
_BY_EXONS = ("tRNA", "rRNA")
_COPY = "\n"
_DEEPEST_NESTING = 8


@dataclass(slots=True)
class _Node:
    """The rows of one feature. Attributes stay text until needed, which takes far less memory."""

    kind: str
    type: str
    text: str
    line: int
    source: str
    # Start, end, strand and phase of each row.
    rows: "array[int]" = field(default_factory=lambda: array("q"))

    def parts(self) -> list[Part]:
        rows = self.rows
        return [Part(*rows[k : k + 3]) for k in range(0, len(rows), 4)]


@dataclass
class _Sequence:
    length: int = 0
    circular: bool = False
    role: Role = Role.UNKNOWN
    # Genes and transcripts by their own id; coding sequences and exons by their parent's.
    named: dict[str, _Node] = field(default_factory=dict)
    coding: dict[str, _Node] = field(default_factory=dict)
    exons: dict[str, _Node] = field(default_factory=dict)


@lru_cache(maxsize=1024)
def _class_of(feature_type: str) -> str | None:
    lower = feature_type.strip().lower()
    if lower in _CLASSES:
        return _CLASSES[lower]
    if lower.endswith("gene"):
        return _GENE
    if lower.endswith(("transcript", "gene_segment")):
        return _OTHER_TRANSCRIPT
    return "ncRNA" if lower.endswith("rna") else None


def dialect_of(line: str) -> str | None:
    return ("GFF3" if is_gff3(columns_of(line)[8]) else "GTF") if is_row(line) else None


def read_gff(lines: Iterable[str], path: Path) -> Iterator[Replicon]:
    """Each sequence that has rows, in the order of the file."""
    sequences: dict[str, _Sequence] = {}
    started = False
    for number, line in enumerate(lines, 1):
        if line.startswith(("##FASTA", ">")):
            break
        if line.startswith("#"):
            if region := _SEQUENCE_REGION.match(line):
                sequences.setdefault(region[1], _Sequence()).length = int(region[2])
            continue
        started = started or is_row(line)
        if not started or not line.strip():
            continue
        columns = columns_of(line)
        if len(columns) < 9:
            raise InputError(
                "this row does not have the nine columns of GFF",
                path=path, line=number, remedy="If the file is truncated, download it again.",
            )  # fmt: skip
        if kind := _class_of(columns[2]):
            name = columns[0].strip()
            if name not in sequences:
                sequences[name] = _Sequence()
            _add_row(sequences[name], kind, columns, path, number)
    for name in list(sequences):
        yield _replicon(unquote(name), sequences.pop(name), path)


def _add_row(sequence: _Sequence, kind: str, columns: list[str], path: Path, line: int) -> None:
    text = columns[8]
    if kind == _REGION:
        _add_region(sequence, columns[2].lower(), part_of(columns, path, line), text)
        return
    if kind == "CDS":
        table, keys = sequence.coding, _parents(text, line)
    elif kind == _EXON:
        # Half the rows of a large file are exons of transcripts that are placed without them.
        named, table = sequence.named, sequence.exons
        keys = [k for k in _parents(text, line) if k not in named or named[k].kind in _BY_EXONS]
        if not keys:
            return
    else:
        attributes = attributes_of(text)
        own = first(attributes, "ID", "gene_id" if kind == _GENE else "transcript_id")
        table, keys = sequence.named, [_key(kind == _GENE, own or f"line {line}")]
    part = part_of(columns, path, line)
    phase = {"1": 1, "2": 2}.get(columns[7], 0)
    for key in keys:
        if kind != _EXON and key in table and table[key].text != text:
            # A gene's proteins may hang from it with no transcript between, and older files from
            # NCBI give genes of one name one id.
            tags = _OWN_TAGS.findall(text)
            key += "" if all(tag in table[key].text for tag in tags) else f"{_COPY}{tags}"
        if key not in table:
            # An exon's attributes matter only where nothing else describes its transcript.
            kept = "" if kind == _EXON and key in sequence.named else text
            table[key] = _Node(kind, columns[2].lower(), kept, line, columns[1])
        table[key].rows.extend((*part, phase))


def _key(is_gene: bool, identifier: str) -> str:
    """In GTF a gene and its transcript may have the same id, so genes' ids are kept apart."""
    return f"\t{identifier}" if is_gene else identifier


def _parents(text: str, line: int) -> list[str]:
    if match := _PARENT.search(text):
        if match[2]:
            return [match[2]]
        if match[1].strip():
            return [unquote(parent.strip()) for parent in match[1].split(",")]
    attributes = attributes_of(text)
    own = first(attributes, "Parent", "transcript_id", "ID", "gene_id")
    return [own or f"line {line}"]


def _add_region(sequence: _Sequence, feature_type: str, part: Part, text: str) -> None:
    attributes = attributes_of(text)
    circular = first(attributes, "Is_circular").lower() == "true"
    genome = first(attributes, "genome").lower()
    if part.start == 1 and (circular or genome or feature_type != _REGION):
        sequence.length = max(sequence.length, part.end)
        sequence.circular |= circular
        if sequence.role is Role.UNKNOWN:
            sequence.role = _ROLES.get(genome or feature_type, Role.UNKNOWN)


def _replicon(name: str, sequence: _Sequence, path: Path) -> Replicon:
    nodes = (*sequence.named.values(), *sequence.coding.values(), *sequence.exons.values())
    reach = max((max(node.rows) for node in nodes), default=0)
    molecule = Molecule(sequence.length or reach, sequence.circular)
    loci = merge_features(_Linker(sequence, molecule, path).features(), molecule)
    return Replicon(
        name,
        in_order(loci, molecule),
        length=sequence.length or None,
        circular=sequence.circular,
        role=sequence.role,
    )


@dataclass
class _Linker:
    """Turns one sequence's nodes into features, each keyed by the gene that it belongs to."""

    sequence: _Sequence
    molecule: Molecule
    path: Path

    def features(self) -> Iterator[Feature]:
        named, coding, exons = self.sequence.named, self.sequence.coding, self.sequence.exons
        for key, node in named.items():
            if node.kind == _GENE:
                yield from self._features(node, key, node)
            elif key not in coding:
                spliced = node.kind in _BY_EXONS and key in exons
                yield from self._features(node, key, exons[key] if spliced else node)
        for key, node in coding.items():
            yield from self._features(node, key, node)
        for key, node in exons.items():
            # Without rows for genes or transcripts, as in older GTF, the exons are all there is.
            if not (key in named or key in coding or _key(True, key) in named):
                attributes = attributes_of(node.text)
                gene = first(attributes, "gene_id")
                if gene and _key(True, gene) not in named:
                    yield from self._features(node, key, node)

    def _features(self, node: _Node, key: str, placed: _Node) -> Iterator[Feature]:
        attributes = attributes_of(node.text)
        ancestors, gene_key = self._ancestors(node, key.partition(_COPY)[0], attributes)
        kind = _kind(node, [attributes, *ancestors])
        if "pseudogen" in node.type + first(attributes, "biotype") + node.source:
            attributes["pseudo"] = []
        name = _name(attributes, ancestors, gene_key in self.sequence.named and node.kind != _GENE)
        inherited = tuple(pair for ancestor in ancestors for pair in ids_of(ancestor))
        for ancestor in ancestors:
            attributes.setdefault("product", ancestor.get("product", []))
        for parts, phase in self._copies(placed, kind, bool(ancestors)):
            locus = describe(kind, name, parts, attributes, self.molecule)
            locus = replace(locus, ids=locus.ids + inherited, phase=phase)
            yield Feature(locus, gene_key, node.kind == _GENE)

    def _ancestors(
        self, node: _Node, key: str, attributes: dict[str, list[str]]
    ) -> tuple[list[dict[str, list[str]]], str]:
        """The attributes of the transcripts above a node, and the key of its gene."""
        if node.kind == _GENE:
            return [], "" if key.startswith("\tline ") else key
        named = self.sequence.named
        found: list[dict[str, list[str]]] = []
        parent = key if node.kind == "CDS" and key in named else first(attributes, "Parent")
        for _ in range(_DEEPEST_NESTING):
            if parent not in named or (found and _key(True, parent) in named):
                break
            found.append(attributes_of(named[parent].text))
            parent = first(found[-1], "Parent")
        for candidate in (attributes, *found):
            parent = parent or first(candidate, "gene_id", "locus_tag", "gene")
        return found, _key(True, parent) if parent else ""

    def _copies(self, node: _Node, kind: str, spliced: bool) -> Iterator[tuple[list[Part], int]]:
        """The node's parts in the order in which they are read, with the phase of the first.

        Rows that share an id are one feature, but some tools give a repeated gene the same id
        twice: rows of a gene or an RNA that lie far apart are copies, unless spliced in trans.
        """
        phases = dict(zip(node.parts(), node.rows[3::4], strict=True))
        rows = list(phases)
        in_trans = bool(re.search("trans.splic|rps12", node.text))
        parts = [
            part for row in rows for part in around_origin(row, self.molecule, self.path, node.line)
        ]
        copied = node.kind != "CDS" and node.kind != _EXON and not in_trans and not spliced
        runs = pieces(parts, self.molecule, in_trans or copied)
        runs = [run[::-1] if run[0].strand < 0 else run for run in runs]
        for run in runs if copied or len(runs) == 1 else [parts]:
            yield run, phases.get(run[0], phases[rows[0]]) if kind == "CDS" else 0


def _kind(node: _Node, lineage: list[dict[str, list[str]]]) -> str:
    if node.kind in ("CDS", "tRNA", "rRNA", "ncRNA"):
        return node.kind
    # Older Ensembl GTF has the biotype in place of the source.
    biotype = next(filter(None, (first(one, "biotype") for one in lineage)), node.source).lower()
    if biotype in _BIOTYPES:
        return _BIOTYPES[biotype]
    if biotype.endswith("rna") or node.type == "ncrna_gene":
        return "ncRNA"
    return TRANSCRIPT if node.kind == TRANSCRIPT else BARE_GENE


def _name(
    attributes: dict[str, list[str]], ancestors: list[dict[str, list[str]]], has_gene: bool
) -> str:
    """The gene's name. `Name` often repeats an id or the product, which name no gene."""
    top = ancestors[-1] if ancestors else attributes
    symbol = first(attributes, "gene") or first(top, "gene")
    if symbol or has_gene:
        return symbol
    name = first(top, "Name")
    if name in (first(top, key) for key in ("locus_tag", "protein_id", "product")):
        return ""
    return _TYPE_AFTER_NAME.sub("", name)
