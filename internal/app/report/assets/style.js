// What all drawings share: colours, fonts, the measure of text, and the legend.
"use strict";

// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
const blue = "#0072b2";
const vermilion = "#d55e00";
const green = "#009e73";
const orange = "#e69f00";
const purple = "#cc79a7";
const black = "#333333";
// A chart of many series goes on with the rest of theirs, and then with some of Tol's.
const moreColours = ["#56b4e9", "#f0e442", "#332288", "#999933", "#882255", "#44aa99", "#aaaaaa"];
const palette = [blue, vermilion, green, orange, purple, black, ...moreColours];

const ink = "#1c2522";
const soft = "#55615c";
const fontFamily = "Arial, Helvetica, sans-serif";
const fontSize = 12;
const style = { fontFamily, fontSize: `${fontSize}px`, color: ink, background: "white" };

const measuringContext = document.createElement("canvas").getContext("2d");
measuringContext.font = `${fontSize}px ${fontFamily}`;

/** @param {string} text @returns {number} */
const textWidth = (text) => measuringContext.measureText(text).width;

/** @param {string} text @returns {string} */
const capital = (text) => text[0].toUpperCase() + text.slice(1);

/**
 * shortened cuts a text to a width.
 * @param {string} text
 * @param {number} width
 * @returns {string}
 */
function shortened(text, width) {
  if (textWidth(text) <= width) return text;
  const letters = [...text].slice(0, 200);
  while (letters.length > 1 && textWidth(letters.join("") + "…") > width) {
    letters.pop();
  }
  return letters.join("") + "…";
}

/**
 * wrapped breaks a text into lines that fit a width.
 * @param {string} text
 * @param {number} width
 * @returns {string[]}
 */
function wrapped(text, width) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length && textWidth(`${lines.at(-1)} ${word}`) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(shortened(word, width));
  }
  return lines;
}

/** @param {number} width @param {number} height @returns {D3Selection} */
function blankSVG(width, height) {
  return d3.create("svg")
    .attr("width", width)
    .attr("height", height)
    .attr("viewBox", `0 0 ${width} ${height}`)
    .attr("font-family", fontFamily)
    .attr("font-size", fontSize)
    .attr("fill", ink)
    .style("background", "white");
}

/**
 * addSwatch draws the line, point or box that stands before an entry of a legend.
 * @param {D3Selection} group
 * @param {LegendEntry} entry
 */
function addSwatch(group, entry) {
  if (entry.mark === "line") {
    group.append("line")
      .attr("x2", 22)
      .attr("stroke", entry.colour)
      .attr("stroke-width", 2)
      .attr("stroke-dasharray", entry.dashes);
  } else if (entry.mark === "dots" || entry.mark === "rings") {
    const type = d3[`symbol${capital(entry.shape)}`];
    group.append("path")
      .attr("transform", "translate(14,0)")
      .attr("d", d3.symbol(type, 36)())
      .attr("stroke", entry.colour)
      .attr("fill", entry.mark === "dots" ? entry.colour : "none");
  } else {
    group.append("rect")
      .attr("x", 6)
      .attr("y", -6)
      .attr("width", 16)
      .attr("height", 12)
      .attr("fill", entry.colour)
      .attr("fill-opacity", entry.opacity)
      .attr("stroke", entry.outline);
  }
}

/**
 * addLegend makes room under a drawing, and lays its entries out there in rows.
 * @param {Drawing} svg
 * @param {LegendEntry[]} entries
 * @param {number} left
 * @returns {Drawing}
 */
function addLegend(svg, entries, left) {
  if (!entries.length) return svg;
  const root = d3.select(svg);
  const width = Number(svg.getAttribute("width"));
  let x = left;
  let y = Number(svg.getAttribute("height")) + 12;
  for (const entry of entries) {
    const lines = wrapped(entry.label, width - left - 30).slice(0, 3);
    const room = lines.length > 1 ? width : 28 + textWidth(lines[0]);
    if (x > left && x + room > width) {
      x = left;
      y += 18;
    }
    const group = root.append("g").attr("transform", `translate(${x},${y})`);
    addSwatch(group, entry);
    group.selectAll("text").data(lines).join("text")
      .attr("x", 27)
      .attr("y", (_, i) => 14 * i)
      .attr("dy", "0.35em")
      .attr("text-anchor", "start")
      .text((line) => line);
    y += 14 * (lines.length - 1);
    x += room + 14;
  }
  root.attr("height", y + 12).attr("viewBox", `0 0 ${width} ${y + 12}`);
  return svg;
}
