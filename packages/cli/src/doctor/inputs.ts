import { InputError, type Skipped } from '@spanlab/doctor';
import {
  at,
  counted,
  joined,
  Omissions,
  placed,
  readContent,
  type Reading,
  sizeOf,
} from '@spanlab/doctor/report';
import { filesIn, isFile, nameOf, readFileInput, readRegularFile } from './files.js';
import { showProgress } from './progress.js';
import { download } from './remote.js';

/** Each takes under a kilobyte of memory. */
const MAX_RECORDS = 2_000_000;

export interface Input extends Reading {
  /** Set when some of it came from a running server, where spans may still be arriving. */
  nowMs?: number;
  /** What could not be read. */
  skipped: Skipped[];
}

/** Reads files, folders, URLs and standard input as one set of telemetry: a trace may be spread over several. */
export async function readInputs(inputs: string[]): Promise<Input> {
  const omissions = new Omissions();
  const parts: Reading[] = [];
  let records = 0;
  const add = (part: Reading): void => {
    records += sizeOf(part);
    if (records > MAX_RECORDS)
      throw new InputError(`the inputs exceed the limit of ${counted(MAX_RECORDS, 'record')}`);
    parts.push(part);
  };
  const addContent = (content: Buffer): void => add(readContent(content, omissions));
  for (const input of inputs) {
    const files = isUrl(input) ? undefined : await filesIn(input);
    if (files)
      for (const file of files) omissions.readMember(file, () => add(readRegularFile(file, omissions)));
    else if (isUrl(input)) await readUrl(input, addContent);
    else if (input !== '-' && isFile(input)) at(input, () => add(readRegularFile(input, omissions)));
    else await readFileInput(input).then((content) => at(nameOf(input), () => addContent(content)));
  }
  // An empty file must not pass for a healthy app.
  if (records === 0) throw new InputError(`${inputs.map(labelOf).join(', ')}: there are no spans in it`);
  const reading = joined(parts);
  const isLive = inputs.some(isUrl);
  // A search for each service brings a trace once for every service in it.
  if (isLive)
    reading.spans = [...new Map(reading.spans.map((span) => [span.traceId + span.spanId, span])).values()];
  showProgress(`Judging ${counted(reading.spans.length, 'span')}`, true);
  return { ...reading, nowMs: isLive ? Date.now() : undefined, skipped: omissions.list() };
}

async function readUrl(input: string, add: (content: Buffer) => void): Promise<void> {
  try {
    if (!URL.canParse(input)) throw new InputError('this is not a valid URL');
    for await (const content of download(new URL(input))) add(content);
  } catch (error) {
    throw placed(labelOf(input), error);
  }
}

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input);
}

/** A URL's login and query may be secret. */
function labelOf(input: string): string {
  return isUrl(input) ? input.replace(/\/\/[^/]*@/, '//').replace(/\?.*/s, '') : nameOf(input);
}
