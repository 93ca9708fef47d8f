// Charts of named bars: the ranking and the waterfall.

/** @param {unknown} _ @param {number} i @returns {number} */
const position = (_, i) => i;

/** @param {View} view @param {Bar} bar @returns {string} */
function describeBar(view, bar) {
  const lines = [`${bar.label}: ${bar.text}`, view.x];
  if (bar.mark != null) lines.push(`Total Sobol index: ${bar.mark.toFixed(1)} %`);
  if (bar.markError != null) lines.push(`Its standard error: ${bar.markError.toFixed(1)}`);
  return lines.join("\n");
}

/**
 * twoLines fits a label into the height of its bar.
 * @param {string} label
 * @param {number} width
 * @returns {string}
 */
function twoLines(label, width) {
  const [first, ...rest] = wrapped(label, width);
  return rest.length ? `${first}\n${shortened(rest.join(" "), width)}` : first;
}

/**
 * barChart draws bars from start to end, each with its value at the right, and the overlay on top of them.
 * @param {View} view
 * @param {(Bar & {start: number, end: number, colour: string})[]} bars
 * @param {number} width
 * @param {PlotMark} overlay
 * @returns {Drawing}
 */
function barChart(view, bars, width, overlay) {
  const labelWidth = Math.min(width * 0.42, d3.max(bars, (bar) => textWidth(bar.label)));
  const valueWidth = d3.max(bars, (bar) => textWidth(bar.text));
  const marks = [
    Plot.barX(bars, { y: position, x1: "start", x2: "end", fill: { value: "colour", scale: null } }),
    Plot.ruleX([0], { stroke: soft }),
    overlay,
    Plot.text(bars, { y: position, text: "text", frameAnchor: "right", textAnchor: "start", dx: 10 }),
  ];
  const svg = Plot.plot({
    width,
    height: bars.length * 28 + 46,
    style,
    marginLeft: labelWidth + 12,
    marginRight: valueWidth + 16,
    marginTop: 6,
    marginBottom: 40,
    x: {
      label: view.x,
      labelAnchor: width > 420 ? "center" : "right",
      labelArrow: "none",
      grid: true,
      nice: true,
      ticks: Math.max(2, (width - labelWidth) / 110),
    },
    y: {
      type: "band",
      label: null,
      padding: 0.3,
      tickSize: 0,
      tickPadding: 8,
      tickFormat: (i) => twoLines(bars[i].label, labelWidth),
    },
    marks,
  });
  const rows = svg.scale("y");
  svg.stops = bars.map((bar, i) => ({ y: rows.apply(i) + rows.bandwidth / 2, text: describeBar(view, bar) }));
  return svg;
}

/** @param {View} view @param {number} width @returns {Drawing} */
function rankChart(view, width) {
  const colour = (bar) => view.signed && bar.value > 0 ? vermilion : blue;
  const bars = view.bars.map((bar) => ({ ...bar, start: 0, end: bar.value, colour: colour(bar) }));
  const diamond = { symbol: "diamond", fill: orange, stroke: ink, strokeWidth: 0.7 };
  const diamonds = Plot.dot(bars, { y: position, x: "mark", ...diamond });
  const end = (side) => (bar) => bar.markError == null ? NaN : bar.mark + 2 * side * bar.markError;
  const whiskers = Plot.ruleY(bars, { y: position, x1: end(-1), x2: end(1), stroke: ink });
  const svg = barChart(view, bars, width, [whiskers, diamonds]);
  if (bars.every((bar) => bar.mark == null)) return svg;
  /** @type {LegendEntry[]} */
  const legend = [
    { label: "One at a time", colour: blue },
    { label: "All at once (total Sobol index)", mark: "dots", shape: "diamond", colour: orange },
  ];
  return addLegend(svg, legend, 0);
}

/**
 * waterfallChart starts each cause where the one before ended.
 * @param {View} view
 * @param {number} width
 * @returns {Drawing}
 */
function waterfallChart(view, width) {
  let level = 0;
  const bars = view.bars.map((bar) => {
    if (bar.key === "total") return { ...bar, start: 0, end: bar.value, colour: black };
    const start = level;
    level += bar.value;
    return { ...bar, start, end: level, colour: bar.value > 0 ? vermilion : blue };
  });
  const causes = bars.slice(0, -1);
  const steps = Plot.link(causes, { x: "end", y1: position, y2: (_, i) => i + 1, stroke: ink, strokeWidth: 0.7 });
  const legend = [
    { label: "Towards a sink", colour: blue },
    { label: "Towards a source", colour: vermilion },
  ];
  return addLegend(barChart(view, bars, width, steps), legend, 0);
}
