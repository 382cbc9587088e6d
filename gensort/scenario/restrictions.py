"""The user's model: the types of operation that may be used, and what they cannot explain."""

from collections.abc import Iterable, Iterator

from gensort.model.errors import InputError, raise_together
from gensort.model.genome import Genome, family, reflect
from gensort.model.wording import listing, suggestion
from gensort.operations import WEIGHTS

_DUPLICATIONS = ("tandem_duplication", "transposition_duplication", "chromosome_duplication")
_LOSSES = ("deletion", "chromosome_deletion")
_BETWEEN_CHROMOSOMES = ("translocation", "fusion", "fission", "transposition_duplication")
_INVERTING = ("reversal", "inverted_transposition", *_BETWEEN_CHROMOSOMES)


def chosen_types(types: Iterable[str] | None) -> tuple[str, ...]:
    """The types that the user named, checked and in their usual order."""
    if types is None:
        return tuple(WEIGHTS)
    named = [types] if isinstance(types, str) else list(types)
    choices = f"Choose from {', '.join(WEIGHTS)}."
    if not named:
        raise InputError("the list of operation types is empty", remedy=choices)
    raise_together(
        InputError(f"{name!r} is not a type of operation", remedy=suggestion(name, WEIGHTS))
        for name in named
        if name not in WEIGHTS
    )
    return tuple(kind for kind in WEIGHTS if kind in named)


def _contents(genome: Genome, signed: bool) -> list[list[str]]:
    if not signed:
        return sorted(sorted(map(family, c.genes)) for c in genome.chromosomes)
    readings = ((c.genes, reflect(c.genes)) for c in genome.chromosomes)
    return sorted(min(map(sorted, both)) for both in readings)


def _needs(source: Genome, target: Genome) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each difference between the two, with the types of which it takes at least one."""
    had, has = source.copies(), target.copies()
    if gained := has.keys() - had.keys():
        yield f"only the target has {listing(gained)}", ("insertion",)
    if more := (has - had).keys() - gained:
        yield f"the target has more copies of {listing(more)}", _DUPLICATIONS
    if fewer := had - has:
        yield f"the target has fewer copies of {listing(fewer)}, or none", _LOSSES
    circles = [sum(c.circular for c in genome.chromosomes) for genome in (source, target)]
    lines = [len(g.chromosomes) - k for g, k in zip((source, target), circles, strict=True)]
    shapes = (
        ("linear", lines, "linearization", "circularization"),
        ("circular", circles, "circularization", "linearization"),
    )
    for shape, (before, after), making, unmaking in shapes:
        problem = f"the source has {before} {shape} chromosomes and the target {after}"
        if after > before:
            whole = ("insertion",) * bool(gained)
            yield problem, ("fission", making, "chromosome_duplication", *whole)
        elif after < before:
            yield problem, ("fusion", unmaking, "chromosome_deletion")
    if had == has and max(had.values()) == 1 and len(source.chromosomes) == len(target.chromosomes):
        if _contents(source, False) != _contents(target, False):
            yield "genes have moved between chromosomes", _BETWEEN_CHROMOSOMES
        elif _contents(source, True) != _contents(target, True):
            yield "genes have changed strand", _INVERTING


def unexplained(source: Genome, target: Genome, types: tuple[str, ...]) -> InputError | None:
    """The error for a pair that these types provably cannot explain."""
    for problem, needed in _needs(source, target) if len(types) < len(WEIGHTS) else ():
        if not set(needed) & set(types):
            return InputError(
                f"{', '.join(types)} cannot turn {source.name} into {target.name}: {problem}",
                remedy=f"Also allow {' or '.join(needed)}.",
            )
    return None


def not_found(source: Genome, target: Genome, types: tuple[str, ...]) -> InputError:
    """The error for a pair that the search could not explain, though that may be possible."""
    return InputError(
        f"found no way to turn {source.name} into {target.name} by {', '.join(types)} alone",
        remedy="Allow more types of operation.",
    )
