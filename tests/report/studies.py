"""A small study worked by hand, and running any study's stages without Snakemake.

         ┌─ <script>…   the ancestral order
   ┌─ Inner
   │     └─ $x_{…       genes 3 to 5 reversed
  Root ──── =1+1 …      genes 11 and 12 lost
   ├─────── ../{{7*7}}  the ancestral order
   └─────── Alpha       the ancestral order, with its first chromosome read backwards

Names are ones that a page, a template, a shell, a spreadsheet or Matplotlib might take for code.
"""

from gensort.formats.grimm import format_genomes
from gensort.formats.newick import format_newick
from gensort.model.tree import Tree
from gensort.study.ancestors import write_ancestors
from gensort.study.batches import solve_batch
from gensort.study.config import Config
from gensort.study.distances import write_distances
from gensort.study.files import KINDS, ResultFiles
from gensort.study.findings import write_findings
from gensort.study.gathering import gather, write_tables
from gensort.study.gene_orders import write_gene_orders
from gensort.study.plan import branch_batches
from gensort.study.provenance import write_provenance
from gensort.study.results import Results
from gensort.study.schema import completed
from gensort.study.store import Store
from tests.builders import genome

MARKUP = "</script><script>alert('x')</script>"
REVERSED = r"$x_{\bad}$ & <img src=x>"
SHORTENED = '=1+1 "$(touch hacked)"'
PATH_LIKE = "../{{7*7}} é 漢"
BACKWARDS = "Alpha"
ODD_GENES = ["<i>g3", "=g4", "g5{'\"}"]
FIRST = f"g1 g2 {' '.join(ODD_GENES)} g6 g7 g8"
SECOND = "g9 g10 g11 g12 g13 g14"
ORDERS = {
    MARKUP: f"{FIRST} $ {SECOND}",
    REVERSED: f"g1 g2 -{' -'.join(reversed(ODD_GENES))} g6 g7 g8 $ {SECOND}",
    SHORTENED: f"{FIRST} $ g9 g10 g13 g14",
    PATH_LIKE: f"{FIRST} $ {SECOND}",
    BACKWARDS: f"-{' -'.join(reversed(FIRST.split()))} $ {SECOND}",
}
TREE = Tree(("Root", "Inner", *ORDERS), (-1, 0, 1, 1, 0, 0, 0), (None,) * 7)


def run_stages(config, folder):
    values, layout = completed(config), ResultFiles(folder)
    config = Config.of(values)
    write_gene_orders(config, layout)
    write_distances(config, layout, config.measures)
    write_ancestors(config, layout)
    nodes = Store(layout.store("branch"))
    branches = branch_batches(nodes.entries, nodes.branches, config.scenarios.effort)
    for kind, total in zip(KINDS, (1, len(branches)), strict=True):
        numbers = range(1, total + 1)
        for number in numbers:
            solve_batch(config, layout, kind, number, total)
        gather(config, layout, kind, [layout.batch(kind, number, total) for number in numbers])
    write_tables(layout, sorted(layout.work.glob("notices-*")))
    write_provenance(values, layout)
    write_findings(Results(folder), config)
    return Results(folder)


def run_study(folder, genomes, tree=None, **config):
    folder.mkdir(parents=True, exist_ok=True)
    config["gene_orders"] = str(folder / "genomes.grimm")
    (folder / "genomes.grimm").write_text(format_genomes(genomes), encoding="utf-8")
    if tree:
        config["tree"] = str(folder / "tree.nwk")
        (folder / "tree.nwk").write_text(format_newick(tree), encoding="utf-8")
    return run_stages(config, folder / "results")


def hand_worked(folder, tree=TREE, **config):
    genomes = [genome(order, name) for name, order in ORDERS.items()]
    return run_study(folder, genomes, tree, **config)
