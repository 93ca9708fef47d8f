// Reading a chart's values, by pointer, touch or keyboard. A drawing lists the stops at which they are read.

/**
 * nearestStop returns the position of the stop that is nearest to a point, or -1 if none has a place.
 * @param {Stop[]} stops
 * @param {[number, number]} place
 * @returns {number}
 */
function nearestStop(stops, [x, y]) {
  const distance = (stop) => (stop.x ?? stop.y) == null ? NaN : Math.hypot((stop.x ?? x) - x, (stop.y ?? y) - y);
  return d3.minIndex(stops, distance);
}

/**
 * stepOf returns the position to which a key moves, or undefined for any other key.
 * @param {string} key
 * @param {number} position
 * @param {number} last
 * @returns {number | undefined}
 */
function stepOf(key, position, last) {
  const steps = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, PageDown: 10, PageUp: -10 };
  if (key === "Home") return 0;
  if (key === "End") return last;
  if (!(key in steps)) return undefined;
  if (position < 0) return steps[key] > 0 ? 0 : last;
  return Math.max(0, Math.min(last, position + steps[key]));
}

/** @param {Drawing} svg @param {Stop} stop @returns {D3Selection} */
function cursorOf(svg, stop) {
  const cursor = d3.select(svg).append("g").attr("stroke", ink).attr("fill", "none");
  if (stop.x != null && stop.y != null) {
    cursor.append("circle").attr("cx", stop.x).attr("cy", stop.y).attr("r", 7);
  } else if (stop.x != null) {
    cursor.append("path").attr("d", `M${stop.x},${stop.top}V${stop.bottom}`);
  } else if (stop.y != null) {
    cursor.append("path").attr("d", `M0,${stop.y + 11}H${svg.getAttribute("width")}`).attr("stroke", soft);
  }
  return cursor;
}

// Readout shows one stop at a time of whatever drawing its holder has.
class Readout {
  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.holder = holder;
    /** @type {HTMLElement} */
    this.tip = holder.querySelector(".tip");
    this.position = -1;
    holder.addEventListener("keydown", (event) => this.press(event));
    holder.addEventListener("blur", () => this.close());
    holder.addEventListener("pointermove", (event) => event.pointerType === "mouse" && this.show(this.under(event)));
    holder.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.close());
    holder.addEventListener("pointerup", (event) => event.pointerType !== "mouse" && this.tap(event));
    holder.addEventListener("pointercancel", () => this.close()); // a finger has begun to scroll
    addEventListener("pointerdown", (event) => event.composedPath().includes(holder) || this.close());
    addEventListener("keydown", (event) => event.key === "Escape" && this.close());
  }

  /** @returns {Drawing | null} */
  get svg() {
    return this.holder.querySelector("svg");
  }

  /** @returns {Stop[]} */
  get stops() {
    return this.svg?.stops ?? [];
  }

  /** @param {PointerEvent} event @returns {number} */
  under(event) {
    return this.svg ? nearestStop(this.stops, d3.pointer(event, this.svg)) : -1;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const position = stepOf(event.key, this.position, this.stops.length - 1);
    if (position === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.show(position);
  }

  /**
   * A tap on the tip, or on the same stop again, closes it.
   * @param {PointerEvent} event
   */
  tap(event) {
    const position = this.under(event);
    if (event.composedPath().includes(this.tip) || position === this.position) this.close();
    else this.show(position);
  }

  /** @param {number} position */
  show(position) {
    if (position === this.position) return;
    this.close();
    const stop = this.stops[position];
    if (!stop) return;
    this.position = position;
    this.cursor = cursorOf(this.svg, stop);
    this.restore = stop.highlight?.();
    this.tip.textContent = stop.text;

    // The tip lies on the other side of the drawing from its stop.
    const isLeft = stop.x > Number(this.svg.getAttribute("width")) / 2;
    const besideStop = isLeft ? stop.x - 12 - this.tip.offsetWidth : (stop.x ?? Infinity) + 12;
    this.tip.style.left = `${Math.max(0, Math.min(besideStop, this.holder.clientWidth - this.tip.offsetWidth))}px`;
    this.tip.style.top = `${stop.y == null ? 8 : stop.y + 14}px`;
  }

  close() {
    if (this.position < 0) return;
    this.position = -1;
    this.cursor.remove();
    this.restore?.();
    this.tip.textContent = "";
    this.tip.style.left = "0";
  }
}
