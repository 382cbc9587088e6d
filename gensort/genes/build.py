"""The whole way from a study's files to its gene orders."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from gensort.arrays.parallel import Progress, no_progress
from gensort.formats.grimm import safe_family
from gensort.genes.families.choosing import assign_families
from gensort.genes.families.markers import name_as_written
from gensort.genes.finishing import gene_orders_of
from gensort.genes.ledger import GeneLedger
from gensort.genes.organelles.absences import UNANNOTATED, find_absences
from gensort.genes.organelles.fragments import leave_out_fragments
from gensort.genes.organelles.plastids import settle_plastids
from gensort.genes.organelles.repeat_bases import complete_repeats
from gensort.genes.pieces import leave_out_pieces
from gensort.genes.reading import open_ledgers, read_species, require_genes
from gensort.genes.ready import read_ready
from gensort.genes.relatives import level_notices, weigh_relatives
from gensort.genes.result import Absence, GeneOrders, Markers, Reason
from gensort.genes.settings import Settings, selects
from gensort.genes.strands import infer_strands
from gensort.model.annotation import LARGEST_PROKARYOTE, Annotation, Locus, Replicon
from gensort.model.collection import without_collection
from gensort.model.errors import InputError, raise_together
from gensort.model.genome import Genome, family
from gensort.model.wording import listing


@without_collection()
def build_gene_orders(
    species: Mapping[str, Path],
    settings: Settings | None = None,
    threads: int = 1,
    progress: Callable[[str], Progress] = lambda _: no_progress,
) -> GeneOrders:
    """The gene order of each named annotation, with families found as the settings say.

    `progress` is given the name of each long step.
    """
    settings = settings or Settings()
    _check_selections(settings, list(species))
    if settings.names:
        raise InputError(
            "`reading.names` renames the genomes of `gene_orders`, and the config has `species`",
            remedy="Write the new names under `species`.",
        )
    ledgers, notices = open_ledgers(read_species(species, settings, progress("Reading")), settings)
    notices += assign_families(ledgers, settings, threads, progress("Proteins"))
    require_genes(ledgers)
    weigh_relatives(ledgers)
    notices += level_notices(ledgers, settings)
    leave_out_pieces(ledgers)
    leave_out_fragments(ledgers)
    notices += _without_products(ledgers)
    notices += infer_strands(ledgers)
    notices += complete_repeats(ledgers)
    absences = find_absences(ledgers)
    notices += _handle_unannotated(ledgers, absences, settings)
    notices += _filter_families(ledgers, settings)
    notices += settle_plastids(ledgers, settings)
    return replace(gene_orders_of(ledgers, settings, notices), absences=tuple(absences))


def ready_gene_orders(path: str | Path, settings: Settings | None = None) -> GeneOrders:
    """The genomes of a file of gene orders or blocks, under the settings that apply to it."""
    settings = settings or Settings()
    genomes, blocks, notices = ready = read_ready(path, settings.names)
    _check_selections(settings, ready.names)
    if blocks:
        return orders_of_blocks(blocks, settings, notices)
    if settings.keep_sequences or settings.drop_sequences:
        raise InputError(
            "the chromosomes of a gene order have no names to be chosen by",
            path=path,
            remedy="Remove `reading.keep_sequences` and `reading.drop_sequences`.",
        )
    genomes.sort(key=lambda genome: genome.name)
    ledgers = [_ledger_of(genome, str(path), settings) for genome in genomes]
    told = [*notices, *_filter_families(ledgers, settings)]
    return replace(gene_orders_of(ledgers, settings, told), places={}, markers=Markers.BARE)


def orders_of_blocks(
    genomes: Sequence[Annotation], settings: Settings, notices: Sequence[str]
) -> GeneOrders:
    """Gene orders in which each synteny block is a family."""
    told = list(notices)
    small = all(sum(r.extent for r in one.replicons) <= LARGEST_PROKARYOTE for one in genomes)
    closed = tuple(one.name for one in genomes if small and len(one.replicons) == 1)
    if closed and settings.circular == "auto":
        settings = replace(settings, circular=closed)
        told.append(
            f"Taken as circular, being one sequence of a bacterium's size: {listing(closed)}. "
            "Set `reading.circular: none` to keep them linear."
        )
    ledgers, opening = open_ledgers(genomes, replace(settings, features=("CDS",)))
    name_as_written(ledgers, settings)
    weigh_relatives(ledgers)
    told += [*opening, *level_notices(ledgers, settings), *_filter_families(ledgers, settings)]
    return replace(gene_orders_of(ledgers, settings, told), markers=Markers.BLOCKS)


def _ledger_of(genome: Genome, path: str, settings: Settings) -> GeneLedger:
    close, draft = selects(settings.circular, genome.name), selects(settings.drafts, genome.name)
    replicons = []
    for chromosome in genome.chromosomes:
        circular = chromosome.circular or bool(close)
        contig = not circular and (chromosome.contig if draft is None else draft)
        loci = (Locus(0, 0, -1 if g[0] == "-" else 1, "CDS", family(g)) for g in chromosome.genes)
        replicons.append(Replicon("", tuple(loci), circular=circular, contig=contig))
    ledger = GeneLedger.of(Annotation(genome.name, path, tuple(replicons), "gene orders"))
    synonyms = {name.casefold(): safe_family(other) for name, other in settings.synonyms}
    for gene in ledger.genes():
        gene.family = synonyms.get(gene.locus.name.casefold(), gene.locus.name)
    return ledger


def _check_selections(settings: Settings, names: Sequence[str]) -> None:
    raise_together(
        InputError(
            f"`reading.{key}` lists {listing(unknown)}, but no genome is called so",
            remedy=f"The genomes are {listing(names)}.",
        )
        for key, selection in (("circular", settings.circular), ("drafts", settings.drafts))
        if not isinstance(selection, str) and (unknown := set(selection) - set(names))
    )


def _leave_out(ledgers: Sequence[GeneLedger], families: set[str], reason: Reason) -> None:
    for ledger in ledgers if families else ():
        for gene in ledger.kept():
            if gene.family in families:
                gene.leave_out(reason)


def _without_products(ledgers: Sequence[GeneLedger]) -> list[str]:
    counts = {
        ledger.name: sum(
            gene.lacks_product
            for row in ledger.rows
            if not row.replicon.role.is_organelle
            for gene in row.genes
            if gene.reason
        )
        for ledger in ledgers
    }
    cases = listing(f"{count:,} in {name}" for name, count in counts.items() if count)
    told = f"Genes with no CDS or RNA in their file are left out, as `other_feature`: {cases}."
    return [told] if any(counts.values()) else []


def _handle_unannotated(
    ledgers: Sequence[GeneLedger], absences: Sequence[Absence], settings: Settings
) -> list[str]:
    doubtful = [absence for absence in absences if absence.evidence in UNANNOTATED]
    if not doubtful:
        return []
    cases = listing(f"{absence.family} in {absence.genome}" for absence in doubtful)
    found = f"Some genes seem to be present but not annotated: {cases}."
    if settings.unannotated == "drop":
        _leave_out(ledgers, {one.family for one in doubtful}, Reason.UNANNOTATED_ELSEWHERE)
        return [f"{found} Their families are left out of every genome."]
    return [
        f"{found} They count as losses; `families.unannotated: drop` leaves their families out. "
        "The table of missing genes lists them all."
    ]


def _filter_families(ledgers: Sequence[GeneLedger], settings: Settings) -> list[str]:
    holders = Counter(name for one in ledgers for name in {gene.family for gene in one.kept()})
    unwanted = {name.casefold() for name in settings.exclude}
    _leave_out(ledgers, {name for name in holders if name.casefold() in unwanted}, Reason.EXCLUDED)
    least = len(ledgers) if settings.min_genomes == "all" else int(settings.min_genomes)
    _leave_out(ledgers, {name for name in holders if holders[name] < least}, Reason.TOO_FEW_GENOMES)
    require_genes(ledgers)
    known = {gene.family.casefold() for ledger in ledgers for gene in ledger.genes()}
    unknown = [name for name in settings.exclude if name.casefold() not in known]
    return [f"`families.exclude` names no family with {listing(unknown)}."] if unknown else []
