"""Pieces of an organelle's gene that a record lists as if they were further copies."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import median

from gensort.genes.ledger import Gene, GeneLedger, Row
from gensort.genes.pieces import MOST_JOINED
from gensort.genes.result import Reason
from gensort.model.annotation import MOST_ORGANELLE_GENES

# A copy is a fragment below this share of the gene's length.
_WHOLE = 0.6
# A piece with this share of the longest one may be the real gene, if its neighbours say so.
_RIVAL, _REACH = 0.3, 3


def leave_out_fragments(ledgers: Sequence[GeneLedger]) -> None:
    """Keep the longest part of a split gene, and drop the stubs beside a whole copy."""
    rows = [row for ledger in ledgers for row in ledger.rows if row.replicon.role.is_organelle]
    rows = [row for row in rows if len(row.genes) <= MOST_ORGANELLE_GENES]
    copies = [_copies(row) for row in rows]
    longest: dict[str, list[int]] = defaultdict(list)
    alone: dict[str, list[int]] = defaultdict(list)
    for by_family in copies:
        for family, genes in by_family.items():
            (longest if genes[1:] else alone)[family].append(genes[0].locus.size)
    # Where a gene has one copy, that is surely no piece.
    usual = {family: median(sizes) for family, sizes in (longest | alone).items()}
    doubtful = {
        family
        for row, by_family in zip(rows, copies, strict=True)
        for family, (best, *others) in by_family.items()
        if any(_is_fragment(gene, best, row, usual[family]) for gene in others)
    }
    company = Counter(
        (family, neighbour)
        for row, by_family in zip(rows, copies, strict=True)
        for family in doubtful & by_family.keys()
        for neighbour in _neighbours(row, by_family[family][0])
    )
    for row, by_family in zip(rows, copies, strict=True):
        for family in sorted(doubtful & by_family.keys()):
            best, *others = by_family[family]
            pieces = [gene for gene in others if _is_fragment(gene, best, row, usual[family])]
            kept = _in_usual_company(best, pieces, row, company) if pieces else best
            for gene in (best, *pieces):
                if gene is not kept:
                    gene.leave_out(Reason.FRAGMENT)


def _is_fragment(gene: Gene, best: Gene, row: Row, usual: float) -> bool:
    size, most = gene.locus.size, best.locus.size
    split = size + most <= MOST_JOINED * usual and _touch(row, best, gene)
    return split or size < _WHOLE * most or _overlap(best, gene)


def _in_usual_company(
    best: Gene, pieces: list[Gene], row: Row, company: Counter[tuple[str, str]]
) -> Gene:
    """The longest piece, unless another stands where other genomes have the gene.

    A record's origin may cut the real gene short, while its stub at the far end of an inverted
    repeat is annotated at full length.
    """
    own = _neighbours(row, best)

    def support(gene: Gene) -> int:
        return sum(company[gene.family, one] - (one in own) for one in _neighbours(row, gene))

    rivals = [gene for gene in pieces if gene.locus.size >= _RIVAL * best.locus.size]
    return max([best, *rivals], key=support)


def _neighbours(row: Row, gene: Gene) -> set[str]:
    genes = row.kept()
    at = genes.index(gene)
    near = (genes[(at + step) % len(genes)] for step in range(-_REACH, _REACH + 1))
    return {one.family for one in near} - {gene.family}


def _copies(row: Row) -> dict[str, list[Gene]]:
    """Each family's copies, longest first. A tRNA's length depends on how its intron is marked."""
    found: dict[str, list[Gene]] = defaultdict(list)
    for gene in sorted(row.kept(), key=lambda gene: -gene.locus.size):
        if gene.locus.kind != "tRNA":
            found[gene.family].append(gene)
    return found


def _touch(row: Row, one: Gene, other: Gene) -> bool:
    genes = row.kept()
    apart = abs(genes.index(one) - genes.index(other))
    return one.strand == other.strand and apart in (1, len(genes) - 1)


def _overlap(one: Gene, other: Gene) -> bool:
    first, second = one.locus, other.locus
    return first.start <= second.end and second.start <= first.end
