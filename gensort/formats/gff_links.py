"""From the rows of one sequence of a GFF or GTF file to features, each keyed by its gene."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import gt
from pathlib import Path
from typing import NamedTuple

from gensort.formats.features import (
    TRANSCRIPT,
    Feature,
    Molecule,
    describe,
    first,
    ids_of,
    pieces,
)
from gensort.formats.gff_rows import Attributes, all_ids_in, attributes_of, gene_named_in
from gensort.formats.intervals import around_origin
from gensort.model.annotation import BARE_GENE, Part

GENE, OTHER_TRANSCRIPT, EXON, OPERON = "gene", "transcript", "exon", "operon"
BY_EXONS = ("tRNA", "rRNA")
# A key is an id, after the first mark if it is a gene's, and before the second if others share it.
# In GTF a gene and its transcript may have the same id.
GENE_MARK, COPY_MARK = "\t", "\n"

_BIOTYPES = {
    "protein_coding": "CDS", "trna": "tRNA", "mt_trna": "tRNA", "rrna": "rRNA", "mt_rrna": "rRNA",
    "mrna": TRANSCRIPT, "candidate": "CDS",
}  # fmt: skip
_TYPE_AFTER_NAME = re.compile(r" (gene|CDS|[tr]RNA)$")
_IN_TRANS = re.compile("trans.splic")
_PRODIGAL_ID = re.compile(r"\d+(_\d+)")
_DEEPEST_NESTING = 8


@dataclass(slots=True)
class Node:
    """The rows of one feature. Attributes stay text until needed, which takes far less memory.

    `rows` has the start, end, strand and phase of each. `other_texts` has, by a row's place there,
    the attributes that differ from the first row's, if the rows may be of several genes.
    """

    kind: str
    type: str
    text: str
    line: int
    source: str
    rows: "array[int]"
    other_texts: dict[int, str] | None = None

    def parts(self) -> list[Part]:
        rows = self.rows
        return list(map(Part._make, zip(rows[::4], rows[1::4], rows[2::4], strict=True)))


@dataclass
class Nodes:
    """Genes and transcripts by their own id; coding sequences and exons by their parent's."""

    named: dict[str, Node] = field(default_factory=dict)
    coding: dict[str, Node] = field(default_factory=dict)
    exons: dict[str, Node] = field(default_factory=dict)

    def reach(self) -> int:
        tables = (self.named, self.coding, self.exons)
        return max((max(node.rows) for table in tables for node in table.values()), default=0)


class _Linked(NamedTuple):
    """A node with the attributes of the transcripts above it. `placed` has its bases."""

    node: Node
    placed: Node
    kind: str
    attributes: Attributes
    ancestors: list[Attributes]
    gene: str


