import pytest

from gensort.formats.annotation_files import stem_of
from gensort.genes.build import build_gene_orders
from gensort.genes.organelles.repeat_bases import sequenced_arms
from gensort.genes.result import Reason
from gensort.genes.settings import Settings
from gensort.measures.matrix import distance_matrix
from gensort.model.annotation import reverse_complement
from gensort.model.genome import reflect
from tests.builders import genome
from tests.records import SLOT, Feature, build, organelle, random_bases

LARGE = "-psbA -matK psbK -atpA -rpoB psbD -psaA rbcL petA psbB -rps3"
REPEAT = "-rpl2 ycf2 -ndhB rrn16 rrn23"
SMALL = "-ndhF rpl32 ccsA -ndhH -ycf1"


def turned(order):
    return " ".join(reflect(order.split()))


def whole(large=LARGE, small=SMALL, first=REPEAT):
    return f"{large} {first} {small} {turned(REPEAT)}"


def plastomes(tmp_path, *orders, **settings):
    genomes = {f"G{k}": [organelle(order, "plastid")] for k, order in enumerate(orders)}
    return build(tmp_path, genomes, **settings)


@pytest.mark.parametrize("repeat", ["keep", "drop"])
@pytest.mark.parametrize("start", [0, 5, 13, 18, 23])
@pytest.mark.parametrize("strand", [str, turned])
def test_the_small_region_s_orientation_is_no_event(tmp_path, repeat, start, strand):
    genes = strand(whole(small=turned(SMALL))).split()
    other = " ".join(genes[start:] + genes[:start])
    first, second = plastomes(tmp_path, whole(), other, inverted_repeat=repeat).genomes.values()
    assert first.same_order(second)
    assert first.gene_count == {"keep": 26, "drop": 21}[repeat]


def test_it_can_be_kept_as_recorded(tmp_path):
    orders = whole(), whole(small=turned(SMALL))
    kept = plastomes(tmp_path, *orders, small_single_copy="keep").genomes.values()
    assert [" ".join(one.genes()) for one in kept] == list(orders)


def test_a_reversal_of_most_of_the_large_region_does_not_turn_the_small_one(tmp_path):
    first, *middle, last = LARGE.split()
    reversed_large = f"{first} {turned(' '.join(middle))} {last}"
    orders = plastomes(tmp_path, whole(), whole(reversed_large, turned(SMALL)))
    single = [name for name, copies in orders.genomes["G0"].copies().items() if copies == 1]
    restricted = [one.restricted(single) for one in orders.genomes.values()]
    assert distance_matrix(restricted).values[0][1] == 1


@pytest.mark.parametrize("small", [SMALL, turned(SMALL)])
def test_a_genome_that_lost_one_copy_differs_by_that_copy_alone(tmp_path, small):
    lost = f"{LARGE} {REPEAT} {small}"
    orders = plastomes(tmp_path, whole(), lost, inverted_repeat="drop")
    assert orders.genomes["G0"].same_order(genome(f"{lost} @"))
    assert orders.accounts[0].left_out == {Reason.INVERTED_REPEAT: 5}


def test_a_turned_gene_keeps_its_bases_and_is_marked_backwards(tmp_path):
    orders = plastomes(tmp_path, whole(), whole(), whole(small=turned(SMALL)))
    places = dict(zip(orders.genomes["G2"].genes(), orders.places["G2"], strict=True))
    assert places["-ndhF"][1:5] == (20_201, 20_800, "ndhF", True)
    assert not places["rbcL"].backwards


@pytest.mark.parametrize("strand", [str, turned])
def test_a_gene_annotated_in_one_copy_is_reported_and_survives_the_drop(tmp_path, strand):
    records = [organelle(order, "plastid") for order in (whole(), strand(whole()))]
    del records[1].features[[one.qualifiers["gene"] for one in records[1].features].index("ycf2")]
    orders = build(tmp_path, {"G0": records[:1], "G1": records[1:]}, inverted_repeat="drop")
    assert [absence[:3] for absence in orders.absences] == [
        ("G1", "ycf2", "annotated in one repeat copy")
    ]
    assert orders.genomes["G0"].same_order(orders.genomes["G1"])


