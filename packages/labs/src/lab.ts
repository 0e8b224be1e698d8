import type { IncomingHttpHeaders } from 'node:http';
import type {
  DiagnoseOptions,
  ErrorReport,
  Finding,
  LogRecord,
  MetricSeries,
  Span,
  Telemetry,
} from '@spanlab/doctor';
import type { ProgramName } from '@spanlab/stack/backends';
import type { Server } from '@spanlab/stack/processes';
import type { IncidentDefinition } from './incident/definition.js';
import type { Load, LoadResult } from './load/load.js';
import type { Cause, Exhibit, LabKind, MeasureInfo, Measures, Variant, Verdict } from './protocol.js';

export type AppName = 'web' | 'gateway' | 'orders' | 'leaderboard' | 'partners';

/** One folder of `labs/`. Its name is the id. */
export interface Lab extends LabDefinition, Handout {
  id: string;
}

/** What a lab's README.md says. Text between backticks is code. */
export interface Handout {
  title: string;
  /** What a user or an operator notices, without giving the cause away. */
  symptom: string;
  /** What the causes are answers to. */
  question: string;
  /** What the attendee chooses from, once they have looked. */
  causes: Cause[];
  /** From the vaguest to the most telling. */
  hints: string[];
  /** The fix in a sentence or two. */
  lesson: string;
}

/** What a lab's `lab.ts` exports as `lab`. `M` is the union of its measures' names. */
export interface LabDefinition<M extends string = string> {
  /** Its place in the teaching order. */
  position: number;
  kind: LabKind;
  /** The app that `broken.ts` runs in. */
  app: AppName;
  /**
   * `request`: the running stack switches on `?variant=`. `process`: `observe` launches second copies.
   */
  switches: 'request' | 'process';
  /** The shop's file that `broken.ts` takes the place of, from the root. It is the fixed side, unless the lab has a `fixed.ts`. */
  standsFor?: string;
  /**
   * More files of a Nest app to replace in the running stack, each by a file of the lab. The one that it
   * `standsFor` is always replaced by `switch.ts`.
   */
  swaps?: Record<string, string>;
  /** Imports that worked in an earlier release, and their files today, from the root. Old edits still use them. */
  formerImports?: Record<string, string>;
  /** The stack's apps that it uses, besides the inspector. The default is all of them. */
  needs?: AppName[];
  /** Programs that it runs. Where one is missing, the lab is not run. */
  programs?: ProgramName[];
  /** Settings of the doctor's rules, where the defaults would make the symptom depend on the machine's speed. */
  thresholds?: DiagnoseOptions['rules'];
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
  /** Makes it one of the faults of `/incident`. It needs `standsFor`, in a Nest service. */
  incident?: IncidentDefinition;
  /** Exercises one side and gathers what it left behind. A lost span is a measure, not an exception. */
  observe(context: LabContext): Promise<Observation<M>>;
  /**
   * What any fix must still do, tried on an edit once it meets `fixed`. The edit is the context's broken side.
   * Ask what the laziest edit is that makes the numbers good, and try what that edit would break.
   */
  promises(context: PromiseContext): AsyncIterable<Verdict>;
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
  /** Shown above the spans, for a fault that one trace cannot show. */
  exhibit?: Exhibit;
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
  /** Under `--check`: orders is a second copy on a database that nobody else uses. */
  hasOwnOrders?: boolean;
}

export interface Wire {
  mongoQueries: number;
  /** Of MongoDB's replies. */
  mongoBytes: number;
  partnerCalls: number;
}

export interface Size {
  requests: number;
  connections: number;
}

/** Whatever is started through the context is stopped when `observe` ends, fails or runs out of time. */
export interface LabContext {
  labId: string;
  variant: Variant;
  /** The id of one of the lab's `steps`, when that is what to observe. */
  step?: string;
  stack: LabStack;
  /** The stack's shared inspector. Read only your own traces from it. */
  inspector: Inspector;
  signal: AbortSignal;
  /** Whether this side is run for a `--check`. */
  checking: boolean;
  /** Under `--check`: running totals of the edited app's calls, counted outside its process. */
  wire?: Wire;
  /** Picks the size for this run. The benchmark's `--requests` and `--connections` override `bench`. */
  size(sizes: { lab: Size; bench: Size; check?: Size }): Size;
  /** One of the lab's files, compiled, by a name such as `main`. */
  file(name: string): string;
  /** This side's file, ready to run: the broken one or the attendee's edit, the fixed one, or `steps/<step>.ts`. */
  sideFile: string;
  /** Starts an empty inspector that only this side writes to. */
  startInspector(env?: Record<string, string>): Promise<Inspector>;
  /** Starts a second copy of a real service, and waits until it is ready. */
  launch(options: CopyOptions): Promise<Copy>;
  /** Sends a fixed number of requests with autocannon. */
  load(load: Load): Promise<LoadResult>;
  /** Registers a clean-up. They run last in, first out. */
  defer(cleanUp: () => unknown): void;
}

export interface PromiseContext extends LabContext {
  wire: Wire;
  /** In a lab that switches by request, the edited app reaches these two through a relay. */
  relays: Record<'partners' | 'leaderboard', Relay>;
}

export interface RelayedCall {
  method: string;
  /** Without the query. */
  path: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** Answers a call in the service's place, with a JSON body. `undefined` passes the call on. */
export type Intercept = (call: RelayedCall) => RelayAnswer | Promise<RelayAnswer>;
export type RelayAnswer = { status: number; body: unknown } | undefined;

export interface Relay {
  url: string;
  /** Runs `work` while `intercept` sees every call but health checks. */
  during<T>(intercept: Intercept, work: () => Promise<T>): Promise<T>;
}

export interface Inspector {
  url: string;
  sentryDsn: string;
  /** Any of its JSON routes, such as `/api/stats`. */
  get<T>(path: string): Promise<T>;
  /** What has arrived of one trace so far. Empty when nothing has. */
  trace(traceId: string): Promise<TraceEvidence>;
  /** Everything it holds, for a private inspector. `truncated` says that it did not all fit. */
  evidence(): Promise<TraceEvidence & { metrics: MetricSeries[]; traces: number; truncated: boolean }>;
}

export interface CopyOptions {
  app: AppName;
  /** Where its OTLP and its Sentry reports go. */
  inspector: Pick<Inspector, 'url' | 'sentryDsn'>;
  /**
   * What `node --import` loads, in order: package names or files, such as `context.sideFile`. The default is
   * `@spanlab/telemetry/register`; for web, nothing.
   */
  preload?: string[];
  /** Leaves out the workshop's preload, which is otherwise added to those. */
  withoutLabs?: boolean;
  /** The most heap that it may use. */
  heapMb?: number;
  /** The script to run. The default is the service's own. */
  entry?: string;
  /** The compiled file that takes the place of the one that the lab `standsFor`. */
  standIn?: string;
  /** Added to the settings that point it at the stack. `undefined` removes one. */
  env?: Record<string, string | undefined>;
}

export type Copy = Server;
