"""The kinds of event that the simulations tell apart, and which of them a pair leaves possible.

A cause is a type of operation with a law for its length. Short and long reversals leave different
traces, so they are counted apart and summed at the end.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Ints
from gensort.arrays.numbering import Numbered
from gensort.estimates.statistics import Statistic
from gensort.operations import TYPES, Effect, types_that
from gensort.simulate.events import RELOCATION


class Cause(NamedTuple):
    """`commonness` and `rarity` enter the prior; `runs` counts the runs that show its length."""

    name: str
    type: str
    commonness: float
    rarity: float
    short: bool = False
    runs: Statistic | None = None

    @property
    def event_type(self) -> int:
        return RELOCATION if self.name == "relocation" else TYPES[self.type].code


def _plain(kind: str, commonness: float, rarity: float, runs: Statistic | None = None) -> Cause:
    return Cause(kind, kind, commonness, rarity, runs=runs)


CAUSES = (
    _plain("reversal", 6, 0.02),
    _plain("transposition", 1, 0.8),
    _plain("inverted_transposition", 1, 0.8),
    _plain("fusion", 0.5, 1),
    _plain("fission", 0.5, 1),
    _plain("translocation", 3, 0.5),
    _plain("tandem_duplication", 3, 1, Statistic.EXTRA_RUNS),
    _plain("transposition_duplication", 1, 1, Statistic.EXTRA_RUNS),
    _plain("deletion", 3, 1, Statistic.LOST_RUNS),
    _plain("chromosome_duplication", 1, 6),
    _plain("chromosome_deletion", 1, 6),
    _plain("insertion", 3, 8, Statistic.FOREIGN_RUNS),
    _plain("circularization", 0.5, 2),
    _plain("linearization", 0.5, 2),
    Cause("short_reversal", "reversal", 6, 6, short=True),
    Cause("short_transposition", "transposition", 3, 8, short=True),
    Cause("short_inverted_transposition", "inverted_transposition", 1, 12, short=True),
    Cause("relocation", "transposition", 2, 12, short=True),
)

# Once this share of the genes is lost, a whole duplication may have gone with them.
_HIDING_LOSS = 0.15
# Chromosomes' worth of genes lost or doubled in bulk, and other events, that make a pair erased.
_WHOLESALE_SHARE, _BUSY = 0.5, 6


def possible_causes(
    source: Numbered, target: Numbered, types: Collection[str] | None
) -> list[Cause]:
    """Those that the user's types and the shapes of the two genomes allow."""
    shapes = np.concatenate((source.circular, target.circular))
    has_line, is_single = not shapes.all(), len(shapes) == 2
    barred = set()
    if is_single:
        barred |= {"fusion", "fission", "chromosome_duplication", "chromosome_deletion"}
        barred |= {"relocation"}
    if is_single or not has_line:
        barred.add("translocation")
    if not (has_line and shapes.any()):
        barred |= {"circularization", "linearization"}
    allowed = TYPES if types is None else types
    return [cause for cause in CAUSES if cause.type in allowed and cause.name not in barred]


def plausible_causes(causes: list[Cause], observed: Floats, surplus: Ints) -> list[Cause]:
    """Without the changes of content of which the pair shows no trace."""
    barred = set()
    if not observed[Statistic.FOREIGN_RUNS]:
        barred.add("insertion")
    if not surplus.any():
        barred |= set(types_that(Effect.LOSES))
    if surplus.max() <= 0 and np.count_nonzero(surplus) < _HIDING_LOSS * len(surplus):
        barred |= set(types_that(Effect.COPIES))
    return [cause for cause in causes if cause.name not in barred]


def first_guess(causes: list[Cause], observed: Floats, source: Numbered) -> Floats:
    """Counts read straight from each cause's traces, as if no event had hidden another's."""
    s, seen = Statistic, observed.tolist()
    new_circles = seen[s.CIRCLES] - np.count_nonzero(source.circular)
    new_lines = seen[s.LINES] - np.count_nonzero(~source.circular)
    mean_chromosome = len(source.genes) / len(source.circular)
    short_share = seen[s.DIRECT_VERY_NEAR] / (seen[s.DIRECT] + 1)
    plain = seen[s.TRANSPOSITION_SHOWN_TWICE] + seen[s.TRANSPOSITION_SHOWN_ONCE]
    mixing = seen[s.CHROMOSOME_PAIRS] - len(source.circular) - seen[s.STRAY_PIECES]
    guess = {
        "transposition": plain * (1 - short_share),
        "short_transposition": plain * short_share,
        "inverted_transposition": seen[s.INVERTED_TRANSPOSITION_SHOWN_TWICE],
        "relocation": seen[s.STRAY_PIECES] / 2 - seen[s.SPLIT] / 20,
        "fusion": seen[s.JOINED_TELOMERES],
        "fission": seen[s.OPENED_ADJACENCIES],
        "translocation": min(mixing / 2, seen[s.SPLIT] / 4),
        "tandem_duplication": seen[s.EXTRA_TO_EXTRA],
        "transposition_duplication": seen[s.EXTRA_TO_PLAIN] / 2,
        "deletion": seen[s.LOST_RUNS],
        "chromosome_duplication": seen[s.EXTRA_IN_BULK] / mean_chromosome,
        "chromosome_deletion": seen[s.LOST_IN_BULK] / mean_chromosome,
        "insertion": seen[s.FOREIGN_RUNS],
        "circularization": min(new_circles, -new_lines),
        "linearization": min(new_lines, -new_circles),
        "short_reversal": (seen[s.INVERTED_VERY_NEAR] - seen[s.INVERTED] / 5) / 3,
    }
    counts = {cause.name: max(guess.get(cause.name, 0), 0) for cause in causes}
    twice = sum(
        counts[c.name] for c in causes if c.type in ("transposition", "inverted_transposition")
    )
    once = sum(counts.get(name, 0) for name in ("fusion", "fission", "translocation"))
    if "reversal" in counts:
        counts["reversal"] = max(seen[s.DISTANCE] - 2 * twice - once - counts["short_reversal"], 0)
    return np.array(list(counts.values()), dtype=np.float64)


def is_erased(causes: list[Cause], guess: Floats) -> bool:
    """Whether, in a busy history, whole chromosomes came or went, and took traces with them."""
    wholesale = guess[[Effect.WHOLE in TYPES[cause.type].effects for cause in causes]].sum()
    return bool(wholesale >= _WHOLESALE_SHARE and guess.sum() - wholesale >= _BUSY)
