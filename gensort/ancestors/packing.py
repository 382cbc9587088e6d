"""Rows as narrow as the genomes, however large the pan-genome.

Only the two ends of a branch are ever compared. So a marker needs its column only in the part of
the tree that has it, and elsewhere another marker can take that column.
"""

import numpy as np

from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Floats, Ints
from gensort.arrays.numbering import ABSENT


class Packing:
    """For each node, the extremities that it has, and the column of each in a packed row."""

    def __init__(self, topology: Topology, mates: Ints) -> None:
        present = mates != ABSENT
        parents = np.maximum(topology.parents, 0)
        self._shape = mates.shape
        self._width = int((present | present[parents]).sum(axis=1).max())
        self._extremities = [np.flatnonzero(row).astype(np.int32) for row in present]
        self._columns = [np.arange(len(self._extremities[0]), dtype=np.int32)]
        for child, parent in list(enumerate(parents.tolist()))[1:]:
            ours, taken = self._extremities[child], self._columns[parent]
            inherited = present[parent, ours]
            # Both lists rise, so the two extremities of a marker stay side by side.
            free = np.delete(np.arange(self._width), taken)
            columns = np.empty_like(ours)
            columns[inherited] = taken[present[child, self._extremities[parent]]]
            columns[~inherited] = free[: np.count_nonzero(~inherited)]
            self._columns.append(columns)

    def pack(self, mates: Ints) -> Ints:
        return _moved(mates, self._extremities, self._columns, self._width)

    def unpack(self, packed: Ints) -> Ints:
        return _moved(packed, self._columns, self._extremities, self._shape[1])

    def unpack_values(self, packed: Floats) -> Floats:
        values = np.zeros(self._shape)
        for node, extremities in enumerate(self._extremities):
            values[node, extremities] = packed[node, self._columns[node]]
        return values


def _moved(mates: Ints, old: list[Ints], new: list[Ints], width: int) -> Ints:
    moved = np.full((len(mates), width), ABSENT, dtype=np.int32)
    names = np.zeros(mates.shape[1], dtype=np.int32)
    for node, row in enumerate(mates):
        names[old[node]] = new[node]
        touching = row[old[node]]
        moved[node, new[node]] = np.where(touching >= 0, names[np.maximum(touching, 0)], touching)
    return moved
