// The prose of docs/benchmarks.md. Everything else on that page is a table that a run wrote.
import type { SectionId } from '../sections.js';

export const ABOUT =
  '`npm run bench -- NAME --docs` writes this page. Every run also writes an HTML report, with charts, ranges and the full method. Load and servers share one machine, so compare rows with each other, not with your own servers.';

export const INTRODUCTIONS: Record<SectionId | 'labs', string> = {
  overhead: `One Nest app runs under each set-up and exports to loopback. Every request is sampled unless the row says otherwise. "Stock" is \`auto-instrumentations-node\`. "Tuned" is the upstream SDK with only the http, express and pg instrumentations. dd-trace and Elastic's distribution are installed on first use, with usage reports, remote configuration and cloud detectors off.

Before timing, concurrent requests check that each span has the right trace and parent. Figures are medians of interleaved rounds. "Added" is the difference from no telemetry, for one request or one start. "Delivered" counts every expected span; a set-up that drops spans looks cheaper than it is. On two shared cores, p99 varies severalfold between rounds.

Most of our cost is paid by every request, sampled or not, and no single part dominates. In a CPU profile of the PostgreSQL route, the SDK's spans take 6% of the process, encoding and export 5%, HTTP hooks 4%, context 3%, database hooks 2%, and redaction and metrics 1% each.`,
  size: 'Each set-up is installed into an empty project.',
  labs: "Each lab's broken and fixed versions run in interleaved rounds, and figures are medians. A failed request counts as the whole timeout. With under 100 requests a round, p99 is the slowest one. The partners service simulates its delays; no other service does.",
  doctor:
    'The wall time of `spanlab doctor FILE` in a new process, on generated OTLP JSON. `DOCTOR_BASELINE` names another built checkout to time beside it.',
  startup:
    'The time until a built `npm start` prints its URLs, and the memory of all its processes once idle. The first start also creates and seeds the databases. Idle memory is PSS, which counts shared pages once.',
  soak: "Mixed traffic against the whole stack. Each service's count of exported spans must match the inspector's. Memory is flat if it grows by at most 10% or 10 MB, whichever is more, after warm-up.",
};

export const OPTIONS = `A missed target does not change the exit code. It is 1 if something could not be measured, and 2 for a bad option.

| Option | Default | Sets |
| --- | --- | --- |
| names | \`labs\` | What to run: lab ids, \`labs\`, \`overhead\`, \`size\`, \`doctor\`, \`startup\`, \`soak\`, or \`--all\` |
| \`--rounds\` | 3 | Interleaved rounds, up to 20 |
| \`--requests\`, \`--connections\` | varies | The load in one round, up to 1,000,000 and 1,000 |
| \`--players\`, \`--items\` | 500, 200,000 | The seeded data, up to 10,000 and 1,000,000 |
| \`--seconds\` | 600 | The length of the soak |
| \`--json\` | | Prints only the JSON report |
| \`--out\` | \`reports\` | The folder for the JSON and HTML reports |
| \`--docs [FILE]\`, \`--no-docs\` | \`--no-docs\` | Whether to update this page |
| \`OVERHEAD_SETUPS\` | all | Any of \`ours,sampled,watching,baseline,tuned,stock,elastic,datadog,sentry\` |
| \`OVERHEAD_PARTS\` | all | Any of \`plain,database,startup,outage\` |
| \`OVERHEAD_BASELINE\` | | Another built checkout to measure |
| \`OVERHEAD_PROFILE_DIR\` | | A folder for CPU profiles |`;
