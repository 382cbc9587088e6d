"""Proteins for the coding genes that an annotation gives no translation for."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from Bio.Data import CodonTable
from numpy.typing import NDArray

from gensort.model.annotation import Locus, bases_of

_BASES = "ACGTN"
_DIGITS = np.array([_BASES.find(chr(k)) % len(_BASES) for k in range(256)], dtype=np.uint8)
# The standard code; TGA as tryptophan, as in mollicutes and mitochondria; TAA and TAG as
# glutamine, as in ciliates.
_LIKELY_CODES = (1, 4, 6)
_GENES_TO_JUDGE = 50


@cache
def _amino_acids(code: int) -> NDArray[np.uint8]:
    table = CodonTable.unambiguous_dna_by_id[code]
    codons = (a + b + c for a in _BASES for b in _BASES for c in _BASES)
    letters = (table.forward_table.get(one, "X" if "N" in one else "*") for one in codons)
    return np.frombuffer("".join(letters).encode(), dtype=np.uint8)


def translate(bases: str, code: int) -> str:
    """The protein, without its closing stop. A codon with an unknown base is X."""
    whole = bases[: len(bases) // 3 * 3].encode("ascii", "replace")
    digits = _DIGITS[np.frombuffer(whole, dtype=np.uint8)]
    codons = (digits[0::3] * len(_BASES) + digits[1::3]) * len(_BASES) + digits[2::3]
    return _amino_acids(code)[codons].tobytes().decode().removesuffix("*")


def with_translations(loci: Sequence[Locus], sequence: str) -> tuple[Locus, ...]:
    """The loci, with a protein for each coding gene that the sequence holds.

    A gene that states no genetic code gets the one under which the genes have the fewest stops.
    """
    coding = {
        index: bases_of(locus, sequence)[locus.phase :]
        for index, locus in enumerate(loci)
        if locus.kind == "CDS" and not locus.protein and locus.strand
    }
    sample = [bases for index, bases in coding.items() if not loci[index].pseudo][:_GENES_TO_JUDGE]

    def broken_genes(code: int) -> int:
        return sum("*" in translate(bases, code) for bases in sample)

    likely = min(_LIKELY_CODES, key=broken_genes)
    translated = list(loci)
    for index, bases in coding.items():
        code = loci[index].genetic_code
        protein = translate(bases, code if code in CodonTable.unambiguous_dna_by_id else likely)
        translated[index] = replace(loci[index], protein=protein.replace("*", "X"))
    return tuple(translated)
