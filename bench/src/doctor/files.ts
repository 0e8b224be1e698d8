import { appendFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type Span, toOtlpJson } from '@spanlab/doctor';
import { deep, requests, wide } from './traces.js';

const SPANS = 100_000;
/** A collector's usual batch. */
const LINE_SPANS = 500;

export interface TraceFile {
  label: string;
  file: string;
  spans: number;
  megabytes: number;
}

/** The inputs: the first is the ordinary one, and the next two have ten times its spans. */
export async function writeInputs(dir: string, signal: AbortSignal): Promise<TraceFile[]> {
  let serial = 0;
  async function write(label: string, spans: number, pieces: Iterable<string>): Promise<TraceFile> {
    const file = join(dir, `${serial++}.json`);
    for (const piece of pieces) {
      signal.throwIfAborted();
      await appendFile(file, piece);
    }
    return { label, file, spans, megabytes: (await stat(file)).size / 1e6 };
  }
  return [
    await write('Ordinary requests', SPANS, [asJson(requests(SPANS))]),
    await write('A million, in one document', SPANS * 10, oneDocument(10)),
    await write('A million, in JSON Lines', SPANS * 10, lines(10)),
    await write('One trace, all siblings', SPANS, [asJson(wide(SPANS))]),
    await write('One trace, a single chain', SPANS, [asJson(deep(SPANS))]),
  ];
}

const asJson = (spans: Span[]): string => JSON.stringify(toOtlpJson(spans));

/** In pieces, because no string can hold it. */
function* oneDocument(parts: number): Iterable<string> {
  const opening = '{"resourceSpans":[';
  for (let part = 0; part < parts; part++)
    yield (part === 0 ? opening : ',') + asJson(requests(SPANS)).slice(opening.length, -2);
  yield ']}';
}

function* lines(parts: number): Iterable<string> {
  for (let part = 0; part < parts; part++) {
    const spans = requests(SPANS);
    const batch = (_: unknown, n: number): string =>
      `${asJson(spans.slice(n * LINE_SPANS, (n + 1) * LINE_SPANS))}\n`;
    yield Array.from({ length: SPANS / LINE_SPANS }, batch).join('');
  }
}
