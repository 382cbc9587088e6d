"""Phrases that messages share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_SHOWN = 6
_CHOICES_SHOWN = 20


def listing(items: Iterable[str]) -> str:
    """The first few items in alphabetical order, and the number of the rest."""
    ordered = sorted(items)
    rest = f" and {len(ordered) - _SHOWN:,} more" if len(ordered) > _SHOWN else ""
    return ", ".join(ordered[:_SHOWN]) + rest


def duration(seconds: float) -> str:
    """In the largest unit of which there are at least two."""
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} s"


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key that sorts chr2 before chr10."""
    return [(len(word) * word.isdecimal(), word) for word in re.split(r"(\d+)", name)]


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that this one is most likely a slip for, whatever their letter case."""
    folded = {other.casefold(): other for other in known}
    close = get_close_matches(word.casefold(), folded, 1, cutoff)
    return folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str], quote: str = "'") -> str:
    """The nearest known word as a question, or failing that the first of the choices."""
    choices = list(known)
    # Biologists say inversion for what the types and the measures call a reversal.
    as_ours = word.lower().replace("inversion", "reversal") if "reversal" in choices else word
    if close := nearest(as_ours, choices):
        return f"Did you mean {quote}{close}{quote}?"
    ending = ", ..." if len(choices) > _CHOICES_SHOWN else "."
    return f"Choose from {', '.join(choices[:_CHOICES_SHOWN])}{ending}"
