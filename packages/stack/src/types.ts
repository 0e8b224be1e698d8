export type AppName = 'web' | 'gateway' | 'orders' | 'leaderboard' | 'partners' | 'inspector' | 'workshop';
export type ScalableApp = 'gateway' | 'orders' | 'leaderboard';
export type BackendName = 'victoria-logs' | 'alertmanager' | 'jaeger' | 'prometheus';

/** An app's first replica has the app's name; further ones are `gateway-2`, `gateway-3` and so on. */
export type ProcessName = AppName | `${ScalableApp}-${number}` | 'postgres' | 'mongo' | BackendName;

export type Environment = Record<string, string | undefined>;
export type Progress = (message: string) => void;

/** What a client needs to use a stack. Plain JSON, also kept in `<dir>/stack.json` while the stack runs. */
export interface StackInfo {
  /** An app that was not started has a URL too, at which nothing listens. */
  urls: Record<AppName, string>;
  /** Empty when none of the started apps needs PostgreSQL. */
  databaseUrl: string;
  /** Empty when none of the started apps needs MongoDB. */
  mongoUri: string;
  labKey: string;
}

export interface StackOptions {
  /** Where data and logs go. Default: `.spanlab`, or with `freePorts` a temporary folder that `stop` removes. */
  dir?: string;
  /** A private stack: any free ports, and the shell's DATABASE_URL, MONGODB_URI and OTLP endpoint are ignored. */
  freePorts?: boolean;
  /** Default: all. A database starts when one of these needs it. */
  apps?: readonly AppName[];
  replicas?: Partial<Record<ScalableApp, number>>;
  /** Used only when the databases are empty. */
  seed?: { players: number; items: number };
  /** Settings for the stack and for every app. They win over the shell's and over the stack's own. */
  env?: Environment;
  /** Also run Jaeger, Prometheus, Alertmanager and VictoriaLogs, and send telemetry through Jaeger. */
  backends?: boolean;
  /** Let other machines reach web and the gateway. */
  share?: boolean;
  /** Serve web with `next dev`. */
  dev?: boolean;
  /** Abandons the start, and stops what has started so far. */
  signal?: AbortSignal;
  onProgress?: Progress;
  /** A process ended, and neither `kill`, `restart` nor `stop` asked for that. */
  onCrash?: (name: ProcessName, logFile: string) => void;
}

export interface Stack extends StackInfo {
  /** The JSON part alone. */
  readonly info: StackInfo;
  /** Each process writes to `<dir>/logs/<name>.log`. */
  readonly dir: string;
  /** The processes that run now. */
  readonly pids: Partial<Record<ProcessName, number>>;
  /** Each replica's own address, behind the balancer. */
  readonly replicaUrls: Partial<Record<ProcessName, string>>;
  /** The monitoring programs by name; empty without `backends`. */
  readonly backendUrls: Record<string, string>;
  /** Sends a signal (default SIGKILL) and waits for the exit. SIGSTOP and SIGCONT return at once. */
  kill(name: ProcessName, signal?: NodeJS.Signals): Promise<void>;
  /** Stops the process if it runs, starts it on the same port and data, and waits until it is ready. */
  restart(name: ProcessName): Promise<void>;
  stop(): Promise<void>;
}
