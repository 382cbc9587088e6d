"""The sequences that the user chooses, by name or by a pattern such as `chr*_hap2`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from gensort.genes.settings import Patterns, Settings
from gensort.model.annotation import Annotation, Replicon, Role
from gensort.model.errors import InputError, raise_together
from gensort.model.wording import listing


def with_choice_marked(annotations: Sequence[Annotation], settings: Settings) -> list[Annotation]:
    """The genomes, in which each sequence that is not wanted has the role `NOT_CHOSEN`."""
    if not settings.keep_sequences and not settings.drop_sequences:
        return list(annotations)
    errors = [
        *_idle_patterns("reading.keep_sequences", settings.keep_sequences, annotations),
        *_idle_patterns("reading.drop_sequences", settings.drop_sequences, annotations),
    ]
    raise_together(errors)
    marked = [_marked(annotation, settings) for annotation in annotations]
    raise_together(
        InputError(
            f"no sequence with genes is left of {one.name}",
            path=one.path,
            remedy="See `reading.keep_sequences` and `reading.drop_sequences`.",
        )
        for one in marked
        if all(r.role is Role.NOT_CHOSEN or not r.loci for r in one.replicons)
    )
    return marked


def _marked(annotation: Annotation, settings: Settings) -> Annotation:
    keep, drop = (
        [one for genome, listed in patterns if _matches(annotation.name, genome) for one in listed]
        for patterns in (settings.keep_sequences, settings.drop_sequences)
    )

    def marked(one: Replicon) -> Replicon:
        kept = not keep or any(_is_sequence(one, pattern) for pattern in keep)
        dropped = any(_is_sequence(one, pattern) for pattern in drop)
        return one if kept and not dropped else replace(one, role=Role.NOT_CHOSEN)

    return replace(annotation, replicons=tuple(map(marked, annotation.replicons)))


def _matches(name: str, pattern: str) -> bool:
    return name == pattern or fnmatchcase(name, pattern)


def _is_sequence(replicon: Replicon, pattern: str) -> bool:
    """An accession may be given without its version."""
    accession, _, version = replicon.name.rpartition(".")
    return _matches(replicon.name, pattern) or (version.isdecimal() and accession == pattern)


def _idle_patterns(
    key: str, patterns: Patterns, annotations: Sequence[Annotation]
) -> Iterator[InputError]:
    """A slip of the pen would otherwise leave a sequence in, or out, unnoticed."""
    for genome, listed in patterns:
        meant = [one for one in annotations if _matches(one.name, genome)]
        sequences = [replicon for one in meant for replicon in one.replicons]
        if not meant:
            yield InputError(
                f"`{key}` has {genome!r}, which is no genome's name",
                remedy=f"The genomes are {listing(one.name for one in annotations)}.",
            )
        elif idle := [p for p in listed if not any(_is_sequence(one, p) for one in sequences)]:
            yield InputError(
                f"`{key}` lists {listing(idle)} for {genome}, which has no such sequence",
                remedy=f"Its sequences are {listing({one.name for one in sequences})}.",
            )
