// Tables: fitting them to a narrow screen, sorting them, and showing a chart's values as one.

/**
 * fitTable folds a table that is too wide into a block for each row. A long one of numbers scrolls, and says so.
 * @param {HTMLElement} scroller
 */
function fitTable(scroller) {
  scroller.classList.remove("folded", "overflows");
  if (scroller.scrollWidth <= scroller.clientWidth + 1) return;
  const table = scroller.querySelector("table");
  const isProse = (cell) => cell.textContent.length > 60;
  const rows = [...table.tBodies[0].rows];
  if (rows.length > 20 && !rows.slice(0, 5).some((row) => [...row.cells].some(isProse))) {
    scroller.classList.add("overflows");
    return;
  }
  const names = [...[...table.tHead.rows].at(-1).cells].map((cell) => cell.textContent);
  for (const row of rows) {
    for (const cell of row.cells) {
      cell.dataset.label = names[cell.cellIndex];
      cell.classList.toggle("blank", cell.textContent === "–");
      cell.classList.toggle("prose", cell.textContent.length > 24);
    }
  }
  scroller.classList.add("folded");
}

const fitTables = () => document.querySelectorAll("details[open] > .scroll").forEach(fitTable);

/**
 * sortBy sorts the rows by a column, and turns the order round if it is already so. Blanks stay last.
 * @param {HTMLTableCellElement} heading
 */
function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const isAscending = heading.ariaSort !== "ascending";
  for (const other of heading.closest("tr").cells) {
    other.ariaSort = null;
  }
  heading.ariaSort = isAscending ? "ascending" : "descending";
  function valueOf(row) {
    const text = row.cells[heading.cellIndex].textContent;
    if (text === "–") return undefined;
    return heading.classList.contains("n") ? Number(text.replace("−", "-").replaceAll(",", "")) : text.toLowerCase();
  }
  const order = isAscending ? d3.ascending : d3.descending;
  const isBlank = (row) => Number(valueOf(row) === undefined);
  body.append(...[...body.rows].sort((a, b) => isBlank(a) - isBlank(b) || order(valueOf(a), valueOf(b)) || 0));
}

/**
 * valuesTable shows rows, of which the first is the header.
 * @param {Rows} table
 * @returns {HTMLTableElement}
 */
function valuesTable([header, ...rows]) {
  const isKnownValue = (value) => value != null && !Number.isNaN(value);
  const columns = d3.range(header.length).filter((i) => rows.some((row) => isKnownValue(row[i])));
  const isNumeric = (i) => rows.some((row) => typeof row[i] === "number");
  const table = d3.create("table");
  table.append("thead").append("tr").selectAll("th").data(columns).join("th")
    .classed("n", isNumeric)
    .text((i) => String(header[i]).replaceAll("_", " "));
  table.append("tbody").selectAll("tr").data(rows).join("tr")
    .selectAll("td").data((row) => columns.map((i) => row[i])).join("td")
    .classed("n", (_, i) => isNumeric(columns[i]))
    .text((value) => isKnownValue(value) ? value : "–");
  return table.node();
}

for (const details of document.querySelectorAll("details.grid")) {
  details.addEventListener("toggle", () => fitTable(details.querySelector(".scroll")));
}
for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => sortBy(button.closest("th")));
}