@dataclass
class Linker:
    sequence: str
    nodes: Nodes
    molecule: Molecule
    path: Path

    def features(self) -> Iterator[Feature]:
        lesser = self._lesser_isoforms()
        skipped = {key for keys in lesser.values() for key in keys}
        for key, node in self.nodes.named.items():
            if node.kind == GENE:
                yield from self._described(self._linked(node, key, node), lesser.get(key, []))
        for linked in self._products(skipped):
            yield from self._described(linked, [])

    def _lesser_isoforms(self) -> dict[str, list[str]]:
        """For each ordinary coding gene, its transcripts but for the one with the longest protein.

        They make up most of a large file, and nothing of them is needed but their ids.
        """
        named, coding = self.nodes.named, self.nodes.coding
        transcripts: dict[str, list[str]] = defaultdict(list)
        for key, node in named.items() if not self.molecule.circular else ():
            if node.kind not in (GENE, "tRNA"):
                transcripts[GENE_MARK + gene_named_in(node.text)].append(key)
        lesser = {}
        for gene, keys in transcripts.items():
            if len(keys) == 1 or gene not in named or len(named[gene].rows) != 4:
                continue
            start, end, strand, _ = named[gene].rows
            sizes = {}
            for key in keys:
                node = coding.get(key) or named[key]
                rows = node.rows
                if not start <= rows[0] <= rows[1] <= end or rows[2] != strand:
                    break
                if node.kind == "CDS" and not _is_pseudo(node):
                    sizes[key] = sum(rows[1::4]) - sum(rows[::4]) + len(rows) // 4, -rows[0]
            else:
                if sizes:
                    keys.remove(max(sizes, key=sizes.__getitem__))
                    lesser[gene] = keys
        return lesser

    def _products(self, skipped: set[str]) -> Iterator[_Linked]:
        named, coding, exons = self.nodes.named, self.nodes.coding, self.nodes.exons
        for key, node in named.items():
            if key not in coding and key not in skipped and node.kind not in (GENE, OPERON):
                spliced = node.kind in BY_EXONS and key in exons
                yield self._linked(node, key, exons[key] if spliced else node)
        for key in (key for key in coding if key not in skipped):
            linked = self._linked(coding[key], key, coding[key])
            genes = linked.ancestors[-1].get("Parent", ()) if linked.ancestors else ()
            if len(genes) > 1 or (linked.ancestors and named[_id_in(key)].kind == OPERON):
                yield from self._cistrons(linked, [GENE_MARK + gene for gene in genes])
            else:
                yield linked
        for key, node in exons.items():
            # Without a row for a transcript, as in older GTF, its exons are all there is.
            if not (key in named or key in coding or GENE_MARK + key in named):
                linked = self._linked(node, key, node)
                gene = first(linked.attributes, "gene_id")
                if gene and (linked.kind in BY_EXONS or GENE_MARK + gene not in named):
                    yield linked

    def _linked(self, node: Node, key: str, placed: Node) -> _Linked:
        attributes, key = attributes_of(node.text), _id_in(key)
        if node.kind == GENE:
            gene = "" if key.startswith(f"{GENE_MARK}line ") else key
            return _Linked(node, placed, _kind(node, [attributes]), attributes, [], gene)
        named = self.nodes.named
        above: list[Attributes] = []
        parent = key if node.kind == "CDS" and key in named else first(attributes, "Parent")
        while parent in named and len(above) < _DEEPEST_NESTING:
            if above and (GENE_MARK + parent in named or named[parent].kind == OPERON):
                break
            above.append(attributes_of(named[parent].text))
            parent = first(above[-1], "Parent")
        if "Derives_from" in attributes and self._origin(attributes):
            parent = first(attributes, "Derives_from")
        for candidate in () if parent else (attributes, *above):
            parent = parent or first(candidate, "gene_id", "locus_tag", "gene")
        kind = "CDS" if node.kind == "CDS" else _kind(node, [attributes, *above])
        return _Linked(node, placed, kind, attributes, above, parent and GENE_MARK + parent)

    def _origin(self, attributes: Attributes) -> str:
        """The key of the gene that a row says it derives from, if there is such a gene."""
        key = GENE_MARK + first(attributes, "Derives_from")
        return key if key in self.nodes.named else ""

    def _cistrons(self, linked: _Linked, genes: list[str]) -> Iterator[_Linked]:
        """The coding sequence of each gene of a transcript or an operon that has several.

        A row belongs to the gene that it derives from, or else to the one that it overlaps most.
        """
        node, named = linked.node, self.nodes.named
        spans = {g: (named[g].rows[0], max(named[g].rows)) for g in genes if g in named}
        found: dict[tuple[str, str], _Linked] = {}
        for at in range(0, len(node.rows), 4):
            row, text = node.rows[at : at + 4], (node.other_texts or {}).get(at, node.text)
            attributes = attributes_of(text)
            shared = {g: min(end, row[1]) - max(start, row[0]) for g, (start, end) in spans.items()}
            gene = self._origin(attributes) or max(shared, key=shared.__getitem__, default="")
            key = gene, "" if gene else first(attributes, "ID") or str(at)
            if key not in found:
                own = Node(node.kind, node.type, text, node.line, node.source, array("q"))
                found[key] = _Linked(own, own, "CDS", attributes, [], gene)
            found[key].node.rows.extend(row)
        return iter(found.values())

    def _described(self, linked: _Linked, isoforms: list[str]) -> Iterator[Feature]:
        node, placed, kind, attributes, ancestors, gene = linked
        if "pseudogen" in node.type + node.source + first(attributes, "biotype"):
            attributes["pseudo"] = []
        name = _name(attributes, ancestors, gene in self.nodes.named and node.kind != GENE)
        ids = ids_of(*ancestors)
        if isoforms:
            tables = self.nodes.coding, self.nodes.named
            texts = [table[key].text for key in isoforms for table in tables if key in table]
            ids += all_ids_in(texts)
        if numbered := _PRODIGAL_ID.fullmatch(first(attributes, "ID")):
            # Prodigal numbers the sequences in its GFF, and names them in its proteins.
            ids.append(("protein_id", self.sequence + numbered[1]))
        for ancestor in ancestors:
            attributes.setdefault("product", ancestor.get("product", []))
        for parts, phase in self._copies(placed, bool(ancestors)):
            if phase and kind == "CDS":
                attributes = attributes | {"codon_start": [str(phase + 1)]}
            locus = describe(kind, name, parts, attributes, self.molecule, ids)
            yield Feature(locus, gene, node.kind == GENE)

    def _copies(self, node: Node, spliced: bool) -> Iterator[tuple[list[Part], int]]:
        """The node's parts in the order in which they are read, with the phase of the first.

        Rows that share an id are one feature, but some tools give a repeated gene the same id
        twice: rows of a gene or an RNA that lie far apart are copies, unless spliced in trans.
        """
        phases = dict(zip(node.parts(), node.rows[3::4], strict=True))
        parts = rows = list(phases)
        if self.molecule.circular or any(map(gt, node.rows[::4], node.rows[1::4])):
            turned = (around_origin(row, self.molecule, self.path, node.line) for row in rows)
            parts = [part for row in turned for part in row]
        if len(parts) == 1:
            yield parts, phases[rows[0]]
            return
        in_trans = "rps12" in node.text or bool(_IN_TRANS.search(node.text))
        copied = node.kind != "CDS" and node.kind != EXON and not in_trans and not spliced
        runs = pieces(parts, self.molecule, in_trans or copied)
        runs = [run[::-1] if run[0].strand < 0 else run for run in runs]
        for run in runs if copied or len(runs) == 1 else [parts]:
            yield run, phases.get(run[0], phases[rows[0]])


