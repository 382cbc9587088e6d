"""The first stage: from annotations or ready gene orders to the genomes that are analysed."""

from collections.abc import Iterator

from gensort.formats.atomic import write_text
from gensort.formats.grimm import format_genomes
from gensort.formats.resolution_json import resolution_to_json
from gensort.formats.spreadsheet import format_tsv
from gensort.genes.build import build_gene_orders, ready_gene_orders
from gensort.genes.result import GeneOrders
from gensort.model.limits import check_copies
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.job import logged_progress
from gensort.study.lines import json_line
from gensort.study.notices import Notice, write_notices
from gensort.study.resolving import resolve
from gensort.study.store import Placed, write_store


def write_gene_orders(config: Config, files: ResultFiles, threads: int = 1) -> None:
    if config.gene_orders:
        orders = ready_gene_orders(config.gene_orders, config.genes)
    else:
        orders = build_gene_orders(dict(config.species), config.genes, threads, logged_progress)
    names = sorted(orders.genomes)
    for name in names:
        check_copies(orders.genomes[name])
    resolution, marked = resolve(config, orders)
    placed = [
        Placed(orders.genomes[name], orders.places.get(name, ()), marked.get(name))
        for name in names
    ]
    write_text(files.gene_orders, format_genomes(one.genome for one in placed))
    write_text(files.table("genomes"), format_tsv(orders.account_rows()))
    write_text(files.table("genes"), format_tsv(_gene_rows(orders)))
    write_text(files.table("genes_left_out"), format_tsv(orders.omission_rows()))
    write_text(files.table("missing_genes"), format_tsv(orders.absence_rows()))
    notices = [*orders.notices, *[resolution.sentence] * (not resolution.hides_nothing)]
    write_notices(files.notices("genomes"), (Notice("genomes", text) for text in notices))
    write_text(files.resolution, json_line(resolution_to_json(resolution)))
    left = [count for size, count in resolution.curve if size <= resolution.order]
    write_store(files.store("pair"), placed, visible=left[-1] / left[0] if left and left[0] else 1)


def _gene_rows(orders: GeneOrders) -> Iterator[list[object]]:
    """Each gene of genomes.grimm that an annotation places."""
    yield ["genome", "chromosome", "gene", "sequence", "start", "end", "id"]
    for name in sorted(orders.places):
        chromosomes = enumerate(orders.genomes[name].chromosomes, 1)
        genes = ((number, gene) for number, chromosome in chromosomes for gene in chromosome.genes)
        for (number, gene), place in zip(genes, orders.places[name], strict=True):
            yield [name, number, gene, place.sequence, place.start, place.end, place.id]
