export type { PlotOptions, PlotView } from "./options.js";
export { type Plottable, plot } from "./plot.js";
