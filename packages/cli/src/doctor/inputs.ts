import { InputError, readTelemetry, type Telemetry } from '@spanlab/doctor';
import { at, placed } from '@spanlab/doctor/report';
import { nameOf, readFileInput } from './files.js';
import { download } from './remote.js';

/** Each takes about a kilobyte of memory. */
const MAX_RECORDS = 2_000_000;

export interface Input extends Required<Telemetry> {
  /** Set when some of it came from a running server, where spans may still be arriving. */
  nowMs?: number;
}

/** Reads files, URLs and standard input as one set of telemetry: a trace may be spread over several. */
export async function readInputs(inputs: string[]): Promise<Input> {
  const parts: Required<Telemetry>[] = [];
  let records = 0;
  const add = (content: Buffer): void => {
    const part = readTelemetry(content);
    records += part.spans.length + part.logs.length + part.metrics.length;
    if (records > MAX_RECORDS)
      throw new InputError(`the inputs pass the limit of ${MAX_RECORDS.toLocaleString('en-US')} records`);
    parts.push(part);
  };
  for (const input of inputs) {
    if (isUrl(input)) await readUrl(input, add);
    else await readFileInput(input).then((content) => at(nameOf(input), () => add(content)));
  }
  // An empty file must not pass for a healthy app.
  if (records === 0) throw new InputError(`${inputs.map(labelOf).join(', ')}: there are no spans in it`);
  const spans = parts.flatMap((part) => part.spans);
  const isLive = inputs.some(isUrl);
  return {
    // A search for each service brings a trace once for every service in it.
    spans: isLive ? [...new Map(spans.map((span) => [span.traceId + span.spanId, span])).values()] : spans,
    logs: parts.flatMap((part) => part.logs),
    errors: parts.flatMap((part) => part.errors),
    metrics: parts.flatMap((part) => part.metrics),
    nowMs: isLive ? Date.now() : undefined,
  };
}

async function readUrl(input: string, add: (content: Buffer) => void): Promise<void> {
  try {
    if (!URL.canParse(input)) throw new InputError('this is not a valid URL');
    for await (const content of download(new URL(input))) add(content);
  } catch (error) {
    throw placed(labelOf(input), error);
  }
}

function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input);
}

/** A URL's login and query may be secret. */
function labelOf(input: string): string {
  return isUrl(input) ? input.replace(/\/\/[^/]*@/, '//').replace(/\?.*/s, '') : nameOf(input);
}
