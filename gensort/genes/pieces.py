"""One gene that an annotation lists as several: its isoforms, or its pieces.

Either would count as a duplication. They show only once the families are known.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from gensort.genes.ledger import Gene, GeneLedger, Row
from gensort.genes.result import Reason

# Pieces make up one gene if together they have between these shares of its usual length.
LEAST_JOINED, MOST_JOINED = 0.5, 1.25
# An insertion sequence may stand between two pieces.
_MOST_BETWEEN = 2
# Lengths are evidence only if this share of genes is within this factor of the family's usual one.
_ALIKE_SHARE, _ALIKE = 0.7, 1.25
# Neighbours in an operon overlap by a few bases; isoforms share more of the shorter one.
_ISOFORM_OVERLAP = 0.1
_CODON, _DEEPEST = 3, 50
# Formats with a row for each transcript, and nothing to say which gene it is of.
_UNLINKED_FORMATS = ("BED", "MCScanX")


def leave_out_pieces(ledgers: Sequence[GeneLedger]) -> None:
    """Keep the longest of each gene's isoforms and pieces."""
    nuclear = [
        [row for row in ledger.rows if not row.replicon.role.is_organelle] for ledger in ledgers
    ]
    for ledger, rows in zip(ledgers, nuclear, strict=True):
        for row in ledger.rows:
            _keep_longest(_halves(row))
        for row in rows:
            for isoforms in _isoforms(row, ledger.annotation.format in _UNLINKED_FORMATS):
                _keep_longest(isoforms)
    usual = _usual_sizes(nuclear)
    for rows in nuclear if usual else ():
        for pieces in _broken_genes(rows, usual):
            _keep_longest(pieces)


def _keep_longest(genes: list[Gene]) -> None:
    for gene in sorted(genes, key=lambda gene: (-gene.locus.size, gene.locus.label))[1:]:
        gene.leave_out(Reason.FRAGMENT)


def _halves(row: Row) -> list[Gene]:
    """The two features of one gene that meet at the origin, if there are such."""
    length, genes = row.replicon.length, row.kept()
    starting = [gene for gene in genes if gene.locus.start <= _CODON] if length else []
    for first in starting:
        for last in genes:
            meets = last is not first and (length or 0) - last.locus.end < _CODON
            is_round = row.replicon.circular or row.replicon.role.is_organelle
            if meets and is_round and (first.family, first.strand) == (last.family, last.strand):
                return [first, last]
    return []


def _isoforms(row: Row, unlinked: bool) -> Iterator[list[Gene]]:
    """Overlapping genes of one strand that are of one family or, as bare rows, share an end."""
    groups: list[list[Gene]] = []
    open_genes: list[tuple[Gene, list[Gene]]] = []
    reach = 0
    for gene in sorted(row.kept(), key=lambda gene: gene.locus.start):
        start, group = gene.locus.start, []
        if start > reach:
            open_genes = []
        else:
            open_genes = [entry for entry in open_genes[-_DEEPEST:] if entry[0].locus.end >= start]
            group = next((g for other, g in open_genes if _is_isoform(other, gene, unlinked)), [])
        group.append(gene)
        if len(group) == 2:
            groups.append(group)
        open_genes.append((gene, group))
        reach = max(reach, gene.locus.end)
    return iter(groups)


def _is_isoform(one: Gene, other: Gene, unlinked: bool) -> bool:
    first, second = one.locus, other.locus
    if one.strand != other.strand:
        return False
    if one.family != other.family:
        by_table = first.name.casefold() != one.family.casefold()
        return unlinked and by_table and (first.start == second.start or first.end == second.end)
    shared = sum(
        max(min(ours.end, theirs.end) - max(ours.start, theirs.start) + 1, 0)
        for ours in first.parts
        for theirs in second.parts
    )
    return shared > _ISOFORM_OVERLAP * min(first.size, second.size)


def _usual_sizes(genomes: Sequence[list[Row]]) -> dict[str, float]:
    """Each family's length where it has one copy; nothing if lengths vary too much to go by."""
    sizes: dict[str, list[int]] = defaultdict(list)
    for rows in genomes:
        genes = [gene for row in rows for gene in row.kept()]
        copies = Counter(gene.family for gene in genes)
        for gene in genes:
            if copies[gene.family] == 1:
                sizes[gene.family].append(gene.locus.size)
    ratios = [max(one[:2]) / max(min(one[:2]), 1) for one in sizes.values() if one[1:]]
    if sum(ratio <= _ALIKE for ratio in ratios) < _ALIKE_SHARE * len(ratios):
        return {}
    return {family: median(listed) for family, listed in sizes.items()}


def _broken_genes(rows: list[Row], usual: dict[str, float]) -> Iterator[list[Gene]]:
    """Copies that lie side by side, or at the ends of contigs, and add up to one gene."""
    at_ends: dict[str, list[Gene]] = defaultdict(list)
    copies = Counter(gene.family for row in rows for gene in row.kept())
    for row in rows:
        genes = row.kept()
        runs: list[list[Gene]] = []
        latest: dict[tuple[str, int], tuple[int, list[Gene]]] = {}
        for index, gene in enumerate(genes):
            if copies[gene.family] == 1 or not (size := usual.get(gene.family)):
                continue
            before, run = latest.get((gene.family, gene.strand), (index, []))
            is_near = run and index - before <= _MOST_BETWEEN + 1
            if not is_near or _size([*run, gene]) > MOST_JOINED * size:
                runs.append(run := [])
            run.append(gene)
            latest[gene.family, gene.strand] = index, run
        for run in runs:
            if run[0] is genes[0] or run[-1] is genes[-1]:
                at_ends[run[0].family] += run
        yield from (run for run in runs if _is_one_gene(run, usual))
    drafts = {row.replicon.name for row in rows if row.replicon.contig}
    for pieces in at_ends.values():
        sequences = {gene.sequence for gene in pieces}
        if (len(sequences) == 1 or sequences <= drafts) and _is_one_gene(pieces, usual):
            yield pieces


def _size(genes: list[Gene]) -> int:
    return sum(gene.locus.size for gene in genes)


def _is_one_gene(pieces: list[Gene], usual: dict[str, float]) -> bool:
    size = usual[pieces[0].family]
    return len(pieces) > 1 and LEAST_JOINED * size <= _size(pieces) <= MOST_JOINED * size
