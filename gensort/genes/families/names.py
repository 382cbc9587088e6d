"""Families by gene name."""

from collections import Counter
from collections.abc import Iterable, Sequence

from gensort.genes.families.assignment import Assignment, distinct_names
from gensort.genes.families.isoacceptors import Transfer, in_mitochondria, in_plastids
from gensort.genes.families.serial_ids import shared_ids
from gensort.model.annotation import Annotation, Locus, Replicon, Role
from gensort.nomenclature.organelle_genes import recognise, rrna_size

_PLACEHOLDERS = frozenset({".", "-", "?", "na", "n/a", "none", "unknown", "hypothetical protein"})


def families_by_names(
    annotations: Sequence[Annotation], synonyms: Iterable[tuple[str, str]] = ()
) -> Assignment:
    """Genes of one name, in any letter case, are one family.

    The user's `synonyms` give the family for a name, a product or an id. They go before the
    synonyms of organelle genes, which are built in.
    """
    own = {name.casefold(): family for name, family in synonyms}
    names: list[str] = []
    transfers: dict[Role, dict[int, Transfer]] = {Role.MITOCHONDRION: {}, Role.PLASTID: {}}
    for annotation in annotations:
        for replicon in annotation.replicons:
            for locus, (name, amino_acid) in zip(replicon.loci, _names(replicon), strict=True):
                given = _given(locus, own)
                if amino_acid and not given:
                    gene = Transfer(annotation.name, amino_acid, locus, replicon.sequence)
                    transfers[replicon.role][len(names)] = gene
                names.append(given or name)
    if not all(names):
        names = [a or b for a, b in zip(names, shared_ids(annotations, names), strict=True)]
    notices = []
    for role, tell in ((Role.MITOCHONDRION, in_mitochondria), (Role.PLASTID, in_plastids)):
        told = tell(list(transfers[role].values()))
        notices += told.notices
        for index, family in zip(transfers[role], told.families, strict=True):
            names[index] = family
    families = iter(_spelled_alike([own.get(name.casefold(), name) for name in names]))
    return Assignment(
        {
            annotation.name: tuple(next(families) for r in annotation.replicons for _ in r.loci)
            for annotation in annotations
        },
        tuple(notices),
    )


def _given(locus: Locus, synonyms: dict[str, str]) -> str:
    texts = (locus.name, locus.product, *(value for _, value in locus.ids)) if synonyms else ()
    return next((synonyms[text.casefold()] for text in texts if text.casefold() in synonyms), "")


def _names(replicon: Replicon) -> list[tuple[str, str]]:
    """Each locus's name, and for an organelle's tRNA also its amino acid."""
    if not replicon.role.is_organelle:
        return [(_plain_name(locus), "") for locus in replicon.loci]
    # 16S is an animal's large rRNA, but the small one where there is a 23S or a 26S beside it.
    sizes = {rrna_size(locus) for locus in replicon.loci if locus.kind == "rRNA"}
    small_16s = replicon.role is Role.MITOCHONDRION and bool(sizes & {"23", "26"})
    names = []
    for locus in replicon.loci:
        known = recognise(locus, replicon.role is Role.PLASTID)
        if known is None:
            names.append((_own_name(locus), ""))
        elif small_16s and known.kind == "rRNA" and rrna_size(locus) == "16":
            names.append(("rrnS", ""))
        else:
            names.append((known.family, known.family[3:] if known.kind == "tRNA" else ""))
    return names


def _own_name(locus: Locus) -> str:
    return "" if locus.name.casefold() in _PLACEHOLDERS else locus.name


def _plain_name(locus: Locus) -> str:
    """Outside organelles, rRNAs go by their size and tRNAs by their amino acid."""
    if locus.kind == "rRNA" and (size := rrna_size(locus)):
        return f"rrn{size}"
    known = recognise(locus, plastid=False) if locus.kind == "tRNA" else None
    return f"trn{known.family[-1]}" if known else _own_name(locus)


def _spelled_alike(names: list[str]) -> list[str | None]:
    """Each name in its commonest letter case, made fit to stand in a gene order."""
    counts = Counter(filter(None, names))
    spelling: dict[str, str] = {}
    for name in sorted(counts, key=lambda one: (-counts[one], one)):
        spelling.setdefault(name.casefold(), name)
    keys = sorted(spelling)
    family_of = dict(zip(keys, distinct_names(spelling[key] for key in keys), strict=True))
    return [family_of.get(name.casefold()) for name in names]
