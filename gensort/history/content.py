"""Gains, losses and duplications on a branch, and the local changes that are too small for events.

Losses are counted before the rearrangements and gains after them, each where its genome shows it.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from gensort.history.duplications import Templates, duplicate
from gensort.history.local import Kind, LocalChange, Run, moves, runs_of
from gensort.history.markers import family_of, is_follower, unmarked_gene
from gensort.history.worksheet import Worksheet
from gensort.model.genome import Genes, Genome, family, flip, reflect
from gensort.model.resolution import Resolution
from gensort.operations import Operation, Segment

# A family with so many copies in separate places is taken for a mobile element.
_SCATTERED = 5


class Content:
    """What two marked genomes have beside the `kept` markers."""

    def __init__(self, source: Genome, target: Genome, kept: set[str], resolution: Resolution):
        self._target, self._kept, self._resolution = target, kept, resolution
        self._had, self._has = (set(map(family, one.genes())) for one in (source, target))
        self._before, self._after = list(runs_of(source, kept)), list(runs_of(target, kept))
        self.changes = list(moves(self._before, self._after, target))
        self._families = [{unmarked_gene(name) for name in one} for one in (self._had, self._has)]
        self._mobile: set[str] = set()
        for markers in () if resolution.hides_nothing else (self._had, self._has):
            places = Counter(unmarked_gene(name) for name in markers if not is_follower(name))
            self._mobile.update(name for name, count in places.items() if count >= _SCATTERED)

    def _is_large(self, genes: Genes) -> bool:
        """A tandem array counts once, and a mobile element not at all."""
        markers = {family_of(gene): family(gene) for gene in reversed(genes)}
        counted = [marker for name, marker in markers.items() if name not in self._mobile]
        return bool(self._resolution.sizes(counted).sum() >= self._resolution.content)

    def _note(self, genes: Genes, *, gained: bool) -> None:
        def kind(gene: str) -> Kind:
            sort = "copy_" * (family_of(gene) in self._families[not gained])
            sort = "mobile_" if family_of(gene) in self._mobile else sort
            return Kind(
                ("tandem_" if is_follower(gene) else sort) + ("gained" if gained else "lost")
            )

        self.changes += [LocalChange(one, tuple(run)) for one, run in groupby(genes, kind)]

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
            elif broken & {run.left, run.turned().left} or (
                is_whole and (broken or run.chromosome.contig)
            ):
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
        gone = {gene for genes in lost for gene in map(family, genes)}
        hidden = {
            left: sum(family(gene) not in gone for gene in run.genes)
            for run in self._before
            for left in (run.left, run.right and flip(run.right))
        }
        sheet = Worksheet(full := Genome(source.name, (*rows, *wholes)), hidden)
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
        templates = Templates(target)
        for run in self._gained_runs(target):
            genes = run.genes
            if not (run.left or run.right) and run.chromosome.contig:
                self.changes.append(LocalChange(Kind.UNPLACED, genes))
                continue
            while self._is_large(genes) and (template := templates.of(genes, self._is_large)):
                genes = duplicate(sheet, run._replace(genes=genes), template)
                if not (run.left or run.right):
                    break
            new = tuple(gene for gene in genes if family_of(gene) not in self._families[0])
            if self._is_large(new):
                _insert(sheet, run._replace(genes=new))
                genes = tuple(gene for gene in genes if family_of(gene) in self._families[0])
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


def _insert(sheet: Worksheet, run: Run) -> None:
    if run.left:
        gap = sheet.gap(flip(run.left))
        genes = reflect(run.genes) if gap.gene_follows else run.genes
        sheet.do(Operation("insertion", gap.site, genes=genes))
    else:
        site = Segment(len(sheet.genome.chromosomes), 0)
        sheet.do(Operation("insertion", site, circular=run.chromosome.circular, genes=run.genes))
