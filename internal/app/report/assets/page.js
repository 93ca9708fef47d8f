// The page: it draws each chart for the reader's choices, and again when they change.

const drawingFunctions = {
  years: seriesChart,
  scatter: seriesChart,
  ranks: rankChart,
  waterfall: waterfallChart,
  budget: budgetDiagram,
  stages: stageDiagram,
};
const savedWidth = 640;
const printedWidths = { narrow: 400, wide: 820 };

/**
 * findOne returns the first HTML element that a selector matches, and findAll all of them.
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement}
 */
const findOne = (parent, selector) => parent.querySelector(selector);

/** @param {ParentNode} parent @param {string} selector @returns {NodeListOf<HTMLElement>} */
const findAll = (parent, selector) => parent.querySelectorAll(selector);

/** @type {Chart[]} */
const charts = JSON.parse(document.getElementById("figures").textContent) ?? [];
/** @type {Stamp} */
const stamp = JSON.parse(document.getElementById("stamp").textContent);
/** @type {Map<Chart, Readout>} */
const readouts = new Map();
/** @type {Map<string, HTMLSelectElement>} */
const selects = new Map();
for (const select of document.querySelectorAll("select")) {
  if (select.dataset.selector) selects.set(select.dataset.selector, select);
}
let printing = false;

/**
 * chosen is the position of the reader's choice in a list. A list that the page lacks is at its first.
 * @param {string} id
 * @returns {string}
 */
const chosen = (id) => selects.get(id)?.value ?? "0";

/**
 * optionOf names the reader's choice in a list.
 * @param {string} id
 * @returns {string}
 */
const optionOf = (id) => selects.get(id).selectedOptions[0].textContent;

/**
 * listsOf gives the ids of those that a chart follows and the page has.
 * @param {Chart} chart
 * @returns {string[]}
 */
const listsOf = (chart) => (chart.follows ?? []).filter((id) => selects.has(id));

/**
 * viewOf returns the one that the reader has chosen, or would have with another choice in some lists.
 * @param {Chart} chart
 * @param {Record<string, string>} [instead]
 * @returns {View | undefined}
 */
function viewOf(chart, instead = {}) {
  const key = (chart.follows ?? []).map((id) => instead[id] ?? chosen(id)).join("/");
  return chart.views[key];
}

/**
 * choicesOf names what the reader has chosen for a chart, but for all regions.
 * @param {Chart} chart
 * @returns {string[]}
 */
function choicesOf(chart) {
  return listsOf(chart).filter((id) => id !== "region" || chosen(id) !== "0").map(optionOf);
}

/**
 * offerChoices keeps a chart's own list to what the chosen region has.
 * @param {Chart} chart
 */
function offerChoices(chart) {
  const select = document.getElementById(chart.id).querySelector("select");
  if (!select) return;
  const options = [...select.options];
  for (const option of options) {
    option.disabled = !viewOf(chart, { [select.dataset.selector]: option.value });
  }
  const offered = options.find((option) => !option.disabled);
  if (offered && select.selectedOptions[0].disabled) offered.selected = true;
  select.parentElement.hidden = !offered;
}

/**
 * absenceOf says why a chart is empty, and where its figures are.
 * @param {Chart} chart
 * @returns {string}
 */
function absenceOf(chart) {
  const regions = Object.keys(chart.views).map((key) => key.split("/")[0]);
  if (!listsOf(chart).includes("region") || regions.includes(chosen("region"))) {
    return "There are no figures for this choice.";
  }
  const noun = selects.get("region").previousElementSibling.textContent.toLowerCase();
  if (chosen("region") === "0") return `There are no such figures for the whole. Choose a ${noun} at the top.`;
  const where = regions.includes("0") ? `Choose “${stamp.region}”` : "Choose another";
  return `There are no such figures for this ${noun}. ${where} at the top.`;
}

/** @param {HTMLElement} element @returns {number} */
function widthOf(element) {
  if (!printing) return Math.max(280, element.querySelector(".drawing").clientWidth);
  return element.classList.contains("wide") ? printedWidths.wide : printedWidths.narrow;
}

/** @param {Chart} chart */
function draw(chart) {
  const element = document.getElementById(chart.id);
  offerChoices(chart);
  const view = viewOf(chart);
  const choices = view ? choicesOf(chart) : [];
  element.querySelector(".choice").textContent = choices.length ? `: ${choices.join(", ")}` : "";
  element.querySelector(".note").textContent = view?.note ?? "";
  element.querySelector("figcaption").hidden = !view;
  findOne(element, ".save").hidden = !view;

  showValues(chart);
  readouts.get(chart).close();

  let drawing;
  if (view) {
    drawing = drawingFunctions[view.kind](view, widthOf(element));
    for (const mark of drawing.querySelectorAll("[aria-label]")) {
      mark.dataset.mark = mark.getAttribute("aria-label"); // Plot's names of its marks say nothing to a reader
      mark.removeAttribute("aria-label");
    }
    drawing.setAttribute("role", "img");
    drawing.setAttribute("aria-label", chart.title);
  } else {
    drawing = document.createElement("p");
    drawing.className = "absent";
    drawing.textContent = absenceOf(chart);
  }
  element.querySelector(".drawing").firstElementChild.replaceWith(drawing);
}

