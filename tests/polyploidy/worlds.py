"""Small simulated studies with genome duplications."""

from gensort.formats.newick import parse_newick
from gensort.simulate.model import root_genome
from gensort.simulate.polyploids import Fractionation, evolve_polyploids

TREE = parse_newick("(Far,(Near,((A,B)AB,C)ABC)P,Other)Root;")


def history(duplications, loss=0.6, *, bias=1.0, genes=1200, operations=6, seed=1):
    root, losses = root_genome(genes, 4), Fractionation(loss, bias)
    return evolve_polyploids(root, TREE, duplications, operations, losses, seed=seed)


def leaves(simulated):
    return {name: simulated.genomes[name] for name in TREE.leaf_names}