def _is_pseudo(node: Node) -> bool:
    flags = attributes_of(node.text) if "pseudo" in node.text else {}
    return "pseudo" in flags or "pseudogene" in flags or "pseudogen" in node.type + node.source


def _id_in(key: str) -> str:
    return key.partition(COPY_MARK)[0]


def _kind(node: Node, lineage: list[Attributes]) -> str:
    if node.kind in ("CDS", "tRNA", "rRNA", "ncRNA"):
        return node.kind
    stated = [first(one, key) for key in ("biotype", "transcript_biotype") for one in lineage]
    # A type such as `tRNA_gene` tells the kind too, and so does the source in older Ensembl GTF.
    in_type = node.type.removesuffix("_gene") if node.type.endswith("_gene") else ""
    biotype = next(filter(None, stated), in_type or node.source).lower()
    if biotype in _BIOTYPES:
        return _BIOTYPES[biotype]
    if biotype.endswith("rna") or node.type == "ncrna_gene":
        return "ncRNA"
    return TRANSCRIPT if node.kind == TRANSCRIPT else BARE_GENE


def _name(attributes: Attributes, ancestors: list[Attributes], has_gene: bool) -> str:
    """The gene's name. `Name` often repeats an id or the product, which name no gene.

    An aligner's hit is named after the protein that it aligned.
    """
    top = ancestors[-1] if ancestors else attributes
    symbol = first(attributes, "gene") or first(top, "gene")
    if symbol or has_gene:
        return symbol or first(top, "Target")
    name = first(top, "Name")
    if name in (first(top, "locus_tag"), first(top, "protein_id"), first(top, "product")):
        name = ""
    return _TYPE_AFTER_NAME.sub("", name) or first(top, "Target") or first(attributes, "Target")
