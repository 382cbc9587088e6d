"""The many names of organelles' genes, each brought to one."""

import re
from functools import lru_cache
from typing import NamedTuple

from gensort.model.annotation import Locus
from gensort.nomenclature.trna import amino_acid_in


class Known(NamedTuple):
    """An organelle gene. A tRNA's family gives its amino acid only: `trnL`."""

    family: str
    kind: str


# Not a gene, though annotation tools list it among them.
LANDMARK = Known("", "landmark")

_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "v": "5", "vi": "6", "viii": "8", "ix": "9"}
_NUMBER = "([1-9]|1[01]|i{1,3}|iv|vi{0,3}|ix)"
# What tools add to a name: a prefix for the organelle; a number or letter for a copy or a part.
_PREFIX = re.compile(r"^(mt|cp)[-_:]|^gene[-_:]|^(putative|mitochondrial|chloroplast|plastid) ")
_SUFFIX = re.compile(
    r"([-_ .](\d|[a-e]|copy ?\d*|d\d|fragment|partial|gene|protein|exon ?\d|[35]'?( ?end)?"
    r"|ir[ab])| ?\(.*\)|(?<=\d)[a-d])$"
)
_LANDMARKS = re.compile(r"o[hl]|dloop|cr\d?|controlregion\d?|atrich(region)?")

# Patterns for a name without its punctuation; {} stands for the number that the pattern caught.
_MITOCHONDRIAL = (
    (rf"(?:cox?|ctc|cytochromec?oxidasec?(?:subunit|polypeptide|chain)?){_NUMBER}", "cox{}"),
    (r"cob1?|cytb|cyb|ctb1|(?:apo)?cytochromeb(?:apoenzyme|oxidase)?", "cob"),
    (r"(?:nd|nad|nadh|ndh|ndfl|nadh[a-z]{3,40})4l|ndfl4", "nad4L"),
    (rf"(?:nd|nad|nadh|ndh|nduo|nadh[a-z]{{3,40}}?){_NUMBER}", "nad{}"),
    (rf"atp(?:ase|synth[a-z]{{0,5}}e)?(?:f[01o])?(?:subunit|protein)?{_NUMBER}", "atp{}"),
    (r"atpsynthase(?:f[0o])?subunita", "atp6"),
    (r"a6l", "atp8"),
    (r"atpa", "atp1"),
    (r"oli1", "atp9"),
    (r"orf25|ymf39", "atp4"),
    (r"orfb|ymf19", "atp8"),
    (r"(?:mt)?muts|msh1?", "mutS"),
    (r"mttb|tatc|orfx|ymf16", "mttB"),
    (r"matr", "matR"),
    (r"ccmb|ccb206", "ccmB"),
    (r"ccmc|ccb256", "ccmC"),
    (r"ccmfc", "ccmFC"),
    (r"ccmfn", "ccmFN"),
    (r"sdh([1-4])", "sdh{}"),
    (r"var1", "rps3"),
)
_RIBOSOMAL_PROTEINS = (
    (r"(?:rp|(?:30s)?ribosomalprotein)s(\d{1,2})", "rps{}"),
    (r"(?:rp|(?:50s)?ribosomalprotein)l(\d{1,2})", "rpl{}"),
)
_ANY_PROTEIN = re.compile("|".join(one for one, _ in _RIBOSOMAL_PROTEINS + _MITOCHONDRIAL))
_PLASTID_SYNONYMS = {
    "clpP": "clpp1", "psbN": "pbf1", "ycf3": "pafi", "ycf4": "pafii", "psbZ": "ycf9 lhba",
    "petN": "ycf6", "petL": "ycf7", "psbT": "ycf8 psbtc", "ccsA": "ycf5", "cemA": "ycf10",
    "accD": "ycf11 zfpa", "psb30": "ycf12", "matK": "ycf14 maturasek", "ndhK": "psbg",
    "ycf1": "tic214", "petG": "pete", "infA": "translationinitiationfactor1",
    "rbcL": "ribulose15bisphosphatecarboxylaseoxygenaselargesubunit rubiscolargesubunit",
    "psbA": "photosystemiiproteind1", "psbD": "photosystemiiproteind2", "petA": "cytochromef",
    "petB": "cytochromeb6", "rpoC1": "", "rpoC2": "",
}  # fmt: skip
_PLASTID = {
    name: family
    for family, others in _PLASTID_SYNONYMS.items()
    for name in (family.lower(), *others.split())
}
_PLASTID_SERIES = re.compile(r"(psa|psb|pet|ndh|atp|rpo|chl|rbc)([a-z])|(ycf)(\d{1,2})")

