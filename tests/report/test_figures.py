"""What the figures to scale show, on genomes worked by hand."""

import random
from collections import defaultdict
from xml.etree import ElementTree

import numpy as np
import pytest

from gensort.model.genome import Chromosome, Genome, reflect
from gensort.model.place import Place
from gensort.operations import Operation, Segment
from gensort.report.figures.atlas import short_names
from gensort.report.figures.chromosomes import bands, draw_chromosomes
from gensort.report.figures.dot_plots import strokes
from gensort.report.figures.linkage import NO_GROUP, LinkageGroups, painting_ancestor
from gensort.report.figures.marks import marks
from gensort.report.figures.sheet import fitted, house_style, save, text_width
from gensort.report.figures.tracks import arranged, homologues, runs, track_of
from gensort.report.overview import Overview
from gensort.report.palette import CHROMOSOME_COLOURS
from gensort.scenario.result import Scenario
from tests.builders import genome
from tests.report.studies import TREE, run_study

NAMES = [*"abcdefghijkx", *map(str, range(3000))]
FAMILIES = {name: number for number, name in enumerate(NAMES)}


def track(order, places=()):
    return track_of(genome(order) if isinstance(order, str) else order, places, FAMILIES)


def spelled(one):
    genes = ["-" * int(s < 0) + NAMES[f] for f, s in zip(one.family, one.strand, strict=True)]
    rows = (np.array(genes)[one.sequence == k] for k in range(len(one.names)))
    return " $ ".join(map(" ".join, rows))


def numbers(start, stop):
    return tuple(map(str, range(start, stop)))


def run_sizes(first, second):
    heads = runs(first, second, homologues(first, second), np.zeros_like(first.family))
    return sorted(np.unique(heads, return_counts=True)[1].tolist())


def test_a_track_is_in_the_bases_and_on_the_strands_of_the_annotation():
    places = [
        Place("I", 501, 900, "", True),
        Place("I", 101, 200, "", True),
        Place("II", 90, 20, ""),
    ]
    found = track("a -b $ c @", places)
    assert spelled(found) == "b -a $ c"
    assert found.edges(gap=50).T.tolist() == [[100, 200], [500, 900], [950, 970]]
    assert (found.names, found.circular) == (["I", "II"], [False, True])


@pytest.mark.parametrize(
    ("model", "given", "expected"),
    [
        ("a b c $ d e $ f g", "x $ -g -f $ d e $ -c b -a", "a -b c $ d e $ f g $ x"),
        ("a b c d e @", "-c -b -a -e d @", "a b c -d e"),
    ],
)
def test_sequences_are_ordered_and_turned_to_match(model, given, expected):
    assert spelled(arranged(track(given), track(model), turn=True)) == expected


def test_a_run_ends_at_an_inversion_and_a_fission_but_not_at_a_gained_gene():
    assert run_sizes(track("a b c d e f g h i j"), track("a x b -e -d -c f g h i $ j")) == [
        1,
        2,
        3,
        4,
    ]


def test_both_copies_of_a_duplicated_chromosome_are_one_run_each_despite_their_losses():
    rng, genes = random.Random(1), numbers(0, 3000)
    # Of three genes in a row, each copy keeps at least one.
    kept = [
        [g for k in range(0, 3000, 3) for g in genes[k + rng.randrange(3) : k + 3]] for _ in "12"
    ]
    doubled = Genome("B", (Chromosome(kept[0]), Chromosome(reflect(kept[1]))))
    assert run_sizes(track(Genome("A", (Chromosome(genes),))), track(doubled)) == sorted(
        map(len, kept)
    )


def test_a_stroke_runs_between_a_gene_s_bases_in_both_genomes():
    across = track("a b", [Place("1", 1, 100, ""), Place("1", 301, 400, "")])
    up = track("-b a", [Place("1", 1, 200, ""), Place("1", 901, 1000, "")])
    assert strokes(across, up, 1, 100).tolist() == [[0, 90, 25, 100]]
    assert strokes(across, up, -1, 100).tolist() == [[75, 20, 100, 0]]


def test_bands_hide_a_stray_gene_and_leave_a_desert_grey():
    starts = np.append(np.arange(0, 12, 0.05), np.arange(24, 30, 0.05))
    colours = np.where(starts < 6, 0, 1)
    colours[[30, 200]] = 2
    borders, found = bands(np.stack([starts, starts + 0.05]), colours, 0, 30)
    assert 2 not in found
    assert found[borders.searchsorted([3, 9, 18, 27])].tolist() == [0, 1, NO_GROUP, 1]


