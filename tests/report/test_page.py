"""The report in a real browser."""

import json
import random
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from gensort.model.genome import Chromosome, Genome, family
from gensort.operations import UNASKED, WEIGHTS, Operation, Segment, as_operation
from gensort.operations.genome_duplication import duplicate
from gensort.operations.tdrl import tdrl
from gensort.report.archive import Archive
from gensort.report.document import render_page
from gensort.report.encoding import Encoder
from gensort.report.figures.painting import Painting
from gensort.report.overview import Overview
from gensort.simulate.histories import evolve
from gensort.simulate.model import root_genome
from tests.builders import genome, rewritten
from tests.report.studies import (
    BACKWARDS,
    MARKUP,
    ODD_GENES,
    ORDERS,
    REVERSED,
    SHORTENED,
    hand_worked,
    run_stages,
    run_study,
)
from tests.workflow.driving import gff3

NAMES = list(ORDERS)


@pytest.fixture
def page(open_page, results):
    return open_page(results.layout.report)


def page_of(results, path, **archive):
    path.write_text(render_page(Overview(results), Archive(**archive)), encoding="utf-8")
    return path


def click_cell(page, row, column, count):
    cells = page.locator(".cells svg")
    side = cells.bounding_box()["width"] / count
    cells.click(position={"x": (column + 0.5) * side, "y": (row + 0.5) * side})


def drawn_genes(page, label):
    """The signed genes of each chromosome in a row of the stepper."""
    row = page.locator(".stepper .genome").filter(has=page.get_by_text(label, exact=True))
    return row.locator(".genes").evaluate_all(
        """rows => rows.map(row => [...row.querySelectorAll(".gene")].map(
            gene => (gene.matches(".reverse") ? "-" : "") + gene.textContent))"""
    )


def test_a_cell_opens_its_pair_whose_scenario_steps_to_the_target(page):
    click_cell(page, NAMES.index(SHORTENED), NAMES.index(REVERSED), len(NAMES))
    expect(page.locator("#comparison .title")).to_have_text(f"{REVERSED} → {SHORTENED}")
    expect(page.locator("#comparison")).to_contain_text("A pair is not a history")
    page.click("[name=first]")
    marked = {}
    for step in (1, 2):
        page.click("[name=next]")
        expect(page.locator(".stepper output")).to_have_text(f"Step {step} of 2")
        names = page.locator(".stepper .marked").all_text_contents()
        marked[page.inner_text(".step strong")] = sorted(names)
        assert all(name in page.inner_text(".affected") for name in names)
    # Reversed genes are marked before and after, and lost ones only before.
    assert marked == {"Inversion": sorted(ODD_GENES * 2), "Deletion": ["g11", "g12"]}
    expect(page.locator("[name=next]")).to_be_disabled()
    expect(page.locator(".arrival")).to_contain_text(SHORTENED)
    end = Genome("", tuple(map(Chromosome, drawn_genes(page, "End"))))
    assert end.same_order(genome(ORDERS[SHORTENED]))


def test_the_heatmap_follows_the_tree_and_the_chosen_measure(page):
    for measure, apart in (("dcj", "1"), ("breakpoint", "2")):
        page.select_option("[name=measure]", measure)
        cells = [apart if (a == REVERSED) != (b == REVERSED) else "0" for a in NAMES for b in NAMES]
        expect(page.locator(".cells text")).to_have_text(cells)
    assert page.locator(".heatmap > svg").last.locator("text").all_text_contents() == NAMES


def test_a_branch_of_the_tree_shows_its_operations_and_opens(page):
    legend = page.locator("#history .legend > span")
    assert legend.all_text_contents() == ["inversion 1", "deletion 1"]
    page.get_by_role("button", name=f"Root → {SHORTENED} 1 × deletion").locator("text").last.click()
    expect(page.locator("#comparison .title")).to_have_text(f"Root → {SHORTENED}")
    expect(page.locator(".affected")).to_contain_text("g11")
    expect(page.locator("#comparison")).to_contain_text("forward in time")


def test_names_stay_text_in_the_page_and_in_saved_drawings(page):
    assert page.locator("main script, main img:not([data-part]), main i").count() == 0
    assert page.locator("[name=source] option").all_text_contents()[1:] == NAMES
    assert set(ODD_GENES) <= set(page.locator("#maps .gene").all_text_contents())
    with page.expect_download() as saved:
        page.locator("#history").get_by_text("Save as SVG").click()
    assert set(NAMES) <= set(ElementTree.parse(saved.value.path()).getroot().itertext())


