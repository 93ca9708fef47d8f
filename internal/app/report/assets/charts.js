// Charts of series. Like every drawing, one takes a view and a width, and is an SVG that holds its own
// legend and so can stand alone in a file.

const dashes = [null, "7 3", "2 2.5", "8 3 2 3"];
const shapes = ["circle", "triangle", "square", "diamond"];
const shadeColours = { extrapolated: "#e4e4e4", projected: "#f6f3ea" };

/** @param {Layer} layer @returns {string} */
const dashesOf = (layer) => dashes[(layer.variant ?? 0) % dashes.length];

/** @param {Layer} layer @returns {string} */
const shapeOf = (layer) => shapes[(layer.variant ?? 0) % shapes.length];

/** @param {View} view @param {Layer} layer @returns {string} */
const rampColour = (view, layer) => d3.interpolateViridis(0.95 - 0.9 * layer.colour / view.ramp);

/** @param {View} view @param {Layer} layer @returns {string} */
const colourOf = (view, layer) => view.ramp ? rampColour(view, layer) : palette[layer.colour];

/** @param {Point | undefined} point @returns {boolean} */
const isKnown = (point) => point !== undefined && !Number.isNaN(point.x + point.y);

/** @param {View} view @param {number} year @returns {string | undefined} */
const basisOf = (view, year) => view.shades?.find((shade) => shade.first <= year && year <= shade.last)?.basis;

/** @param {Layer} layer @returns {Point[]} */
function pointsOf(layer) {
  const unpacked = (values = []) => values.flatMap((v) => Array.isArray(v) ? Array(v[1]).fill(v[0]) : v);
  const low = unpacked(layer.low);
  const high = unpacked(layer.high);
  return unpacked(layer.y).map((y, i) => ({
    layer,
    x: layer.x ? layer.x[i] ?? NaN : layer.from + i,
    y: y ?? NaN,
    low: low[i] ?? NaN,
    high: high[i] ?? NaN,
  }));
}

/**
 * formatFor keeps four digits of the largest value.
 * @param {number[]} values
 * @returns {(value: number) => string}
 */
function formatFor(values) {
  const largest = d3.max(values, Math.abs) || 1;
  const exponent = Math.floor(Math.log10(largest));
  const decimals = Math.min(8, Math.max(0, 3 - exponent));
  return d3.format(`,.${decimals}f`);
}

/** @param {View} view @param {number} first @param {number} last @returns {LegendEntry[]} */
function legendOf(view, first, last) {
  const byLabel = new Map();
  for (const layer of view.layers) {
    const label = layer.legend ?? layer.name;
    const colour = byLabel.has(label) ? black : colourOf(view, layer); // an entry that layers share is black
    byLabel.set(label, { label, colour, mark: layer.mark, dashes: dashesOf(layer), shape: shapeOf(layer) });
  }
  const entries = [...byLabel.values()];

  const banded = view.layers.find((layer) => layer.low);
  if (banded) {
    entries.push({ label: "95 % interval", colour: palette[banded.colour], opacity: 0.25 });
  }
  const shades = view.shades?.filter((shade) => shade.last >= first && shade.first <= last);
  for (const basis of new Set(shades?.map((shade) => shade.basis))) {
    entries.push({ label: capital(basis), colour: shadeColours[basis], outline: "#c8c8c8" });
  }
  if (view.breaks) {
    entries.push({ label: "Change of pools covered", mark: "line", colour: soft, dashes: "1 3" });
  }
  return entries.length > 1 || view.kind === "years" ? entries : [];
}

/**
 * stack sets each point of a stacked layer on those of its year and sign that came before.
 * @param {Point[]} points
 */
function stack(points) {
  const levels = new Map();
  for (const p of points.filter((p) => p.layer.mark === "stack")) {
    const side = `${p.x} ${p.y < 0}`;
    p.base = levels.get(side) ?? 0;
    levels.set(side, p.base + p.y);
  }
}

/**
 * @param {Layer} layer
 * @param {Point[]} points
 * @param {string} colour
 * @param {boolean} crowded
 * @param {boolean} narrow
 * @returns {PlotMark}
 */
