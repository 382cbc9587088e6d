// Fills each section of the page, and lets the tree and the heatmap open a comparison.

import { partText } from "report/archive.js";
import { showComparison } from "report/comparison.js";
import { showFindings } from "report/findings.js";
import { GENES_ON_A_LINE, showGenomes } from "report/genomes.js";
import { showHeatmap } from "report/heatmap.js";
import { MOST_NAMED_GENES, branches, leaves, nodes, pairOf } from "report/study.js";
import { showTables } from "report/tables.js";
import { showTree } from "report/tree.js";

const section = (id) => document.getElementById(id);

async function visit(comparison) {
  await open(comparison);
  section("comparison").scrollIntoView();
}

const highlight = showTree(section("history"), visit);
const open = showComparison(section("comparison"), highlight);
section("waiting").hidden = true;

// The heaviest trusted branch to a living genome makes the best first example.
const interest = (branch) => (branch.saturated || !branch.target.isLeaf ? 0 : branch.weight);
await open(branches.reduce((best, branch) => (interest(branch) > interest(best) ? branch : best)));
if (section("findings")) await showFindings(section("findings"), visit);
await showHeatmap(section("distances"), (source, target) => {
  if (source !== target) visit(pairOf(source, target));
});
// Ancestors are compared at a glance, so they start as bars unless their names fit on a line.
showGenomes(
  section("ancestors"),
  nodes.filter((node) => !node.isLeaf),
  GENES_ON_A_LINE,
);
showGenomes(section("maps"), leaves, MOST_NAMED_GENES);
// As images, the figures keep their styles and the names in them apart from the page.
for (const image of document.querySelectorAll("#figures img")) {
  image.src = `data:image/svg+xml,${encodeURIComponent(await partText(image.dataset.part))}`;
}
await showTables(section("tables"));
document.body.dataset.ready = "true";
