"""The scenario on a branch that has a duplication, or that lies below one."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from gensort.estimates.result import Estimate
from gensort.history.comparison import Difference
from gensort.history.local import Kind, LocalChange
from gensort.history.markers import is_follower, unmarked_gene
from gensort.model.genome import Genome, family, flip
from gensort.model.polyploidy import ROUNDS, Crossing
from gensort.operations import Operation, as_operation
from gensort.operations.genome_duplication import duplicate
from gensort.polyploidy.splitting import is_relic

Comparer = Callable[[Genome, Genome], Difference]


def compare_below(source: Genome, target: Genome, compare: Comparer) -> Difference:
    """A copy whose sister stays is a lost gene, however many of its neighbours go with it."""
    had, has = source.copies().keys(), target.copies().keys()
    families = set(map(unmarked_gene, has))
    spare = {marker for marker in had - has if unmarked_gene(marker) in families}
    # These were inherited, though too few genomes have them for the parent to be given them.
    relics = set(filter(is_relic, has - had))
    if not had & has:
        return compare(source, target)
    found = compare(source.restricted(had - spare), target.restricted(has - relics))
    return found._replace(local_changes=[*_losses(source, spare), *found.local_changes])


def compare_across(
    source: Genome, target: Genome, crossing: Crossing, compare: Comparer
) -> Difference:
    """The steps up to the duplication, the duplication with its losses, and the steps after it."""
    early = compare_below(source, crossing.before, compare)
    heirs = _heirs(crossing, set(map(family, target.genes())))
    multiplied = [(heir, row) for heir in heirs for row in early.target.chromosomes]
    rows = ((row, tuple(heir[g] for g in row.genes if g in heir)) for heir, row in multiplied)
    after = Genome(source.name, tuple(replace(row, genes=genes) for row, genes in rows if genes))
    # What was set aside before the duplication has been told of, and must stay aside.
    aside = crossing.after.copies().keys() - after.copies().keys()
    late = compare_below(after, target.restricted(target.copies().keys() - aside), compare)
    stay = set(late.source.genes())
    genes = (heir.get(gene) for heir, row in multiplied for gene in row.genes)
    lost = tuple(index for index, gene in enumerate(genes) if gene not in stay)
    first, second = early.scenario, late.scenario
    middle = list(_duplications(first.target, crossing.multiplicity, lost))
    scenario = replace(
        second,
        source=first.source,
        steps=(*first.steps, *middle, *second.steps),
        lower_bound=1,
        estimates=_summed(first.estimates, second.estimates, len(middle)),
        saturated=first.saturated or second.saturated,
        contig_joins=first.contig_joins + second.contig_joins,
    )
    markers = crossing.before.copies().keys()
    losses = (one for heir in heirs for one in _losses(crossing.before, markers - heir.keys()))
    sizes = (*early.gene_counts, *[crossing.before.gene_count] * len(middle), *late.gene_counts)
    return Difference(
        scenario,
        early.source,
        late.target,
        [*early.local_changes, *losses, *late.local_changes],
        sizes if len(sizes) == len(scenario.steps) else (),
    )


def _heirs(crossing: Crossing, kept: Container[str]) -> list[dict[str, str]]:
    """For each subgenome, what the genes from before the duplication are called, if they stay."""
    genes = list(crossing.before.genes())
    heirs: list[dict[str, str]] = [{} for _ in range(crossing.multiplicity)]
    for origin, heir in zip(crossing.origins, crossing.after.genes(), strict=True):
        if family(heir) in kept:
            copy, index = divmod(origin, len(genes))
            heirs[copy] |= {genes[index]: heir, flip(genes[index]): flip(heir)}
    return heirs


def _losses(genome: Genome, lost: Container[str]) -> Iterator[LocalChange]:
    def kind(gene: str) -> Kind | None:
        if family(gene) not in lost:
            return None
        return Kind.TANDEM_LOST if is_follower(gene) else Kind.COPY_LOST

    for row in genome.chromosomes:
        yield from (LocalChange(one, tuple(run)) for one, run in groupby(row.genes, kind) if one)


def _duplications(genome: Genome, multiplicity: int, lost: tuple[int, ...]) -> Iterator[Operation]:
    """Of two on one branch, the second carries all the losses."""
    *first, last = ROUNDS[multiplicity]
    for times in first:
        yield (step := as_operation(duplicate(genome, times)))
        genome = step.apply(genome)
    yield as_operation(duplicate(genome, last, lost))


def _summed(
    early: Mapping[str, Estimate], late: Mapping[str, Estimate], duplications: int
) -> dict[str, Estimate]:
    both = {kind: zip(early[kind], late[kind], strict=True) for kind in early if kind in late}
    sums = {kind: Estimate(*map(sum, values)) for kind, values in both.items()}
    return sums and sums | {"genome_duplication": Estimate(*[float(duplications)] * 3)}
