"""From the features of one sequence to its loci: one gene a locus, each in its place.

Every format describes a gene several times over, as a gene, its transcripts and their coding
sequences. The readers hand over those features as they find them, and they are merged here.
"""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import NamedTuple

from gensort.model.annotation import BARE_GENE, Locus, Part

# Neither an organelle nor a bacterium has a longer intron; a wider gap is spliced in trans.
LONGEST_CIS_INTRON = 10_000

# The kind of an mRNA, which places its gene only if no coding sequence does.
TRANSCRIPT = "mRNA"

# Where genes overlap more deeply than this, only the nearest ones are tried as a product's gene.
_DEEPEST_OVERLAP = 50
_ID_KINDS = (
    "ID", "locus_tag", "old_locus_tag", "gene_id", "transcript_id", "protein_id", "gene", "Name",
    "Alias", "db_xref", "Target",
)  # fmt: skip
_NOTE_KINDS = ("anticodon", "codon_recognized", "Name", "standard_name", "gene_synonym", "note")
_PROKKA_TOOLS = re.compile("Prodigal|Aragorn")
_PROKKA_COPY_NUMBER = re.compile(r"(?<=.)_\d+$")

# The values of a feature's qualifiers or attributes, under their GenBank names.
Qualifiers = Mapping[str, Sequence[str]]


class Molecule(NamedTuple):
    """What placing a feature needs to know of the sequence. `length` is 0 where unknown."""

    length: int
    circular: bool


class Feature(NamedTuple):
    """A gene or one of its products. Features of one gene share a `key`, if they have any."""

    locus: Locus
    key: str
    is_gene: bool


def first(qualifiers: Qualifiers, *keys: str) -> str:
    """The first value that any of the keys has."""
    for key in keys:
        for value in qualifiers.get(key, ()):
            if value:
                return value
    return ""


def ids_of(*described: Qualifiers) -> list[tuple[str, str]]:
    return [
        (kind, value)
        for qualifiers in described
        for kind in _ID_KINDS
        if kind in qualifiers
        for value in qualifiers[kind]
        if value
    ]


def describe(
    kind: str,
    name: str,
    parts: Sequence[Part],
    qualifiers: Qualifiers,
    molecule: Molecule,
    further_ids: Iterable[tuple[str, str]] = (),
) -> Locus:
    """One feature as a locus, placed where its longest piece lies."""
    if "inference" in qualifiers and _PROKKA_TOOLS.search(first(qualifiers, "inference")):
        name = _PROKKA_COPY_NUMBER.sub("", name)
    in_trans = (
        "trans_splicing" in qualifiers
        or "trans" in first(qualifiers, "exception").replace("translat", "").replace("transcr", "")
        or name.lower() == "rps12"
    )
    runs = pieces(parts, molecule, in_trans)
    piece = max(runs, key=_weight) if runs[1:] else runs[0]
    notes = [value for key in _NOTE_KINDS for value in qualifiers.get(key, ())]
    code, frame = first(qualifiers, "transl_table"), first(qualifiers, "codon_start")
    return Locus(
        start=piece[0].start,
        end=piece[-1].end if piece[-1].start < piece[0].start else max(p.end for p in piece),
        strand=piece[0].strand,
        kind=kind,
        name=name,
        product=first(qualifiers, "product"),
        ids=tuple(dict.fromkeys([*ids_of(qualifiers), *further_ids])),
        protein=first(qualifiers, "translation").replace(" ", "").upper().rstrip("*"),
        parts=tuple(parts),
        pseudo=_is_pseudo(qualifiers),
        notes=tuple(notes) if kind != "CDS" or not name else (),
        phase={"2": 1, "3": 2}.get(frame, 0),
        genetic_code=int(code) if code.isdecimal() and len(code) <= 2 else 0,
    )


def _is_pseudo(qualifiers: Qualifiers) -> bool:
    flagged = "pseudo" in qualifiers and first(qualifiers, "pseudo").lower() != "false"
    return flagged or "pseudogene" in qualifiers


def _weight(piece: Sequence[Part]) -> int:
    return sum(part.end - part.start + 1 for part in piece)


