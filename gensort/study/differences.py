"""A pair or a branch that is compared by its markers, and its rows in the tables."""

from collections.abc import Iterator
from functools import partial

from gensort.history.comparison import Difference, Options, compare
from gensort.history.markers import unmarked, unmarked_gene
from gensort.model.genome import Genome, family, flip
from gensort.model.place import Place
from gensort.model.resolution import Resolution
from gensort.polyploidy.branches import compare_across, compare_below
from gensort.study.config import Config
from gensort.study.store import Placed
from gensort.study.tables import Row, listed_genes, operation_rows


def difference(
    config: Config, resolution: Resolution, source: Placed, target: Placed, threads: int = 1
) -> Difference | None:
    """None for genomes that are compared gene for gene."""
    if source.markers is None or target.markers is None:
        return None
    settings = config.scenarios
    options = Options(settings.method, settings.types, config.seed, settings.effort, threads)
    doubts = source.doubts, target.doubts
    plainly = partial(compare, resolution=resolution, options=options, doubts=doubts)
    if target.crossing:
        return compare_across(source.marked, target.marked, target.crossing, plainly)
    if target.is_polyploid:
        return compare_below(source.marked, target.marked, plainly)
    return plainly(source.marked, target.marked)


def marked_operation_rows(found: Difference, source: Placed, target: Placed) -> Iterator[Row]:
    scenario = found.scenario
    places = _places(found.source, source), _places(found.target, target)
    given = unmarked(found.source), unmarked(found.target)
    return operation_rows(scenario, *given, *places, gene_counts=found.gene_counts)


def _places(part: Genome, whole: Placed) -> list[Place]:
    """Those of some of a genome's markers. One that it lacks takes the place of its neighbour."""
    if not whole.places:
        return []
    known = dict(zip(whole.marked.genes(), whole.places, strict=True))
    places: list[Place] = []
    for gene in part.genes():
        if turned := known.get(flip(gene)):
            places.append(turned._replace(backwards=not turned.backwards))
        else:
            places.append(known.get(gene) or (places or whole.places)[-1])
    return places


def local_change_rows(found: Difference, target: Placed) -> Iterator[Row]:
    """Genes that the child lacks have no position, and neither have those of an ancestor."""
    places = dict(zip(map(family, target.marked.genes()), target.places, strict=False))
    for kind, genes in found.local_changes:
        own = [places[marker] for marker in map(family, genes) if marker in places]
        own = [place for place in own if place.sequence == own[0].sequence]
        span = own and f"{own[0].sequence}:{min(p.start for p in own)}..{max(p.end for p in own)}"
        yield [kind, len(genes), listed_genes(tuple(map(unmarked_gene, genes))), span or ""]
