// What the lab server sends. Types only, so a browser bundle can import it.
import type { Finding, Span } from '@spanlab/doctor/trace';

export type Variant = 'broken' | 'fixed';

/** What a side measured, by the names in the lab's `measures`. */
export type Measures = Record<string, number>;

export interface MeasureInfo {
  label: string;
  /** `%` values run from 0 to 100. A measure in `ms` is shown and never judged. */
  unit?: 'ms' | '%' | 'bytes' | 'rps';
  /** Absent for a figure that only gives scale, such as the number of requests sent. */
  better?: 'lower' | 'higher';
}

/** The parts of the course. */
export type LabKind = 'writing' | 'latency' | 'instrumentation' | 'production';

/** `GET /labs` answers `{ labs: LabSummary[] }`, in teaching order. */
export interface LabSummary {
  id: string;
  title: string;
  kind: LabKind;
  /** What a user or an operator notices, without giving the cause away. Code is between backticks. */
  symptom: string;
  /** What the attendee edits, from the root of the checkout. */
  file: string;
  /** The doctor's rules that the broken side trips. */
  rules: string[];
  /** Whether it is one of the faults of an incident. */
  hasIncident: boolean;
  /** The last grade of `file`, unless it has changed since. */
  grade?: Grade;
}

export interface Grade {
  passes: boolean;
  atMs: number;
}

/** One answer to "what causes the symptom?" */
export interface Cause {
  says: string;
  isRight: boolean;
  /** What in the evidence shows it. */
  why: string;
}

export interface SourceFile {
  /** From the repository root. */
  path: string;
  text: string;
}

/** `GET /labs/:id` */
export interface LabDetail extends LabSummary {
  question: string;
  causes: Cause[];
  /** From the vaguest to the most telling. */
  hints: string[];
  /** The fix in a sentence or two. It gives the answer away. */
  lesson: string;
  /** In display order. The first is the headline. */
  measures: Record<string, MeasureInfo>;
  /** `broken` is the file as it is on disk. `original` is there when that is edited. */
  sources: Record<Variant, SourceFile> & { original?: SourceFile };
  /** The compiler's message, when `file` does not compile as it is on disk. */
  compileError?: string;
  /** Why it cannot run on this machine, and what to install. */
  missing?: string;
}

/** One condition of a lab, and whether the run met it. */
export interface Verdict {
  says: string;
  met: boolean;
  /** When it is not met: what should have been seen, and what was. */
  expected?: string;
  actual?: string;
}

/** The number of a metric's series as requests are served, and some of those series. */
export interface SeriesExhibit {
  kind: 'series';
  metric: string;
  growth: { requests: number; series: number }[];
  examples: { labels: string; count: number }[];
}

/** Fields of the telemetry as they were exported. Every second part of a field is something that must not be there. */
export interface FieldsExhibit {
  kind: 'fields';
  title: string;
  fields: { where: string; parts: string[] }[];
}

/** How much of what was made can be found afterwards. */
export interface TallyExhibit {
  kind: 'tally';
  title: string;
  /** The words for the two outcomes, such as "kept" and "lost". */
  words: [found: string, missing: string];
  rows: { label: string; total: number; found: number; items?: { name: string; found: boolean }[] }[];
}

/** Facts in rows. The first cell of a row names it. */
export interface TableExhibit {
  kind: 'table';
  title: string;
  columns: string[];
  rows: string[][];
  /** Whether the trace below it is evidence too, and is drawn at once. */
  withTrace?: true;
}

/** One figure at several points, such as the heap as requests are served. */
export interface BarsExhibit {
  kind: 'bars';
  title: string;
  /** `text` is the value with its unit. */
  bars: { label: string; value: number; text: string }[];
  withTrace?: true;
}

/** Minute by minute: the share of requests that failed, from 0 to 1, and whether someone was being paged. */
export interface PagesExhibit {
  kind: 'pages';
  title: string;
  rows: {
    label: string;
    outcome: string;
    isRight: boolean;
    minutes: { failing: number; paging: boolean }[];
  }[];
}

export type Exhibit =
  SeriesExhibit | FieldsExhibit | TallyExhibit | TableExhibit | BarsExhibit | PagesExhibit;

