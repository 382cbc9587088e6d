"""How a study's genomes are to be compared: at what resolution, and whether marker by marker."""

from collections.abc import Mapping
from statistics import median

from gensort.genes.result import GeneOrders, Markers
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.model.resolution import AUTO, Resolution
from gensort.study.config import Config

# With fewer genes than this, as in organelles, noise cannot be told from events.
_FEWEST_GENES = 350


def resolve(config: Config, orders: GeneOrders) -> tuple[Resolution, Mapping[str, Genome]]:
    """The resolution, and the marked genomes. There are none where every gene simply counts."""
    wanted, is_bare = config.resolution, orders.markers == Markers.BARE
    genes = median(genome.gene_count for genome in orders.genomes.values())
    if wanted == 1:
        return Resolution(reason="The config sets it."), {}
    if wanted == AUTO and config.genes.min_genes:
        return Resolution(reason="The synteny blocks of `blocks.min_genes` count as genes."), {}
    if wanted == AUTO and genes < _FEWEST_GENES and orders.markers != Markers.BLOCKS:
        return Resolution(reason="The genomes are too small to tell noise from events."), {}
    if is_bare and isinstance(wanted, str) and wanted != AUTO:
        raise InputError(
            f"the resolution is {wanted}, but these gene orders have no coordinates",
            path=config.gene_orders,
            remedy="Give `resolution` as a number of genes, or use annotations or synteny blocks.",
        )
    # These bring in Numba, which small studies do without at this stage.
    from gensort.history.census import choose_resolution
    from gensort.history.clean import needs_markers
    from gensort.history.marking import mark
    from gensort.polyploidy.choosing import of_one_ploidy

    if is_bare and wanted == AUTO:
        found = Resolution(reason="Ready gene orders are taken as they stand.")
        if all(len(genome.chromosomes) == 1 for genome in orders.genomes.values()):
            return found, {}
        marked = mark(orders.genomes)
    else:
        marked = mark(orders.genomes)
        blocks = orders.markers == Markers.BLOCKS
        alike = of_one_ploidy(orders.genomes)
        sample = None if alike == orders.genomes else mark(alike)
        found = choose_resolution(marked, orders.places, wanted, blocks=blocks, sample=sample)
    return found, marked if not found.hides_nothing or needs_markers(
        marked, is_bare=is_bare
    ) else {}
