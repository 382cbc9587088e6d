"""The types of operation, a row each. docs/extending.md shows how to add one."""

from enum import Flag, auto
from typing import NamedTuple

from gensort.operations import chromosomal, repeat_shifts, segmental
from gensort.operations.genome_duplication import GENOME_DUPLICATION
from gensort.operations.nested_fusion import NESTED_FUSION
from gensort.operations.step import Mechanism
from gensort.operations.tdrl import TDRL


class Effect(Flag):
    """What a type can do to gene content, to strands, and to chromosomes."""

    NONE = 0
    COPIES, LOSES, GAINS, INVERTS = auto(), auto(), auto(), auto()
    # Genes change chromosome; chromosomes are copied or lost whole, with no cut.
    MIXES, WHOLE = auto(), auto()
    MORE_LINES, MORE_CIRCLES, FEWER_LINES, FEWER_CIRCLES = auto(), auto(), auto(), auto()
    MORE, FEWER = MORE_LINES | MORE_CIRCLES, FEWER_LINES | FEWER_CIRCLES


class OperationType(NamedTuple):
    """`inverse` is the type that undoes it, if one does. `pattern` is plain, stripes or dots.

    The compiled search and simulator know the `UNASKED` types. Others are used only where named.
    """

    name: str
    weight: int
    mechanism: Mechanism
    inverse: str | None
    effects: Effect
    label: str
    colour: str
    pattern: str = "plain"

    @property
    def code(self) -> int:
        """Its number in kernels and in the report: its place in the table."""
        return list(TYPES).index(self.name)


# Nobody can tell so many colours apart. Kindred types share one of Okabe and Ito's eight, chosen
# for colour-blind readers, and differ in pattern.
_BLUE, _ORANGE, _SKY, _GREEN = "#0072b2", "#e69f00", "#56b4e9", "#009e73"
_PINK, _RED, _YELLOW, _BLACK = "#cc79a7", "#d55e00", "#f0e442", "#333333"
_E, _Row = Effect, OperationType

# Bader's eleven types, then the three that gained genes and circles need. New rows go last.
_ROWS = (
    _Row("reversal", 1, segmental.REVERSAL, "reversal", _E.INVERTS, "inversion", _BLUE),
    _Row("transposition", 2, segmental.TRANSPOSITION, "transposition",
         _E.NONE, "transposition", _ORANGE),
    _Row("inverted_transposition", 2, segmental.INVERTED_TRANSPOSITION, "inverted_transposition",
         _E.INVERTS, "inverted transposition", _ORANGE, "stripes"),
    _Row("fusion", 1, chromosomal.FUSION, "fission", _E.MIXES | _E.FEWER, "fusion", _SKY),
    _Row("fission", 1, chromosomal.FISSION, "fusion",
         _E.MIXES | _E.MORE, "fission", _SKY, "stripes"),
    _Row("translocation", 1, chromosomal.TRANSLOCATION, "translocation",
         _E.MIXES, "translocation", _GREEN),
    _Row("tandem_duplication", 1, segmental.TANDEM_DUPLICATION, "deletion",
         _E.COPIES, "tandem duplication", _PINK),
    _Row("transposition_duplication", 2, segmental.TRANSPOSITION_DUPLICATION, "deletion",
         _E.COPIES | _E.MIXES, "transposition duplication", _PINK, "stripes"),
    _Row("deletion", 1, segmental.DELETION, "insertion", _E.LOSES, "deletion", _RED),
    _Row("chromosome_duplication", 1, chromosomal.DUPLICATION, "chromosome_deletion",
         _E.COPIES | _E.WHOLE | _E.MORE, "chromosome duplication", _PINK, "dots"),
    _Row("chromosome_deletion", 1, chromosomal.DELETION, "insertion",
         _E.LOSES | _E.WHOLE | _E.FEWER, "chromosome deletion", _RED, "dots"),
    _Row("insertion", 1, segmental.INSERTION, "deletion", _E.GAINS, "insertion", _YELLOW),
    _Row("circularization", 1, chromosomal.CIRCULARIZATION, "linearization",
         _E.MORE_CIRCLES | _E.FEWER_LINES, "circularization", _BLACK),
    _Row("linearization", 1, chromosomal.LINEARIZATION, "circularization",
         _E.MORE_LINES | _E.FEWER_CIRCLES, "linearization", _BLACK, "stripes"),
    # Each of these is one event, and weighs what the simplest event of its kind does: a
    # transposition, a chromosome's duplication, a fusion, a tandem duplication, a deletion.
    _Row("tdrl", 2, TDRL, None, _E.COPIES, "TDRL", _ORANGE, "dots"),
    _Row("genome_duplication", 1, GENOME_DUPLICATION, None,
         _E.COPIES | _E.WHOLE | _E.MORE, "genome duplication", _BLACK, "dots"),
    _Row("nested_fusion", 1, NESTED_FUSION, None,
         _E.MIXES | _E.FEWER_LINES, "nested fusion", _SKY, "dots"),
    _Row("repeat_expansion", 1, repeat_shifts.EXPANSION, "repeat_contraction",
         _E.COPIES, "repeat expansion", _GREEN, "stripes"),
    _Row("repeat_contraction", 1, repeat_shifts.CONTRACTION, "insertion",
         _E.LOSES, "repeat contraction", _GREEN, "dots"),
)  # fmt: skip

TYPES = {row.name: row for row in _ROWS}
WEIGHTS = {row.name: row.weight for row in _ROWS}
UNASKED = tuple(TYPES)[: TYPES["linearization"].code + 1]


def types_that(effects: Effect) -> tuple[str, ...]:
    """The names of the types that have any of these effects."""
    return tuple(name for name, row in TYPES.items() if row.effects & effects)
