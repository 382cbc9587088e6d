"""The user's model: the types of operation that may be used, and what they cannot explain."""

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_

from gensort.model.errors import InputError, raise_together
from gensort.model.genome import Genome, family, reflect
from gensort.model.wording import listing, suggestion
from gensort.operations import TYPES, UNASKED, WEIGHTS, Effect, types_that


def chosen_types(types: Iterable[str] | None) -> tuple[str, ...]:
    """The types that the user named, checked and in their usual order."""
    if types is None:
        return UNASKED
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


def _needs(source: Genome, target: Genome, granted: Effect) -> Iterator[tuple[str, Effect]]:
    """Each difference between the two, with the effects of which it takes at least one.

    Those that are slow to find are not sought if an effect that explains them is `granted`.
    """
    had, has = source.copies(), target.copies()
    is_same = had.items() == has.items()
    if gained := has.keys() - had.keys():
        yield f"only the target has {listing(gained)}", Effect.GAINS
    if not is_same and (more := (has - had).keys() - gained):
        yield f"the target has more copies of {listing(more)}", Effect.COPIES
    if not is_same and (fewer := had - has):
        yield f"the target has fewer copies of {listing(fewer)}, or none", Effect.LOSES
    circles = [sum(c.circular for c in genome.chromosomes) for genome in (source, target)]
    lines = [len(g.chromosomes) - k for g, k in zip((source, target), circles, strict=True)]
    shapes = (
        ("linear", lines, Effect.MORE_LINES, Effect.FEWER_LINES),
        ("circular", circles, Effect.MORE_CIRCLES, Effect.FEWER_CIRCLES),
    )
    for shape, (before, after), making, unmaking in shapes:
        problem = f"the source has {before} {shape} chromosomes and the target {after}"
        if after > before:
            yield problem, making | Effect.GAINS if gained else making
        elif after < before:
            yield problem, unmaking
    count, is_plain = len(source.chromosomes), is_same and max(had.values()) == 1
    if is_plain and count == len(target.chromosomes) and Effect.MIXES not in granted:
        if count > 1 and _contents(source, False) != _contents(target, False):
            yield "genes have moved between chromosomes", Effect.MIXES
        elif Effect.INVERTS not in granted and _contents(source, True) != _contents(target, True):
            yield "genes have changed strand", Effect.INVERTS | Effect.MIXES


def unexplained(source: Genome, target: Genome, types: tuple[str, ...]) -> InputError | None:
    """The error for a pair that these types provably cannot explain."""
    if set(UNASKED) <= set(types):
        return None
    granted = reduce(or_, (TYPES[kind].effects for kind in types), Effect.NONE)
    for problem, effects in _needs(source, target, granted):
        if not effects & granted:
            needed = [kind for kind in types_that(effects) if kind in UNASKED]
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
