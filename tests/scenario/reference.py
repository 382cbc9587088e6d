"""Bader's model written plainly: every cut is tried, and everything is counted from scratch.

A genome is a sorted tuple of (genes, circular), where a gene is a signed whole number.
"""

import heapq
from collections import Counter
from itertools import combinations, product

from gensort.model.genome import Chromosome, Genome
from gensort.operations import UNASKED, WEIGHTS


def flipped(genes):
    return tuple(-gene for gene in reversed(genes))


def readings(genes, circular):
    turns = range(len(genes) if circular else 1)
    return {strand[k:] + strand[:k] for strand in (genes, flipped(genes)) for k in turns}


def normal(chromosomes):
    return tuple(sorted((max(readings(*c)), c[1]) for c in chromosomes if c[0]))


def plain(genome):
    return normal((tuple(map(int, c.genes)), c.circular) for c in genome.chromosomes)


def model(genome, name="G"):
    return Genome(name, [Chromosome(tuple(map(str, genes)), shape) for genes, shape in genome])


def _within(genes, circular):
    """The operations that turn one reading of a chromosome into others."""
    for i, j in combinations(range(len(genes) + 1), 2):
        left, middle, right = genes[:i], genes[i:j], genes[j:]
        rest = left + right
        yield "reversal", [(left + flipped(middle) + right, circular)]
        yield "tandem_duplication", [(left + middle + middle + right, circular)]
        if rest:
            yield "deletion", [(rest, circular)]
            yield "circle_fission", [(rest, circular), (middle, True)]
        for k in set(range(len(rest) + 1)) - {i}:
            yield "transposition", [(rest[:k] + middle + rest[k:], circular)]
            yield "inverted_transposition", [(rest[:k] + flipped(middle) + rest[k:], circular)]
    for i in range(1, 0 if circular else len(genes)):
        yield "fission", [(genes[:i], False), (genes[i:], False)]
    yield "linearization" if circular else "circularization", [(genes, not circular)]
    yield "chromosome_duplication", [(genes, circular)] * 2
    yield "chromosome_deletion", []


def _between(host, host_circular, guest, guest_circular):
    for i in range(len(host) + 1):
        if guest_circular:
            yield "circle_fusion", [(host[:i] + guest + host[i:], host_circular)]
        for j in range(0 if host_circular or guest_circular else len(guest) + 1):
            made = [(host[:i] + guest[j:], False), (guest[:j] + host[i:], False)]
            yield "translocation" if made[0][0] and made[1][0] else "fusion", made


def _changes(genome):
    segments = {
        genes[i:j]
        for chromosome in genome
        for genes in readings(*chromosome)
        for i, j in combinations(range(len(genes) + 1), 2)
    }
    for index, (genes, circular) in enumerate(genome):
        rest = genome[:index] + genome[index + 1 :]
        for reading in readings(genes, True) if circular else [genes]:
            for kind, made in _within(reading, circular):
                yield kind, [*rest, *made]
        for segment, k in product(segments, range(len(genes) + 1)):
            yield "transposition_duplication", [*rest, (genes[:k] + segment + genes[k:], circular)]
        for other, guest in enumerate(rest):
            for reading in readings(*guest):
                for kind, made in _between(genes, circular, reading, guest[1]):
                    yield kind, [*rest[:other], *rest[other + 1 :], *made]


def neighbours(genome, circles=True, most_genes=99):
    """Each (type, genome) one operation on. Without `circles`, no shape changes."""
    reshaping = ("circle_fission", "circle_fusion", "linearization", "circularization")
    found = {
        (kind.removeprefix("circle_"), normal(made))
        for kind, made in _changes(genome)
        if (circles or kind not in reshaping) and 0 < sum(len(c[0]) for c in made) <= most_genes
    }
    return sorted((kind, made) for kind, made in found if made != genome)


def distances(source, most_weight, types=UNASKED, **limits):
    """The exact distance to every genome within a weight, by Dijkstra's search."""
    known, queue = {source: 0}, [(0, source)]
    while queue:
        weight, genome = heapq.heappop(queue)
        if weight == known[genome] < most_weight:
            for kind, made in neighbours(genome, **limits):
                total = weight + WEIGHTS[kind]
                if kind in types and total < known.get(made, most_weight + 1):
                    known[made] = total
                    heapq.heappush(queue, (total, made))
    return known


def adjacencies(genome):
    """Gene g has head g and tail -g."""
    return [
        frozenset((a, -b))
        for genes, circular in genome
        for a, b in zip(genes, genes[1:] + genes[:circular], strict=False)
    ]


def telomeres(genome):
    return Counter(e for genes, circular in genome if not circular for e in (-genes[0], genes[-1]))


def copies(genome):
    return Counter(abs(gene) for genes, _ in genome for gene in genes)


def _components(vertices, edges):
    groups = [{vertex} for vertex in vertices]
    for edge in edges:
        touched = [group for group in groups if group & edge]
        groups = [group for group in groups if not group & edge] + [set().union(*touched)]
    return groups


def bader_bound(source, target):
    """Theorem 1 of the paper, for a source that meets its restrictions."""
    wanted, found = telomeres(source), telomeres(target)
    vertices = [end for gene in copies(source) for end in (gene, -gene)]
    black = [edge for edge in adjacencies(target) if not edge & wanted.keys()]
    components = _components(vertices, adjacencies(source) + black)
    looped = {end for edge in black if len(edge) == 1 for end in edge}
    faults = (wanted - found).total() + sum(n for end, n in found.items() if end not in wanted)
    loops = sum((len(component & looped) + 1) // 2 for component in components)
    most = len(_components(vertices, adjacencies(source)))
    return most - len(components) + loops + (faults + 1) // 2


def tau(source, target):
    def good(genome):
        inner = sum(edge in adjacencies(source) for edge in adjacencies(genome))
        return 2 * inner + sum(n for e, n in telomeres(genome).items() if e in telomeres(source))

    ours, theirs = copies(source), copies(target)
    return 4 * ((ours - theirs) + (theirs - ours)).total() + good(source) - good(target)


def half_steps_left(source, target):
    """The estimate that guides a refined pass. It keeps the edges at the source's telomeres."""
    wanted, found = telomeres(source), telomeres(target)
    vertices = [end for gene in copies(source) for end in (gene, -gene)]
    components = _components(vertices, adjacencies(source) + adjacencies(target))
    looped = {end for edge in adjacencies(target) if len(edge) == 1 for end in edge} - wanted.keys()
    total = 2 * (len(_components(vertices, adjacencies(source))) - len(components))
    for component in components:
        extra = sum(found[end] - wanted[end] for end in component)
        paths = min(max(-extra, 0), len(component & wanted.keys())) // 2
        total += 2 * ((len(component & looped) + 1) // 2) + abs(extra) - 2 * paths
    return total


def best_next(source, genome):
    """One step of a roll-out that has no noise and ranks by τ alone, where no gene has copies.

    Of the rearrangements that waste nothing, it gives the results of all that lower τ most.
    """
    left, before = half_steps_left(source, genome), tau(source, genome)
    gains = {
        made: before - tau(source, made)
        for kind, made in neighbours(genome, circles=False, most_genes=copies(genome).total())
        if copies(made) == copies(genome)
        and left - half_steps_left(source, made) == 2 * WEIGHTS[kind]
    }
    return {made for made, gain in gains.items() if gain == max(gains.values()) > 0}
