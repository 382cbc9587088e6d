"""Strands for genes whose file gives none, as MCScanX's does not."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gensort.genes.ledger import Gene, GeneLedger
from gensort.model.errors import InputError, raise_together
from gensort.model.wording import listing

_REACH = 3
_LEAST_INFERRED = 0.5

# For a family and another that follows it nearby: evidence that the first is on the plus strand.
_Pairs = dict[tuple[str, str], float]


def infer_strands(ledgers: Sequence[GeneLedger]) -> list[str]:
    """Give each such gene the strand that keeps it collinear with its neighbours elsewhere.

    Genomes with strands are the references, and each of the others joins them when it is done.
    A family that is seen for the first time can be read either way, and is taken as forward.
    """
    lacking = {ledger.name: sum(not gene.strand for gene in ledger.kept()) for ledger in ledgers}
    if not any(lacking.values()):
        return []
    pairs: _Pairs = {}
    seen: set[str] = set()
    errors, guessed = [], 0
    for ledger in sorted(ledgers, key=lambda one: (lacking[one.name], one.name)):
        votes: dict[Gene, float] = {}
        for gene, side, other, weight in _neighbours(ledger, seen):
            if not gene.strand:
                vote = side * weight * pairs.get((gene.family, other), 0)
                votes[gene] = votes.get(gene, 0) + vote
        known = [gene for gene in ledger.kept() if not gene.strand and gene.family in seen]
        undecided = sum(not votes.get(gene) for gene in known)
        guessed += undecided
        if undecided > (1 - _LEAST_INFERRED) * max(len(known), len(ledger.kept()) / 2):
            errors.append(_refusal(ledger, undecided, len(known)))
        for gene in ledger.kept():
            gene.strand = gene.strand or (-1 if votes.get(gene, 0) < 0 else 1)
        seen.update(gene.family for gene in ledger.kept())
        _learn(ledger, seen, pairs)
    raise_together(errors)
    return [
        f"Genes have no strand in {listing(name for name in lacking if lacking[name])}, so strands "
        f"were inferred from collinear neighbours; {guessed:,} genes had none and were taken as "
        "forward. The reversal of a single gene cannot be seen this way."
    ]


def _neighbours(ledger: GeneLedger, families: set[str]) -> Iterator[tuple[Gene, int, str, float]]:
    """Each gene, the side on which a near neighbour lies, its family, and how much it counts."""
    for row in ledger.rows:
        genes = [gene for gene in row.kept() if gene.family in families]
        for index, gene in enumerate(genes):
            for step in range(1, _REACH + 1):
                if index + step < len(genes) or (row.replicon.circular and 2 * step < len(genes)):
                    other = genes[(index + step) % len(genes)]
                    if other.family != gene.family:
                        yield gene, 1, other.family, 1 / step**2
                        yield other, -1, gene.family, 1 / step**2


def _learn(ledger: GeneLedger, families: set[str], pairs: _Pairs) -> None:
    copies = Counter(gene.family for gene in ledger.kept())
    for gene, side, other, weight in _neighbours(ledger, families):
        key = gene.family, other
        pairs[key] = pairs.get(key, 0) + side * gene.strand * weight / copies[gene.family]


def _refusal(ledger: GeneLedger, undecided: int, shared: int) -> InputError:
    return InputError(
        f"the file gives no strands, and they cannot be inferred: {undecided:,} of the {shared:,} "
        f"genes that {ledger.name} shares have no collinear neighbour in another genome",
        path=ledger.annotation.path,
        remedy="Give the annotation as GFF3, or as BED with six columns.",
    )