def test_a_table_sorts_filters_and_downloads_as_the_run_wrote_it(page, results):
    page.get_by_role("button", name="Counts by pair").click()
    rows = page.locator("#tables tbody tr")
    expect(rows).to_have_count(10)
    page.locator("#tables th").get_by_text("reversal").click()
    assert [REVERSED in text for text in rows.all_text_contents()] == [True] * 4 + [False] * 6
    page.fill("#tables input", "touch")
    expect(rows).to_have_count(4)
    assert page.locator("#tables td").all_text_contents().count(SHORTENED) == 4
    with page.expect_download() as saved:
        page.click("#tables [name=download]")
    content = saved.value.path().read_bytes()
    assert content == results.layout.counts("pair").read_bytes()
    assert b"'=1+1" in content


def test_ancestors_are_painted_by_the_chosen_reference(page):
    root = page.locator("#ancestors .genome").nth(1)
    lost = root.locator(".gene").get_by_text("g11")
    grey = "rgb(223, 227, 230)"
    expect(lost).not_to_have_css("background-color", grey)
    page.select_option("#ancestors [name=reference]", label=SHORTENED)
    expect(lost).to_have_css("background-color", grey)


def test_shared_segments_of_a_case_worked_by_hand(page):
    runs = page.evaluate(
        """async () => {
          const { sharedRuns } = await import("report/synteny.js");
          const source = [{ genes: [1, 2, 3, 4, 5] }, { genes: [6, 7] }];
          const target = [{ genes: [1, -4, -3, -2, 9, 5, 6, 8, 7] }];
          return [false, true].map((bridge) => sharedRuns(source, target, bridge).map(
            ({ direction, source: ours, target: { start, stop } }) =>
              [direction, ours.chromosome, ours.start, ours.stop, start, stop]));
        }"""
    )
    common = [[1, 0, 0, 1, 0, 1], [-1, 0, 1, 4, 1, 4], [1, 0, 4, 5, 5, 6]]
    assert runs[0] == [*common, [1, 1, 0, 1, 6, 7], [1, 1, 1, 2, 8, 9]]
    assert runs[1] == [*common, [1, 1, 0, 2, 6, 9]]


def every_operation(start):
    """All that fit a genome, found by trying every type in every place."""
    segments = [
        Segment(index, first, length)
        for index, chromosome in enumerate(start.chromosomes)
        for first in range(len(chromosome) + 1)
        for length in range(len(chromosome) + 1)
    ] + [Segment(len(start.chromosomes), 0)]
    for kind in UNASKED:
        genes = ("x", "-y") if kind == "insertion" else ()
        for segment in segments:
            for site in [None] if genes else [None, *segments]:
                for flag in (False, True):
                    step = Operation(kind, segment, site, flipped=flag, circular=flag, genes=genes)
                    try:
                        yield step, step.apply(start)
                    except ValueError:
                        continue


def plain(encoder, expected):
    numbers = {name: number for number, name in enumerate(encoder.families, 1)}
    return [
        [[numbers[family(g)] * (1 if g == family(g) else -1) for g in one.genes], one.circular]
        for one in expected.chromosomes
    ]


REPLAY = """async ([order, scenarios, counts]) => {
  const { decodeGenome, decodeStep } = await import("report/study.js");
  const { Replay } = await import("report/replay.js");
  return JSON.stringify(JSON.parse(scenarios).flatMap((steps) => {
    const replay = new Replay({ source: decodeGenome(order), steps: steps.map(decodeStep) });
    return counts.map((count) =>
      replay.genomeAfter(count).map((one) => [one.genes.map(replay.familyOf), one.circular]));
  }));
}"""


def replayed(page, encoder, start, scenarios, counts):
    steps = json.dumps([[encoder.step(step) for step in scenario] for scenario in scenarios])
    return json.loads(page.evaluate(REPLAY, [encoder.genome(start), steps, counts]))


def test_the_page_carries_out_every_operation_as_the_library_does(page):
    start = genome("a -b c d $ e f -g $ h -i j k @ l a @")
    later = [
        *(tdrl(start, Segment(2, first, 4), {1, 3}, {0, 1, 2}) for first in range(4)),
        duplicate(start, 3, lost=[0, 4, 5, 6, 14, 24, 25, 27]),
        Operation("nested_fusion", Segment(1, 0, 3), Segment(0, 2), flipped=True),
        Operation("repeat_expansion", Segment(2, 3, 2), Segment(2, 2)),
        Operation("repeat_contraction", Segment(2, 3, 2), free=True),
    ]
    cases = [*every_operation(start), *((s, s.apply(start)) for s in map(as_operation, later))]
    assert {step.type for step, _ in cases} == set(WEIGHTS)
    assert any(step.segment.stop > 4 for step, _ in cases), "some must span a circle's origin"
    encoder = Encoder([start, genome("x y")])
    found = replayed(page, encoder, start, [[step] for step, _ in cases], [1])
    for (step, after), theirs in zip(cases, found, strict=True):
        assert theirs == plain(encoder, after), step


