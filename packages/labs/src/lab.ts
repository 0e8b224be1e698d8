import type { ErrorReport, Finding, LogRecord, Span, Telemetry } from '@spanlab/doctor';
import type { AppName, Copy, CopyOptions } from './copies/copy.js';
import type { Inspector } from './evidence/inspector.js';
import type { Load, LoadResult } from './load/load.js';
import type { MeasureInfo, Measures, Variant } from './protocol.js';

/**
 * One lab. Each file in `catalogue/` exports one as `lab`, and is named for its id.
 * `M` is the union of its measures' names.
 */
export interface Lab<M extends string = string> {
  id: string;
  /** Its place in the teaching order. */
  position: number;
  title: string;
  kind: 'latency' | 'instrumentation';
  /** What a user or an operator notices, without giving the cause away. */
  symptom: string;
  /** From the vaguest to the most telling. */
  hints: string[];
  /** The fix in a sentence or two. */
  lesson: string;
  /** The two source files, from the root of `apps/<app>`. */
  pair: { app: AppName; broken: string; fixed: string };
  /** `request`: the running stack switches on `?variant=`. `process`: `observe` launches second copies. */
  switches: 'request' | 'process';
  /** The stack's apps that it uses, besides the inspector. The default is all of them. */
  needs?: AppName[];
  /** In display order. The first is the headline. */
  measures: Record<M, MeasureInfo>;
  /** The symptom. The doctor must find every one of these rules. */
  broken: Side<M>;
  /**
   * Health. The doctor must find none of the rules of `broken` and `steps`. An attendee's edit is graded by
   * these too, so let any real fix meet them, and include one that fails when the telemetry is deleted.
   */
  fixed: Pick<Side<M>, 'expect'>;
  /** Narrows the findings that are judged, where a rule also fires for a cause that is not this lab's. */
  isSymptom?(finding: Finding): boolean;
  /** Stages between the two, or other ways to be broken. Each is observed as `broken` with `step` set. */
  steps?: Step<M>[];
  benchmark?: Benchmark<M>;
  /** Exercises one side and gathers what it left behind. A lost span is a measure, not an exception. */
  observe(context: LabContext): Promise<Observation<M>>;
}

export interface Side<M extends string = string> {
  rules: string[];
  /** Each key is a sentence for the report, each value its test. Judge counts, never time. */
  expect: Record<string, (measures: Record<M, number>) => boolean>;
}

export interface Step<M extends string = string> extends Side<M> {
  id: string;
  label: string;
}

/** What `npm run bench` needs to know beyond `observe`. */
export interface Benchmark<M extends string = string> {
  /** A paragraph on what is sent and what is measured. */
  method?: string;
  /** A paragraph on what public write-ups of this bug claim, and how our figures differ. */
  reported?: string;
  /** The steps to measure. The default is all of them. */
  steps?: string[];
  /** Also measures the fixed side and the steps on this many times the players and items. */
  scale?: number;
  targets?(sides: BenchSides<M>): Target[];
}

/** Medians over the rounds, and the errors of all rounds. The four figures are 0 for a side that has no `load`. */
export interface BenchFigures<M extends string = string> extends Omit<
  LoadResult,
  'requests' | 'connections'
> {
  measures: Record<M, number>;
}

export interface BenchSides<M extends string = string> {
  broken: BenchFigures<M>;
  fixed: BenchFigures<M>;
  /** By id. */
  steps: Record<string, BenchFigures<M>>;
  /** The fixed side on `scale` times the data. */
  scaled?: BenchFigures<M>;
}

export interface Target {
  /** "Fixed is at least 100× faster at p50" */
  goal: string;
  /** "212×" */
  measured: string;
  met: boolean;
}

export interface Observation<M extends string = string> {
  measures: Measures & Record<M, number>;
  /** For the doctor, which takes it as complete: this side's telemetry only, once all has arrived. */
  evidence: Telemetry;
  /** Findings from elsewhere, such as `checkSetup` or a private inspector. */
  findings?: Finding[];
  /** What the user got, without ids and dates. It must be deeply equal on both sides. */
  answer: unknown;
  /** The spans to draw on the lab's page. The default is the worst trace of the lab's own finding, or else the first. */
  sample?: Span[];
  /** Whether the sample is in the stack's shared inspector. */
  stored?: boolean;
  /** From `context.load`, so that the benchmark can report latency and throughput. */
  load?: LoadResult;
  /** Calls that `context.wire` counted and the trace lacks. Any at all fail a `--check`. */
  hiddenCalls?: number;
}

export interface TraceEvidence {
  spans: Span[];
  logs: LogRecord[];
  errors: ErrorReport[];
}

/** Where the running stack listens. */
export interface LabStack {
  urls: Record<AppName | 'inspector', string>;
  databaseUrl: string;
  mongoUri: string;
  labKey: string;
}

export interface Wire {
  mongoQueries: number;
  partnerCalls: number;
}

export interface Size {
  requests: number;
  connections: number;
}

/** Whatever is started through the context is stopped when `observe` ends, fails or runs out of time. */
export interface LabContext {
  variant: Variant;
  /** The id of one of the lab's `steps`, when that is what to observe. */
  step?: string;
  stack: LabStack;
  /** The stack's shared inspector. Read only your own traces from it. */
  inspector: Inspector;
  signal: AbortSignal;
  /** Under `--check`: running totals of the edited app's calls, counted outside its process. */
  wire?: Wire;
  /** Picks the size for this run. The benchmark's `--requests` and `--connections` override `bench`. */
  size(sizes: { lab: Size; bench: Size }): Size;
  /** The app's folder. Under `--check`, the lab's app is a scratch build that holds the attendee's edit. */
  appDir(app: AppName): string;
  /** Starts an empty inspector that only this side writes to. */
  startInspector(env?: Record<string, string>): Promise<Inspector>;
  /** Starts a second copy of a real service, and waits until it is ready. */
  launch(options: CopyOptions): Promise<Copy>;
  /** Sends a fixed number of requests with autocannon. */
  load(load: Load): Promise<LoadResult>;
  /** Registers a clean-up. They run last in, first out. */
  defer(cleanUp: () => unknown): void;
}