function marksOf(layer, points, colour, crowded, narrow) {
  const at = { x: "x", y: "y" };
  switch (layer.mark) {
    case "line": {
      const stroke = { stroke: colour, strokeWidth: 1.8, strokeDasharray: dashesOf(layer), strokeLinecap: "butt" };
      const lone = points.filter((p, i) => isKnown(p) && !isKnown(points[i - 1]) && !isKnown(points[i + 1]));
      return [Plot.line(points, { ...at, ...stroke }), Plot.dot(lone, { ...at, fill: colour })];
    }
    case "bars": {
      const edges = { x1: (p) => p.x - 0.4, x2: (p) => p.x + 0.4, y1: 0, y2: "y" };
      return Plot.rectY(points.filter(isKnown), { ...edges, fill: colour });
    }
    case "stack": {
      const half = points.length > 60 ? 0.5 : 0.42;
      const edges = { x1: (p) => p.x - half, x2: (p) => p.x + half, y1: "base", y2: (p) => p.base + p.y };
      return Plot.rect(points.filter(isKnown), { ...edges, fill: colour, shapeRendering: "crispEdges" });
    }
    case "rings":
      return Plot.dot(points, { ...at, stroke: colour, strokeWidth: 1, r: narrow ? 1.8 : 2.8, symbol: shapeOf(layer) });
    default:
      return Plot.dot(points, { ...at, fill: colour, r: crowded ? 2.4 : 3.4, fillOpacity: crowded ? 0.55 : 1 });
  }
}

/** @param {Layer} layer @returns {PlotMark} */
function bandOf(layer) {
  return Plot.areaY(pointsOf(layer), { x: "x", y1: "low", y2: "high", fill: palette[layer.colour], fillOpacity: 0.18 });
}

/** @param {View} view @param {number} first @param {number} last @returns {PlotMark} */
function shadesOf(view, first, last) {
  const clamp = (year) => Math.max(first - 0.5, Math.min(last + 0.5, year));
  return Plot.rect(view.shades ?? [], {
    x1: (shade) => clamp(shade.first - 0.5),
    x2: (shade) => clamp(shade.last + 0.5),
    fill: { value: (shade) => shadeColours[shade.basis], scale: null },
  });
}

/**
 * yearStops has a stop for each year, with all its values.
 * @param {View} view
 * @param {Point[]} points
 * @param {Drawing} svg
 * @returns {Stop[]}
 */
function yearStops(view, points, svg) {
  const format = formatFor(points.map((p) => p.y));
  function describe(p) {
    const interval = Number.isNaN(p.low) ? "" : ` (${format(p.low)} to ${format(p.high)})`;
    return `${p.layer.name}: ${format(p.y)}${interval}`;
  }
  const [bottom, top] = svg.scale("y").range;
  return d3.groups(d3.sort(points, (p) => p.x), (p) => p.x).map(([year, found]) => {
    const basis = basisOf(view, year);
    const heading = basis ? `${year}, ${basis} (${view.y})` : `${year} (${view.y})`;
    return { x: svg.scale("x").apply(year), top, bottom, text: [heading, ...found.map(describe)].join("\n") };
  });
}

/** @param {View} view @param {Point[]} points @param {Drawing} svg @returns {Stop[]} */
function pointStops(view, points, svg) {
  const formatX = formatFor(points.map((p) => p.x));
  const formatY = formatFor(points.map((p) => p.y));
  const scaleX = svg.scale("x");
  const scaleY = svg.scale("y");
  return d3.sort(points, (p) => p.x).map((p) => ({
    x: scaleX.apply(p.x),
    y: scaleY.apply(p.y),
    text: `${p.layer.name}\n${view.x}: ${formatX(p.x)}\n${view.y}: ${formatY(p.y)}`,
  }));
}

/**
 * verticalScale spans the points and their bands. It gives a constant series a range to lie in.
 * @param {View} view
 * @param {Point[]} points
 * @param {number} first
 * @param {number} last
 * @returns {D3Scale}
 */
