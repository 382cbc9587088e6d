"""Asking the other genomes whether an assembly's doubtful sequences are whole chromosomes.

A chromosome has the genes of a relative's chromosome, in whatever order. Contigs share those out
among them.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gensort.genes.ledger import GeneLedger, Row
from gensort.genes.settings import Settings
from gensort.model.annotation import Role
from gensort.model.wording import listing

# The share of a relative's chromosome that a whole sequence has, and of sequences that are whole.
_MOST_OF_A_CHROMOSOME, _MOST_SEQUENCES = 3 / 4, 2 / 3
# Fissions and translocations rarely leave this many times a relative's chromosomes.
_TOO_MANY_PIECES = 2


def weigh_relatives(ledgers: Sequence[GeneLedger]) -> None:
    """Lift the doubt from the genomes whose relatives settle it."""
    rows = {ledger: [row for row in ledger.rows if row.kept()] for ledger in ledgers}
    doubted = {one: [row for row in rows[one] if row.replicon.in_doubt] for one in ledgers}
    if not any(doubted.values()):
        return
    lines = {one: list(filter(_may_be_a_linear_chromosome, rows[one])) for one in ledgers}
    homes = {one: _homes(lines[one]) for one in ledgers if lines[one]}
    most = max((len(lines[one]) for one in homes if not doubted[one]), default=0)
    for ledger in (one for one in ledgers if doubted[one]):
        own = doubted[ledger]
        matches = [_whole(own, homes[other]) for other in homes if other is not ledger]
        whole = {row for rows_matched in matches for row in rows_matched}
        as_few = len(own) <= _TOO_MANY_PIECES * most
        if any(len(one) >= _MOST_SEQUENCES * len(own) for one in matches):
            # A piece that is taken for a chromosome is a fission or a gap, and stays in doubt.
            for row in (row for row in own if row in whole or row.replicon.contig):
                _settle(row, contig=row not in whole)
        elif most and not as_few and all(row.replicon.contig for row in own):
            for row in own:
                _settle(row, contig=True)


def _may_be_a_linear_chromosome(row: Row) -> bool:
    one = row.replicon
    return one.role is Role.CHROMOSOME and not one.circular and (one.in_doubt or not one.contig)


def _settle(row: Row, contig: bool) -> None:
    row.replicon = replace(row.replicon, contig=contig, in_doubt=False)


def _homes(rows: Sequence[Row]) -> dict[str, int]:
    """The chromosome of each family that has one copy."""
    copies = Counter(gene.family for row in rows for gene in row.kept())
    return {g.family: k for k, row in enumerate(rows) for g in row.kept() if copies[g.family] == 1}


def _whole(rows: Sequence[Row], homes: dict[str, int]) -> list[Row]:
    """The rows that have most of a relative's chromosome, of which no other row is a piece."""
    shares = [Counter(homes[g.family] for g in row.kept() if g.family in homes) for row in rows]
    totals = sum(shares, Counter[int]())
    best = [share.most_common(1) for share in shares]
    pieces = Counter(home for found in best for home, _ in found)
    return [
        row
        for row, found in zip(rows, best, strict=True)
        for home, count in found
        if pieces[home] == 1 and count >= _MOST_OF_A_CHROMOSOME * totals[home]
    ]


def level_of(ledger: GeneLedger) -> str:
    """What the genome is taken for: `chromosomes`, a `draft` or `mixed`, and whether `unclear`."""
    kept = [row.replicon for row in ledger.rows if row.kept()]
    contigs = {one.contig for one in kept if one.role is not Role.UNPLACED}
    level = "mixed" if len(contigs) > 1 else "draft" if any(contigs) else "chromosomes"
    return f"{level}, unclear" if any(one.in_doubt for one in kept) else level


def level_notices(ledgers: Sequence[GeneLedger], settings: Settings) -> list[str]:
    if settings.drafts != "auto":
        return []
    levels = {ledger.name: level_of(ledger) for ledger in ledgers}
    unclear = "It is unclear whether the sequences of {} are chromosomes or contigs. "
    settle = " To settle it, set `reading.drafts` to the list of the drafts, or to `none`."
    told = {
        ("draft", "mixed"): "Taken as drafts, whose contig ends are missing data and not "
        "chromosome ends: {}. `reading.drafts` overrules this.",
        ("chromosomes, unclear",): f"{unclear}They are taken for chromosomes; if they are "
        f"contigs, their ends show as false fissions.{settle}",
        ("draft, unclear", "mixed, unclear"): f"{unclear}They are taken for contigs; if they are "
        f"chromosomes, their fissions go uncounted.{settle}",
    }
    named = ((text, [n for n in levels if levels[n] in kinds]) for kinds, text in told.items())
    return [text.format(listing(names)) for text, names in named if names]