/**
 * showValues fills the table under a chart, if the reader has asked for it.
 * @param {Chart} chart
 */
function showValues(chart) {
  const element = document.getElementById(chart.id);
  const values = findOne(element, ".values");
  const view = viewOf(chart);
  values.hidden = !view || element.querySelector("[data-values]").ariaExpanded !== "true";
  values.replaceChildren(values.hidden ? "" : valuesTable(rowsOf(view)));
}

function showAnswer() {
  for (const answer of findAll(document, "[data-region]")) {
    answer.hidden = answer.dataset.region !== chosen("region");
  }
}

/** @param {View} view @returns {string} */
function yearsOf(view) {
  if (view.kind !== "years") return view.years ?? stamp.years;
  const years = view.layers.flatMap(pointsOf).filter(isKnown).map((p) => p.x);
  return [...new Set(d3.extent(years))].join("–");
}

/**
 * originOf says what a saved chart is of.
 * @param {Chart} chart
 * @param {View} view
 * @returns {Provenance}
 */
function originOf(chart, view) {
  const follows = listsOf(chart);
  return {
    country: stamp.country,
    region: follows.includes("region") ? optionOf("region") : stamp.region,
    chart: chart.title,
    choice: follows.filter((id) => id !== "region").map(optionOf).join(", "),
    years: yearsOf(view),
    unit: view.unit ?? view.y ?? view.x,
    run: stamp.run,
    status: stamp.isDraft ? "draft" : "",
  };
}

/** @param {View} view @param {Provenance} origin @param {string} format @returns {Promise<Blob>} */
async function fileOf(view, origin, format) {
  if (format === "csv") return csvOf(view, origin);
  const svg = stamped(drawingFunctions[view.kind](view, savedWidth), origin, view.note);
  return format === "svg" ? svgOf(svg) : pngOf(svg);
}

/** @param {Chart} chart @param {string} format */
async function save(chart, format) {
  const view = viewOf(chart);
  const origin = originOf(chart, view);
  download(await fileOf(view, origin, format), fileNameOf(chart.id, origin, format));
}

/** linkRegions makes each name in the ranking a link to that region's figures. */
function linkRegions() {
  const select = selects.get("region");
  const options = new Map([...select?.options ?? []].map((option) => [option.textContent, option.value]));
  for (const cell of document.querySelectorAll("#section-ranking .grid td:first-child")) {
    const name = cell.textContent;
    if (!options.has(name)) continue;
    const link = d3.create("a").attr("href", "#answer").text(name).on("click", () => {
      select.value = options.get(name);
      select.dispatchEvent(new Event("change"));
    });
    cell.replaceChildren(link.node());
  }
}

/** @returns {number} */
const pageWidth = () => document.querySelector("main").clientWidth;
let drawnWidth;

function drawAll() {
  drawnWidth = pageWidth();
  fitTables();
  showAnswer();
  charts.forEach(draw);
}

for (const [id, select] of selects) {
  select.addEventListener("change", () => {
    showAnswer();
    charts.filter((chart) => chart.follows?.includes(id)).forEach(draw);
  });
}
for (const chart of charts) {
  const element = document.getElementById(chart.id);
  readouts.set(chart, new Readout(element.querySelector(".drawing")));
  const toggle = element.querySelector("[data-values]");
  toggle.addEventListener("click", () => {
    toggle.ariaExpanded = String(toggle.ariaExpanded !== "true");
    showValues(chart);
  });
  for (const button of findAll(element, "[data-save]")) {
    button.addEventListener("click", () => save(chart, button.dataset.save));
  }
}
addEventListener("resize", () => {
  if (!printing && pageWidth() !== drawnWidth) drawAll();
});

// A browser may restore the reader's choices after the scripts have run.
addEventListener("pageshow", () => {
  const restored = [...selects.values()].some((select) => !select.selectedOptions[0]?.defaultSelected);
  if (restored) drawAll();
});

// What is folded on the screen is open in print.
let folded = [];

/** @param {boolean} on */
function setPrinting(on) {
  for (const details of folded) {
    details.open = on;
  }
  printing = on;
  drawAll();
}

addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("main details:not([open])")];
  setPrinting(true);
});
addEventListener("afterprint", () => setPrinting(false));

linkRegions();
drawAll();
