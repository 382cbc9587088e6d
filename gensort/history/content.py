"""Gains, losses and duplications on a branch, and the local changes that are too small for events.

A *run* is the genes between two markers by which the branch is sorted. Losses are counted before
the rearrangements and gains after them, each where its genome shows it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from gensort.history.markers import follower_of, is_follower, unmarked_gene
from gensort.history.resolution import Resolution
from gensort.history.worksheet import Worksheet
from gensort.model.genome import Chromosome, Genes, Genome, family, flip, reflect
from gensort.operations import Operation, Segment

# A family with so many copies in separate places is taken for a mobile element.
_SCATTERED = 5
# A copy may lack so many genes in a row of the segment that it was made from.
_LONGEST_GAP = 2


class Kind(StrEnum):
    INVERTED = "inverted"
    MOVED = "moved"
    OTHER_CHROMOSOME = "other_chromosome"
    GAINED = "gained"
    LOST = "lost"
    COPY_GAINED = "copy_gained"
    COPY_LOST = "copy_lost"
    TANDEM_GAINED = "tandem_gained"
    TANDEM_LOST = "tandem_lost"
    MOBILE_GAINED = "mobile_gained"
    MOBILE_LOST = "mobile_lost"
    UNPLACED = "unplaced"
    UNASSEMBLED = "unassembled"


class LocalChange(NamedTuple):
    """Marked genes, as they stand in the source if the target lacks them, and else in the target."""

    kind: Kind
    genes: Genes


class Run(NamedTuple):
    """`left` and `right` are the markers beside it, or "" where its `chromosome` ends."""

    left: str
    genes: Genes
    right: str
    chromosome: Chromosome

    def turned(self) -> "Run":
        left, right = (gene and flip(gene) for gene in (self.right, self.left))
        return Run(left, reflect(self.genes), right, self.chromosome)


def runs_of(genome: Genome, kept: Collection[str]) -> Iterator[Run]:
    for chromosome in genome.chromosomes:
        genes = chromosome.genes
        places = [k for k, gene in enumerate(genes) if family(gene) in kept]
        if chromosome.circular and places:
            genes = genes[places[0] :] + genes[: places[0] + 1]
            places = [k - places[0] for k in places] + [len(genes) - 1]
        for start, stop in zip([-1, *places], [*places, len(genes)], strict=True):
            if stop > start + 1:
                left, right = (genes[k] if 0 <= k < len(genes) else "" for k in (start, stop))
                yield Run(left, genes[start + 1 : stop], right, chromosome)


def _family(gene: str) -> str:
    return family(unmarked_gene(gene))


class Content:
    """What two marked genomes have beside the `kept` markers."""

    def __init__(self, source: Genome, target: Genome, kept: set[str], resolution: Resolution):
        self.changes: list[LocalChange] = []
        self._target, self._kept, self._resolution = target, kept, resolution
        self._had, self._has = (set(map(family, one.genes())) for one in (source, target))
        self._before, self._after = list(runs_of(source, kept)), list(runs_of(target, kept))
        self._families = [{unmarked_gene(name) for name in one} for one in (self._had, self._has)]
        self._mobile: set[str] = set()
        for markers in () if resolution.hides_nothing else (self._had, self._has):
            places = Counter(unmarked_gene(name) for name in markers if not is_follower(name))
            self._mobile.update(name for name, count in places.items() if count >= _SCATTERED)

    def _is_large(self, genes: Genes) -> bool:
        """A tandem array counts once, and a mobile element not at all."""
        markers = {_family(gene): family(gene) for gene in reversed(genes)}
        counted = [marker for name, marker in markers.items() if name not in self._mobile]
        return bool(self._resolution.sizes(counted).sum() >= self._resolution.content)

    def _note(self, genes: Genes, *, gained: bool) -> None:
        def kind(gene: str) -> Kind:
            sort = "copy_" * (_family(gene) in self._families[not gained])
            sort = "mobile_" if _family(gene) in self._mobile else sort
            return Kind(("tandem_" if is_follower(gene) else sort) + ("gained" if gained else "lost"))

        self.changes += [LocalChange(one, tuple(run)) for one, run in groupby(genes, kind)]

    def note_moves(self) -> None:
        """The markers that both genomes have, in different places."""
        homes = {family(gene): (run, gene) for run in self._before for gene in run.genes}
        numbers = {
            family(gene): number
            for number, chromosome in enumerate(self._target.chromosomes)
            for gene in chromosome.genes
        }
        for run in self._after:

            def kind(gene: str, run: Run = run) -> Kind | None:
                if family(gene) not in homes or is_follower(gene):
                    return None
                home, was = homes[family(gene)]
                if was != gene:
                    home = home.turned()
                if (home.left, home.right) == (run.turned().left, run.turned().right):
                    return Kind.INVERTED
                near = {numbers[family(one)] for one in (home.left, home.right) if one}
                is_near = numbers[family(gene)] in near or run.chromosome.contig
                return Kind.MOVED if is_near else Kind.OTHER_CHROMOSOME

            found = groupby(run.genes, kind)
            self.changes += [LocalChange(one, tuple(genes)) for one, genes in found if one]

    def lose(self, source: Genome) -> tuple[Genome, Worksheet]:
        """From the source of kept markers: it with the runs that are lost, and their deletion."""
        broken = self._contig_ends()
        after: dict[str, Genes] = {}
        wholes, lost = [], []
        for run in self._before:
            genes = tuple(gene for gene in run.genes if family(gene) not in self._has)
            is_whole = not (run.left or run.right)
            if not self._is_large(genes):
                self._note(genes, gained=False)
            elif broken & {run.left, run.turned().left} or (is_whole and (broken or run.chromosome.contig)):
                self.changes.append(LocalChange(Kind.UNASSEMBLED, genes))
            elif is_whole:
                wholes.append(replace(run.chromosome, genes=genes))
            else:
                side = run._replace(genes=genes) if run.left else run._replace(genes=genes).turned()
                after[side.left] = side.genes
                lost.append(genes)

        def with_runs(gene: str) -> Genes:
            return (*reflect(after.get(flip(gene), ())), gene, *after.get(gene, ()))

        rows = (
            replace(one, genes=tuple(gene for kept in one.genes for gene in with_runs(kept)))
            for one in source.chromosomes
        )
        sheet = Worksheet(full := Genome(source.name, (*rows, *wholes)))
        for _ in wholes:
            sheet.do(Operation("chromosome_deletion", sheet.whole(len(source.chromosomes))))
        for genes in lost:
            sheet.do(Operation("deletion", sheet.between(genes[0], genes[-1])))
        return full, sheet

    def _contig_ends(self) -> set[str]:
        """The kept markers after which, read on their strand, a contig of the target ends."""
        contigs = Genome("", tuple(one for one in self._target.chromosomes if one.contig))
        rows = (one.genes for one in contigs.restricted(self._kept).chromosomes)
        return {gene for genes in rows for gene in (genes[-1], flip(genes[0]))}

    def gain(self, sheet: Worksheet, target: Genome) -> None:
        """Add the duplications and insertions to a sheet that has reached the kept `target`."""
        templates = _Templates(target)
        for run in self._gained_runs(target):
            genes = run.genes
            if not (run.left or run.right) and run.chromosome.contig:
                self.changes.append(LocalChange(Kind.UNPLACED, genes))
                continue
            while self._is_large(genes) and (template := templates.of(genes, self._is_large)):
                genes = _duplicate(sheet, run._replace(genes=genes), template)
                if not (run.left or run.right):
                    break
            new = tuple(gene for gene in genes if _family(gene) not in self._families[0])
            if self._is_large(new):
                _insert(sheet, run._replace(genes=new))
                genes = tuple(gene for gene in genes if _family(gene) in self._families[0])
            self._note(genes, gained=True)

    def _gained_runs(self, joined: Genome) -> Iterator[Run]:
        """The two runs that meet where contigs have been joined are one."""
        follows: dict[str, str] = {}
        for one in joined.chromosomes if self._target.is_draft else ():
            for genes in (one.genes, reflect(one.genes)):
                follows.update(zip(genes, genes[1:] + genes[: one.circular], strict=False))
        tails: dict[str, Run] = {}
        for whole in self._after:
            run = whole._replace(genes=tuple(g for g in whole.genes if family(g) not in self._had))
            run = run if run.left else run.turned() if run.right else run
            if run.genes and run.left and not run.right:
                tails[run.left] = run
            elif run.genes:
                yield run
        while tails:
            left, run = tails.popitem()
            right = follows.get(left, "")
            beyond = tails.pop(flip(right)).turned().genes if right and flip(right) in tails else ()
            yield run._replace(genes=run.genes + beyond, right=right)


class _Templates:
    """Finds the kept segment of which a run is a copy."""

    def __init__(self, genome: Genome) -> None:
        self._genome = genome
        self._places = defaultdict(list)
        for number, chromosome in enumerate(genome.chromosomes):
            for offset, gene in enumerate(chromosome.genes):
                self._places[_family(gene)].append((number, offset))

    def of(self, genes: Genes, is_large: Callable[[Genes], bool]) -> Genes:
        """The longest stretch in which most genes have a copy in the run, if it is large."""
        names = {_family(gene) for gene in genes}
        places = sorted(place for name in names for place in self._places.get(name, ()))
        stretches: list[list[tuple[int, int]]] = []
        for number, offset in places:
            last = stretches[-1][-1] if stretches else (-1, 0)
            if last[0] != number or offset - last[1] > _LONGEST_GAP + 1:
                stretches.append([])
            stretches[-1].append((number, offset))
        best = max(stretches, key=len, default=[])
        row = self._genome.chromosomes[best[0][0]].genes if best else ()
        if not is_large(tuple(row[offset] for _, offset in best)):
            return ()
        return row[best[0][1] : best[-1][1] + 1]


def _duplicate(sheet: Worksheet, run: Run, template: Genes) -> Genes:
    """Copy the template to where the run lies. Gives the genes of the run that this leaves over."""
    segment = sheet.between(template[0], template[-1])
    originals = segment.genes(sheet.genome)
    spare = defaultdict(list)
    for gene in reversed(run.genes):
        spare[_family(gene)].append(gene)

    def rename(genes: Genes) -> Genes:
        """A gene that the copy has lost since stays in it, for that loss is a local change."""
        names = (
            family(spare[_family(gene)].pop()) if spare[_family(gene)] else follower_of(family(gene), f"+{len(sheet.steps)}")
            for gene in genes
        )
        return tuple("-" * (gene[0] == "-") + name for gene, name in zip(genes, names, strict=True))

    if not run.left:
        sheet.do(Operation("chromosome_duplication", sheet.whole(segment.chromosome)), rename)
    else:
        gap = sheet.gap(flip(run.left))
        written = set(map(unmarked_gene, reflect(run.genes) if gap.gene_follows else run.genes))
        agreeing = [len(written & set(map(unmarked_gene, one))) for one in (originals, reflect(originals))]
        flipped = agreeing[1] > agreeing[0]
        is_beside = segment.start - _LONGEST_GAP <= gap.offset <= segment.stop + _LONGEST_GAP
        if gap.chromosome == segment.chromosome and is_beside and not flipped:
            sheet.do(Operation("tandem_duplication", segment), rename)
        else:
            sheet.do(Operation("transposition_duplication", segment, gap.site, flipped), rename)
    left = {gene for genes in spare.values() for gene in genes}
    return tuple(gene for gene in run.genes if gene in left)


def _insert(sheet: Worksheet, run: Run) -> None:
    if run.left:
        gap = sheet.gap(flip(run.left))
        genes = reflect(run.genes) if gap.gene_follows else run.genes
        sheet.do(Operation("insertion", gap.site, genes=genes))
    else:
        site = Segment(len(sheet.genome.chromosomes), 0)
        sheet.do(Operation("insertion", site, circular=run.chromosome.circular, genes=run.genes))
