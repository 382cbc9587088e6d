// The study, read back from what encoding.py and contents.py wrote.
// A gene is its family's number, negative on the reverse strand. A genome is a list of chromosomes.

import { hasPart, partJson, partRows } from "report/archive.js";
import { sum } from "report/dom.js";

const stored = await partJson("study");

export const { colours, firmSupport, isTreeInferred, nodes, types } = stored;
export const leaves = nodes.filter((node) => node.isLeaf);
export const defaultReference = nodes[stored.reference];
export const branches = stored.branches.map((fields, row) => comparison("branches", fields, row));
export const familyName = (gene) => stored.families[Math.abs(gene) - 1];
export const longestName = stored.families.reduce((most, name) => Math.max(most, name.length), 0);
export const geneCount = (genome) => genome.reduce((total, one) => total + one.genes.length, 0);

/** A node's number of genes, without decoding it. */
export const sizeOf = (node) => sum(node.order.map(([runs]) => sum(runs.filter((_, k) => k % 2))));

/** Above this many genes, a genome is drawn as bars and its genes are named only on demand. */
export const MOST_NAMED_GENES = 300;

function expanded(runs) {
  const genes = [];
  for (let k = 0; k < runs.length; k += 2) {
    for (let offset = 0; offset < runs[k + 1]; offset++) genes.push(runs[k] + offset);
  }
  return genes;
}

export const decodeGenome = (order) =>
  order.map(([runs, circular, contig]) => ({
    genes: expanded(runs),
    circular: Boolean(circular),
    contig: Boolean(contig),
  }));

export function decodeStep([type, cited, site, pastes, circular, free, runs]) {
  const segments = cited.map(([chromosome, start, length]) => ({ chromosome, start, length }));
  const placed = { segments, segment: segments[0], site: segments[site] };
  const flags = { circular: circular > 0, free: free > 0 };
  return { type: types[type], ...placed, ...flags, pastes, genes: expanded(runs) };
}

/** A node's chromosomes, each with its name and the support of the adjacency after each gene. */
export function genomeOf(node) {
  return decodeGenome(node.order).map((chromosome, k) => {
    const support = chromosome.genes.map(() => 1);
    for (const [gene, value] of node.weak[k]) support[gene] = value;
    return { ...chromosome, name: node.chromosomeNames[k], support };
  });
}

function comparison(kind, [source, target, weight, lowerBound, saturated, joins, counts], row) {
  const ends = { source: nodes[source], target: nodes[target] };
  return { kind, row, ...ends, weight, lowerBound, saturated: saturated > 0, joins, counts };
}

/** The pair as it was solved, which may be the other way round; or else just its two ends. */
export async function pairOf(source, target) {
  const rows = hasPart("pairs") ? await partJson("pairs") : [];
  const find = (a, b) =>
    rows.findIndex((fields) => nodes[fields[0]] === a && nodes[fields[1]] === b);
  const row = [find(source, target), find(target, source)].find((found) => found >= 0);
  return row === undefined
    ? { kind: "pairs", source, target }
    : comparison("pairs", rows[row], row);
}

/** For each step, its breakpoints in the source and in the target, if the page has their table. */
async function breakpointsOf({ kind, source, target }) {
  if (!hasPart("table-operations")) return [];
  const [header, ...rows] = await partRows("table-operations");
  const key = [kind === "pairs" ? "pair" : "branch", source.name, target.name];
  const columns = ["source_breakpoints", "target_breakpoints"].map((name) => header.indexOf(name));
  return rows
    .filter((row) => key.every((cell, k) => cell === row[k]))
    .map((row) => columns.map((k) => row[k]));
}

/** Null if the page has no room for it. */
export async function scenarioOf({ kind, row, source, target }) {
  const index = await partJson(`${kind}-index`);
  const chunk = index.findIndex((rows) => rows.includes(row));
  if (chunk < 0) return null;
  const [order, steps, estimates] = (await partJson(`${kind}-${chunk}`))[index[chunk].indexOf(row)];
  return {
    source: decodeGenome(order || source.order),
    steps: steps.map(decodeStep),
    breakpoints: await breakpointsOf({ kind, source, target }),
    estimates: estimates ? new Map(estimates.map(([type, ...values]) => [type, values])) : null,
  };
}
