// A view's data as rows, for its table and its CSV file.

/** @param {View} view @returns {Rows} */
function stageRows(view) {
  const reads = (node) => node.reads.map((i) => view.nodes[i].name).join(" ");
  const rows = view.nodes.map((node) => [node.name, reads(node), node.detail]);
  return [["stage", "reads", "writes"], ...rows];
}

/** @param {View} view @returns {Rows} */
function barRows(view) {
  const header = ["name", "value", "unit"];
  if (view.bars.some((bar) => bar.mark != null)) header.push("sobol_total", "sobol_total_error");
  const rows = view.bars.map((bar) => [bar.label, bar.value, bar.unit ?? view.x, bar.mark, bar.markError]);
  return [header, ...rows.map((row) => row.slice(0, header.length))];
}

/** @param {View} view @returns {Rows} */
function pointRows(view) {
  const points = view.layers.flatMap(pointsOf).filter(isKnown);
  const values = (p) => [p.layer.name, p.x, p.y, p.low, p.high];
  if (view.kind !== "years") {
    return [["series", view.x, view.y, "low_95", "high_95"], ...points.map(values)];
  }
  const basis = (p) => p.layer.legend ? "reported" : basisOf(view, p.x);
  const rows = points.map((p) => [...values(p), view.y, basis(p)]);
  return [["series", "year", "value", "low_95", "high_95", "unit", "basis"], ...rows];
}

/**
 * rowsOf returns a view's data, header first.
 * @param {View} view
 * @returns {Rows}
 */
function rowsOf(view) {
  if (view.nodes) return stageRows(view);
  if (view.bars) return barRows(view);
  return pointRows(view);
}
