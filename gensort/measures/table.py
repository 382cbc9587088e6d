"""The table of measures. It imports nothing heavy, so a config can be checked against it."""

from typing import NamedTuple

_MATCHED = "copies were matched by their context"
_LEFT_OUT = "left out"
_INDELS = "counted as insertions and deletions, a run of them at a time"


class Measure(NamedTuple):
    """A measure's module within gensort, and what it does with genes that are not one to one.

    The module, which is imported when it is first used, has a function
    `compare(genomes: GenomeSet, rows, columns, search: Search) -> Values`.
    A measure that `searches` gives the best value that it found, and a lower bound.
    """

    module: str
    summary: str
    copies: str = _MATCHED
    unmatched: str = _LEFT_OUT
    symmetric: bool = True
    searches: bool = False


MEASURES = {
    "dcj": Measure("distance.dcj", "the fewest double-cut-and-join operations"),
    "breakpoint": Measure("distance.breakpoint", "adjacencies of one genome that the other lacks"),
    "reversal": Measure(
        "distance.reversal", "the fewest inversions, translocations, fusions and fissions"
    ),
    "dcj-indel": Measure("distance.dcj_indel", "DCJs, insertions and deletions", unmatched=_INDELS),
    "dcj-exact": Measure(
        "distance.dcj_exact",
        "dcj-indel under the best matching of copies",
        copies="an integer program chose the matching of copies",
        unmatched=_INDELS,
        searches=True,
    ),
    "dcj-estimate": Measure("distance.dcj_estimate", "the expected true number of operations"),
    "weight": Measure(
        "measures.weight",
        "the weight of the scenario from the row's genome to the column's",
        unmatched="explained by duplications, deletions and insertions",
        symmetric=False,
        searches=True,
    ),
}
