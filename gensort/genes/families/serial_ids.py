"""Ids that several genomes share: one gene's in each, or only the numbers that a tool gave out."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from gensort.genes.families.assignment import loci_of
from gensort.model.annotation import Annotation, Locus

_NUMBERED = re.compile(r"(.*?)(\d{1,12})((?:\.[tm]?\d{1,2}|-R[A-Z]|-mRNA-\d)?)")
# Versions of one assembly differ in the length of a few genes; serial numbers, after the first gap.
_MOST_UNLIKE = 0.02


def shared_ids(annotations: Sequence[Annotation], names: Sequence[str]) -> list[str]:
    """For each nameless locus, its id if that is the same gene's in other genomes; else nothing.

    The evidence is that the genes agree in length.
    """
    nameless = iter(names)
    genomes = [[one for one in loci_of(a) if not next(nameless) and one.ids] for a in annotations]
    labels = [[locus.label for locus in loci] for loci in genomes]
    holders = Counter(label for listed in labels for label in set(listed))
    shared = {label for label, count in holders.items() if count > 1}
    unlike, varied = _unlike_share(genomes, labels) if shared else (1, False)
    if unlike >= 0.5:
        shared = set()
    elif all(map(_has_no_gaps, labels)):
        # A genome that has lost a gene would lack its number.
        telling = varied or (len(set(map(len, labels))) == 1 and not all(map(_ascend, labels)))
        shared = shared if unlike <= _MOST_UNLIKE and telling else set()
    loci = (locus for annotation in annotations for locus in loci_of(annotation))
    return [
        locus.label if shared and not name and locus.ids and locus.label in shared else ""
        for locus, name in zip(loci, names, strict=True)
    ]


def serial_example(annotations: Sequence[Annotation]) -> str:
    """One of the names, or ids, if all the genomes merely number their genes alike; or nothing."""
    genomes = [loci_of(annotation) for annotation in annotations]
    labels = []
    for loci in genomes:
        labels.append([locus.name or locus.label for locus in loci])
        named = any(locus.name for locus in loci)
        if not loci or not _has_no_gaps(labels[-1]) or (named and not _ascend(labels[-1])):
            return ""
    if len(genomes) < 2 or not set(labels[0]) & set(labels[1]):
        return ""
    return labels[0][0] if _unlike_share(genomes, labels)[0] > _MOST_UNLIKE else ""


def _unlike_share(genomes: list[list[Locus]], labels: list[list[str]]) -> tuple[float, bool]:
    """Of the genes with a shared label, those whose length no other has; and if lengths vary."""
    keys = [
        (label, locus.size)
        for loci, listed in zip(genomes, labels, strict=True)
        for locus, label in zip(loci, listed, strict=True)
    ]
    by_label, by_both = Counter(label for label, _ in keys), Counter(keys)
    shared = [key for key in keys if by_label[key[0]] > 1]
    unlike = sum(by_both[key] == 1 or key[1] <= 1 for key in shared)
    return unlike / max(len(shared), 1), len({size for _, size in shared}) > 1


def _series(labels: Sequence[str]) -> list[list[int]] | None:
    """The numbers that follow each prefix, in the order given; None if a label has no number."""
    series: dict[str, list[int]] = defaultdict(list)
    for label in labels:
        if not (found := _NUMBERED.fullmatch(label)):
            return None
        series[found[1]].append(int(found[2]))
    return list(series.values())


def _has_no_gaps(labels: Sequence[str]) -> bool:
    series = _series(labels)
    if series is None or 2 * len(series) > len(labels):
        return False
    steps = {b - a for numbers in series for a, b in pairwise(sorted(numbers))}
    return len(steps) == 1 and steps != {0}


def _ascend(labels: Sequence[str]) -> bool:
    return all(numbers == sorted(numbers) for numbers in _series(labels) or ())
