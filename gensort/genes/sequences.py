"""What each sequence of a genome is: a chromosome, a contig, a plasmid or an organelle."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gensort.formats.bare_fasta import FASTA
from gensort.genes.assembly_level import with_levels
from gensort.genes.result import Reason
from gensort.genes.sequence_choice import with_choice_marked
from gensort.genes.sequence_names import is_scaffold_accession, role_by_name
from gensort.genes.settings import Settings, selects
from gensort.model.annotation import (
    BARE_GENE,
    LARGEST_PROKARYOTE,
    MOST_ORGANELLE_GENES,
    Annotation,
    Locus,
    Replicon,
    Role,
)
from gensort.model.wording import listing
from gensort.nomenclature.organelle_genes import recognise

# A name with one of these meanings says more than a record that calls everything a chromosome.
_BESIDE = (Role.UNPLACED, Role.ALTERNATE, Role.MITOCHONDRION, Role.PLASTID)
_VAGUE = (Role.CHROMOSOME, Role.SCAFFOLD)
_PIECES = (Role.SCAFFOLD, Role.UNPLACED, Role.ALTERNATE)
# Genes that never move to the nucleus, and that tell the organelle.
_HALLMARKS = {Role.MITOCHONDRION: ("nad", "cob", "cox1"), Role.PLASTID: ("psa", "psb", "rbcL")}
# A quick look for them spares thousands of scaffolds the tables of synonyms.
_HINT = re.compile(r"na?d|cob|cyt|cox|co[1i]|ps[ab]|rbc|photosys", re.IGNORECASE)
# Nearly all whole organelles have at least this many protein genes.
_WHOLE_MITOCHONDRION, _WHOLE_PLASTID = 11, 50


def classify(
    annotations: Sequence[Annotation], settings: Settings
) -> tuple[list[Annotation], list[str]]:
    """The genomes with each sequence's role and shape settled, and what the user should know."""
    settled, closed, left_linear, finished = [], [], [], []
    aside: dict[str, tuple[Replicon, ...]] = {}
    for annotation in with_choice_marked(annotations, settings):
        unwanted = [one for one in annotation.replicons if one.role is Role.NOT_CHOSEN]
        aside[annotation.name] = tuple(unwanted)
        replicons = _with_roles(
            [one for one in annotation.replicons if one.loci and one.role is not Role.NOT_CHOSEN]
        )
        wish = selects(settings.circular, annotation.name)
        whole = _is_whole_organelle(replicons) and not replicons[0].circular
        if wish or (wish is None and whole and not replicons[0].labelled_linear):
            replicons = [replace(one, circular=one.role not in _PIECES) for one in replicons]
            if len(replicons) == 1:
                replicons = [replace(replicons[0], circular=True)]
            closed += [] if wish else [annotation.name]
        elif whole and wish is None:
            left_linear.append(annotation.name)
        elif wish is None and _is_finished_prokaryote(annotation):
            replicons = [replace(one, circular=True) for one in replicons]
            finished.append(annotation.name)
        settled.append(replace(annotation, replicons=tuple(replicons)))
    beside_circles = any(all(r.circular for r in one.replicons) for one in settled)
    settled = [
        _with_contigs(one, selects(settings.drafts, one.name), beside_circles) for one in settled
    ]
    settled = [replace(one, replicons=one.replicons + aside[one.name]) for one in settled]
    return settled, _notices(closed, left_linear, finished)


def _is_finished_prokaryote(annotation: Annotation) -> bool:
    """Only prokaryotes and phages come as bare FASTA, which seldom gives a shape."""
    main = _main(annotation.replicons)
    unknown = not any(one.circular or one.labelled_linear for one in main)
    whole = len(main) == 1 or all(one.role is Role.CHROMOSOME for one in main)
    return annotation.format == FASTA and unknown and whole


def _with_roles(replicons: list[Replicon]) -> list[Replicon]:
    replicons = [replace(one, role=_stated_role(one)) for one in replicons]
    nuclear = [one for one in replicons if not one.role.is_organelle]
    organelle = _organelle_by_genes(nuclear)
    # A bacterium's contig can hold little but the genes that organelles have kept.
    eukaryote = sum(one.extent for one in nuclear) > LARGEST_PROKARYOTE

    def role(one: Replicon) -> Role:
        if one.role.is_organelle:
            return one.role
        testable = len(nuclear) > 1 and (eukaryote or one.role is Role.CHROMOSOME)
        return organelle or (testable and _organelle_among_others(one)) or one.role

    return [_as_organelle(one, role(one)) for one in replicons]


def _stated_role(replicon: Replicon) -> Role:
    named = role_by_name(replicon.name)
    overrules = replicon.role is Role.UNKNOWN or (named in _BESIDE and replicon.role in _VAGUE)
    return named if overrules else replicon.role


def _organelle_among_others(replicon: Replicon) -> Role | None:
    """An organelle's accession is like a chromosome's, and GTF and BED say no more of it."""
    if sum(bool(_HINT.search(f"{one.name} {one.product}")) for one in replicon.loci) < 2:
        return None
    role = _organelle_by_genes([replicon])
    if role is None:
        return None
    known = (recognise(locus, role is Role.PLASTID) for locus in replicon.loci)
    telling = {one.family for one in known if one and one.family.startswith(_HALLMARKS[role])}
    return role if len(telling) > 1 else None


