"""Families of orthologues from the proteins themselves."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gensort.arrays.parallel import Progress, no_progress
from gensort.genes.families.alignment import MARGIN, encode
from gensort.genes.families.assignment import Assignment, distinct_names, loci_of
from gensort.genes.families.diamond import diamond_homologues, diamond_version
from gensort.genes.families.protein_search import Hits, homologues, near_copies
from gensort.model import limits
from gensort.model.annotation import Annotation, Locus
from gensort.model.errors import InputError, raise_together

# Proteins this similar are one family whatever genomes they are in: about 90% identity.
NEAR_COPY = 0.9
# Paralogues this similar are copies, if no other genome has a protein nearer to either.
RECENT_COPY = 0.5
# Two groups are paralogues if more than this share of the smaller one's genomes is in both.
_SHARED_GENOMES = 0.2
# A better hit in the same genomes rules out a hit below this share of it.
_NEARLY_AS_GOOD = 0.9
# A protein is aligned with one candidate for each genome, and some to spare.
_SPARE_CANDIDATES, _MOST_CANDIDATES = 10, 100
_LABEL_IDS = ("locus_tag", "gene_id", "ID", "protein_id")


class _Member(NamedTuple):
    genome: int
    place: int
    locus: Locus


def families_by_proteins(
    annotations: Sequence[Annotation],
    threads: int = 1,
    search: str = "builtin",
    progress: Progress = no_progress,
) -> Assignment:
    """A family for each locus with a protein, be it a family of one; None for the others."""
    told = (
        [f"The proteins were aligned by DIAMOND {diamond_version()}."]
        if search == "diamond"
        else []
    )
    genomes = sorted(annotations, key=lambda annotation: annotation.name)
    loci = [loci_of(genome) for genome in genomes]
    carriers: dict[str, list[_Member]] = {}
    for genome, listed in enumerate(loci):
        for place, locus in enumerate(listed):
            if sequence := locus.protein.upper().rstrip("*"):
                carriers.setdefault(sequence, []).append(_Member(genome, place, locus))
    _check_proteins(genomes, carriers)

    # Ordering by the sequences alone makes the result independent of names and threads.
    sequences = sorted(carriers, key=lambda sequence: (-len(sequence), sequence))
    clusters = _cluster_near_copies(sequences, threads)
    members = [
        [m for number in cluster for m in carriers[sequences[number]]] for cluster in clusters
    ]
    candidates = min(_SPARE_CANDIDATES + len(genomes), _MOST_CANDIDATES)
    leaders = [sequences[cluster[0]] for cluster in clusters]
    if search == "diamond":
        hits = diamond_homologues(leaders, candidates, threads)
    else:
        hits = homologues(encode(leaders), candidates, threads, progress)
    groups = _orthologous_groups([_genome_bits(cluster) for cluster in members], hits)
    families = [sorted(m for cluster in group for m in members[cluster]) for group in groups]

    families.sort(key=lambda family: -len(family))
    assigned: list[list[str | None]] = [[None] * len(listed) for listed in loci]
    for family, name in zip(families, distinct_names(map(_label, families)), strict=True):
        for member in family:
            assigned[member.genome][member.place] = name
    by_genome = {genome.name: tuple(names) for genome, names in zip(genomes, assigned, strict=True)}
    return Assignment(by_genome, (*told, _summary(families, len(genomes))))


def _check_proteins(genomes: Sequence[Annotation], carriers: dict[str, list[_Member]]) -> None:
    having = {member.genome for members in carriers.values() for member in members}
    raise_together(
        InputError(
            f"genome {genome.name!r} has no translations, and no sequence to translate",
            path=genome.path,
            remedy="Give a GenBank or EMBL file, or a GFF3 with its sequence; or take the "
            "families from a table.",
        )
        for number, genome in enumerate(genomes)
        if number not in having
    )
    residues = sum(len(sequence) + MARGIN for sequence in carriers)
    limits.check_limit(residues, limits.MAX_RESIDUES, "residues in distinct proteins to cluster")


def _cluster_near_copies(sequences: Sequence[str], threads: int) -> list[list[int]]:
    """Clusters of sequence numbers, each led by its longest. Only leaders need be searched."""
    hits = near_copies(encode(sequences), threads)
    nearest = list(range(len(sequences)))
    for hit in np.argsort(hits.similarities, kind="stable"):
        if hits.similarities[hit] >= NEAR_COPY:
            nearest[hits.queries[hit]] = int(hits.targets[hit])
    clusters: dict[int, list[int]] = {}
    for number, earlier in enumerate(nearest):
        nearest[number] = nearest[earlier]
        clusters.setdefault(nearest[number], []).append(number)
    return list(clusters.values())


def _genome_bits(members: Iterable[_Member]) -> int:
    return sum(1 << genome for genome in {member.genome for member in members})


def _orthologous_groups(genome_bits: Sequence[int], hits: Hits) -> list[list[int]]:
    """Join clusters from the most similar pair down, but never across a duplication.

    Two groups that are both in the same genomes arose by a duplication before those genomes
    parted. And, as with reciprocal best hits, a group that had a clearly better hit in some
    genomes takes no second best from them.
    """
    group_of = list(range(len(genome_bits)))
    clusters = [[cluster] for cluster in group_of]
    present = list(genome_bits)
    outbid = [0] * len(present)
    refusals: list[tuple[float, int, int]] = []
    settled = 0
    order = np.argsort(-hits.similarities, kind="stable")
    for query, target, similarity in zip(*(column[order] for column in hits), strict=True):
        first, second = group_of[query], group_of[target]
        if first == second:
            continue
        while settled < len(refusals) and similarity < _NEARLY_AS_GOOD * refusals[settled][0]:
            _, one, other = refusals[settled]
            outbid[group_of[one]] |= genome_bits[other]
            outbid[group_of[other]] |= genome_bits[one]
            settled += 1
        ours, theirs = present[first], present[second]
        copies = ours == theirs and ours.bit_count() == 1 and similarity >= RECENT_COPY
        clashes = (ours & theirs) | (outbid[first] & theirs) | (outbid[second] & ours)
        allowed = _SHARED_GENOMES * min(ours.bit_count(), theirs.bit_count())
        if not copies and clashes.bit_count() > allowed:
            refusals.append((similarity, query, target))
            continue
        if len(clusters[first]) < len(clusters[second]):
            first, second = second, first
        for cluster in clusters[second]:
            group_of[cluster] = first
        clusters[first] += clusters[second]
        clusters[second] = []
        present[first] |= present[second]
        outbid[first] |= outbid[second]
    return sorted(sorted(group) for group in clusters if group)


def _label(family: Sequence[_Member]) -> str:
    """The gene name that most named members have, or else an id of the first member."""
    # Prokka numbers the genes that share a name.
    names = [re.sub(r"(?<=[A-Za-z])_[0-9]{1,2}$", "", m.locus.name) for m in family if m.locus.name]
    for folded, count in Counter(map(str.casefold, names)).most_common(1):
        if 2 * count > len(names):
            return next(name for name in names if name.casefold() == folded)
    ids = dict(reversed(family[0].locus.ids))
    return next((ids[kind] for kind in _LABEL_IDS if kind in ids), min(names, default="protein"))


def _summary(families: Sequence[Sequence[_Member]], genomes: int) -> str:
    spread = [_genome_bits(family).bit_count() for family in families]
    once = sum(len(f) == count == genomes for f, count in zip(families, spread, strict=True))
    return (
        f"{sum(map(len, families)):,} proteins were clustered into {len(families):,} families: "
        f"{once:,} are in every genome once, and {spread.count(1):,} are in one genome only."
    )
