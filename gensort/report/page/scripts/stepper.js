// A scenario to step through: the chromosomes before and after each operation, its genes marked.

import { fillOf, swatch } from "report/colour.js";
import { INK, counted, drawing, html, number, pointIn, show, svg, tooltip } from "report/dom.js";
import { rotated } from "report/operations.js";
import { Replay } from "report/replay.js";
import { MOST_NAMED_GENES, familyName, geneCount } from "report/study.js";
import { Axis, BAR, arrow, arrowRow, bars, describeGene } from "report/tracks.js";

const WIDTH = 1100;
const NAMES_AT_EACH_END = 10;
// Beyond this, a step is drawn on bars, and only the genes around its breakpoints are named.
const MOST_GENES_IN_FULL = 90;
const FLANK = 4;

function geneList(genes) {
  const names = (some) => some.map((gene) => (gene < 0 ? "−" : "") + familyName(gene)).join(", ");
  if (genes.length <= 3 * NAMES_AT_EACH_END) return names(genes);
  const [first, last] = [genes.slice(0, NAMES_AT_EACH_END), genes.slice(-NAMES_AT_EACH_END)];
  return `${names(first)}, … ${number(genes.length - 2 * NAMES_AT_EACH_END)} more …, ${names(last)}`;
}

function headline({ step, genes, partners }, familyOf) {
  const { type } = step;
  const lists = [genes, partners].filter((some) => some.length);
  return [
    swatch(fillOf(type)),
    html("strong", {}, type.label[0].toUpperCase() + type.label.slice(1)),
    ` · ${counted(genes.length + partners.length, "gene")} ${type.caption}`,
    step.free && " (no event of its own)",
    html(
      "span",
      { class: "affected" },
      lists.map((some) => geneList(some.map(familyOf))).join(" ⇄ "),
    ),
  ];
}

/** The gap that a step fills, in the genome before it. */
function siteOf({ step, before }) {
  const gap = step.genes.length ? step.segment : step.site;
  return gap && !gap.length ? { chromosome: before[gap.chromosome], index: gap.start } : {};
}

/** Draws chromosomes of copies, with the `marked` ones set off. */
class Marker {
  constructor(familyOf, painting, marked = null) {
    Object.assign(this, { familyOf, painting, marked });
  }

  isMarked = (copy) => this.marked?.has(Math.abs(copy)) ?? false;

  /** A circle turned to start at the same unmarked gene before and after a step, with its site. */
  steadied(chromosome, site = {}) {
    const isAllMarked = chromosome.genes.every(this.isMarked);
    const rank = (copy) =>
      this.isMarked(copy) && !isAllMarked
        ? Infinity
        : this.painting.place(this.familyOf(copy)).rank;
    const { genes, circular } = chromosome;
    const start = circular
      ? genes.reduce((best, copy, k) => (rank(copy) < rank(genes[best]) ? k : best), 0)
      : 0;
    const turned = site.index < start ? site.index - start + genes.length : site.index - start;
    return {
      ...chromosome,
      genes: rotated(genes, start),
      gap: site.chromosome === chromosome ? turned : null,
    };
  }

  /** With `abridge`, only the genes around each edge of the marks. */
  arrows(chromosome, abridge) {
    const { genes, gap } = chromosome;
    const marks = genes.map(this.isMarked);
    const edges = [...genes.keys(), genes.length].filter(
      (k) => k === gap || Boolean(marks[k]) !== Boolean(marks[k - 1]),
    );
    const isShown = (k) => !abridge || edges.some((edge) => edge - FLANK <= k && k < edge + FLANK);
    const siteAt = (k) =>
      k === gap && html("span", { class: "site", title: "where the genes arrive" });
    const slots = genes.map((copy, k) => {
      if (!isShown(k)) return (!k || isShown(k - 1)) && html("span", { class: "end" }, "· · ·");
      const shape = arrow(this.familyOf(copy), this.painting, this.marked && !marks[k]);
      return [siteAt(k), html("span", { class: marks[k] ? "slot marked" : "slot" }, shape)];
    });
    return (!abridge || edges.length > 0) && arrowRow(chromosome, [slots, siteAt(genes.length)]);
  }

