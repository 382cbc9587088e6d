"""Telling apart an organelle's tRNAs for one amino acid, such as the two for leucine."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from gensort.genes.families.near_identity import cluster
from gensort.model.annotation import Locus, bases_of
from gensort.model.wording import listing
from gensort.nomenclature.trna import anticodon_by_folding, stated_anticodon

# In mitochondria, the anticodons that make a family of their own. The numbers are those of MITOS.
_MITOCHONDRIAL = {
    "L": ((".AG", "trnL1"), (".AA", "trnL2")),
    "S": ((".CT", "trnS1"), (".GA", "trnS2")),
    "R": ((".CT", "trnR-UCU"),),
    "G": (("TCT", "trnG-UCU"),),
    "I": (("CAT", "trnI-CAU"),),
}
# Plastids have one tRNA for each of these amino acids, whichever anticodon a record gives it.
_ONLY_PLASTID_ANTICODON = {
    "A": "TGC", "C": "GCA", "D": "GTC", "E": "TTC", "F": "GAA", "H": "GTG", "K": "TTT", "M": "CAT",
    "fM": "CAT", "N": "GTT", "Q": "TTG", "W": "CCA", "Y": "GTA",
}  # fmt: skip
_NUMBERED = re.compile(r"(?:trn[ls]|mt-t[ls]|leu|ser|^[ls])[ (]?([12])(?!\d)", re.IGNORECASE)
# Human and other model genomes number the two the other way round.
_HUMAN_STYLE = re.compile(r"(?i:mt-t)|TRN[LS]")


class Transfer(NamedTuple):
    """One tRNA gene, with the sequence of the organelle that it lies in."""

    genome: str
    amino_acid: str
    locus: Locus
    sequence: str


class Told(NamedTuple):
    """The family of each tRNA."""

    families: list[str]
    notices: list[str]


def in_mitochondria(genes: Sequence[Transfer]) -> Told:
    """Families such as trnA, trnL1 and trnL2."""
    families = [_mitochondrial_family(gene) for gene in genes]
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, gene in enumerate(genes):
        groups[gene.genome, gene.amino_acid].append(index)
    for (_, amino_acid), members in groups.items():
        if amino_acid in ("L", "S"):
            settled = _settled([genes[k] for k in members], [families[k] for k in members])
            for index, family in zip(members, settled, strict=True):
                families[index] = family
    for amino_acid in {gene.amino_acid for gene, f in zip(genes, families, strict=True) if not f}:
        members = [k for k, gene in enumerate(genes) if gene.amino_acid == amino_acid]
        alike = _by_likeness([genes[k] for k in members], [families[k] for k in members])
        for index, family in zip(members, alike, strict=True):
            families[index] = families[index] or family
    return _merged_where_unknown(genes, families)


def _by_anticodon(amino_acid: str, anticodon: str) -> str:
    rules = _MITOCHONDRIAL.get(amino_acid, ())
    return next((family for pattern, family in rules if re.fullmatch(pattern, anticodon)), "")


def _folded(gene: Transfer) -> str:
    return anticodon_by_folding(bases_of(gene.locus, gene.sequence), gene.amino_acid)


def _mitochondrial_family(gene: Transfer) -> str:
    """Nothing for a leucine or serine tRNA that cannot be told."""
    amino_acid = gene.amino_acid
    if amino_acid not in _MITOCHONDRIAL:
        return f"trn{amino_acid[-1]}"
    anticodon = stated_anticodon(gene.locus, amino_acid, gene.sequence) or _folded(gene)
    family = _by_anticodon(amino_acid, anticodon)
    return family or ("" if amino_acid in ("L", "S") else f"trn{amino_acid}")


def _numbered(gene: Transfer) -> str:
    for text in (gene.locus.name, gene.locus.product, *gene.locus.notes):
        if number := _NUMBERED.search(text):
            swapped = bool(_HUMAN_STYLE.match(text))
            return f"trn{gene.amino_acid}{3 - int(number[1]) if swapped else number[1]}"
    return ""


def _settled(genes: list[Transfer], families: list[str]) -> list[str]:
    """One genome's leucine or serine tRNAs, with what their anticodons leave open filled in."""
    amino_acid = genes[0].amino_acid
    both = {family for _, family in _MITOCHONDRIAL[amino_acid]}
    # An animal has one of each, so one gives away the other, and two alike are in doubt.
    if len(genes) == 2 and any(families):
        if families[0] != families[1]:
            return [family or min(both - set(families)) for family in families]
        folded = [_by_anticodon(amino_acid, _folded(gene)) for gene in genes]
        return folded if set(folded) == both else families
    # Numbers come last, because authors differ on which is the first, and tools that write
    # "tRNA-Leu" and "tRNA-Leu2" are only counting.
    numbers = [_numbered(gene) for gene in genes]
    if not all(numbers):
        return families
    return [family or number for family, number in zip(families, numbers, strict=True)]


