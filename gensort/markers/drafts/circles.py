"""Circles that closing the paths made, and that the other genome gives no ground for.

Each costs one operation to remove, however it is done. A circle's *home* is the chromosome of the
other genome that holds most of its matched genes.
"""

from collections import Counter

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.arrays.union_find import root_of, unite
from gensort.markers.copies import UNMATCHED
from gensort.markers.drafts.assembly import LOOSE, Scaffold, chromosome_of_genes
from gensort.markers.drafts.paths import Side


def remove_spurious_circles(first: Side, second: Side, *, may_both_close: bool) -> None:
    """Keep one circle for each circular home, and put the others back into a scaffold."""
    sides = (first, second)
    if not any(_made_circles(side) for side in sides):
        return
    places = [_scaffold_of_labels(side) for side in sides]
    homes = [_homes(places[0], places[1]), _homes(places[1], places[0])]
    scaffolds = [side.assembly.build().scaffolds for side in sides]
    genomes = [side.assembly.genome for side in sides]
    # Two drafts of one circle both close. That stands unless a finished line speaks against it.
    may_both_close &= any(g.circular.any() for g in genomes) or all(g.contig.all() for g in genomes)
    made = [_made_circles(side) for side in sides]
    for ours, theirs in ((0, 1), (1, 0)):
        keepers: dict[int, int] = {}
        hosts: dict[int, int | None] = {}
        for circle, home in homes[ours].items():
            if circle not in made[ours]:
                continue
            is_circular = scaffolds[theirs][home].circular
            if home in made[theirs]:
                is_circular = may_both_close and scaffolds[ours][homes[theirs][home]].circular
            if not is_circular:
                hosts[circle] = None
            elif keepers.setdefault(home, circle) != circle:
                hosts[circle] = keepers[home]
        if hosts:
            _absorb(sides[ours], hosts)


def _made_circles(side: Side) -> set[int]:
    scaffolds, is_contig = side.assembly.build().scaffolds, side.assembly.is_contig
    return {
        k for k, (ends, circular) in enumerate(scaffolds) if circular and is_contig[ends[0] // 2]
    }


def _scaffold_of_labels(side: Side) -> Ints:
    built = side.assembly.build()
    labels = side.labels[built.origin]
    matched = labels != UNMATCHED
    scaffolds: Ints = chromosome_of_genes(built.genome)[matched][np.argsort(labels[matched])]
    return scaffolds


def _homes(ours: Ints, theirs: Ints) -> dict[int, int]:
    """The home of each scaffold, those that share the most with theirs first."""
    homes: dict[int, int] = {}
    for (scaffold, home), _ in Counter(
        zip(ours.tolist(), theirs.tolist(), strict=True)
    ).most_common():
        homes.setdefault(scaffold, home)
    return homes


def _absorb(side: Side, hosts: dict[int, int | None]) -> None:
    """Splice each circle in where a path through it ends; failing that into its host, or open it.

    It goes in on the strand that orients the merged cycle, so that no hurdle is made.
    """
    assembly, built = side.assembly, side.assembly.build()
    scaffold_of = {end // 2: k for k, row in enumerate(built.scaffolds) for end in row.entries}
    beside_surplus = [end for end in sorted(side.closed) if _unmatched_flanks(side, end)]
    merged = list(range(len(built.scaffolds)))

    for circle, host in hosts.items():
        span = slice(*built.genome.starts[circle : circle + 2])
        labels = side.labels[built.origin[span]]
        exits = ((2 * labels + (built.genome.genes[span] & 1)) ^ 1)[labels != UNMATCHED].tolist()
        sites = [side.reached_from[x] for x in exits if x in side.reached_from]
        left = _weakest_join(side, built.scaffolds[circle])
        sites += beside_surplus if _unmatched_flanks(side, left) else []
        sites += [] if host is None else [_weakest_join(side, built.scaffolds[host])]
        site = next(
            (end for end in sites if root_of(merged, scaffold_of[end // 2]) != circle), LOOSE
        )
        right = assembly.mate[left]
        assembly.join(left, LOOSE)
        assembly.join(right, LOOSE)
        if site != LOOSE:
            assembly.insert(site, left, right)
            unite(merged, circle, scaffold_of[site // 2])


def _weakest_join(side: Side, circle: Scaffold) -> int:
    """An entry whose join closed a path, if possible outside any run of unmatched genes."""
    joins = (end for end in circle.entries if end in side.closed)
    return min(joins, key=lambda end: _unmatched_flanks(side, end))


def _unmatched_flanks(side: Side, end: int) -> int:
    ends = {end, side.assembly.mate[end]} - {LOOSE}
    return sum(int(side.labels[side.assembly.gene_at[flank]] == UNMATCHED) for flank in ends)
