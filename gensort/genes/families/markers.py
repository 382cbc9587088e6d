"""Families in BUSCO's tables and their like, where each marker is one."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from gensort.formats.grimm import safe_family
from gensort.formats.marker_tables import MARKER_FORMATS, lineage_of
from gensort.genes.ledger import GeneLedger
from gensort.genes.settings import Settings
from gensort.model.errors import InputError
from gensort.model.wording import listing

_LEAST_SHARED = 0.1
_ONE_LINEAGE = "Search every genome for the same markers: one lineage, of one release."


def markers_are_families(ledgers: Sequence[GeneLedger], settings: Settings) -> bool:
    by_name = settings.method == "names" or (settings.method == "auto" and not settings.table)
    return by_name and all(ledger.annotation.format in MARKER_FORMATS for ledger in ledgers)


def assign_markers(ledgers: Sequence[GeneLedger], settings: Settings) -> list[str]:
    """Make each marker a family. Returns the notices."""
    _require_one_lineage(ledgers)
    name_as_written(ledgers, settings)
    held = {ledger.name: {gene.family for gene in ledger.kept()} for ledger in ledgers}
    holders = Counter(family for families in held.values() for family in families)
    apart = [
        name
        for name, families in held.items()
        if sum(holders[family] > 1 for family in families) < _LEAST_SHARED * len(families)
    ]
    if apart and len(ledgers) > 1:
        raise InputError(
            f"hardly any marker of {listing(apart)} is in another genome's table",
            remedy=f"{_ONE_LINEAGE} If the names are those of genes, set `families.table`.",
        )
    return ["Each marker is a family. A marker that a table lacks may be unfound, and not lost."]


def name_as_written(ledgers: Sequence[GeneLedger], settings: Settings) -> None:
    """Give each gene the family that it is called after, or the user's synonym for that."""
    synonyms = {name.casefold(): family for name, family in settings.synonyms}
    for ledger in ledgers:
        for gene in ledger.genes():
            gene.family = safe_family(synonyms.get(gene.locus.name.casefold(), gene.locus.name))


def _require_one_lineage(ledgers: Sequence[GeneLedger]) -> None:
    """Releases of OrthoDB use the same ids for different genes."""
    searched: dict[str, list[str]] = defaultdict(list)
    for ledger in ledgers:
        if lineage := lineage_of(Path(ledger.annotation.path)):
            searched[lineage].append(ledger.name)
    if len(searched) > 1:
        uses = "; ".join(f"{one} for {listing(searched[one])}" for one in sorted(searched))
        raise InputError(f"the tables are of different lineages: {uses}", remedy=_ONE_LINEAGE)