def pieces(parts: Sequence[Part], molecule: Molecule, in_trans: bool) -> list[list[Part]]:
    """The runs of parts that are transcribed together, each from left to right.

    The order in which a file lists the parts is not used: files often have it wrong.
    """
    if len(parts) == 1:
        return [list(parts)]
    strands = sorted({part.strand for part in parts})
    splits = in_trans or molecule.circular or len(strands) > 1
    if not splits:
        return [_from_widest_gap(sorted(parts), molecule)]
    found: list[list[Part]] = []
    for strand in strands:
        row = _from_widest_gap(sorted(p for p in parts if p.strand == strand), molecule)
        found.append([row[0]])
        for before, part in pairwise(row):
            gap = part.start - before.end + (molecule.length if part.start < before.start else 0)
            if gap > LONGEST_CIS_INTRON:
                found.append([])
            found[-1].append(part)
    return found


def _from_widest_gap(row: list[Part], molecule: Molecule) -> list[Part]:
    """Sorted parts, started after the origin's far side if the gene runs across it."""
    across = molecule.length - row[-1].end + row[0].start - 1
    if len(row) == 1 or not molecule.length or not (molecule.circular or across == 0):
        return row
    gap, cut = max((row[k].start - row[k - 1].end, k) for k in range(1, len(row)))
    spans_origin = gap > across if molecule.circular else 2 * gap > molecule.length
    return row[cut:] + row[:cut] if spans_origin else row


def merge_features(features: Iterable[Feature], molecule: Molecule) -> list[Locus]:
    """One locus for each gene, described by its longest product and known by the ids of all."""
    listed = sorted(features, key=lambda feature: _span(feature.locus, molecule))
    genes = [feature for feature in listed if feature.is_gene]
    owners = _GeneIndex(genes, molecule)
    products: list[list[Locus]] = [[] for _ in genes]
    orphans: list[list[Locus]] = []
    latest: dict[object, list[Locus]] = {}
    for feature in listed:
        if feature.is_gene:
            continue
        locus, owner = feature.locus, owners.find(feature)
        if owner is not None:
            products[owner].append(locus)
            continue
        key = (feature.key or (locus.start, locus.end), locus.strand, locus.kind == "tRNA")
        earlier = latest.get(key, [])[-_DEEPEST_OVERLAP:]
        if not any(_overlap(one, locus, molecule) for one in earlier):
            latest[key] = []
            orphans.append(latest[key])
        latest[key].append(locus)
    # An mRNA that nothing links to a gene would count that gene twice.
    coding = any(feature.locus.kind == "CDS" for feature in listed)
    orphans = [g for g in orphans if not coding or any(one.kind != TRANSCRIPT for one in g)]
    loci = [_merged(None, group) for group in orphans]
    taken = {(locus.start, locus.end) for group in (*products, *orphans) for locus in group}
    for gene, group in zip(genes, products, strict=True):
        if group or (gene.locus.start, gene.locus.end) not in taken:
            loci += _loci_of_gene(gene.locus, group, molecule)
            taken.add((gene.locus.start, gene.locus.end))
    return loci


def _loci_of_gene(gene: Locus, products: list[Locus], molecule: Molecule) -> list[Locus]:
    if not products:
        return [gene]
    # Some plastid records put both copies of a trans-spliced gene under one gene feature.
    apart = molecule.circular or len({product.strand for product in products}) > 1
    # A tRNA in an intron may carry its host's name. Other RNAs there are the host's isoforms.
    listed = sorted(products, key=lambda product: product.kind == "tRNA")
    groups = [[listed[0]]]
    for before, product in pairwise(listed):
        guest = product.kind == "tRNA" and before.kind in ("CDS", "rRNA")
        if guest or (apart and not _overlap(before, product, molecule)):
            groups.append([])
        groups[-1].append(product)
    return [_merged(gene, group) for group in groups]


def _merged(gene: Locus | None, products: list[Locus]) -> Locus:
    best = max(
        products, key=lambda x: (not x.pseudo, x.kind == "CDS", x.kind == TRANSCRIPT, x.size)
    )
    if gene is None and len(products) == 1 and best.kind != TRANSCRIPT:
        return best
    others = [*([gene] if gene else []), *(one for one in products if one is not best)]
    ids = dict.fromkeys(chain(best.ids, *(one.ids for one in others)))
    if best.kind == TRANSCRIPT:
        best = replace(best, kind=BARE_GENE)
    if gene is None:
        return replace(best, ids=tuple(ids))
    # The gene's own ID goes first, since that is the one by which users know the locus.
    own = dict.fromkeys(pair for pair in gene.ids[:1] if pair[0] == "ID")
    return replace(
        best,
        kind=gene.kind if best.kind == BARE_GENE and gene.kind != TRANSCRIPT else best.kind,
        name=best.name or gene.name,
        product=best.product or gene.product,
        ids=tuple(own | ids),
        pseudo=best.pseudo or gene.pseudo,
        notes=best.notes if best.kind == "CDS" else (*best.notes, gene.name, *gene.notes),
    )


