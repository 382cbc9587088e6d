// A frame with two numbered axes, for the charts of the findings.

import { MUTED, drawing, number, svg, text } from "report/dom.js";

const MARGIN = { left: 58, right: 16, top: 12, bottom: 44 };

/** Three significant digits, as people write them. */
export function figure(value) {
  const rounded = Number(Number(value).toPrecision(3));
  if (rounded && Math.abs(rounded) < 0.001) return rounded.toExponential();
  return Math.abs(rounded) < 1000 ? String(rounded) : number(rounded);
}

/** An axis from 0 to a round number that is at least `most`. */
export function linear(label, most, leastStep = 0) {
  const rough = (most || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(leastStep, power * [1, 2, 5, 10].find((one) => one * power >= rough));
  const steps = Math.ceil((most || 1) / step);
  const ticks = Array.from({ length: steps + 1 }, (_, k) => [k * step, figure(k * step)]);
  return { label, from: 0, to: steps * step, ticks };
}

/** An axis is `{label, from, to, ticks}`. `draw(x, y)` gets the two scales, and returns shapes. */
export function chart(width, height, across, up, draw) {
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const scale = (axis, start, end) => (value) =>
    start + ((end - start) * (value - axis.from)) / (axis.to - axis.from);
  const [x, y] = [scale(across, MARGIN.left, right), scale(up, bottom, MARGIN.top)];
  const [centred, grey] = [{ "text-anchor": "middle" }, { fill: MUTED }];
  const turned = { ...centred, transform: `translate(11,${(MARGIN.top + bottom) / 2}) rotate(-90)` };
  return drawing(
    width,
    height,
    { class: "fluid", role: "img", "aria-label": `${up.label} by ${across.label}` },
    svg("path", {
      d: up.ticks.map(([at]) => `M${MARGIN.left},${y(at)}H${right}`).join(""),
      stroke: "#e6eaee",
    }),
    svg("path", { d: `M${MARGIN.left},${MARGIN.top}V${bottom}H${right}`, stroke: MUTED, fill: "none" }),
    across.ticks.map(([at, name]) => text(x(at), bottom + 13, name, 11, { ...centred, ...grey })),
    up.ticks.map(([at, name]) =>
      text(MARGIN.left - 7, y(at), name, 11, { "text-anchor": "end", ...grey }),
    ),
    text((MARGIN.left + right) / 2, height - 10, across.label, 12, centred),
    text(0, 0, up.label, 12, turned),
    draw(x, y),
  );
}
