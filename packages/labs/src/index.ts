export { loadCatalogue } from './catalogue.js';
export type { Lab, LabStack } from './lab.js';
export { type Load, type LoadResult, sendLoad } from './load/load.js';
export { median } from './load/statistics.js';
export type * from './protocol.js';
export { runLab } from './runner/run.js';
