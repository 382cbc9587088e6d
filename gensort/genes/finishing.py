"""The last stage: kept genes become the markers of a gene order, alone or in arrays and blocks."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from gensort.genes.ledger import Gene, GeneLedger
from gensort.genes.reading import require_genes
from gensort.genes.relatives import level_of
from gensort.genes.result import Account, GeneOrders, Omission, Reason
from gensort.genes.settings import Settings
from gensort.genes.strands import lacks_strands
from gensort.model.genome import Chromosome, Genome
from gensort.model.place import Place

if TYPE_CHECKING:
    from gensort.markers.tandem import Condensed

# Reasons that follow from a default, and so may take the user by surprise.
_WORTH_A_NOTICE = (
    Reason.PLASMID, Reason.ORGANELLE, Reason.UNPLACED, Reason.PSEUDOGENE, Reason.NO_FAMILY,
    Reason.FRAGMENT, Reason.ALTERNATE,
)  # fmt: skip

# For each genome's name, the genes that each of its markers stands for.
_Members = dict[str, list[list[Gene]]]


def gene_orders_of(
    ledgers: Sequence[GeneLedger], settings: Settings, notices: Sequence[str]
) -> GeneOrders:
    """The finished genomes, with their places and accounts."""
    genomes = [_genome(ledger) for ledger in ledgers]
    members: _Members = {ledger.name: [[gene] for gene in ledger.kept()] for ledger in ledgers}
    told = list(notices)
    if settings.collapse_tandem or settings.min_genes:
        from gensort.markers.blocks import synteny_blocks
        from gensort.markers.tandem import collapse_tandem_arrays

        if settings.collapse_tandem:
            genomes = _adopt(collapse_tandem_arrays(genomes), members, told)
        if settings.min_genes:
            genomes = _adopt(synteny_blocks(genomes, settings.min_genes), members, told)
        for ledger in ledgers:
            inside = {gene for marker in members[ledger.name] for gene in marker}
            for gene in ledger.kept():
                if gene not in inside:
                    gene.leave_out(Reason.OUTSIDE_BLOCKS)
        require_genes(ledgers)
    accounts = tuple(map(_account, ledgers, genomes))
    return GeneOrders(
        genomes={genome.name: genome for genome in genomes},
        places={name: tuple(map(_place, markers)) for name, markers in members.items()},
        accounts=accounts,
        notices=(*told, *_summary(accounts)),
        strandless=tuple(ledger.name for ledger in ledgers if lacks_strands(ledger)),
    )


def _genome(ledger: GeneLedger) -> Genome:
    chromosomes = (
        Chromosome(tuple(gene.signed for gene in genes), row.replicon.circular, row.replicon.contig)
        for row in ledger.rows
        if (genes := row.kept())
    )
    return Genome(ledger.name, tuple(chromosomes))


def _adopt(condensed: "Condensed", members: _Members, notices: list[str]) -> list[Genome]:
    for name, old in members.items():
        members[name] = [
            [gene for index in indices for gene in old[index]]
            for indices in condensed.members[name]
        ]
    notices += condensed.notices
    return list(condensed.genomes)


def _place(marker: list[Gene]) -> Place:
    """From the first gene to the last. A block that joins contigs lies on the one with most."""
    if len(marker) == 1:
        return marker[0].place
    sequence = Counter(gene.sequence for gene in marker).most_common(1)[0][0]
    places = [gene.place for gene in marker if gene.sequence == sequence]
    descents = sum(after.start < before.start for before, after in pairwise(places))
    backwards = 2 * descents > len(places) - 1
    left, right = (places[-1], places[0]) if backwards else (places[0], places[-1])
    return Place(sequence, left.start, right.end, f"{places[0].id}..{places[-1].id}", backwards)


def _account(ledger: GeneLedger, genome: Genome) -> Account:
    contigs = sum(chromosome.contig for chromosome in genome.chromosomes)
    omissions = (
        Omission(gene.place, gene.family or gene.locus.name or gene.locus.product, gene.reason)
        for gene in ledger.genes()
        if gene.reason
    )
    return Account(
        genome=ledger.name,
        path=ledger.annotation.path,
        format=ledger.annotation.format,
        chromosomes=len(genome.chromosomes) - contigs,
        contigs=contigs,
        kept=len(ledger.kept()),
        markers=genome.gene_count,
        omissions=tuple(omissions),
        assembly=level_of(ledger),
    )


def _summary(accounts: Sequence[Account]) -> list[str]:
    totals = sum((account.left_out for account in accounts), Counter[Reason]())
    parts = [
        f"those that {reason.explanation} ({totals[reason]:,})"
        for reason in _WORTH_A_NOTICE
        if totals[reason]
    ]
    read = sum(account.read for account in accounts)
    return [f"Of {read:,} genes, left out are {'; '.join(parts)}."] if parts else []
