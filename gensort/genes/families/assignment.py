"""Which family each locus belongs to, however that was decided."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from gensort.formats.grimm import safe_family
from gensort.model.annotation import Annotation, Locus


@dataclass(frozen=True, slots=True)
class Assignment:
    """For each genome's name, the family of each locus, replicon after replicon.

    A locus has None if the method can say nothing about it. `unplaced` has the families that a
    table says a genome has, though none of its loci is listed in them.
    """

    families: dict[str, tuple[str | None, ...]]
    notices: tuple[str, ...] = ()
    unplaced: dict[str, frozenset[str]] = field(default_factory=dict)


def loci_of(annotation: Annotation) -> list[Locus]:
    """The loci in the order in which an `Assignment` lists them."""
    return [locus for replicon in annotation.replicons for locus in replicon.loci]


def distinct_names(labels: Iterable[str]) -> list[str]:
    """A family name for each label. Those that would clash, in any letter case, get a number."""
    wanted = [safe_family(label) for label in labels]
    reserved = {name.casefold() for name in wanted}
    last_number: dict[str, int] = {}
    names = []
    for name in wanted:
        key = name.casefold()
        number = last_number.get(key, 0) + 1
        while number > 1 and f"{key}.{number}" in reserved:
            number += 1
        last_number[key] = number
        names.append(name if number == 1 else f"{name}.{number}")
    return names