  bars(genome, fullGenes) {
    const axis = new Axis(genome, WIDTH - 4, { gap: 14, fullGenes });
    const frames = genome.flatMap((chromosome, k) => {
      const marks = chromosome.genes.map(this.isMarked);
      const starts = [...marks.keys()].filter((index) => marks[index] && !marks[index - 1]);
      const boxes = starts.map((start) => {
        const stop = marks.includes(false, start) ? marks.indexOf(false, start) : marks.length;
        return `M${axis.x(k, start)},2H${axis.x(k, stop)}v${BAR + 8}H${axis.x(k, start)}z`;
      });
      return boxes.map((d) => svg("path", { d, class: "marked" }));
    });
    const host = genome.findIndex((one) => one.gap !== null);
    const gap = host >= 0 && {
      d: `M${axis.x(host, genome[host].gap)},0v${BAR + 12}`,
      "stroke-dasharray": 3,
    };
    const hover = tooltip((event) => describeGene(axis.at(pointIn(event).x - 2), this.familyOf));
    const painted = bars(axis, (copy) => this.painting.place(this.familyOf(copy)), 6);
    const outline = { fill: "none", stroke: INK, "stroke-width": 2 };
    return drawing(
      WIDTH,
      BAR + 16,
      { class: "fluid", ...hover },
      svg(
        "g",
        { transform: "translate(2)" },
        painted,
        svg("g", outline, frames, gap && svg("path", gap)),
      ),
    );
  }
}

const row = (label, content) =>
  html("div", { class: "genome" }, html("div", { class: "name" }, label), html("div", {}, content));

function stepPicture(frame, marker) {
  const site = siteOf(frame);
  const involved = (genome, other) => {
    const unchanged = new Set(other);
    return genome
      .filter((one) => !unchanged.has(one) || one.genes.some(marker.isMarked))
      .map((one) => marker.steadied(one, genome === frame.before ? site : {}));
  };
  const sides = [involved(frame.before, frame.after), involved(frame.after, frame.before)];
  const fullGenes = Math.max(...sides.map(geneCount));
  const isLarge = fullGenes > MOST_GENES_IN_FULL;
  const side = (genome) =>
    genome.length
      ? [
          isLarge && marker.bars(genome, fullGenes),
          genome.map((one) => marker.arrows(one, isLarge)),
        ]
      : html("span", { class: "note" }, "No such chromosome.");
  const others = frame.after.length - sides[1].length;
  return [
    row("Before", side(sides[0])),
    row("After", side(sides[1])),
    others > 0 &&
      html("p", { class: "note" }, `Not shown: ${counted(others, "unchanged chromosome")}.`),
  ];
}

function wholePicture(chromosomes, label, marker) {
  const genome = chromosomes.map((one) => marker.steadied(one));
  const total = geneCount(genome);
  const named = () => genome.map((one) => marker.arrows(one, false));
  return row(label, total > MOST_NAMED_GENES ? marker.bars(genome, total) : named());
}

export function stepper({ source, target }, scenario, painting) {
  const replay = new Replay(scenario);
  const total = scenario.steps.length;
  const [caption, picture, position] = [
    html("p", { class: "step", "aria-live": "polite" }),
    html("div"),
    html("output"),
  ];
  const slider = html("input", { type: "range", min: 0, max: total, "aria-label": "Step" });
  const button = (name, label, step, style) =>
    html("button", { name, class: style, click: () => go(step(slider.valueAsNumber)) }, label);
  const backward = [
    button("first", "Start", () => 0),
    button("previous", "‹ Back", (at) => at - 1),
  ];
  const forward = [
    button("next", "Next ›", (at) => at + 1, "primary"),
    button("last", "End", () => total),
  ];

  function go(count) {
    slider.value = count;
    position.textContent = `Step ${number(count)} of ${number(total)}`;
    backward.forEach((one) => (one.disabled = count === 0));
    forward.forEach((one) => (one.disabled = count === total));
    const plain = new Marker(replay.familyOf, painting);
    if (count === 0) {
      show(caption, `The scenario starts from the gene order of ${source.name}.`);
      show(picture, wholePicture(replay.genomeAfter(0), "Start", plain));
      return;
    }
    const frame = replay.frame(count - 1);
    show(caption, headline(frame, replay.familyOf));
    const places = scenario.breakpoints[count - 1] ?? [];
    show(
      picture,
      stepPicture(frame, new Marker(replay.familyOf, painting, frame.marked)),
      [source, target].map(
        ({ name }, k) =>
          places[k] &&
          html(
            "p",
            { class: "note breakpoints" },
            `Breakpoints in ${name}, in bases: ${places[k]}`,
          ),
      ),
      count === total && [
        html(
          "p",
          { class: "notice calm arrival" },
          `This is now the gene order of ${target.name}.`,
        ),
        frame.after.length > 1 && wholePicture(frame.after, "End", plain),
      ],
    );
  }
  slider.oninput = () => go(slider.valueAsNumber);
  go(1);
  const controls = html("div", { class: "controls" }, backward, forward, slider, position);
  return html("div", { class: "stepper" }, controls, caption, picture);
}
