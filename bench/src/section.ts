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
  /** Its lines in the overview at the top. */
  summary: BenchSummary[];
  /** Paragraphs: what ran, at what size, and how it was measured. */
  method: string[];
  /** All the figures, for the terminal and the HTML report. */
  tables: BenchTable[];
  /** The few that go into docs/benchmarks.md, without spread. */
  pageTables: BenchTable[];
  /** Preformatted text, such as span trees, for the terminal and the HTML report. */
  listings?: { title: string; items: { label: string; lines: string[] }[] };
  /** Drawn in the HTML report only, so repeat no figure here that a table lacks. */
  charts: BenchChart[];
  targets: BenchTarget[];
  /** Paragraphs after the tables: why a target was missed, what a figure leaves out. */
  notes?: string[];
  /** The raw figures, for the JSON report. */
  data: unknown;
}

export interface BenchSummary {
  /** "Added CPU, empty route" */
  measure: string;
  /** "40 µs a request, 0.15× stock" */
  result: string;
  /** Those of the section's targets that this line stands for. */
  targets: BenchTarget[];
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
  /** It only shows that the run was valid, so docs/benchmarks.md lists it only when it is missed. */
  isSanityCheck?: true;
}
