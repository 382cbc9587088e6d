"""The least size of a difference that counts as an event."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

from gensort.model.polyploidy import REGION

AUTO = "auto"
# The share of the events counted that may be noise, at the resolution that is chosen.
TOLERATED_NOISE = 0.03
_UNITS = {"bp": 1, "kb": 10**3, "mb": 10**6}
_LENGTH = re.compile(r"(\d+(?:\.\d+)?) ?(bp|kb|mb)", re.IGNORECASE)


@dataclass(frozen=True)
class Resolution:
    """Least sizes, in genes or `in_bases`: of a piece that is turned or moved, of a gain or a loss,
    and of a piece on a foreign chromosome.

    `lengths` gives each marker's bases. `curve` has the breakpoints between a genome and its
    nearest relative, on average, at each of several sizes.
    """

    order: float = 1
    content: float = 1
    foreign: float = 1
    in_bases: bool = False
    reason: str = ""
    curve: tuple[tuple[float, float], ...] = ()
    lengths: Mapping[str, float] = field(default_factory=dict)

    @property
    def hides_nothing(self) -> bool:
        return max(self.order, self.content, self.foreign) <= 1

    def sizes(self, markers: Sequence[str]) -> "NDArray[np.float64]":
        # Here, because the launcher and the jobs that only gather do without it.
        import numpy as np

        if not self.in_bases:
            return np.ones(len(markers))
        # The copies that a genome duplication made are as long as the gene was.
        names = (marker.partition(REGION)[0] for marker in markers)
        return np.array([self.lengths.get(name, 1.0) for name in names], dtype=np.float64)

    def spelled(self, size: float) -> str:
        if not self.in_bases:
            return f"{size:,.0f} gene{'s' * (size != 1)}"
        unit = "Mb" if size >= _UNITS["mb"] else "kb" if size >= _UNITS["kb"] else "bp"
        return f"{size / _UNITS[unit.lower()]:.4g} {unit}"

    @property
    def least_sizes(self) -> str:
        others = [
            f"{self.spelled(size)} for {what}"
            for size, what in (
                (self.content, "a gain or a loss"),
                (self.foreign, "a piece on a foreign chromosome"),
            )
            if size != self.order
        ]
        more = f" ({', '.join(others)})" if others else ""
        return self.spelled(self.order) + more

    @property
    def sentence(self) -> str:
        return f"The resolution is {self.least_sizes}. {self.reason}".strip()


def bases_in(text: str) -> float | None:
    """The length that a text such as "100kb" gives, if it gives one."""
    found = _LENGTH.fullmatch(text.strip())
    return found and float(found[1]) * _UNITS[found[2].lower()]
