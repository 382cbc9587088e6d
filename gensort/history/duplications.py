"""Gained runs of genes that are copies of a segment which the genome has."""

from collections import defaultdict
from collections.abc import Callable

from gensort.history.local import Run
from gensort.history.markers import family_of, follower_of, is_follower, unmarked_gene
from gensort.history.worksheet import Worksheet
from gensort.model.genome import Genes, Genome, family, flip, reflect
from gensort.operations import Operation, Segment

# A copy may lack so many genes in a row of the segment that it was made from; more if it lies near.
_LONGEST_GAP, _LONGEST_TANDEM_GAP = 2, 25


def _longest_gap(genes: Genes) -> int:
    return _LONGEST_TANDEM_GAP if 2 * sum(map(is_follower, genes)) > len(genes) else _LONGEST_GAP


class Templates:
    """Finds the kept segment of which a run is a copy."""

    def __init__(self, genome: Genome) -> None:
        self._genome = genome
        self._places = defaultdict(list)
        for number, chromosome in enumerate(genome.chromosomes):
            for offset, gene in enumerate(chromosome.genes):
                self._places[family_of(gene)].append((number, offset))

    def of(self, genes: Genes, is_large: Callable[[Genes], bool]) -> Genes:
        """The longest stretch in which most genes have a copy in the run, if it is large."""
        names = {family_of(gene) for gene in genes}
        places = sorted(place for name in names for place in self._places.get(name, ()))
        stretches: list[list[tuple[int, int]]] = []
        longest = _longest_gap(genes)
        for number, offset in places:
            last = stretches[-1][-1] if stretches else (-1, 0)
            if last[0] != number or offset - last[1] > longest + 1:
                stretches.append([])
            stretches[-1].append((number, offset))
        best = max(stretches, key=len, default=[])
        row = self._genome.chromosomes[best[0][0]].genes if best else ()
        if not is_large(tuple(row[offset] for _, offset in best)):
            return ()
        return row[best[0][1] : best[-1][1] + 1]


def duplicate(sheet: Worksheet, run: Run, template: Genes) -> Genes:
    """Copy the template to where the run lies. Gives the genes of the run that this leaves over."""
    segment = sheet.between(template[0], template[-1])
    originals = segment.genes(sheet.genome)
    spare = defaultdict(list)
    for gene in reversed(run.genes):
        spare[family_of(gene)].append(gene)

    def rename(genes: Genes) -> Genes:
        """A gene that the copy has lost since stays in it, for that loss is a local change."""
        names = (
            family(spare[family_of(gene)].pop())
            if spare[family_of(gene)]
            else follower_of(family(gene), f"+{len(sheet.steps)}")
            for gene in genes
        )
        return tuple("-" * (gene[0] == "-") + name for gene, name in zip(genes, names, strict=True))

    if not run.left:
        sheet.do(Operation("chromosome_duplication", sheet.whole(segment.chromosome)), rename)
    else:
        gap = sheet.gap(flip(run.left))
        written = set(map(unmarked_gene, reflect(run.genes) if gap.gene_follows else run.genes))
        agreeing = [
            len(written & set(map(unmarked_gene, one))) for one in (originals, reflect(originals))
        ]
        flipped = agreeing[1] > agreeing[0]
        start, stop = min(segment.start, gap.offset), max(segment.stop, gap.offset)
        is_beside = stop - start - segment.length <= _longest_gap(run.genes)
        if gap.chromosome == segment.chromosome and is_beside and not flipped:
            whole = Segment(gap.chromosome, start, stop - start)
            sheet.do(Operation("tandem_duplication", whole), rename)
        else:
            sheet.do(Operation("transposition_duplication", segment, gap.site, flipped), rename)
    left = {gene for genes in spare.values() for gene in genes}
    return tuple(gene for gene in run.genes if gene in left)
