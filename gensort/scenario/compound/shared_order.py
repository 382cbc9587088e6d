"""Two chromosomes as rings of the genes that each has once, and the way back."""

from collections import Counter

from gensort.arrays.numbering import Numbering
from gensort.model.genome import Chromosome, Genes, family, flip, reflect
from gensort.scenario.compound.rings import Ring, as_read_in, breakpoints

# The gene that closes a linear chromosome.
_CLASP = -2


class SharedOrder:
    """`ring` is the order of `ours`, and `goal` that of `theirs`.

    A linear chromosome beside a circle is taken for a circle.
    """

    def __init__(self, ours: Chromosome, theirs: Chromosome, numbering: Numbering) -> None:
        self._ours, self._theirs, self._numbers = ours, theirs, numbering.gene_numbers
        rows = [list(map(self._numbers.__getitem__, one.genes)) for one in (ours, theirs)]
        copies = [Counter([gene >> 1 for gene in row]) for row in rows]
        shared = {name for name, count in copies[0].items() if count == 1 == copies[1][name]}
        ring, goal = (tuple([gene for gene in row if gene >> 1 in shared]) for row in rows)
        self.ring, self.goal = ring, goal
        if not shared or not (ours.circular or theirs.circular):
            self.ring = (_CLASP, *ring)
            readings = ((_CLASP, *goal), (_CLASP ^ 1, *goal))
            self.goal = min(readings, key=lambda reading: breakpoints(self.ring, reading))

    def written(self, ring: Ring) -> Chromosome:
        """Our chromosome in another order of the shared genes. The others stay beside them."""
        carried = self._carried()
        genes = [gene for shared in as_read_in(self.ring, ring) for gene in carried[shared]]
        if self.ring[0] == _CLASP:
            tail = next((k for k, gene in enumerate(genes) if gene == "$"), 0)
            genes = genes[tail + 1 :] + genes[:tail]
        return Chromosome(tuple(genes), self._ours.circular)

    def _carried(self) -> dict[int, Genes]:
        """A run of other genes goes with the gene before it, unless theirs has it only the next."""
        theirs = self._theirs.genes
        joined = {(theirs[k - 1], gene) for k, gene in enumerate(theirs)}
        joined |= {(flip(right), flip(left)) for left, right in joined}
        genes = ("$",) * (self.ring[0] == _CLASP) + self._ours.genes
        shared = set(self.ring)
        places = [k for k, gene in enumerate(genes) if self._numbers.get(gene, _CLASP) in shared]
        twice, starts = genes * 2, []
        for last, place in zip([places[-1] - len(genes), *places], places, strict=False):
            leads = (genes[place - 1], genes[place]) in joined
            follows = (twice[last], twice[last + 1]) in joined
            starts.append(last + 1 if leads and not follows else place)
        carried = {}
        stops = [*starts[1:], starts[0] + len(genes)]
        for gene, start, stop in zip(self.ring, starts, stops, strict=True):
            carried[gene] = tuple(twice[k] for k in range(start, stop))
            carried[gene ^ 1] = reflect(carried[gene])
        return carried


def families_of(chromosome: Chromosome) -> set[str]:
    return set(map(family, chromosome.genes))
