"""Genes that an organelle seems to have lost, and whether its record merely fails to show them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.genes.ledger import Gene, GeneLedger, Row
from gensort.genes.organelles.inverted_repeat import find_regions
from gensort.genes.result import Absence, Reason
from gensort.model.annotation import Role, bases_of, reverse_complement
from gensort.model.place import Place
from gensort.nomenclature.organelle_genes import recognise

SEQUENCE_PRESENT = "sequence present"
ONE_REPEAT_COPY = "annotated in one repeat copy"
IN_TABLE = "listed in the table"
UNANNOTATED = (SEQUENCE_PRESENT, ONE_REPEAT_COPY, IN_TABLE)

_WORD = 10
_MOST_MODELS = 8
_BAND = 60
# A match covers at least this many bases, and this share of the gene, with words on one diagonal.
_LEAST_BASES, _LEAST_SHARE = 30, 0.3
# Genes overlap their neighbours by a few bases.
_MARGIN = 10
_DIGITS = np.array(["ACGT".find(chr(k)) for k in range(256)], dtype=np.int64)


class _Gaps(NamedTuple):
    """The words of a sequence that lie outside its genes, sorted, with where they start."""

    name: str
    words: NDArray[np.int64]
    starts: NDArray[np.intp]


def find_absences(ledgers: Sequence[GeneLedger]) -> list[Absence]:
    """The families that the table gives a genome in vain, and those that an organelle lacks
    though at least half of them have it.
    """
    organelles = [
        ledger
        for ledger in ledgers
        if all(row.replicon.role.is_organelle for row in ledger.rows if row.kept())
    ]
    holders: dict[str, dict[str, tuple[Gene, Row]]] = defaultdict(dict)
    for ledger in organelles:
        for row in ledger.rows:
            for gene in row.kept():
                holders[gene.family].setdefault(ledger.name, (gene, row))
    usual = {
        family: _models(list(held.values()))
        for family, held in sorted(holders.items())
        if len(organelles) <= 2 * len(held) < 2 * len(organelles)
    }
    absences = [
        Absence(ledger.name, family, IN_TABLE)
        for ledger in ledgers
        for family in sorted(ledger.unplaced)
    ]
    for ledger in organelles:
        lacked = (name for name in usual if ledger.name not in holders[name])
        missing = {name: usual[name] for name in lacked if name not in ledger.unplaced}
        absences += _explained(ledger, missing)
        for regions in filter(None, map(find_regions, ledger.rows)):
            absences += [
                Absence(ledger.name, gene.family, ONE_REPEAT_COPY, gene.place)
                for gene in regions.unpaired()
            ]
    return absences


def _models(holders: list[tuple[Gene, Row]]) -> list[str]:
    """A spread of the sequences that other genomes have for a family."""
    found = sorted({bases_of(gene.locus, row.replicon.sequence) for gene, row in holders} - {""})
    return found[:: -(-len(found) // _MOST_MODELS)] if found else []


def _explained(ledger: GeneLedger, missing: dict[str, list[str]]) -> Iterator[Absence]:
    if not missing:
        return
    pseudogenes = {
        known.family: gene
        for row in ledger.rows
        for gene in row.genes
        if gene.reason is Reason.PSEUDOGENE
        and (known := recognise(gene.locus, row.replicon.role is Role.PLASTID))
    }
    gaps = [_gaps(row) for row in ledger.rows if row.replicon.sequence]
    for family, models in missing.items():
        if pseudogene := pseudogenes.get(family):
            yield Absence(ledger.name, family, "pseudogene", pseudogene.place)
        elif not gaps or not models:
            yield Absence(ledger.name, family, "no sequence to search")
        else:
            strands = (one for model in models for one in (model, reverse_complement(model)))
            matches = (_match(bases, one) for bases in strands for one in gaps)
            place = next(filter(None, matches), None)
            yield Absence(ledger.name, family, SEQUENCE_PRESENT if place else "not found", place)


def _words(bases: str) -> NDArray[np.int64]:
    """The number of the word at each position; negative where it has an unknown base."""
    digits = _DIGITS[np.frombuffer(bases.encode("ascii", "replace"), dtype=np.uint8)]
    digits = np.where(digits < 0, -(4**_WORD), digits)
    if len(digits) < _WORD:
        return digits[:0]
    return np.convolve(digits, 4 ** np.arange(_WORD), "valid").astype(np.int64)


def _gaps(row: Row) -> _Gaps:
    words = _words(row.replicon.sequence)
    for gene in row.genes:
        if gene.reason in (None, Reason.FRAGMENT):
            for start, end, _ in gene.locus.parts:
                words[start + _MARGIN : max(end - _MARGIN - _WORD, 0)] = -1
    starts = np.flatnonzero(words >= 0)
    starts = starts[np.argsort(words[starts], kind="stable")]
    return _Gaps(row.replicon.name, words[starts], starts)


def _match(bases: str, gaps: _Gaps) -> Place | None:
    """Where the gaps hold much of this sequence in one piece, if they do."""
    words = _words(bases)
    if not len(gaps.words):
        return None
    index = np.minimum(np.searchsorted(gaps.words, words), len(gaps.words) - 1)
    offsets = np.flatnonzero(gaps.words[index] == words)
    if not len(offsets):
        return None
    starts = gaps.starts[index[offsets]]
    diagonals = np.sort(starts - offsets)
    band = min(_BAND, len(bases) // 10)
    crowd = np.searchsorted(diagonals, diagonals + band, "right") - np.arange(len(diagonals))
    low = diagonals[crowd.argmax()]
    inside = (starts - offsets >= low) & (starts - offsets <= low + band)
    covered = _WORD + np.minimum(np.diff(offsets[inside]), _WORD).sum()
    if covered < max(_LEAST_BASES, _LEAST_SHARE * len(bases)):
        return None
    return Place(gaps.name, int(starts[inside].min()) + 1, int(starts[inside].max()) + _WORD, "")