def _organelle_by_genes(replicons: list[Replicon]) -> Role | None:
    """The organelle that these sequences are, if most of their genes have its names."""
    loci = [locus for replicon in replicons for locus in replicon.loci]
    if len(loci) > MOST_ORGANELLE_GENES:
        return None
    proteins = {}
    for role in (Role.MITOCHONDRION, Role.PLASTID):
        known = [one for locus in loci if (one := recognise(locus, role is Role.PLASTID))]
        if 2 * len(known) > len(loci):
            proteins[role] = sum(one.kind == "CDS" for one in known)
    best = max(proteins, key=proteins.__getitem__, default=None)
    return best if best and proteins[best] else None


def _as_organelle(replicon: Replicon, role: Role) -> Replicon:
    """Give each gene the kind that its name shows, where the file shows none or only guesses."""
    if not role.is_organelle:
        return replicon
    known = [recognise(locus, role is Role.PLASTID) for locus in replicon.loci]
    described = {
        one.family
        for locus, one in zip(replicon.loci, known, strict=True)
        if one and locus.kind != BARE_GENE and not locus.pseudo
    }
    loci: list[Locus] = []
    for locus, one in zip(replicon.loci, known, strict=True):
        # A bare gene beside a described one of its name is a piece or a remnant of that one.
        spare = one and locus.kind == BARE_GENE and one.family in described and not locus.pseudo
        settles = one and not spare and one.kind != locus.kind
        loci.append(replace(locus, kind=one.kind) if one and settles else locus)
    return replace(replicon, role=role, loci=tuple(loci))


def _is_whole_organelle(replicons: list[Replicon]) -> bool:
    only = replicons[0]
    least = _WHOLE_PLASTID if only.role is Role.PLASTID else _WHOLE_MITOCHONDRION
    alone = len(replicons) == 1 and only.role.is_organelle
    return alone and not only.partial and sum(one.kind == "CDS" for one in only.loci) >= least


def _with_contigs(annotation: Annotation, draft: bool | None, beside_circles: bool) -> Annotation:
    """Mark the contigs, and the scaffolds that lie beside chromosomes."""
    main = _main(annotation.replicons)
    if main[0].role.is_organelle:
        decided = [_organelle_or_piece(one, main, draft) for one in main]
    elif main[0].role is Role.PLASMID:
        decided = main
    else:
        decided = with_levels(main, draft, beside_circles)
    new = dict(zip(map(id, main), decided, strict=True))
    replicons = [
        new.get(id(one))
        or replace(
            one, contig=one.role is Role.UNPLACED and not one.circular and draft is not False
        )
        for one in annotation.replicons
    ]
    return replace(annotation, replicons=tuple(_with_alternates(replicons)))


def _organelle_or_piece(one: Replicon, main: list[Replicon], draft: bool | None) -> Replicon:
    line = _is_whole_organelle(main) or (one.labelled_linear and len(main) <= 2)
    doubted = one.partial or not line
    return replace(one, contig=not one.circular and (doubted if draft is None else draft))


def _with_alternates(replicons: list[Replicon]) -> list[Replicon]:
    """An alternate locus or a patch has a scaffold's accession, and a chromosome's genes."""
    unplaced = [r for r in replicons if r.role is Role.UNPLACED and is_scaffold_accession(r.name)]
    chromosomes = (one for one in replicons if unplaced and one.role is Role.CHROMOSOME)
    placed = {locus.name for one in chromosomes for locus in one.loci if locus.kind == "CDS"}
    alternates = set()
    for one in unplaced:
        names = [locus.name for locus in one.loci if locus.kind == "CDS" and locus.name]
        if 2 * sum(name in placed for name in names) > len(names):
            alternates.add(id(one))
    return [replace(r, role=Role.ALTERNATE) if id(r) in alternates else r for r in replicons]


def _main(replicons: Sequence[Replicon]) -> list[Replicon]:
    """The sequences that make the genome: the nuclear or bacterial ones, if there are any."""
    kinds = (
        (Role.UNKNOWN, *_VAGUE),
        (Role.UNPLACED, Role.ALTERNATE),
        (Role.MITOCHONDRION, Role.PLASTID),
        (Role.PLASMID,),
    )
    return next(filter(None, ([r for r in replicons if r.role in roles] for roles in kinds)))


def reasons_to_leave_out(annotation: Annotation, settings: Settings) -> list[Reason | None]:
    """For each sequence of a classified genome, why it is not analysed, if it is not."""
    switches = {
        Role.PLASMID: (Reason.PLASMID, settings.plasmids),
        Role.MITOCHONDRION: (Reason.ORGANELLE, settings.organelles),
        Role.PLASTID: (Reason.ORGANELLE, settings.organelles),
        Role.UNPLACED: (Reason.UNPLACED, settings.unplaced),
        Role.ALTERNATE: (Reason.ALTERNATE, "drop"),
        Role.NOT_CHOSEN: (Reason.NOT_CHOSEN, "drop"),
    }
    main = set(map(id, _main(annotation.replicons)))
    reasons: list[Reason | None] = []
    for replicon in annotation.replicons:
        reason, switch = switches.get(replicon.role, (None, "keep"))
        reasons.append(reason if id(replicon) not in main and switch == "drop" else None)
    return reasons


def _notices(closed: list[str], left_linear: list[str], finished: list[str]) -> list[str]:
    told = (
        (
            finished,
            "Taken as circular, being finished genomes whose FASTA files give no shape: {}. "
            "Set `reading.circular: none` to keep them linear.",
        ),
        (
            closed,
            "Taken as circular, being whole organelle genomes whose files give no shape: {}. "
            "Set `reading.circular: none` to keep them linear.",
        ),
        (
            left_linear,
            "Labelled linear, and analysed so, though they look like whole organelle genomes: {}. "
            "Most such genomes are circles, and the label then adds false operations. To close "
            "them, set `reading.circular` to `all` or to a list of their names.",
        ),
    )
    return [text.format(listing(names)) for names, text in told if names]
