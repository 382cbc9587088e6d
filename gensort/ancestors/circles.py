"""Whether a DCJ makes or removes a circle, without walking the chromosome gene by gene.

A row of *shortcuts* leads from an extremity through its gene, and on through every adjacency that
no move has yet asked about, to the far end of that stretch.
"""

from gensort.ancestors.graph import CYCLE, PARENT_SIDE, Dcj, dcj_effect
from gensort.arrays.compiled import Flags, Ints, inner
from gensort.arrays.numbering import TELOMERE

INSIDE = -1


@inner
def reset_shortcuts(row: Ints, shortcuts: Ints, seen: Flags) -> int:
    """Make each line one stretch. Returns the number of circles."""
    shortcuts[:] = INSIDE
    seen[:] = False
    circles = 0
    for lines in (True, False):
        for start in range(len(row)):
            if seen[start >> 1] or (row[start] != TELOMERE if lines else row[start] < 0):
                continue
            here = last = start
            while here >= 0 and not seen[here >> 1]:
                seen[here >> 1], last = True, here ^ 1
                here = row[last]
            if lines:
                shortcuts[start], shortcuts[last] = last, start
            else:
                circles += 1
    return circles


@inner
def _split_stretch(row: Ints, shortcuts: Ints, extremity: int) -> None:
    if extremity < 0 or shortcuts[extremity] != INSIDE:
        return
    mate, near = row[extremity], extremity ^ 1
    while shortcuts[near] == INSIDE and near != mate:
        near = row[near] ^ 1
    if near != mate:
        far = shortcuts[near]
        shortcuts[mate], shortcuts[far] = far, mate
    shortcuts[extremity], shortcuts[near] = near, extremity


@inner
def circles_gained(row: Ints, shortcuts: Ints, dcj: Dcj) -> int:
    """The change in the number of circles."""
    _split_stretch(row, shortcuts, dcj.a)
    _split_stretch(row, shortcuts, dcj.c)
    # Against the stretches as a second genome, the graph's cycles are the circular chromosomes.
    return dcj_effect(row, shortcuts, PARENT_SIDE, dcj)[0] // CYCLE
