"""What each sequence of a genome is: a chromosome, a contig, a plasmid or an organelle."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from gensort.genes.result import Reason
from gensort.genes.settings import Settings, selects
from gensort.model.annotation import (
    BARE_GENE,
    MOST_ORGANELLE_GENES,
    Annotation,
    Locus,
    Replicon,
    Role,
)
from gensort.model.wording import listing
from gensort.nomenclature.organelle_genes import recognise

# The first pattern that is found in a sequence's name decides.
_NAMES = (
    (Role.MITOCHONDRION, r"^(chr_?)?(m|mt|mito|mtdna|mitochondri\w*)$"),
    (Role.PLASTID, r"^(chr_?)?(pt|pltd|cp|chloroplast\w*|plastid\w*)$"),
    (Role.PLASMID, r"plasmid"),
    (Role.SCAFFOLD, r"^chr_?(un|0+$)|^un(placed|known)?$|_(random|alt|fix|patch)$|^(nw|nt)_\d"),
    (Role.SCAFFOLD, r"scaf|contig|ctg|tig\d|^node_|^k\d+_\d|^gnl\||^(nz_)?[a-z]{4,6}\d{8}"),
    (Role.CHROMOSOME, r"^(chr(om(osome)?)?|lg)?[-_]?(\d{1,4}[a-z]?|[ivx]{1,6}|[xyzw]\d?)$"),
    (Role.CHROMOSOME, r"^chr(om(osome)?)?([-_]?[a-z]\d{0,2})?$|^nc_\d{6}"),
)
# Hardly any species has more chromosomes; of sequences that nothing calls so, far fewer will do.
_MOST_CHROMOSOMES, _MOST_UNLABELLED = 150, 30
# The share of its genes that an assembly must have on chromosomes to count as finished.
_PLACED_SHARE = 0.7
# Nearly all whole organelles have at least this many protein genes.
_WHOLE_MITOCHONDRION, _WHOLE_PLASTID = 11, 50


def classify(
    annotations: Sequence[Annotation], settings: Settings
) -> tuple[list[Annotation], list[str]]:
    """The genomes with each sequence's role and shape settled, and what the user should know."""
    settled, closed, left_linear = [], [], []
    for annotation in annotations:
        replicons = _with_roles([one for one in annotation.replicons if one.loci])
        wish = selects(settings.circular, annotation.name)
        whole = _is_whole_organelle(replicons) and not replicons[0].circular
        if wish or (wish is None and whole and not replicons[0].labelled_linear):
            replicons = [replace(one, circular=one.role is not Role.SCAFFOLD) for one in replicons]
            if len(replicons) == 1:
                replicons = [replace(replicons[0], circular=True)]
            closed += [] if wish else [annotation.name]
        elif whole and wish is None:
            left_linear.append(annotation.name)
        settled.append(replace(annotation, replicons=tuple(replicons)))
    beside_circles = any(all(r.circular for r in one.replicons) for one in settled)
    settled = [
        _with_contigs(one, selects(settings.drafts, one.name), beside_circles) for one in settled
    ]
    return settled, _notices(settled, closed, left_linear, settings)


def _with_roles(replicons: list[Replicon]) -> list[Replicon]:
    replicons = [
        replace(one, role=_role_by_name(one.name)) if one.role is Role.UNKNOWN else one
        for one in replicons
    ]
    organelle = _organelle_by_genes([one for one in replicons if not one.role.is_organelle])
    return [
        _as_organelle(one, one.role if one.role.is_organelle else organelle or one.role)
        for one in replicons
    ]


def _role_by_name(name: str) -> Role:
    return next((role for role, sign in _NAMES if re.search(sign, name.lower())), Role.UNKNOWN)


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
    """Mark the contigs. Those of a finished assembly, and no others, keep the role of scaffold."""
    replicons = annotation.replicons
    main = _main(replicons)
    chromosomes = [one for one in main if one.role is Role.CHROMOSOME or one.circular]
    if len(chromosomes) > _MOST_CHROMOSOMES:
        chromosomes = [one for one in chromosomes if one.circular]
    sizes = [len(one.loci) for one in chromosomes]
    finished = not draft and sum(sizes) >= _PLACED_SHARE * sum(len(one.loci) for one in main)
    placed, in_main = set(map(id, chromosomes)), set(map(id, main))
    least = median(sizes) / 2 if sizes else 0
    in_pieces = len(main) > _MOST_UNLABELLED or (beside_circles and len(main) > 2)

    def settled(one: Replicon) -> Replicon:
        if one.circular or id(one) not in in_main:
            return replace(one, role=Role.CHROMOSOME) if one.role is Role.SCAFFOLD else one
        if one.role.is_organelle:
            line = _is_whole_organelle(main) or (one.labelled_linear and len(main) <= 2)
            doubted = one.partial or not line
            return replace(one, contig=doubted if draft is None else draft)
        if finished and id(one) not in placed and len(one.loci) < least:
            return replace(one, role=Role.SCAFFOLD, contig=draft is None)
        doubted = id(one) not in placed and not finished
        doubted &= one.role is Role.SCAFFOLD or one.partial or in_pieces
        return replace(one, role=Role.CHROMOSOME, contig=doubted if draft is None else draft)

    return replace(annotation, replicons=tuple(map(settled, replicons)))


def _main(replicons: Sequence[Replicon]) -> list[Replicon]:
    """The sequences that make the genome: the nuclear or bacterial ones, if there are any."""
    nuclear = [r for r in replicons if r.role is not Role.PLASMID and not r.role.is_organelle]
    return nuclear or [one for one in replicons if one.role.is_organelle] or list(replicons)


def reasons_to_leave_out(annotation: Annotation, settings: Settings) -> list[Reason | None]:
    """For each sequence of a classified genome, why it is not analysed, if it is not."""
    switches = {
        Role.PLASMID: (Reason.PLASMID, settings.plasmids),
        Role.MITOCHONDRION: (Reason.ORGANELLE, settings.organelles),
        Role.PLASTID: (Reason.ORGANELLE, settings.organelles),
        Role.SCAFFOLD: (Reason.UNPLACED, settings.unplaced),
    }
    main = set(map(id, _main(annotation.replicons)))
    reasons: list[Reason | None] = []
    for replicon in annotation.replicons:
        reason, switch = switches.get(replicon.role, (None, "keep"))
        aside = id(replicon) not in main or reason is Reason.UNPLACED
        reasons.append(reason if aside and switch == "drop" else None)
    return reasons


def _notices(
    annotations: list[Annotation], closed: list[str], left_linear: list[str], settings: Settings
) -> list[str]:
    drafts = [
        annotation.name
        for annotation in annotations
        if settings.drafts == "auto"
        and any(one.contig and one.role is not Role.SCAFFOLD for one in annotation.replicons)
    ]
    told = (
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
        (
            drafts,
            "Taken as drafts, whose contig ends are missing data and not chromosome ends: {}. "
            "`reading.drafts` overrules this.",
        ),
    )
    return [text.format(listing(names)) for names, text in told if names]
