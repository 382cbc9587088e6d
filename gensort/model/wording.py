"""Phrases that messages share."""

from collections.abc import Iterable

_SHOWN = 6


def listing(items: Iterable[str]) -> str:
    """The first few items in alphabetical order, and the number of the rest."""
    ordered = sorted(items)
    rest = f" and {len(ordered) - _SHOWN:,} more" if len(ordered) > _SHOWN else ""
    return ", ".join(ordered[:_SHOWN]) + rest
