"""Writing all plastid genomes in the same one of their equivalent forms.

The two copies of the inverted repeat recombine, so the small single-copy region lies either way
round within one plant, and which way a record has it is chance. Which copy to keep, where one is
dropped, is as arbitrary. Each genome takes the form that is closest to its nearest relative's.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from gensort.genes.ledger import Gene, GeneLedger, Row
from gensort.genes.organelles.inverted_repeat import Quadripartite, find_regions
from gensort.genes.result import Reason
from gensort.genes.settings import Settings
from gensort.markers.plastome import (
    Adjacencies,
    adjacencies,
    circle_distance,
    single_copies,
    spanning_tree,
)
from gensort.model.annotation import Role
from gensort.model.genome import Chromosome, flip
from gensort.model.wording import listing


class _Form(NamedTuple):
    """One way to write a genome. `circle` has its single-copy genes in a canonical reading."""

    circle: tuple[str, ...]
    turned: bool
    keeps_first: bool


class _Plastid(NamedTuple):
    forms: list[_Form]
    adjacencies: Adjacencies
    name: str
    row: Row
    regions: Quadripartite | None


def settle_plastids(ledgers: Sequence[GeneLedger], settings: Settings) -> list[str]:
    """Turn small single-copy regions and drop repeat copies, as the settings ask."""
    plastids = [
        _plastid(ledger.name, row, settings)
        for ledger in ledgers
        for row in ledger.rows
        if row.replicon.role is Role.PLASTID and row.replicon.circular and row.kept()
    ]
    plastids.sort(key=lambda one: (one.forms[0].circle, one.name))
    free = [plastid for plastid in plastids if plastid.regions]
    fixed = [plastid for plastid in plastids if not plastid.regions]
    if not free:
        return []
    turned = []
    for plastid, form in zip(free, _closest_forms(free, fixed), strict=True):
        _apply(plastid, form, settings.inverted_repeat == "drop")
        turned += [plastid.name] * form.turned
    notices = []
    if turned:
        notices.append(
            f"The small single-copy region was turned round in {listing(turned)}, to match the "
            "other plastids: its orientation in a record is arbitrary, and is no event."
        )
    if fixed:
        notices.append(f"No inverted repeat was found in {listing(one.name for one in fixed)}.")
    return notices


def _plastid(name: str, row: Row, settings: Settings) -> _Plastid:
    regions = find_regions(row)
    if regions is None:
        forms = [_Form(_single_copies([gene.signed for gene in row.kept()]), False, True)]
    else:
        drop = settings.inverted_repeat == "drop"
        turns = (False, True) if settings.small_single_copy == "align" else (False,)
        forms = [
            _Form(_circle(regions, turned, keeps_first, drop), turned, keeps_first)
            for turned, keeps_first in product(turns, (True, False) if drop else (True,))
        ]
        forms.sort()
    in_all = frozenset.intersection(*(adjacencies(form.circle) for form in forms))
    return _Plastid(forms, in_all, name, row, regions)


def _arranged(
    regions: Quadripartite, turned: bool, keeps_first: bool, drop: bool
) -> list[tuple[Gene, bool]]:
    """The genes that stay, in order, each with whether it now stands the other way round."""
    small = [(gene, turned) for gene in (regions.small[::-1] if turned else regions.small)]
    large = [(gene, False) for gene in regions.large]
    first, second = ([(gene, False) for gene in copy] for copy in (regions.first, regions.second))
    if not drop:
        return large + first + small + second
    # A gene that is annotated in the dropped copy alone moves to its place in the kept one.
    dropped = set(regions.second if keeps_first else regions.first)
    repeat = (first if keeps_first else second) + [
        (gene, True) for gene in regions.unpaired() if gene in dropped
    ]
    if any(moved for _, moved in repeat):
        repeat.sort(key=lambda entry: regions.depth[entry[0]], reverse=keeps_first)
    return large + repeat + small if keeps_first else large + small + repeat


def _circle(regions: Quadripartite, turned: bool, keeps_first: bool, drop: bool) -> tuple[str, ...]:
    repeat = {*regions.first, *regions.second}
    # A gene on the edge of the repeat has a stub at the far edge, and records confuse the two.
    stubs = {
        gene.family for gene in regions.large + regions.small if gene.reason is Reason.FRAGMENT
    }
    return _single_copies(
        [
            flip(gene.signed) if moved else gene.signed
            for gene, moved in _arranged(regions, turned, keeps_first, drop)
            if gene.reason is None and gene.family not in stubs and (drop or gene not in repeat)
        ]
    )


def _single_copies(genes: list[str]) -> tuple[str, ...]:
    single = single_copies(genes)
    return Chromosome(single, circular=True).canonical().genes if single else ()


def _apart(one: _Plastid, other: _Plastid) -> int:
    return len(one.adjacencies ^ other.adjacencies)


def _closest_forms(free: list[_Plastid], fixed: list[_Plastid]) -> list[_Form]:
    """A form for each genome with a repeat. Those without one settle what is left open."""
    edges = spanning_tree([plastid.adjacencies for plastid in free])
    anchors = [(one, min(range(len(free)), key=lambda k: _apart(one, free[k]))) for one in fixed]
    outcomes = []
    for start in free[0].forms:
        chosen, total = {0: start}, 0
        for parent, child in edges:
            costs = [
                (circle_distance(chosen[parent].circle, f.circle), f) for f in free[child].forms
            ]
            cost, chosen[child] = min(costs)
            total += cost
        total += sum(circle_distance(one.forms[0].circle, chosen[k].circle) for one, k in anchors)
        forms = [chosen[k] for k in range(len(free))]
        outcomes.append((total, sum(form.turned for form in forms), forms))
    return min(outcomes)[2]


def _apply(plastid: _Plastid, form: _Form, drop: bool) -> None:
    assert plastid.regions is not None
    if not form.turned and not drop:
        return
    arranged = _arranged(plastid.regions, form.turned, form.keeps_first, drop)
    staying = [gene for gene, _ in arranged]
    for gene, moved in arranged:
        if moved:
            gene.turn()
    stays = set(staying)
    gone = [gene for gene in plastid.row.genes if gene not in stays]
    for gene in gone:
        gene.leave_out(Reason.INVERTED_REPEAT)
    plastid.row.genes = staying + gone