def test_the_page_jumps_to_any_step_of_a_long_history(page):
    genomes = [root_genome(80, 4)]
    steps = evolve(genomes[0], 200, "every", seed=3).steps
    for step in steps:
        genomes.append(step.apply(genomes[-1]))
    encoder, counts = Encoder(genomes), [130, 200, 0, 64, 63, 65, 128, 199]
    found = replayed(page, encoder, genomes[0], [steps], counts)
    assert found == [plain(encoder, genomes[count]) for count in counts]


@pytest.mark.parametrize("chromosomes", [1, 3, 12])
def test_the_page_paints_and_turns_genomes_as_the_figures_do(page, chromosomes):
    reference = root_genome(60, chromosomes, circular=True)
    other = rewritten(evolve(reference, 6, "reversals").target, random.Random(chromosomes))
    support = [[k / 100 for k in range(len(one))] for one in other.chromosomes]
    encoder, painting = Encoder([reference]), Painting(reference)
    found = page.evaluate(
        """async ([reference, other, support]) => {
          const { decodeGenome } = await import("report/study.js");
          const { Painting } = await import("report/painting.js");
          const painting = new Painting(decodeGenome(reference));
          const genome = decodeGenome(other).map((one, k) => ({ ...one, support: support[k] }));
          return painting.arranged(genome)
            .map((one) => [one.support, one.genes.map((gene) => painting.place(gene).colour)]);
        }""",
        [encoder.genome(reference), encoder.genome(other), support],
    )
    for track, (values, colours) in zip(painting.tracks(other, support), found, strict=True):
        assert values == track.support
        ours = bytes.fromhex("".join(painting.colour(gene)[1:] for gene in track.genes))
        theirs = bytes.fromhex("".join(colour[1:] for colour in colours))
        assert list(theirs) == pytest.approx(list(ours), abs=3)


def test_without_pairs_measures_or_a_tree_two_genomes_can_still_be_compared(open_page, tmp_path):
    results = hand_worked(tmp_path, tree=None, pairs="none", measures=[])
    page = open_page(page_of(results, tmp_path / "report.html"))
    expect(page.locator(".caution").first).to_contain_text("inferred")
    page.select_option("[name=source]", label=BACKWARDS)
    page.select_option("[name=target]", label=MARKUP)
    expect(page.locator("#comparison")).to_contain_text("no scenario for the pair")
    assert page.locator(".ribbons > g > path").count() == 2


def test_a_page_without_room_works_and_says_what_it_leaves_out(open_page, results, tmp_path):
    page = open_page(page_of(results, tmp_path / "report.html", room=0))
    omitted = page.inner_text("#omissions ~ ul")
    for file in ("distances/dcj.tsv", "scenarios/branches.jsonl", "tables/operations.tsv"):
        assert file in omitted
    expect(page.locator("#comparison")).to_contain_text("on line 3 of scenarios/branches.jsonl")


def test_a_step_gives_its_breakpoints_in_bases(open_page, tmp_path):
    orders = {"A": "g1 g2 g3 g4 g5 g6", "B": "g1 g2 -g4 -g3 g5 g6"}
    for name, order in orders.items():
        (tmp_path / f"{name}.gff3").write_text(gff3([order]))
    species = {name: str(tmp_path / f"{name}.gff3") for name in orders}
    config = {"species": species, "families": {"method": "names"}}
    page = open_page(page_of(run_stages(config, tmp_path), tmp_path / "report.html"))
    click_cell(page, 0, 1, 2)
    expect(page.locator(".breakpoints")).to_have_count(2)
    for line in page.locator(".breakpoints").all_text_contents():
        assert sorted(line.split("bases: ")[1].split("; ")) == [
            "chr1:2600..3001",
            "chr1:4600..5001",
        ]
    expect(page.locator(".paragraph")).to_contain_text("grouped into families by name")


def test_steps_in_large_genomes_are_marked_on_bars_and_named(open_page, tmp_path):
    genes = [f"g{number}" for number in range(1, 901)]
    turned = [*genes[:100], *(f"-{gene}" for gene in reversed(genes[100:700])), *genes[700:]]
    genomes = [genome(" ".join(genes), "A"), genome(" ".join(turned), "B")]
    page = open_page(page_of(run_study(tmp_path, genomes), tmp_path / "report.html"))
    click_cell(page, 0, 1, 2)
    expect(page.locator("#comparison .title")).to_have_text("A → B")
    expect(page.locator(".step")).to_contain_text("600 genes")
    assert page.locator(".stepper path.marked").count() == 2
    (shown,) = drawn_genes(page, "Before")
    assert set(map(family, shown)) == {f"g{k}" for k in [*range(97, 105), *range(697, 705)]}
