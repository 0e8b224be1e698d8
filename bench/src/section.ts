/** The command line's options. A section ignores those that mean nothing to it. */
export interface BenchOptions {
  /** Interleaved rounds. The default is 3. */
  rounds: number;
  /** Absent: the section's own default. */
  requests?: number;
  connections?: number;
  players?: number;
  items?: number;
  /** For sections that run for a time, such as the soak. */
  seconds?: number;
  /** Aborted by Ctrl-C. Stop what you started. */
  signal: AbortSignal;
  /** One line of progress, on standard error. Never write to standard output. */
  progress(message: string): void;
}

/** One section of the report and of docs/benchmarks.md. Every string is plain text; `backticks` mark code. */
export interface BenchSection {
  /** The name that `npm run bench -- NAME` takes. */
  id: string;
  title: string;
  /** One line for the overview at the top. */
  headline?: string;
  /** Paragraphs: what ran, at what size, and how it was measured. */
  method: string[];
  tables: BenchTable[];
  /** Drawn in the HTML report only, so repeat no figure here that a table lacks. */
  charts: BenchChart[];
  targets: BenchTarget[];
  /** Paragraphs after the tables: why a target was missed, what a figure leaves out. */
  notes?: string[];
  /** The raw figures, for the JSON report. */
  data: unknown;
}

export interface BenchTable {
  title?: string;
  columns: string[];
  /** Numbers are rounded for display. */
  rows: (string | number)[][];
}

/** Horizontal bars on one linear scale. `min` and `max` draw the spread between rounds. */
export interface BenchChart {
  title: string;
  unit: string;
  bars: { label: string; value: number; min?: number; max?: number; tone?: 'good' | 'bad' }[];
}

export interface BenchTarget {
  /** "Fixed is at least 100× faster at p50" */
  goal: string;
  /** "212×" */
  measured: string;
  met: boolean;
}
