"""What holds whatever the genomes: small, hostile studies with copies, circles and contigs."""

import random
from collections import Counter

import pytest

from benchmarks.noisy_histories import World, simulate
from gensort.history.comparison import compare
from gensort.history.inference import infer_ancestors
from gensort.history.markers import family_of, unmarked
from gensort.history.marking import mark
from gensort.model.genome import Chromosome, Genome, family
from gensort.model.resolution import Resolution

KINDS = ("reversal", "transposition", "inverted_transposition", "fusion", "nested_fusion")
KINDS += ("fission", "translocation", "deletion", "insertion", "tandem_duplication")


def hostile_study(seed):
    rng = random.Random(seed)
    chromosomes = rng.choice((1, 1, 2, 4, 9))
    world = World(
        genes=rng.choice((30, 80, 200)),
        chromosomes=chromosomes,
        rates={kind: rng.choice((0, 0, 1, 4)) for kind in KINDS}
        | {"reversal": rng.choice((1, 30))},
        noise=rng.choice((0, 0.05, 0.3)),
        leaves=rng.choice((3, 4, 5)),
        contigs=rng.choice((0, 0, 4, 25)),
        circular=rng.random() < 0.3,
        shortest=rng.choice((1, 2)),
    )
    study, least = simulate(world, seed), rng.choice((1, 2, 4))
    for name, genome in study.genomes.items():
        if rng.random() < 0.3:
            one = rng.choice(genome.chromosomes)
            extra = rng.choice((one, Chromosome(tuple(f"p{k}" for k in range(6)), circular=True)))
            study.genomes[name] = Genome(name, (*genome.chromosomes, extra))
    return study, Resolution(least, least, least + (least > 1))


def check_comparison(source, target, resolution):
    found = compare(source, target, resolution)
    scenario = found.scenario
    *_, last = scenario.genomes()
    assert last.same_order(scenario.target)
    assert scenario.lower_bound <= scenario.weight
    for kind, (_, low, high) in scenario.estimates.items():
        assert low <= scenario.counts[kind] <= high
    # No gene that only one end has goes unreported.
    told = {family(gene) for change in found.local_changes for gene in change.genes}
    for whole, part, other in ((source, found.source, target), (target, found.target, source)):
        assert set(whole.copies()) - set(other.copies()) <= told | set(part.copies())
    if not source.is_draft:
        assert source.restricted(found.source.copies()).same_order(found.source)
    moved = set(source.copies()) & set(target.copies()) & set(found.target.copies())
    if moved and not target.is_draft:
        assert target.restricted(moved).same_order(found.target.restricted(moved))


def check_study(seed):
    study, resolution = hostile_study(seed)
    marked = mark(study.genomes)
    for name, genome in marked.items():
        assert unmarked(genome) == study.genomes[name]
        assert max(genome.copies().values()) == 1
    found = infer_ancestors(marked, study.tree, resolution, effort=0.05)
    families = {name for genome in study.genomes.values() for name in genome.copies()}
    for name, ancestor in found.ancestors.items():
        assert set(Counter(map(family_of, ancestor.genes()))) <= families
        assert len(list(found.adjacencies(name))) == len(found.support[name])
    nodes, names = found.leaves | found.ancestors, found.tree.names
    for parent, child in found.tree.branches:
        check_comparison(nodes[names[parent]], nodes[names[child]], resolution)
    check_comparison(*list(marked.values())[::2][:2], resolution)


@pytest.mark.parametrize("seed", range(12))
def test_every_scenario_replays_between_the_true_orders_and_hides_no_gene(seed):
    check_study(seed)
