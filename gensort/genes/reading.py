"""Reading a study's annotations, and setting aside the genes that it does not ask for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from gensort.arrays.parallel import Progress, no_progress
from gensort.formats.annotations import read_annotation
from gensort.genes.ledger import GeneLedger
from gensort.genes.organelles.rna_strands import with_rna_strands_checked
from gensort.genes.result import Reason
from gensort.genes.sequences import classify, reasons_to_leave_out
from gensort.genes.settings import Settings
from gensort.genes.species import pick_genomes
from gensort.model import limits
from gensort.model.annotation import BARE_GENE, Annotation
from gensort.model.errors import InputError, raise_together


def read_species(
    species: Mapping[str, Path], settings: Settings, progress: Progress = no_progress
) -> list[Annotation]:
    """Each genome, in the order of the names. A file is read once, however many it holds."""
    limits.check_limit(len(species), limits.MAX_GENOMES, "genomes")
    names_of: dict[Path, list[str]] = defaultdict(list)
    for name in sorted(species):
        names_of[Path(species[name])].append(name)
    proteins = settings.method == "proteins" or (settings.method == "auto" and not settings.table)
    outcomes: list[Annotation | InputError] = []
    for done, (path, names) in enumerate(names_of.items()):
        progress(done, len(names_of))
        try:
            outcomes += pick_genomes(read_annotation(path, proteins=proteins), names)
        except InputError as error:
            outcomes.append(error)
    raise_together(one for one in outcomes if isinstance(one, InputError))
    return sorted((one for one in outcomes if isinstance(one, Annotation)), key=lambda a: a.name)


def open_ledgers(
    annotations: Sequence[Annotation], settings: Settings
) -> tuple[list[GeneLedger], list[str]]:
    """The genomes, without the sequences and kinds of gene that are not wanted; and notices."""
    classified, notices = classify(annotations, settings)
    if settings.rna_strands == "check":
        classified, corrections = with_rna_strands_checked(classified)
        notices += corrections
    ledgers = [GeneLedger.of(annotation) for annotation in classified]
    for ledger in ledgers:
        reasons = reasons_to_leave_out(ledger.annotation, settings)
        for row, reason in zip(ledger.rows, reasons, strict=True):
            for gene in row.genes:
                locus = gene.locus
                kind = "CDS" if locus.pseudo and locus.kind == BARE_GENE else locus.kind
                if reason:
                    gene.leave_out(reason)
                elif kind not in settings.features:
                    gene.leave_out(Reason.OTHER_FEATURE)
                elif locus.pseudo and settings.pseudogenes == "drop":
                    gene.leave_out(Reason.PSEUDOGENE)
    require_genes(ledgers)
    return ledgers, notices


def require_genes(ledgers: Sequence[GeneLedger]) -> None:
    """Refuse the genomes that have no gene left, and say where their genes went."""
    errors = []
    for ledger in (ledger for ledger in ledgers if not ledger.kept()):
        reasons = [gene.reason for gene in ledger.genes() if gene.reason]
        commonest = max(Reason, key=reasons.count)
        errors.append(
            InputError(
                f"{ledger.name} has no gene that can be used. Left out are genes that "
                f"{commonest.explanation} ({reasons.count(commonest):,} of {len(reasons):,})",
                path=ledger.annotation.path,
                remedy=f"See `{commonest.setting}`, or take this genome out of the study.",
            )
        )
    raise_together(errors)
