"""Histories whose every event is known: written by hand, or simulated."""

from dataclasses import replace

from gensort.findings.coordinates import Coordinates
from gensort.findings.events import TreeEvents
from gensort.formats.newick import parse_newick
from gensort.model.place import Place
from gensort.operations import Operation, Segment
from gensort.scenario.result import Scenario


def known(newick, root, **steps):
    """Each keyword names a node, and lists the steps on the branch above it."""
    tree = parse_newick(newick) if isinstance(newick, str) else newick
    genomes, scenarios = [root], []
    for parent, child in tree.branches:
        own = tuple(steps.get(tree.names[child], ()))
        *_, end = Scenario(genomes[parent], root, own, 0, "known").genomes()
        genomes.append(replace(end, name=tree.names[child]))
        scenarios.append(Scenario(genomes[parent], genomes[child], own, 0, "known"))
    return TreeEvents(tree, scenarios)


def living(history, places=lambda genome: ()):
    ends = (history.scenarios[leaf - 1].target for leaf in history.tree.leaves)
    return {one.name: Coordinates(one, places(one), history.landmarks) for one in ends}


def evenly(genome):
    """Gene k of a chromosome, from 0, lies from base 1000k + 101 to base 1000k + 900."""
    return [
        Place(f"chr{number}", 1000 * k + 101, 1000 * k + 900, gene)
        for number, chromosome in enumerate(genome.chromosomes, 1)
        for k, gene in enumerate(chromosome.genes)
    ]


def inversion(start, length, chromosome=0):
    return Operation("reversal", Segment(chromosome, start, length))


def loss(start, length=1):
    return Operation("deletion", Segment(0, start, length))


def gain(start, *genes):
    return Operation("insertion", Segment(0, start), genes=genes)
