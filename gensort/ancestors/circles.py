"""Whether a DCJ makes or removes a circle, without walking the chromosome gene by gene.

A row of *shortcuts* leads from an extremity through its gene, and on through every adjacency that
no move has yet asked about, to the far end of that stretch.
"""

from gensort.ancestors.graph import Dcj, dcj_effect
from gensort.arrays.adjacency_graph import CYCLE, FIRST_SIDE
from gensort.arrays.compiled import Ints, inner, subroutine
from gensort.arrays.numbering import chromosomes_of, connect

INSIDE = -1


@subroutine
def reset_shortcuts(row: Ints, shortcuts: Ints) -> int:
    """Make each linear chromosome one stretch. Returns the number of circular ones."""
    shortcuts[:] = INSIDE
    genes, starts, circular, _ = chromosomes_of(row)
    for c in range(len(circular)):
        if circular[c]:
            return len(circular) - c
        connect(shortcuts, genes[starts[c]], genes[starts[c + 1] - 1] ^ 1)
    return 0


@inner
def _split_stretch(row: Ints, shortcuts: Ints, extremity: int) -> None:
    if extremity < 0 or shortcuts[extremity] != INSIDE:
        return
    mate, near = row[extremity], extremity ^ 1
    while shortcuts[near] == INSIDE and near != mate:
        near = row[near] ^ 1
    if near != mate:
        connect(shortcuts, mate, shortcuts[near])
    connect(shortcuts, extremity, near)


@inner
def circles_gained(row: Ints, shortcuts: Ints, dcj: Dcj) -> int:
    """The change in the number of circles."""
    _split_stretch(row, shortcuts, dcj.a)
    _split_stretch(row, shortcuts, dcj.c)
    # Against the stretches as a second genome, the graph's cycles are the circular chromosomes.
    return dcj_effect(row, shortcuts, FIRST_SIDE, dcj)[0] // CYCLE
