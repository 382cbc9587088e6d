// The findings: rates, sizes, symmetry, breakpoints and shared events, a tab each.

import { partJson } from "report/archive.js";
import { chart, figure, linear } from "report/charts.js";
import { fillOf, patterns } from "report/colour.js";
import {
  MUTED,
  html,
  largest,
  number,
  saveButton,
  shortened,
  show,
  sum,
  svg,
  tooltip,
} from "report/dom.js";
import { branches, defaultReference, genomeOf, types } from "report/study.js";

const [PLAIN, MARKED, SLOW] = ["#7b8794", "#d55e00", "#0072b2"];
const MOST_LISTED = 200;
const branchTo = new Map(branches.map((branch) => [branch.target.name, branch]));
const labelOf = (name) => types.find((type) => type.name === name)?.label ?? "all events";
const verdict = (...words) => html("p", { class: "verdict" }, words);
const note = (...words) => html("p", { class: "note" }, words);
const columns = (...sides) =>
  html(
    "div",
    { class: "columns" },
    sides.map((side) => html("div", {}, side)),
  );

/** A heading that ends in "#" stands over numbers. */
function listing(headings, rows) {
  const cells = (tag, row) =>
    row.map((cell, k) => {
      const title = typeof cell === "string" && cell.length > 30 && cell;
      return html(tag, { class: headings[k].endsWith("#") && "numeric", title }, cell);
    });
  const names = headings.map((heading) => heading.replace("#", ""));
  const body = rows.slice(0, MOST_LISTED).map((row) => html("tr", {}, cells("td", row)));
  const head = html("thead", {}, html("tr", {}, cells("th", names)));
  return html("div", { class: "listed" }, html("table", {}, head, html("tbody", {}, body)));
}

/** A menu, and below it what `view` makes of the chosen value. */
function choice(label, options, view) {
  const below = html("div");
  const change = () => show(below, view(menu.value));
  const menu = html(
    "select",
    { change },
    options.map(([value, name]) => html("option", { value }, name)),
  );
  change();
  return [html("div", { class: "controls" }, html("label", {}, `${label} `, menu)), below];
}

const link = (child, open) =>
  html("button", { class: "quiet", click: () => open(branchTo.get(child)) }, shortened(child));

const dot = (cx, cy, r, fill, description, click) =>
  svg("circle", {
    ...{ cx, cy, r, fill, "fill-opacity": 0.75, click, cursor: click && "pointer" },
    ...tooltip(() => description),
  });

const interval = ({ rate, low, high }) => `${figure(rate)} (${figure(low)}–${figure(high)})`;

function ratesOf(rows, open) {
  // The two branches below a root share a rate, so each is drawn with their sums.
  const sisters = rows.filter((row) => row.note.includes("sister"));
  const total = (row, key) => sum((sisters.includes(row) ? sisters : [row]).map((r) => +r[key]));
  const points = rows.map((row) => ({ row, x: total(row, "length"), y: total(row, "count") }));
  const across = linear("branch length in your tree", largest(points.map((one) => one.x)));
  const up = linear(labelOf(rows[0].type), largest(points.map((one) => one.y)), 1);
  const usual = rows[0].expected / points[0].x;
  const end = Math.min(across.to, up.to / usual);
  const picture = chart(560, 380, across, up, (x, y) => [
    svg("path", { d: `M${x(0)},${y(0)}L${x(end)},${y(end * usual)}`, stroke: MUTED }),
    points.map(({ row, ...at }) => {
      const colour = { faster: MARKED, slower: SLOW }[row.stands_out] ?? PLAIN;
      const words = `${row.parent} → ${row.child}\nrate ${interval(row)}\n${row.note}`;
      return dot(x(at.x), y(at.y), 4.5, colour, words, () => open(branchTo.get(row.child)));
    }),
  ]);
  const standing = rows.filter((row) => row.stands_out).sort((a, b) => a.p_value - b.p_value);
  const cells = (row) => [
    link(row.child, open),
    ...[row.stands_out, number(total(row, "count")), figure(row.expected), figure(row.p_value)],
  ];
  const legend =
    "A dot is a branch: orange if faster, blue if slower than the line, the rate of the rest. " +
    "The two below a root count as one. ";
  return {
    picture: [picture, note(legend, saveButton("rates.svg", picture))],
    standing: [
      html("h3", {}, `${number(standing.length)} of ${number(rows.length)} branches stand out`),
      standing.length > 0 &&
        listing(["branch to", "", "events#", "expected#", "corrected p#"], standing.map(cells)),
    ],
  };
}

