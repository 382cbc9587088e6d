"""A tRNA's amino acid and anticodon, from its labels or from its sequence."""

import re
from collections.abc import Iterator

from gensort.model.annotation import Locus, reverse_complement

_NAMES = {
    "A": "ala alanine", "R": "arg arginine", "N": "asn asparagine", "D": "asp aspartic aspartate",
    "C": "cys cysteine", "Q": "gln glutamine", "E": "glu glutamic glutamate", "G": "gly glycine",
    "H": "his histidine", "I": "ile isoleucine", "L": "leu leucine", "K": "lys lysine",
    "M": "met methionine", "F": "phe phenylalanine", "P": "pro proline", "S": "ser serine",
    "T": "thr threonine", "W": "trp tryptophan", "Y": "tyr tyrosine", "V": "val valine",
    "fM": "fmet",
}  # fmt: skip
_LETTERS = {
    name: letter for letter, names in _NAMES.items() for name in (letter.lower(), *names.split())
}
_ANY = "|".join(sorted(_LETTERS, key=len, reverse=True))
_WORDS = "|".join(name for name in sorted(_LETTERS, key=len, reverse=True) if len(name) > 2)
_NAMED = re.compile(
    rf"^(?:mt[-_:]|gene[-_])?(?:trna[-_ :(]{{0,3}}|trn-?|transfer rna[-_ ]?)({_ANY})"
    rf"(?![a-z])|^trn({_ANY})[acgtu]{{3}}$|^mt-t([a-z])\d?$|^t([a-z])\([acgu]{{3}}\)"
    rf"|^({_WORDS})(?: acid)?[-_ ](?:trna|transfer rna)$"
)
_LOOSELY_NAMED = re.compile(rf"^({_ANY})[12]?(?![a-z0-9 ])|\b({_WORDS})(?![a-z])")

# The anticodons of each amino acid, in any organelle's code.
ANTICODONS = {
    "A": ".GC", "R": ".CG|[TC]CT", "N": "[GA]TT", "D": "[GA]TC", "C": "[GA]CA", "Q": "[TC]TG",
    "E": "[TC]TC", "G": ".CC|TCT", "H": "[GA]TG", "I": "[GAC]AT", "L": ".AG|[TC]AA", "K": "[TC]TT",
    "M": "[CT]AT", "fM": "CAT", "F": "[GA]AA", "P": ".GG", "S": ".GA|[GTA]CT", "T": ".GT|TAG",
    "W": "[TC]CA", "Y": "[GA]TA", "V": ".AC",
}  # fmt: skip
_TRIPLET = re.compile(r"(?<![A-Z])[ACGTU]{2}[ACGTUNRY](?![A-Z])")
_ANTICODON_BASES = re.compile(r"seq:([acgtu]{3})", re.IGNORECASE)
_ANTICODON_PLACE = re.compile(r"pos:(?:complement\()?(\d{1,12})\.\.\d")
# The base that organelles' tRNAs have in the wobble position, for a family of codons.
_WOBBLE = {"N": "A", "R": "A", "Y": "C"}

_PAIRS = {"AT": 1.0, "TA": 1.0, "GC": 1.0, "CG": 1.0, "GT": 0.7, "TG": 0.7}
_STEM = 5
# Nearly always U, but C in the leucine tRNA of many vertebrates.
_BEFORE_ANTICODON = {"T": 1.5, "C": 0.7}
_FIRST_POSITION, _LAST_POSITION, _SHORTEST_TAIL = 15, 42, 20
# The least score of an arm, each with the lead that it needs over a rival anticodon.
_CONVINCING = ((6.4, 0.6), (5.9, 1.5))


def amino_acid_in(text: str, sure: bool) -> str:
    """The amino acid's letter, if the text names a tRNA. With `sure`, it is known to."""
    lower = text.strip().lower()
    match = _NAMED.search(lower) or (_LOOSELY_NAMED.search(lower) if sure else None)
    return _LETTERS.get(next(filter(None, match.groups())), "") if match else ""


def _reads(amino_acid: str, anticodon: str) -> bool:
    return bool(re.fullmatch(ANTICODONS[amino_acid], anticodon))


def stated_anticodon(locus: Locus, amino_acid: str, sequence: str) -> str:
    """The anticodon that the record gives, directly or as the codons that are read."""
    found = _stated(locus, amino_acid, sequence)
    return next((anticodon for anticodon in found if _reads(amino_acid, anticodon)), "")


def _stated(locus: Locus, amino_acid: str, sequence: str) -> Iterator[str]:
    for note in locus.notes:
        if bases := _ANTICODON_BASES.search(note):
            yield bases[1].upper().replace("U", "T")
        elif place := _ANTICODON_PLACE.search(note):
            triplet = sequence[int(place[1]) - 1 :][:3]
            yield reverse_complement(triplet) if locus.strand < 0 else triplet
    for text in (locus.name, locus.product, *locus.notes):
        spaced = re.sub(r"^TRN(F?[A-Z])(?=[ACGTU]{3}$)", "", text.upper())
        for written in _TRIPLET.findall(spaced):
            triplet = written.replace("U", "T")
            as_codon = reverse_complement(triplet[:2] + _WOBBLE.get(triplet[2], triplet[2]))
            # UCU and AGA are each a codon of one serine tRNA and the anticodon of the other.
            if amino_acid != "S" or triplet not in ("TCT", "AGA") or "ANTICODON" in spaced:
                yield triplet
                yield as_codon
            elif not any(_TRIPLET.search(note.upper()) for note in locus.notes if note != text):
                yield "TCT"


def anticodon_by_folding(bases: str, amino_acid: str) -> str:
    """The anticodon that sits in the best anticodon arm, if one is clearly the best."""
    last = min(_LAST_POSITION, len(bases) - _SHORTEST_TAIL)
    arms = sorted(
        (_arm_score(bases, at), bases[at : at + 3])
        for at in range(_FIRST_POSITION, last)
        if _reads(amino_acid, bases[at : at + 3])
    )
    if not arms:
        return ""
    score, best = arms[-1]
    rivals = (other for other, anticodon in arms if anticodon[1:] != best[1:])
    lead = score - max(rivals, default=0)
    return best if any(score >= least and lead >= ahead for least, ahead in _CONVINCING) else ""


def _arm_score(bases: str, at: int) -> float:
    """Up to 8: a stem of five pairs around a loop of pyrimidine, U, anticodon, purine, any."""
    stem = sum(_PAIRS.get(bases[at - 3 - k] + bases[at + 5 + k], 0) for k in range(_STEM))
    loop = (
        0.5 * (bases[at - 2] in "CT")
        + _BEFORE_ANTICODON.get(bases[at - 1], 0)
        + (bases[at + 3] in "AG")
    )
    return stem + loop