def test_each_of_many_groups_has_a_colour_and_the_ancestor_s_number_but_a_scrap_has_none():
    rows = [("x",), *(numbers(13 * k, 13 * k + 12 + (k == 7)) for k in range(220))]
    groups = LinkageGroups(Genome("A", tuple(map(Chromosome, rows))), FAMILIES)
    colours = [groups.colours[groups.colour_of[FAMILIES[row[0]]]] for row in rows]
    assert groups.colour_of[FAMILIES["x"]] == NO_GROUP
    assert len(set(colours)) == len(rows)
    assert groups.track.names[:3] == ["9", "2", "3"]


def test_a_root_in_fragments_gives_way_to_the_next_ancestor(results):
    overview = Overview(results)
    assert painting_ancestor(overview) == "Root"
    pieces = (Chromosome((gene,), contig=True) for gene in overview.nodes["Root"].genes())
    overview.nodes["Root"] = Genome("Root", tuple(pieces))
    assert painting_ancestor(overview) == "Inner"


def test_marks_follow_the_right_copy_through_later_events():
    source = genome("a b c x d e f g x h")
    steps = (
        Operation("reversal", Segment(0, 7, 2)),
        Operation("deletion", Segment(0, 1, 1)),
        Operation("tandem_duplication", Segment(0, 4, 1)),
        Operation("insertion", Segment(0, 0), genes=("k",)),
    )
    target = "k a c x d e e f -x -g h"
    found = marks(Scenario(source, genome(target), steps, 0, "refined"), track(target), FAMILIES)
    assert [mark[1:] for mark in found] == [
        ("inversion: g–x", [8, 9], None),
        ("deletion: b", [], 2),
        ("tandem duplication: e", [5, 6], None),
        ("insertion: k", [0], None),
    ]


def test_names_are_shortened_to_what_tells_them_apart():
    assert short_names(["chr1", "Chromosome_Z", "LR989895.1", "LR989919.1"]) == [
        "1",
        "Z",
        "…895",
        "…919",
    ]
    text, size = fitted("Saccharomyces cerevisiae S288C, as of 1996", 60, 7)
    assert text.startswith("Saccharomyces")
    assert text_width(text, size) <= 60


def test_a_fusion_is_marked_on_its_branch_and_shows_as_two_colours_on_one_bar(tmp_path):
    rows = numbers(0, 100), numbers(100, 180), numbers(180, 240)
    fused, *others = TREE.leaf_names
    genomes = [Genome(name, tuple(map(Chromosome, rows))) for name in others]
    genomes.append(Genome(fused, (Chromosome(rows[0] + rows[2]), Chromosome(rows[1]))))
    with house_style():
        overview = Overview(run_study(tmp_path, genomes, TREE, measures=[], pairs="none"))
        save(draw_chromosomes(overview), tmp_path / "figure.svg")
    svg = ElementTree.parse(tmp_path / "figure.svg")
    at = defaultdict(list)
    for text in svg.iterfind(".//{*}text"):
        at[text.text].append((float(text.get("x")), float(text.get("y"))))
    assert {*others, "fusion"} <= at.keys()
    assert (len(at["2 chromosomes"]), len(at["3 chromosomes"])) == (1, 4)
    (left, row), *_ = at[fused]
    assert [round(y) for x, y in at["1"] if x < left] == [round(row)]
    # In that row, the third group's colour starts where the first one's ends.
    spans = {}
    for path in svg.iterfind(".//{*}path"):
        for shape in path.get("d").split("M")[1:] if "opacity" not in path.get("style", "") else ():
            xs, ys = np.array([w for w in shape.split() if not w.isalpha()], float).reshape(-1, 2).T
            if ys.min() < row < ys.max():
                spans[path.get("style", "")[6:13]] = xs.min(), xs.max()
    first, second, third = (spans[colour] for colour in CHROMOSOME_COLOURS[:3])
    assert first[1] == third[0] < third[1] < second[0]
    assert (first[1] - first[0]) / (third[1] - third[0]) == pytest.approx(100 / 60, rel=0.02)


def test_the_report_shows_the_figures(results, open_page):
    page = open_page(results.layout.report)
    loaded = "images => Promise.all(images.map(one => one.decode().then(() => one.naturalWidth)))"
    assert page.locator("#figures img").evaluate_all(loaded) == [680, 680]
