// Saving a chart as a file.

/**
 * csvCell keeps a spreadsheet from taking a name for a formula.
 * @param {string | number | null} value
 * @returns {string | number | null}
 */
function csvCell(value) {
  if (typeof value === "string") return value.replace(/^[=+\-@\t\r]/, "'$&");
  return Number.isNaN(value) ? null : value;
}

/**
 * csvOf begins with a byte order mark, without which a spreadsheet may misread the letters.
 * @param {View} view
 * @param {Provenance} origin
 * @returns {Blob}
 */
function csvOf(view, origin) {
  const [header, ...data] = rowsOf(view);
  const columns = ["country", "region", "chart", "choice", "years", "unit", "run", "status"]
    .filter((name) => origin[name] && !header.includes(name));
  const withOrigin = data.map((row) => [...row, ...columns.map((name) => origin[name])]);
  const rows = [[...header, ...columns], ...withOrigin].map((row) => row.map(csvCell));
  return new Blob(["\ufeff", d3.csvFormatRows(rows), "\n"], { type: "text/csv" });
}

/**
 * stamped sets a drawing under its title and origin, and over its note, so that it can stand alone.
 * @param {Drawing} drawing
 * @param {Provenance} origin
 * @param {string | undefined} note
 * @returns {Drawing}
 */
function stamped(drawing, origin, note) {
  const margin = 10;
  const width = Number(drawing.getAttribute("width"));
  const svg = blankSVG(width, 0);
  const title = [origin.chart, origin.choice].filter(Boolean).join(": ");
  const status = origin.status && "DRAFT, not published";
  const facts = [status, origin.country, origin.region, origin.years, origin.unit, `run ${origin.run}`];
  svg.append("title").text(title);
  let y = 4;
  function write(text, zoom) {
    for (const line of wrapped(text, (width - 2 * margin) / zoom ** 1.5)) {
      y += 1.35 * zoom * fontSize;
      svg.append("text")
        .attr("x", margin)
        .attr("y", y)
        .attr("font-size", zoom * fontSize)
        .attr("font-weight", zoom > 1 ? 700 : null)
        .text(line);
    }
  }
  write(title, 1.25);
  write(facts.filter(Boolean).join(" · "), 1);
  svg.append("g").attr("transform", `translate(0,${y + margin})`).append(() => drawing);
  y += margin + Number(drawing.getAttribute("height"));
  if (note) write(note, 1);
  const height = Math.ceil(y + margin);
  return svg.attr("height", height).attr("viewBox", `0 0 ${width} ${height}`).node();
}

/**
 * fileNameOf keeps to letters, digits and dashes, and to a length that file systems take.
 * @param {string} id
 * @param {Provenance} origin
 * @param {string} format
 * @returns {string}
 */
function fileNameOf(id, origin, format) {
  const choice = origin.years && origin.choice.includes(origin.years) ? "" : origin.choice;
  const unit = origin.unit?.replace("%", "percent").replace("/", " per ");
  const parts = [origin.country, origin.region, id, choice, origin.years, unit, origin.run, origin.status];
  function slug(part) {
    const letters = [...part.normalize("NFKC").replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, 36);
    while (new Blob(letters).size > 36) {
      letters.pop();
    }
    return letters.join("").replace(/^-|-$/g, "");
  }
  return `${parts.map((part) => slug(part ?? "")).filter(Boolean).join("_")}.${format}`;
}

/** @param {Drawing} svg @returns {Blob} */
function svgOf(svg) {
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/**
 * pngOf is large enough for 300 dots an inch across a page.
 * @param {Drawing} svg
 * @returns {Promise<Blob>}
 */
async function pngOf(svg) {
  const zoom = 4;
  const source = await svgOf(svg).text();
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await image.decode();

  const canvas = document.createElement("canvas");
  canvas.width = zoom * image.width;
  canvas.height = zoom * image.height;
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** @param {Blob} blob @param {string} name */
function download(blob, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
