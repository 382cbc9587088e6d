"""Where a gene or a block lies in its assembly."""

from typing import NamedTuple


class Place(NamedTuple):
    """Bases `start` to `end` of a sequence, counted from 1; `start > end` across the origin.

    `backwards` is set where the gene order runs against the sequence, so that the gene's left
    side as written lies at `end`. `name` is the gene's own in the annotation, such as dnaA.
    """

    sequence: str
    start: int
    end: int
    id: str
    backwards: bool = False
    name: str = ""