def _span(locus: Locus, molecule: Molecule) -> tuple[int, int]:
    """The first and last base, the last counted on past the origin."""
    return locus.start, locus.end + (molecule.length if locus.end < locus.start else 0)


def _overlap(one: Locus, other: Locus, molecule: Molecule) -> bool:
    (start, end), (other_start, other_end) = _span(one, molecule), _span(other, molecule)
    turns = (molecule.length, -molecule.length)
    return (start <= other_end and other_start <= end) or any(
        start <= other_end + turn and other_start + turn <= end for turn in turns
    )


class _GeneIndex:
    """Finds a product's gene by its key, or where keys fail by an end that the two share."""

    def __init__(self, genes: list[Feature], molecule: Molecule) -> None:
        self._genes, self._molecule = genes, molecule
        self._by_key: dict[str, list[int]] = defaultdict(list)
        self._by_span: dict[tuple[int, int], int] = {}
        self._by_end: dict[tuple[int, int], int] = {}
        for index, (locus, key, _) in enumerate(genes):
            for known_as in {key, locus.name.casefold() or key}:
                self._by_key[known_as].append(index)
            self._by_span.setdefault((locus.start, locus.end), index)
            self._by_end[locus.start, locus.strand] = self._by_end[-locus.end, locus.strand] = index

    def find(self, product: Feature) -> int | None:
        locus = product.locus
        # Without a key, a product is tried against the genes that have none either.
        by_place = product.key or (locus.kind == "CDS" and not self._molecule.circular)
        keyed = self._by_key.get(product.key, []) if by_place else []
        after = bisect_right(keyed, locus.end, key=lambda k: self._genes[k].locus.start)
        nearest = keyed[max(after - _DEEPEST_OVERLAP, 0) : after][::-1] + keyed[-1:]
        fitting = [k for k in nearest if self._fits(self._genes[k].locus, product)]
        exact = self._by_span.get((locus.start, locus.end))
        if fitting:
            return exact if exact in fitting else fitting[0]
        if exact is not None:
            return exact
        for end in (locus.start, -locus.end):
            index = self._by_end.get((end, locus.strand))
            if index is not None and not (product.key and self._genes[index].key):
                return index
        # A trans-spliced gene and its product may differ in which piece is the longest.
        others = keyed[:_DEEPEST_OVERLAP] if product.key else []
        return next((k for k in others if self._touches(k, locus)), None)

    def _fits(self, gene: Locus, product: Feature) -> bool:
        locus = product.locus
        if product.key:
            return _overlap(gene, locus, self._molecule)
        return gene.strand == locus.strand and gene.start <= locus.start <= locus.end <= gene.end

    def _touches(self, index: int, product: Locus) -> bool:
        parts = self._genes[index].locus.parts
        return any(part.start <= product.start <= part.end for part in parts)


def in_order(loci: Iterable[Locus], molecule: Molecule) -> tuple[Locus, ...]:
    """The loci from left to right, in an order that does not depend on the strand deposited.

    A gene stands at its midpoint. One with other genes in its introns stands at its 5' end, so
    that the length of an intron does not decide which comes first.
    """
    listed = sorted(loci, key=lambda locus: _span(locus, molecule))
    spans = [_span(locus, molecule) for locus in listed]
    if all(one[1] < other[0] for one, other in pairwise(spans)) and not molecule.circular:
        return tuple(listed)
    turn = molecule.length
    if molecule.circular:
        spans += [(start + turn, end + turn) for start, end in spans]

    def position(locus: Locus) -> tuple[int, int, str]:
        start, end = _span(locus, molecule)
        doubled = start + end
        if len(locus.parts) > 1 + (locus.end < locus.start):
            inside = bisect_left(spans, (start + 1, 0))
            if any(last < end for _, last in spans[inside : inside + _DEEPEST_OVERLAP]):
                doubled = 2 * (end if locus.strand < 0 else start)
        if turn and doubled > 2 * turn and molecule.circular:
            doubled -= 2 * turn
        return doubled, locus.strand * (start - end), locus.name

    return tuple(sorted(listed, key=position))


def settle_bare_genes(loci: Sequence[Locus], shows_coding: bool) -> tuple[Locus, ...]:
    """In a file that marks no gene as coding, take the genes with no product to be coding."""
    if shows_coding:
        return tuple(loci)
    return tuple(replace(one, kind="CDS") if one.kind == BARE_GENE else one for one in loci)
