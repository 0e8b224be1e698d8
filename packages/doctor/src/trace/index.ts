// Safe in a browser: nothing here imports Node or a dependency.
export type * from '../model.js';
export { criticalPath, type PathSegment } from './critical-path.js';
export { type FoldedRow, foldRepeats } from './fold.js';
export { buildTree, type SpanNode, type TraceTree } from './tree.js';
