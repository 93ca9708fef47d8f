// The two diagrams: the budget's boxes and arrows, and the stages.

/**
 * budgetDiagram makes each arrow as thick as its flow is large.
 * @param {View} view
 * @param {number} available
 * @returns {Drawing}
 */
function budgetDiagram(view, available) {
  const width = Math.min(available, 760);
  const small = width < 480;
  const svg = blankSVG(width, small ? 414 : 398).style("margin", "0 auto");
  const flows = Object.fromEntries(view.bars.map((bar) => [bar.key, bar]));
  const largest = d3.max(["npp_t", "rh_t", "litter_input_t", "removals_t"], (key) => Math.abs(flows[key].value)) || 1;
  const boxWidth = width * (small ? 0.4 : 0.36);

  function write(x, y, text, { size = small ? 12 : 14, bold = false, anchor = "middle", colour = ink } = {}) {
    svg.append("text")
      .attr("x", x)
      .attr("y", y)
      .attr("font-size", size)
      .attr("font-weight", bold ? 700 : null)
      .attr("text-anchor", anchor)
      .attr("fill", colour)
      .text(text);
  }

  function writeValue(x, y, flow, size, anchor) {
    const font = flow.value == null ? { size: 11, colour: soft } : { size, bold: true };
    write(x, y, flow.text, { ...font, anchor });
  }

  function rectangle(x, y, w, h, colour) {
    svg.append("rect")
      .attr("x", x + 1)
      .attr("y", y)
      .attr("width", w - 2)
      .attr("height", h)
      .attr("rx", 6)
      .attr("fill", colour)
      .attr("fill-opacity", 0.12)
      .attr("stroke", colour);
  }

  function box(middle, stock, change, colour) {
    rectangle(middle - boxWidth / 2, 160, boxWidth, 110, colour);
    write(middle, 186, stock.label);
    writeValue(middle, 223, stock, 28);
    if (change.value != null) write(middle, 250, change.text);
  }

  // A negative flow turns its arrow round, and its value is then given without the sign.
  const unsigned = (flow) => ({ ...flow, text: flow.text.replace("−", "") });

  function arrow(flow, from, to, colour) {
    const [tail, head] = flow.value < 0 ? [to, from] : [from, to];
    const dx = head[0] - tail[0];
    const dy = head[1] - tail[1];
    const length = Math.hypot(dx, dy);
    const degrees = Math.atan2(dy, dx) * 180 / Math.PI;
    const half = 1 + (small ? 9 : 13) * Math.abs(flow.value) / largest;
    const neck = length - 10 - half / 2;
    svg.append("path")
      .attr("d", `M0,${-half}H${neck}v-6L${length},0L${neck},${half + 6}v-6H0Z`)
      .attr("fill", flow.value == null ? "#ccc" : colour)
      .attr("transform", `translate(${tail}) rotate(${degrees})`);
  }

  // The label is on the right if side is 1, and on the left if it is -1.
  function verticalArrow(flow, x, from, to, colour, side) {
    const anchor = side > 0 ? "start" : "end";
    const y = (from + to) / 2;
    arrow(flow, [x, from], [x, to], colour);
    write(x + side * 24, y - 6, flow.label, { anchor });
    writeValue(x + side * 24, y + 14, unsigned(flow), 18, anchor);
  }

  const centre = width / 2;
  rectangle(0, 8, width, 54, blue);
  write(centre, 31, "Atmosphere", { bold: true });
  if (flows.nep_t.value != null) {
    const uptake = `Net uptake (NEP): ${flows.nep_t.text}. After harvest (NBP): ${flows.nbp_t.text}`;
    write(centre, 50, uptake, { size: small ? 11 : 13 });
  }

  box(boxWidth / 2, flows.biomass_carbon_t, flows.biomass_change_t, green);
  box(width - boxWidth / 2, flows.soil_carbon_t, flows.soil_change_t, vermilion);

  const left = small ? 30 : boxWidth / 2;
  const right = width - left;
  verticalArrow(flows.npp_t, left, 66, 156, green, 1);
  verticalArrow(flows.rh_t, right, 156, 66, vermilion, -1);
  verticalArrow(flows.removals_t, left, 274, 360, soft, 1);
  verticalArrow(flows.land_use_transfer_t, right, 360, 274, soft, -1);

  const litter = flows.litter_input_t;
  arrow(litter, [boxWidth + 3, 232], [width - boxWidth - 3, 232], orange);
  write(centre, 184, litter.label);
  writeValue(centre, 204, unsigned(litter), 18);

  const unitLines = small ? view.y.split(/(?<=,) /) : [view.y];
  unitLines.forEach((line, i) => write(centre, 390 + 16 * i, line, { size: 12, colour: soft }));
  const describe = (bar) => bar.value == null ? bar.text : `${d3.format(",.4~r")(bar.value)} ${bar.unit}`;
  svg.node().stops = view.bars.map((bar) => ({ text: `${bar.label}: ${describe(bar)}` }));
  return svg.node();
}