def test_of_a_gene_and_its_stub_the_one_in_the_usual_place_is_kept(tmp_path):
    usual = organelle(whole(f"{LARGE} -rps19"), "plastid")
    confused = organelle(whole(f"rps19 {LARGE} -rps19"), "plastid")
    start, _, strand = confused.features[12].parts[0]
    confused.features[12].parts = [(start, start + 299, strand)]
    first, second = build(tmp_path, {"G0": [usual], "G1": [confused]}).genomes.values()
    assert first.same_order(second)


def test_legume_plastomes_are_as_far_apart_as_is_known(real_data):
    species = {stem_of(path): path for path in (real_data / "plastid-a").glob("*.gb.gz")}
    genomes = build_gene_orders(species, Settings(features=("CDS",))).genomes
    once = [{f for f, copies in one.copies().items() if copies == 1} for one in genomes.values()]
    shared = set.intersection(*once)

    def distance(*names):
        return distance_matrix([genomes[name].restricted(shared) for name in names]).values[0][1]

    assert distance("Cercis_chuniana", "Senna_nomame") == 0
    assert distance("Cercis_chuniana", "Cyamopsis_tetragonoloba") == 1
    assert distance("Cercis_chuniana", "Glycine_soja") == 1
    assert distance("Glycine_soja", "Phaseolus_vulgaris") == 1


def with_real_repeat(order, start=11, size=5, small=5):
    """A record whose sequence has `size` slots from `start` again, after `small` more."""
    one = organelle(order, "plastid")
    bases = random_bases(one.length, 1)
    repeat, second = bases[start * SLOT : (start + size) * SLOT], (start + size + small) * SLOT
    one.sequence = bases[:second] + reverse_complement(repeat) + bases[second + len(repeat) :]
    return one


@pytest.mark.parametrize("shift", [0, 13_000, 18_500])
def test_the_sequence_shows_the_repeat_to_the_base(shift):
    sequence = with_real_repeat(whole()).sequence
    arms = sequenced_arms(sequence[shift:] + sequence[:shift])
    inside = {base for base in range(1, 26_001) if arms.holds(base - shift)}
    truth = {*range(11_001, 16_001), *range(21_001, 26_001)}
    # A base beside the repeat may mirror its counterpart by chance.
    assert truth <= inside and len(inside - truth) <= 8


@pytest.mark.parametrize("evidence", ["genes", "sequence", "annotation"])
def test_genes_that_mirror_each_other_by_chance_are_no_part_of_the_repeat(tmp_path, evidence):
    middle = LARGE.split()[1:-1]
    # With only one gene on each side before the repeat, the genes alone cannot tell.
    at = 1 if evidence == "genes" else 0
    middle[at], middle[-1 - at] = "trnS", "-trnS"
    large = " ".join(["-psbA", *middle, "-rps3"])
    records = [with_real_repeat(whole(large, small)) for small in (SMALL, turned(SMALL))]
    for one in records if evidence != "sequence" else ():
        one.sequence = ""
    for one in records if evidence == "annotation" else ():
        marks = [(11_001, 16_000, 1)], [(21_001, 26_000, -1)]
        one.features += [Feature("repeat_region", at, {"rpt_type": "inverted"}) for at in marks]
    orders = build(tmp_path, {"A": records[:1], "B": records[1:]}, inverted_repeat="drop")
    assert [account.left_out[Reason.INVERTED_REPEAT] for account in orders.accounts] == [5, 5]
    assert orders.genomes["A"].same_order(orders.genomes["B"])


def test_a_copy_that_the_record_leaves_blank_is_not_lost(tmp_path):
    blank = with_real_repeat(whole())
    del blank.features[-5:]
    orders = build(tmp_path, {"A": [blank]})
    assert orders.genomes["A"].same_order(genome(f"{whole()} @"))
    assert orders.places["A"][-1][1:3] == (25_201, 25_800)
