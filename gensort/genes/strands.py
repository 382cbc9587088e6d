"""Strands for genes whose file gives none, as MCScanX's and BUSCO 4's do not."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from gensort.genes.ledger import Gene, GeneLedger
from gensort.model.errors import InputError, raise_together
from gensort.model.wording import listing

_REACH = 3
_RELATIVES_ASKED = 10
# The vote of a neighbour that is next to the gene in both genomes.
_DECISIVE = 1.0
_LEAST_INFERRED = 0.5


def lacks_strands(ledger: GeneLedger) -> bool:
    """Whether the file gives no strand for most of the genes."""
    kept = ledger.kept()
    return 2 * sum(not gene.locus.strand for gene in kept) > len(kept)


def infer_strands(ledgers: Sequence[GeneLedger]) -> list[str]:
    """Give each such gene the strand that keeps it collinear with its neighbours in a relative.

    The nearest relative is asked first, so that no inversion is made up between the two. A family
    that is seen for the first time can be read either way, and is taken as forward.
    """
    lacking = [one for one in ledgers if not all(gene.strand for gene in one.kept())]
    if not lacking:
        return []
    errors, guessed = [], 0
    for ledger, relatives in _nearest_first(ledgers, lacking):
        votes = _votes(ledger, relatives)
        undecided = sum(not vote for vote in votes.values())
        guessed += undecided
        # With several chromosomes, which one a gene lies on still tells something.
        alone = sum(bool(row.kept()) for row in ledger.rows) == 1
        if alone and undecided > (1 - _LEAST_INFERRED) * max(len(votes), len(ledger.kept()) / 2):
            errors.append(_refusal(ledger, undecided, len(votes)))
        for gene in ledger.kept():
            gene.strand = gene.strand or (-1 if votes.get(gene, 0) < 0 else 1)
    raise_together(errors)
    return [
        f"Genes have no strand in {listing(one.name for one in lacking)}, so strands were "
        f"inferred from collinear neighbours; {guessed:,} genes had none and were taken as "
        "forward. The inversion of a single gene cannot be seen this way."
    ]


def _nearest_first(
    ledgers: Sequence[GeneLedger], lacking: Sequence[GeneLedger]
) -> Iterator[tuple[GeneLedger, list[GeneLedger]]]:
    """Each genome that lacks strands, with those nearest to it that have them by its turn."""
    adjacencies = {one: _unsigned_adjacencies(one) for one in ledgers}
    shared: dict[GeneLedger, dict[GeneLedger, int]] = {
        one: {} for one in sorted(lacking, key=lambda one: (lacks_strands(one), one.name))
    }
    done = [one for one in ledgers if one not in shared]
    while shared:
        for one, counts in shared.items():
            counts.update({other: len(adjacencies[one] & adjacencies[other]) for other in done})
        chosen = max(shared, key=lambda one: max(shared[one].values(), default=0))
        counts = shared.pop(chosen)
        yield chosen, sorted(counts, key=lambda one: (-counts[one], one.name))[:_RELATIVES_ASKED]
        done = [chosen]


def _unsigned_adjacencies(ledger: GeneLedger) -> set[tuple[str, str]]:
    pairs = (pair for row in ledger.rows for pair in pairwise(g.family for g in row.kept()))
    return {(min(pair), max(pair)) for pair in pairs}


def _votes(ledger: GeneLedger, relatives: Sequence[GeneLedger]) -> dict[Gene, float]:
    """For each gene without a strand whose family a relative has, the evidence for forward."""
    own = {gene.family for gene in ledger.kept()}
    waiting = {gene for gene in ledger.kept() if not gene.strand}
    votes: dict[Gene, float] = {}
    for relative in relatives:
        copies = Counter(gene.family for gene in relative.kept() if gene.family in own)
        asking = {gene for gene in waiting if gene.family in copies}
        families = {gene.family for gene in asking}
        forward: dict[tuple[str, str], float] = {}
        answering = {gene for gene in relative.kept() if gene.family in families}
        for gene, other, vote in _neighbours(relative, copies, answering):
            key = gene.family, other
            forward[key] = forward.get(key, 0) + vote * gene.strand / copies[gene.family]
        votes = dict.fromkeys(asking, 0.0) | votes
        for gene, other, vote in _neighbours(ledger, copies, asking):
            votes[gene] += vote * forward.get((gene.family, other), 0)
        waiting -= {gene for gene in asking if abs(votes[gene]) >= _DECISIVE}
    return votes


def _neighbours(
    ledger: GeneLedger, families: Collection[str], of: set[Gene]
) -> Iterator[tuple[Gene, str, float]]:
    """A gene, a near neighbour's family, and a weight that is negative if that lies to the left."""
    for row in ledger.rows if of else ():
        genes = [gene for gene in row.kept() if gene.family in families]
        for index, gene in enumerate(genes):
            for step in range(-_REACH, _REACH + 1) if gene in of else ():
                around = row.replicon.circular and 2 * abs(step) < len(genes)
                if around or 0 <= index + step < len(genes):
                    other = genes[(index + step) % len(genes)]
                    if other.family != gene.family:
                        yield gene, other.family, 1 / (step * abs(step))


def _refusal(ledger: GeneLedger, undecided: int, shared: int) -> InputError:
    return InputError(
        f"the file gives no strands, and they cannot be inferred: {undecided:,} of the {shared:,} "
        f"genes that {ledger.name} shares have no collinear neighbour in another genome",
        path=ledger.annotation.path,
        remedy="Give the annotation as GFF3, or as BED with six columns.",
    )
