"""Genomes that come all in one file: as gene orders, or as synteny blocks with coordinates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from gensort.formats.blocks.table import block_format_of, parse_blocks
from gensort.formats.gene_orders import GeneOrderFile, parse_gene_orders
from gensort.formats.genome_names import Names, new_names
from gensort.formats.text import FilePath, read_text
from gensort.genes.settings import Settings
from gensort.model.annotation import Annotation
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.model.wording import listing


class Ready(NamedTuple):
    """What the file holds: either `orders` or `blocks`."""

    orders: list[Genome]
    blocks: list[Annotation]
    notices: list[str]

    @property
    def names(self) -> list[str]:
        return [one.name for one in self.orders] + [one.name for one in self.blocks]


def read_genomes(path: FilePath) -> dict[str, Genome]:
    """The genomes of a file of gene orders or of synteny blocks, by name.

    Gene orders are GRIMM's, UniMoG's, CREx's or PhyloSuite's. Blocks are ntSynt's, Sibelia's,
    maf2synteny's, inferCARs' or Mauve's.
    """
    return read_orders(path).genomes


def read_orders(path: FilePath, names: Path | None = None) -> GeneOrderFile:
    """Like `read_genomes`, with notices. `names` is a table of old and new names."""
    genomes, blocks, notices = read_ready(path, names or ())
    if blocks:
        # Plain gene orders are spared these imports.
        from gensort.genes.build import orders_of_blocks

        orders = orders_of_blocks(blocks, Settings(), notices)
        return GeneOrderFile(orders.genomes, orders.notices)
    return GeneOrderFile({genome.name: genome for genome in genomes}, tuple(notices))


def read_ready(path: FilePath, names: Names = ()) -> Ready:
    text = read_text(path, exact=True)
    if layout := block_format_of(text):
        blocks, notices = parse_blocks(text, layout, path)
        renamed = new_names([one.name for one in blocks], names)
        blocks = [replace(one, name=renamed[one.name]) for one in blocks]
        return Ready([], _joined(blocks), notices)
    genomes, told = parse_gene_orders(text, path)
    renamed = new_names(list(genomes), names)
    _require_distinct(list(renamed.values()))
    return Ready([replace(genomes[old], name=new) for old, new in renamed.items()], [], list(told))


def _joined(blocks: Iterable[Annotation]) -> list[Annotation]:
    """Sequences that were each taken for a genome become one if they are given one name."""
    joined = []
    for name, group in groupby(sorted(blocks, key=lambda one: one.name), lambda one: one.name):
        parts = list(group)
        replicons = tuple(replicon for part in parts for replicon in part.replicons)
        if len(replicons) > len(parts) or len({one.name for one in replicons}) < len(replicons):
            _require_distinct([name] * len(parts))
        joined.append(replace(parts[0], replicons=replicons))
    return joined


def _require_distinct(names: Sequence[str]) -> None:
    if len(set(names)) < len(names):
        repeated = listing({name for name in names if names.count(name) > 1})
        raise InputError(
            f"several genomes would be called {repeated}", remedy="Give each a name of its own."
        )
