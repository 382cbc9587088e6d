"""Telling the copies of a family apart. A *marker* is one copy, followed through the tree."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from gensort.ancestors.content import COPY, copy_numbers, evidence
from gensort.ancestors.topology import Topology
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import ABSENT, TELOMERE, Numbered, Numbering, chromosomes_of
from gensort.arrays.numbering import mates as row_of
from gensort.markers.copies import match_copies
from gensort.model.genome import Genome


class Markers:
    """A family has as many markers, numbered in a run, as any leaf has copies of it."""

    def __init__(self, topology: Topology, leaves: Mapping[int, Genome]) -> None:
        self._topology = topology
        self.numbering = Numbering.of(leaves.values())
        self._leaves = {leaf: self.numbering.encode(genome) for leaf, genome in leaves.items()}
        copies = np.zeros((len(topology.parents), len(self.numbering.families)), dtype=np.int32)
        for leaf, genome in self._leaves.items():
            copies[leaf] = np.bincount(genome.genes >> 1, minlength=copies.shape[1])
            # Copies are numbered as they stand, which must not depend on how they were written.
            if copies[leaf].max() > 1:
                self._leaves[leaf] = self.numbering.encode(leaves[leaf].canonical())
        self.copies = copy_numbers(topology, copies)
        self.borrowers = self._fill_empty_ancestors()
        most = copies.max(axis=0)
        self.families = np.repeat(np.arange(len(most), dtype=np.int32), most)
        self._first = np.cumsum(most) - most
        self.single_copy = most[self.families] == 1

    def _fill_empty_ancestors(self) -> list[int]:
        """Where parsimony leaves an ancestor no gene at all, it takes those of its first child."""
        empty = np.flatnonzero(~self.copies.any(axis=1)).tolist()
        for node in reversed(empty):
            self.copies[node] = self.copies[node + 1]
        return list(empty)

    def initial_mates(self) -> Ints:
        """A row for each node. An ancestor has its markers, but as yet no adjacency."""
        mates = np.empty((len(self.copies), 2 * len(self.families)), dtype=np.int32)
        for leaf, genome in self._leaves.items():
            mates[leaf] = row_of(self._numbered_apart(genome), len(self.families))
        ancestors = self._topology.ancestors
        if self.single_copy.all():
            mates[ancestors] = np.where(self.copies[ancestors] > 0, TELOMERE, ABSENT).repeat(2, 1)
            return mates
        for previous, leaf in pairwise(self._topology.leaves):
            mates[leaf] = _renamed(mates[leaf], self._matched(mates[previous], mates[leaf]))
        present = mates[:, ::2] != ABSENT
        margins = evidence(self._topology, present, ~present, COPY)
        ranks = np.arange(len(self.families)) - self._first[self.families]
        for node in ancestors:
            likeliest_first = np.lexsort((-margins[node], self.families))
            chosen = likeliest_first[ranks < self.copies[node, self.families]]
            mates[node] = ABSENT
            mates[node, 2 * chosen] = mates[node, 2 * chosen + 1] = TELOMERE
        return mates

    def rematch(self, mates: Ints) -> None:
        """Match each genome's copies anew to its parent's, where that shortens the branch."""
        if self.single_copy.all():
            return
        original, everything = mates.copy(), np.arange(len(self.families), dtype=np.int32)
        names = [everything]
        for child, parent in list(enumerate(self._topology.parents.tolist()))[1:]:
            model, row = original[parent], original[child]
            if (model == row).all():
                names.append(names[parent])
                mates[child] = mates[parent]
                continue
            shared = everything[(model[::2] != ABSENT) & (row[::2] != ABSENT)]
            options = self._completed(model, row, shared, shared), self._matched(model, row)
            best = min(options, key=lambda option: distance(model, _renamed(row, option)))
            names.append(names[parent][best])
            mates[child] = _renamed(row, names[child])

    def in_families(self, genome: Numbered) -> Numbered:
        """The same chromosomes, with each marker replaced by its family."""
        return genome._replace(genes=2 * self.families[genome.genes >> 1] + (genome.genes & 1))

    def _numbered_apart(self, genome: Numbered) -> Numbered:
        order = np.argsort(genome.genes >> 1, kind="stable")
        families = genome.genes[order] >> 1
        ranks = np.arange(len(order)) - np.searchsorted(families, families)
        genes = genome.genes & 1
        genes[order] += 2 * (self._first[families] + ranks)
        return genome._replace(genes=genes)

    def _matched(self, model: Ints, row: Ints) -> Ints:
        """New names for the markers of `row`: those of the copies in like context in `model`."""
        ours, theirs = chromosomes_of(row), chromosomes_of(model)
        partners = match_copies(self.in_families(ours), self.in_families(theirs))
        found = partners >= 0
        old, new = ours.genes[found] >> 1, theirs.genes[partners[found]] >> 1
        return self._completed(model, row, old, new)

    def _completed(self, model: Ints, row: Ints, old: Ints, new: Ints) -> Ints:
        """Extend a renaming to all markers, so that the two genomes share as many as they can."""

        def rest(genome: Ints, taken: Ints) -> Ints:
            left = np.delete(np.arange(len(self.families), dtype=np.int32), taken)
            return left[np.lexsort((genome[2 * left] == ABSENT, self.families[left]))]

        names = np.empty_like(self.families)
        names[old], names[rest(row, old)] = new, rest(model, new)
        return names


def _renamed(row: Ints, names: Ints) -> Ints:
    extremities = np.stack([2 * names, 2 * names + 1], axis=1).ravel()
    renamed = np.empty_like(row)
    renamed[extremities] = np.where(row >= 0, extremities[np.maximum(row, 0)], row)
    return renamed