export interface SideResult {
  measures: Measures;
  findings: Finding[];
  verdicts: Verdict[];
  /**
   * The spans to draw: one trace, plus any that should have been part of it (lost-context). Empty when
   * nothing was exported. `stored` says whether the shared inspector has the trace, for a link to it.
   */
  sample: { traceId?: string; stored: boolean; spans: Span[] };
  exhibit?: Exhibit;
}

/** A stage between broken and fixed, or another way to be broken. */
export interface StepResult extends SideResult {
  id: string;
  label: string;
}

export interface LabResult {
  id: string;
  /** Every verdict is met, and both sides gave the user the same answer. */
  holds: boolean;
  sameAnswer: boolean;
  broken: SideResult;
  fixed: SideResult;
  steps: StepResult[];
  /** Whether the lab's file passes as it is on disk, if that is known. */
  editPasses?: boolean;
}

/** The grade of an attendee's edit. */
export interface CheckResult {
  id: string;
  passes: boolean;
  verdicts: Verdict[];
  /** Why the edit could not be built or run, or the exceptions that it threw, each with its line. */
  problem?: string;
  /** What the edit printed. */
  output?: string[];
  edited?: SideResult;
  fixed?: SideResult;
}

/**
 * `POST /labs/:id/runs` and `POST /labs/:id/checks` answer 202 with this. All who ask for the same thing while
 * it waits share one run.
 */
export interface RunAccepted {
  runId: string;
}

/** `GET /runs/:id`. A finished run is kept for a while, then answers 404. */
export interface Run<Result = LabResult> {
  runId: string;
  labId: string;
  state: 'queued' | 'running' | 'done' | 'failed';
  /** 1 is next in line. 0 once the run has started. */
  place: number;
  /** While running: what it is doing now. */
  progress?: string;
  /** While a run of both sides goes on: the broken one, as soon as it is known. */
  broken?: SideResult;
  /** When done. That of a check is a `CheckResult`. */
  result?: Result;
  /** When failed. */
  error?: string;
}

/**
 * `GET /incident`. While an incident runs, nothing here tells which lab it is.
 * `POST /incident` takes `{ fault?, seconds? }` (10 to 1,800 s), and answers 202, or 409 while one is under way.
 * `POST /incident/end` takes `{}`. Both take the lab key as `x-lab-key`.
 * `GET /incident/telemetry/api/…` passes queries on to the incident's own inspector.
 */
export interface IncidentBoard {
  /** The latest, if there has been one. */
  incident?: Incident;
  /** Whether starting and ending one takes the presenter's key. */
  needsKey: boolean;
  /** What an answer is chosen from. They are the same for every incident. */
  services: string[];
  causes: string[];
  /** The lab server's clock. */
  nowMs: number;
}

export interface Incident {
  id: string;
  state: 'starting' | 'running' | 'ended' | 'failed';
  /** From when it runs. */
  complaint?: string;
  startedAtMs?: number;
  endsAtMs?: number;
  /** Whether its telemetry can be read. That outlasts it for a while. */
  hasTelemetry: boolean;
  /** Once it has ended. */
  solution?: IncidentSolution;
  /** Why it failed to start. */
  error?: string;
}

export interface IncidentSolution {
  service: string;
  cause: string;
  lab: { id: string; title: string };
  firstSeenIn: 'metrics' | 'traces' | 'logs';
  /** The shortest way to the answer. `path` is one of the live pages, with its query. */
  way: { path: string; says: string }[];
}

/** `POST /incident/answers` takes `{ id, answer: { service, cause } }`. Without `answer` it gives the solution. */
export interface IncidentVerdict {
  isRight: boolean;
  isServiceRight: boolean;
  isCauseRight: boolean;
  /** Since it began. */
  tookMs: number;
  /** For a right answer, and for one who gives up. */
  solution?: IncidentSolution;
}

/** What web lends to a lab's file, because a second copy of it would not work or is large. */
export type LentModule =
  | '@sentry/nextjs'
  | '@spanlab/telemetry'
  | '@spanlab/telemetry/next'
  | 'next/cache'
  | 'next/headers'
  | 'next/server'
  | 'react'
  | 'zod';

/** A lab's file, as the workshop's preload hands it to web in `globalThis.spanlabStandIns`. */
export interface WebStandIn {
  lab: string;
  /** The shop's file that it takes the place of, from the repository's root. */
  standsFor: string;
  /** Why it cannot be loaded. */
  fault?: string;
  /** Runs the file, once, and gives its exports. */
  load<Exports>(lent: Partial<Record<LentModule, object>>): Exports;
}
