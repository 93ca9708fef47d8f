// The types that the other scripts name. This file is not part of the page. Those down to Stamp are what chart.go
// and page.go write, and are explained there.

/**
 * @typedef {object} Chart
 * @property {string} id
 * @property {string} title
 * @property {string[]} [follows]
 * @property {Record<string, View>} views
 */

/**
 * @typedef {object} View
 * @property {"years" | "scatter" | "ranks" | "waterfall" | "budget" | "stages"} kind
 * @property {string} [x]
 * @property {string} [y]
 * @property {string} [note]
 * @property {string} [years]
 * @property {string} [unit]
 * @property {number} [ramp]
 * @property {boolean} [signed]
 * @property {boolean} [zero]
 * @property {boolean} [diagonal]
 * @property {Layer[]} [layers]
 * @property {{basis: string, first: number, last: number}[]} [shades]
 * @property {number[]} [breaks]
 * @property {Bar[]} [bars]
 * @property {{name: string, reads: number[], detail: string}[]} [nodes]
 */

/**
 * @typedef {object} Layer
 * @property {string} name
 * @property {"line" | "dots" | "rings" | "bars" | "stack"} mark
 * @property {number} colour
 * @property {number} [variant]
 * @property {string} [legend]
 * @property {number[]} [x]
 * @property {number} [from] The first x, where they rise by one.
 * @property {Packed} y
 * @property {Packed} [low]
 * @property {Packed} [high]
 */

/** @typedef {(number | null | [number | null, number])[]} Packed Values, and pairs of a value and its count. */

/**
 * @typedef {object} Bar
 * @property {string} [key]
 * @property {string} label
 * @property {number | null} value
 * @property {string} text
 * @property {string} [unit]
 * @property {number} [mark]
 * @property {number} [markError]
 */

/** @typedef {{country: string, region: string, years: string, run: string, isDraft: boolean}} Stamp */

/**
 * A figure that is lacking is NaN. A stacked point has the base on which it stands.
 * @typedef {{layer: Layer, x: number, y: number, low: number, high: number, base?: number}} Point
 */

/**
 * A place at which a drawing's values are read, in the drawing's own units.
 * @typedef {object} Stop
 * @property {string} text
 * @property {number} [x]
 * @property {number} [y]
 * @property {number} [top] One end of the cursor of a stop that has only an x.
 * @property {number} [bottom] The other.
 * @property {() => () => void} [highlight] Marks the stop, and returns what undoes that.
 */

/** @typedef {SVGSVGElement & {stops?: Stop[], scale?: Function}} Drawing Plot gives its drawings scale. */

/**
 * @typedef {object} LegendEntry
 * @property {string} label
 * @property {string} colour
 * @property {Layer["mark"]} [mark] By default, a box.
 * @property {string} [dashes]
 * @property {string} [shape]
 * @property {number} [opacity]
 * @property {string} [outline]
 */

/**
 * What a saved chart is of.
 * @typedef {Record<"country" | "region" | "chart" | "choice" | "years" | "unit" | "run" | "status", string>} Provenance
 */

/** @typedef {(string | number | null)[][]} Rows A header, and then the data. */

/** @typedef {any} D3Selection */
/** @typedef {any} D3Scale */
/** @typedef {any} PlotMark One, or an array of them. */
