"""Choosing a way to find the families, and giving each gene its own."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gensort.arrays.parallel import Progress, no_progress
from gensort.genes.families.assignment import Assignment, loci_of
from gensort.genes.families.markers import assign_markers, markers_are_families
from gensort.genes.families.names import families_by_names
from gensort.genes.families.serial_ids import serial_example
from gensort.genes.ledger import GeneLedger
from gensort.genes.result import Reason
from gensort.genes.settings import Settings
from gensort.model.annotation import Annotation
from gensort.model.errors import InputError
from gensort.model.wording import listing

# Names will do if this share of each genome's genes has one, and this share has one in common.
_WELL_NAMED, _WELL_SHARED = 0.9, 0.5
# With nothing else to go by, this much is better than no result.
_BARELY_SHARED = 0.1
_WITH_PROTEINS = 0.5
_SERIAL = "names such as {!r} are only serial numbers, which mean another gene in each genome"
_OTHER_WAYS = (
    "Give a table of orthologues as `families.table`, or use annotations with sequences: GenBank, "
    "or GFF3 with a FASTA file of the same name beside it."
)


class Choice(NamedTuple):
    method: str
    why: str


def choose_method(annotations: Sequence[Annotation], by_name: Assignment) -> Choice:
    """What `auto` stands for, where there is no table."""
    if all(one.role.is_organelle for a in annotations for one in a.replicons if one.loci):
        organelles = "all the genomes are organelles, whose genes have standard names"
    else:
        organelles = ""
    holders = Counter(name for names in by_name.families.values() for name in set(names) if name)
    needed = min(2, len(annotations))
    named, shared = [], []
    for genome, names in by_name.families.items():
        named.append((sum(map(bool, names)) / len(names), genome))
        shared.append((sum(holders[n] >= needed for n in names if n) / len(names), genome))
    serial = "" if organelles else serial_example(annotations)
    if serial:
        named = shared = [(0.0, "")]
    if organelles and min(named)[0] >= _WELL_SHARED:
        return Choice("names", organelles)
    if min(named)[0] >= _WELL_NAMED and min(shared)[0] >= _WELL_SHARED:
        return Choice("names", "nearly all genes have a name, and the genomes share them")
    share, poorest = min(shared)
    few = f"only {share:.0%} of the genes of {poorest} have a name that another genome has"
    few = _SERIAL.format(serial) if serial else few
    lacking = _without_proteins(annotations)
    if not lacking:
        return Choice("proteins", f"no table is given, and {few}")
    if share >= _BARELY_SHARED:
        why = f"there is no table, and no proteins for {listing(lacking)}"
        return Choice("names", f"{why}, although {few}; a table would keep more genes")
    raise InputError(
        f"genes cannot be matched between the genomes: {few}, there is no table, and there are no "
        f"proteins or sequences for {listing(lacking)}",
        remedy=_OTHER_WAYS,
    )


def _without_proteins(annotations: Sequence[Annotation]) -> list[str]:
    lacking = []
    for annotation in annotations:
        coding = [locus for locus in loci_of(annotation) if locus.kind == "CDS"]
        if sum(bool(locus.protein) for locus in coding) <= _WITH_PROTEINS * len(coding):
            lacking.append(annotation.name)
    return lacking


def assign_families(
    ledgers: Sequence[GeneLedger],
    settings: Settings,
    threads: int,
    progress: Progress = no_progress,
) -> list[str]:
    """Give each kept gene its family, or leave it out. Returns the notices."""
    if markers_are_families(ledgers, settings):
        return assign_markers(ledgers, settings)
    if settings.method == "table" or (settings.method == "auto" and settings.table):
        chosen = ["Families come from the table, because one is given."]
        return chosen * (settings.method == "auto") + _by_table(ledgers, settings)
    annotations = [ledger.kept_annotation() for ledger in ledgers]
    assignment = families_by_names(annotations, settings.synonyms)
    method, notices = settings.method, []
    if method == "auto":
        method, why = choose_method(annotations, assignment)
        notices.append(f"Families come from the genes' {method}, because {why}.")
    elif method == "names" and (serial := serial_example(annotations)):
        notices.append(f"It seems that {_SERIAL.format(serial)}. {_OTHER_WAYS}")
    if method == "proteins":
        assignment = _by_proteins(annotations, assignment, threads, settings.search, progress)
    for ledger in ledgers:
        for gene, family in zip(ledger.kept(), assignment.families[ledger.name], strict=True):
            gene.family = family or ""
            if not family:
                gene.leave_out(Reason.NO_FAMILY)
    return [*notices, *assignment.notices]


def _by_table(ledgers: Sequence[GeneLedger], settings: Settings) -> list[str]:
    from gensort.genes.families.table import families_by_table

    if settings.table is None:
        raise InputError(
            "`families.method` is `table`, but no table is named", remedy="Set `families.table`."
        )
    # The table may list genes that are left out, and they count toward how well its ids match.
    assignment = families_by_table([ledger.annotation for ledger in ledgers], settings.table)
    for ledger in ledgers:
        ledger.unplaced = assignment.unplaced[ledger.name]
        for gene, family in zip(ledger.genes(), assignment.families[ledger.name], strict=True):
            gene.family = family or ""
            if not family:
                gene.leave_out(Reason.NO_FAMILY)
            elif gene.lacks_product and "CDS" in settings.features:
                # Tables are made from proteins, so this gene has one.
                gene.reason = None
    return list(assignment.notices)


def _by_proteins(
    annotations: Sequence[Annotation],
    by_name: Assignment,
    threads: int,
    search: str,
    progress: Progress,
) -> Assignment:
    """Coding genes by their proteins, and RNA genes, which have none, by their names."""
    from gensort.genes.families.proteins import families_by_proteins

    if lacking := _without_proteins(annotations):
        raise InputError(
            f"there are no proteins, and no sequence to translate, for {listing(lacking)}",
            remedy=_OTHER_WAYS,
        )
    clustered = families_by_proteins(annotations, threads, search, progress)
    families = {}
    for annotation in annotations:
        name = annotation.name
        found = zip(
            loci_of(annotation), clustered.families[name], by_name.families[name], strict=True
        )
        families[name] = tuple(
            cluster if locus.kind == "CDS" else named for locus, cluster, named in found
        )
    return Assignment(families, clustered.notices + by_name.notices)
