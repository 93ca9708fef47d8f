// The libraries in third_party, which the page loads before its own scripts. This file is not part of the page.

declare const d3: any;
declare const Plot: any;