function verticalScale(view, points, first, last) {
  const values = points.flatMap((p) => [p.y + (p.base ?? 0), p.low, p.high]);
  if (view.diagonal) values.push(first, last);
  if (view.zero) values.push(0);
  const [low, high] = d3.extent(values);
  const varies = high - low > 1e-6 * Math.abs(high);
  const margin = varies ? 0 : Math.abs(high) / 10 || 1;
  return d3.scaleLinear([low - margin, high + margin], [0, 1]).nice(6);
}

/**
 * @param {View} view
 * @param {number} width
 * @param {number} first
 * @param {number} last
 * @param {D3Scale} yScale
 * @returns {object}
 */
function horizontalAxis(view, width, first, last, yScale) {
  const axis = { label: view.x, labelAnchor: "center", labelArrow: "none" };
  if (view.kind === "years") {
    const ticks = d3.ticks(first, last, Math.max(3, width / 90)).filter(Number.isInteger);
    return { ...axis, domain: [first - 0.5, last + 0.5], ticks, tickFormat: "d" };
  }
  axis.inset = 6;
  axis.ticks = last - first >= 3 ? Math.min(width / 90, last - first) : width / 90;
  if (view.diagonal) axis.domain = yScale.domain();
  return axis;
}

/** @param {View} view @param {number} width @returns {number} */
function heightOf(view, width) {
  const annual = view.kind === "years";
  const ratio = annual ? 0.6 : 0.72;
  let limit = annual ? 290 : 330;
  if (width > 900) limit = 350;
  return Math.round(Math.max(210, Math.min(width * ratio, limit)));
}

/**
 * seriesChart draws layers over years, or over any other quantity.
 * @param {View} view
 * @param {number} width
 * @returns {Drawing}
 */
function seriesChart(view, width) {
  const annual = view.kind === "years";
  const allPoints = view.layers.flatMap(pointsOf);
  const points = allPoints.filter(isKnown);
  stack(points);
  const [first, last] = d3.extent(allPoints, (p) => p.x);
  const yScale = verticalScale(view, points, first, last);
  const tickFormat = yScale.tickFormat(6);
  const tickWidths = yScale.ticks(6).map((tick) => textWidth(tickFormat(tick)));
  const marginLeft = 32 + Math.max(12, ...tickWidths);

  const marks = [
    shadesOf(view, first, last),
    Plot.gridY({ ticks: 6 }),
    Plot.frame({ anchor: "bottom", stroke: soft }),
    view.layers.filter((layer) => layer.low).map(bandOf),
  ];
  if (view.zero) {
    marks.push(Plot.ruleY([0], { stroke: soft }));
  }
  if (view.diagonal) {
    const corners = yScale.domain().map((v) => [v, v]);
    marks.push(Plot.line(corners, { stroke: soft, strokeWidth: 1 }));
  }
  const dotted = { stroke: soft, strokeDasharray: "1 3", strokeWidth: 1.5 };
  marks.push(Plot.ruleX(view.breaks ?? [], { x: (year) => year - 0.5, ...dotted }));
  for (const layer of view.layers) {
    const own = allPoints.filter((p) => p.layer === layer);
    const crowded = !annual && own.length > 50;
    if (layer.mark === "line" && points.some((p) => "base" in p)) {
      marks.push(Plot.line(own, { x: "x", y: "y", stroke: "white", strokeWidth: 4 })); // sets it off from the bars
    }
    marks.push(marksOf(layer, own, colourOf(view, layer), crowded, width < 420));
  }

  const svg = Plot.plot({
    width,
    height: heightOf(view, width),
    style,
    marginLeft,
    marginRight: 16,
    marginTop: 10,
    marginBottom: 38,
    x: horizontalAxis(view, width, first, last, yScale),
    y: {
      label: view.y,
      labelAnchor: "center",
      labelArrow: "none",
      domain: yScale.domain(),
      ticks: 6,
      tickFormat,
      tickSize: 0,
      inset: annual ? 0 : 6,
    },
    marks,
  });
  svg.stops = annual ? yearStops(view, points, svg) : pointStops(view, points, svg);
  return addLegend(svg, legendOf(view, first, last), width > 420 ? marginLeft - 6 : 0);
}