function rates({ rates: rows }, open) {
  if (!rows.length) return verdict("Rates need a tree with branch lengths, and this study has none.");
  const wholes = rows.filter((row) => !row.child);
  const summary = () =>
    listing(
      ["whole tree", "events#", "per unit of length (90% interval)#"],
      wholes.map((row) => [labelOf(row.type), number(+row.count), interval(row)]),
    );
  return choice(
    "Type",
    wholes.map((row) => [row.type, labelOf(row.type)]),
    (type) => {
      const own = rows.filter((row) => row.type === type && row.child && row.rate);
      const { picture, standing } = ratesOf(own, open);
      return columns(picture, [summary(), standing]);
    },
  );
}

function histogram(type, { median, bins }, unit, from, to) {
  const names = ["1", "10", "100", "1k", "10k", "100k", "1M", "10M", "100M", "1G"];
  const ticks = names.map((name, k) => [k * Math.log2(10), name]);
  const across = { label: unit, from, to, ticks: ticks.filter(([at]) => from <= at && at <= to) };
  const picture = chart(360, 190, across, linear("events", largest(Object.values(bins)), 1), (x, y) => [
    patterns([type]),
    Object.entries(bins).map(([digits, count]) =>
      svg("rect", {
        ...{ x: x(digits - 1) + 0.5, width: x(1) - x(0) - 1, y: y(count), height: y(0) - y(count) },
        fill: fillOf(type),
        ...tooltip(() => `${count} of ${number(2 ** (digits - 1))}–${number(2 ** digits - 1)} ${unit}`),
      }),
    ),
  ]);
  const words = `${number(sum(Object.values(bins)))} in all, median ${number(median)}. `;
  const caption = note(words, saveButton(`${type.name}_sizes.svg`, picture));
  return html("div", {}, html("h3", {}, type.label), picture, caption);
}

function sizes({ sizes: byUnit }) {
  const units = ["bases", "genes"].filter((unit) => Object.keys(byUnit[unit]).length);
  if (!units.length) return verdict("No inversion, transposition, gain or loss was found.");
  const view = (unit) => {
    const found = byUnit[unit];
    const digits = Object.values(found).flatMap((one) => Object.keys(one.bins).map(Number));
    const [from, to] = [Math.max(0, Math.min(...digits) - 3), Math.max(4, largest(digits))];
    const drawn = types.filter((type) => found[type.name]);
    const charts = drawn.map((type) => histogram(type, found[type.name], unit, from, to));
    const source = "An ancestor has no coordinates, so bases are those of the nearest living genome.";
    return [html("div", { class: "multiples" }, charts), unit === "bases" && note(source)];
  };
  return choice(
    "In",
    units.map((unit) => [unit, unit]),
    view,
  );
}

function symmetry({ symmetry: test, inversions }, open) {
  const ticks = [0, 0.1, 0.2, 0.3, 0.4, 0.5].map((at) => [at, `${Math.round(100 * at)}%`]);
  const axis = (end) => ({ label: `${end} end's distance from the origin`, from: 0, to: 0.5, ticks });
  const picture = chart(560, 440, axis("one"), axis("the other"), (x, y) => [
    svg("path", { d: `M${x(0)},${y(0)}L${x(0.5)},${y(0.5)}`, stroke: MUTED }),
    inversions.map((one) => {
      const words = `${one.parent} → ${one.child}\n${figure(100 * one.share)}% of the circle`;
      const [radius, colour] = [2 + 9 * Math.sqrt(one.share), one.spans === "neither" ? PLAIN : MARKED];
      const at = [x(Math.abs(one.start)), y(Math.abs(one.end))];
      return dot(...at, radius, colour, words, () => open(branchTo.get(one.child)));
    }),
  ]);
  const legend =
    "A dot is an inversion, the larger the longer; orange if it spans the origin or the terminus. " +
    "An orange dot on the diagonal is symmetric. Distances are shares of the circle. ";
  const outcome = test.p_value <= 0.05 ? "lie" : "are not shown to lie";
  return columns(
    [picture, note(legend, saveButton("symmetry.svg", picture))],
    [
      verdict(`Inversions ${outcome} more symmetrically about the origin than by chance.`),
      listing(
        ["", "#"],
        [
          ["gene family at the origin", test.origin],
          ["distinct inversions", number(+test.inversions)],
          ["of those, across the origin or the terminus", number(+test.across_axis)],
          ["mean asymmetry by size (0 is symmetric, 0.5 is chance)", figure(test.asymmetry)],
          ["p", figure(test.p_value)],
        ],
      ),
    ],
  );
}