/**
 * highlightArcs colours those that lead to or from a stage, if one is given. Long arcs are otherwise faint.
 * @param {D3Selection} arcs
 * @param {number} [stage]
 */
function highlightArcs(arcs, stage) {
  const touches = (link) => link.to === stage || link.from === stage;
  function colour(link) {
    if (!touches(link)) return "#6f7f78";
    return link.to === stage ? vermilion : blue;
  }
  arcs.attr("stroke", colour)
    .attr("stroke-width", (link) => touches(link) ? 2 : 0.8)
    .attr("stroke-opacity", (link) => touches(link) ? 1 : Math.max(0.2, 1 - (link.to - link.from) / 28));
}

/**
 * stageDiagram lists the stages in order, with an arc from each to those that read it.
 * @param {View} view
 * @param {number} width
 * @returns {Drawing}
 */
function stageDiagram(view, width) {
  const nodes = view.nodes;
  const step = 21;
  const axis = Math.min(240, width * 0.4, 14 + 9 * nodes.length);
  const y = (i) => 14 + i * step;
  const svg = blankSVG(width, nodes.length * step + 8);

  const links = nodes.flatMap((node, to) => node.reads.map((from) => ({ from, to })));
  const longest = d3.max(links, (link) => link.to - link.from);
  function arc(link) {
    const distance = link.to - link.from;
    const rx = (axis - 6) * (distance / longest) ** 0.8;
    const ry = distance * step / 2;
    return `M${axis},${y(link.from)}A${rx},${ry} 0 0 0 ${axis},${y(link.to)}`;
  }
  const arcs = svg.append("g").attr("fill", "none").selectAll("path").data(links).join("path").attr("d", arc);
  highlightArcs(arcs);

  const isComputed = (node) => node.reads.length > 0;
  function describe(node) {
    const names = node.reads.map((i) => nodes[i].name).join(", ");
    return isComputed(node) ? `Reads ${names}\n${node.detail}` : node.detail;
  }
  const rows = svg.append("g").selectAll("g").data(nodes).join("g");
  rows.attr("transform", (_, i) => `translate(${axis},${y(i)})`);
  rows.append("circle")
    .attr("r", 4.5)
    .attr("stroke", green)
    .attr("stroke-width", 1.5)
    .attr("fill", (node) => isComputed(node) ? green : "white");
  rows.append("text")
    .attr("x", 12)
    .attr("dy", "0.35em")
    .attr("font-weight", (node) => isComputed(node) ? 700 : null)
    .text((node) => node.name);

  const nameWidth = d3.max(nodes, (node) => textWidth(node.name)) + 36;
  const room = width - axis - nameWidth;
  if (room > 120) {
    rows.append("text")
      .attr("x", nameWidth)
      .attr("dy", "0.35em")
      .attr("fill", soft)
      .text((node) => shortened(node.detail, room - 4));
  }
  function highlight(i) {
    highlightArcs(arcs, i);
    return () => highlightArcs(arcs);
  }
  svg.node().stops = nodes.map((node, i) => ({
    y: y(i),
    text: `${node.name}\n${describe(node)}`,
    highlight: () => highlight(i),
  }));

  /** @type {LegendEntry[]} */
  const legend = [
    { label: "Input", mark: "rings", shape: "circle", colour: green },
    { label: "Computed", mark: "dots", shape: "circle", colour: green },
  ];
  return addLegend(svg.node(), legend, Math.max(0, axis - 14));
}