def in_plastids(genes: Sequence[Transfer]) -> Told:
    """Families such as trnL-UAA.

    Annotation tools confuse plastid tRNAs, above all the three with the anticodon CAU. Their
    sequences barely change, so genes that are nearly identical take the commonest of their names.
    """
    stated = [_plastid_family(gene) for gene in genes]
    families = _by_likeness(genes, stated)
    renamed = {
        f"{old} as {new} in {gene.genome}"
        for gene, old, new in zip(genes, stated, families, strict=True)
        if old and old != new
    }
    told = _merged_where_unknown(genes, families)
    if renamed:
        told.notices.append(
            "Some plastid tRNAs have the sequence of a gene that other records name differently, "
            f"and were taken to be that gene: {listing(renamed)}."
        )
    return told


def _by_likeness(genes: Sequence[Transfer], families: list[str]) -> list[str]:
    """For each gene, the commonest family among the genes that have nearly its sequence."""
    sequences = [bases_of(gene.locus, gene.sequence) for gene in genes]
    centre_of = {bases: like.centre for bases, like in cluster(sequences).items()}
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for bases, family in zip(sequences, families, strict=True):
        if family and bases in centre_of:
            votes[centre_of[bases]][family] += 1
    winner = {centre: _commonest(counts) for centre, counts in votes.items()}
    return [
        winner.get(centre_of.get(bases, ""), family)
        for bases, family in zip(sequences, families, strict=True)
    ]


def _commonest(counts: Counter[str]) -> str:
    # Tools fall back on trnM for any tRNA with the anticodon CAU, so it loses a tie.
    return min(counts, key=lambda family: (-counts[family], family == "trnM-CAU", family))


def _plastid_family(gene: Transfer) -> str:
    anticodon = (
        _ONLY_PLASTID_ANTICODON.get(gene.amino_acid)
        or stated_anticodon(gene.locus, gene.amino_acid, gene.sequence)
        or _folded(gene)
    )
    return f"trn{gene.amino_acid}-{anticodon.replace('T', 'U')}" if anticodon else ""


def _merged_where_unknown(genes: Sequence[Transfer], families: list[str]) -> Told:
    """Where one genome's tRNAs cannot be told apart, no genome's are, or they would not match."""
    unknown: dict[str, set[str]] = defaultdict(set)
    for gene, family in zip(genes, families, strict=True):
        if not family:
            unknown[f"trn{gene.amino_acid}"].add(gene.genome)
    merged = []
    for gene, family in zip(genes, families, strict=True):
        plain = family.partition("-")[0].rstrip("12") or f"trn{gene.amino_acid}"
        merged.append(plain if plain in unknown else family)
    notices = [
        f"Nothing shows the anticodon of a {family} in {listing(genomes)}, so in all genomes the "
        f"tRNAs for this amino acid are copies of one family, {family}."
        for family, genomes in sorted(unknown.items())
    ]
    return Told(merged, notices)