_RRNA_SIZE = re.compile(r"(?<![\d.])(\d{1,2}(?:\.5)?) ?s(?:\b|_|r)|^rr?n[-_ ]?(\d{1,2}(?:\.5)?)")
_SMALL_RRNA = re.compile(r"^(rr?ns|rrnas|s-?r?rna|ssu|rnr1|s rrna)|small (subunit|ribosomal|rrna)")
_LARGE_RRNA = re.compile(r"^(rr?nl|rrnal|l-?r?rna|lsu|rnr2|l rrna)|large (subunit|ribosomal|rrna)")
_SIZES_IN_MITOCHONDRIA = {
    **dict.fromkeys(["9", "12", "15", "18"], "rrnS"),
    **dict.fromkeys(["16", "21", "23", "26", "28"], "rrnL"),
    "5": "rrn5",
}
_SIZES_IN_PLASTIDS = {size: f"rrn{size}" for size in ("16", "23", "4.5", "5")} | {"45": "rrn4.5"}


def recognise(locus: Locus, plastid: bool) -> Known | None:
    """Which organelle gene this is, by its name, else its product, else its notes."""
    for text in (locus.name, locus.product, *locus.notes):
        if text and (known := _recognise(text[:100], locus.kind, plastid)):
            return known
    return None


def rrna_size(locus: Locus) -> str:
    """The sedimentation coefficient by which an rRNA is named, if it is."""
    match = _RRNA_SIZE.search(f"{locus.name} {locus.product}".lower().strip())
    return match[1] or match[2] if match else ""


@lru_cache(maxsize=2**14)
def _recognise(text: str, kind: str, plastid: bool) -> Known | None:
    name = _PREFIX.sub("", text.strip().lower())
    if kind != "rRNA" and (amino_acid := amino_acid_in(text, sure=kind == "tRNA")):
        return Known(f"trn{amino_acid}", "tRNA")
    if kind == "tRNA":
        return None
    if rrna := _rrna(name, kind, plastid):
        return Known(rrna, "rRNA")
    shorter = _SUFFIX.sub("", name)
    for variant in (name, shorter, _SUFFIX.sub("", shorter)) if kind != "rRNA" else ():
        # In cox1_0 the last digit counts copies, and must not join the gene's number.
        if re.search(r"\d[-_ .]\d$", variant):
            continue
        squeezed = re.sub(r"[^a-z0-9]", "", variant)
        if _LANDMARKS.fullmatch(squeezed):
            return LANDMARK
        if family := _protein(squeezed, plastid):
            return Known(family, "CDS")
    return None


def _rrna(name: str, kind: str, plastid: bool) -> str:
    if kind != "rRNA" and (len(name) > 20 or "protein" in name):
        return ""
    if size := _RRNA_SIZE.search(name):
        sizes = _SIZES_IN_PLASTIDS if plastid else _SIZES_IN_MITOCHONDRIA
        return sizes.get(size[1] or size[2], "")
    if _SMALL_RRNA.search(name):
        return "rrn16" if plastid else "rrnS"
    if _LARGE_RRNA.search(name):
        return "rrn23" if plastid else "rrnL"
    return "rrn5" if name == "rrf" else ""


def _protein(name: str, plastid: bool) -> str:
    if plastid and name in _PLASTID:
        return _PLASTID[name]
    if plastid and (series := _PLASTID_SERIES.fullmatch(name)):
        return series[1] + series[2].upper() if series[1] else name
    if not _ANY_PROTEIN.fullmatch(name):
        return ""
    for pattern, family in _RIBOSOMAL_PROTEINS + (() if plastid else _MITOCHONDRIAL):
        if match := re.fullmatch(pattern, name):
            return family.format(*(_ROMAN.get(number, number) for number in match.groups()))
    return ""