function breakpoints({ breakpoints: { total, reused, hotspots, rows } }) {
  if (!total) return verdict("No rearrangement broke an adjacency of the genes that genomes share.");
  const starts = [0];
  const chromosomes = genomeOf(defaultReference);
  for (const one of chromosomes) starts.push(starts.at(-1) + one.genes.length);
  const label = `genes of ${shortened(defaultReference.name)}`;
  const size = starts.at(-1);
  const fits = (one) => one.genes.length / size > (one.name.length + 1) / 160;
  const named = chromosomes.map((one, k) => [starts[k] + one.genes.length / 2, fits(one) && one.name]);
  const ticks = chromosomes.length > 1 ? named : linear("", size, 1).ticks.filter(([at]) => at <= size);
  const up = linear("branches", +rows[0].branches, 1);
  const picture = chart(1160, 260, { label, from: 0, to: size, ticks }, up, (x, y) => [
    svg("path", { d: starts.map((at) => `M${x(at)},${y(0)}V${y(up.to)}`).join(""), stroke: "#dde2e7" }),
    rows.toReversed().map((one) => {
      if (one.at === null) return null;
      const colour = one.hotspot === "true" ? MARKED : PLAIN;
      const words = `${one.left} | ${one.right}\n${one.branches} against ${figure(one.expected)} expected`;
      return [
        one.branches > 1 && svg("path", { d: `M${x(one.at)},${y(0)}V${y(+one.branches)}`, stroke: colour }),
        dot(x(one.at), y(+one.branches), one.branches > 1 ? 3.5 : 2, colour, words),
      ];
    }),
  ]);
  const cells = (one) => [
    ...[one.left, one.right, one.branches, figure(one.expected), figure(one.q_value)],
    one.hotspot === "true" ? "hotspot" : "",
  ];
  return [
    verdict(
      `Rearrangements broke ${number(total)} of the adjacencies, ${number(reused)} of them on more `,
      `than one branch. Hotspots, which broke too often for chance: ${number(hotspots)}.`,
    ),
    picture,
    note(
      "Hotspots are orange (false discovery rate 5%). A repeat that misleads assemblers makes one too. ",
      rows.length < total && `The ${number(rows.length)} most reused are drawn. `,
      saveButton("breakpoints.svg", picture),
    ),
    listing(["left", "right", "branches#", "expected#", "q#", ""], rows.map(cells)),
  ];
}

function shared({ shared: { parallel, parallelTotal, clades } }, open) {
  const events = (counts) =>
    Object.entries(counts).map(([type, count]) => `${number(count)} × ${labelOf(type)}`);
  const ends = (genes) => genes.replace(/ .+ /, " … ");
  const marks = sum(clades.flatMap((one) => Object.values(one.types)));
  return columns(
    [
      verdict(`Events that mark a clade: ${number(marks)}`),
      note("Each happened once. Every genome of the clade shows it, and no other does."),
      marks > 0 &&
        listing(
          ["clade", "genomes#", "events"],
          clades
            .toSorted((a, b) => b.size - a.size)
            .map((one) => [link(one.child, open), one.size, events(one.types).join(", ")]),
        ),
    ],
    [
      verdict(`Events on more than one branch: ${number(parallelTotal)}`),
      note("A wrong tree, recombination and a recurring fault of annotation all look like this too."),
      parallelTotal > 0 &&
        listing(
          ["type", "genes", "branches#", "first on"],
          parallel.map((one) => [labelOf(one.type), ends(one.genes), one.branches, link(one.child, open)]),
        ),
    ],
  );
}

const VIEWS = { rates, sizes, symmetry, breakpoints, shared };

export async function showFindings(section, open) {
  const found = await partJson("findings");
  const tabs = [...section.querySelectorAll(".tabs button")];
  const turnTo = (tab) => {
    tabs.forEach((one) => one.setAttribute("aria-pressed", one === tab));
    show(section.querySelector(".view"), VIEWS[tab.name](found, open));
  };
  for (const tab of tabs) {
    tab.onclick = () => turnTo(tab);
    tab.hidden = tab.name === "symmetry" && !found.symmetry;
  }
  turnTo(tabs[found.rates.length ? 0 : 1]);
}
