import { isUtf8 } from 'node:buffer';
import { at, InputError, placed, MAX_INPUT_BYTES, tooLarge } from '../input-error.js';
import type { Telemetry } from '../model.js';
import { decodeProtobuf } from '../otlp/schema.js';
import { readOtlpSpans, SPAN_CONDENSER } from '../otlp/traces.js';
import { compressionOf, decompress } from './compression.js';
import { FORMATS, readDocument } from './document.js';
import { parseJsonValues, placeOf } from './json.js';
import { emptyReading, type Reading } from './reading.js';
import { parseRepetitiveJson } from './repetitive-json.js';
import { decodeText, wideEncodingOf } from './text.js';

/** The tag of an export request's first field. It is also a line feed. */
const PROTOBUF_START = 0x0a;
const LENGTH_BYTES = 4;
/** Below this, `JSON.parse` is the faster. */
const LARGE_BYTES = 1024 * 1024;

/**
 * Reads the content of a file in any format that the doctor knows, compressed or not. Throws an InputError that
 * names the cause and the place.
 *
 * @example diagnose(readTelemetry(await readFile('traces.json')))
 */
export function readTelemetry(content: Uint8Array | string): Required<Telemetry> {
  if (content.length > MAX_INPUT_BYTES) throw tooLarge();
  const raw =
    typeof content === 'string'
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  const bytes = decompress(raw, MAX_INPUT_BYTES);
  return readLargeJson(bytes) ?? readAny(bytes);
}

/** The quick way, for the usual large file. It leaves all else, and the naming of any fault, to `readAny`. */
function readLargeJson(bytes: Buffer): Reading | undefined {
  if (bytes.length < LARGE_BYTES || !isUtf8(bytes)) return undefined;
  const reading = emptyReading();
  try {
    for (const document of parseRepetitiveJson(bytes, SPAN_CONDENSER)) readDocument(document, reading);
    return reading;
  } catch {
    return undefined;
  }
}

function readAny(bytes: Buffer): Reading {
  const reading = emptyReading();
  if (isFramed(bytes)) readFrames(bytes, reading);
  else readRecord(bytes, reading);
  return reading;
}

function readRecord(bytes: Buffer, reading: Reading): void {
  // JSON has no control characters but white space, and protobuf has one within a few bytes.
  const isBinary =
    !wideEncodingOf(bytes) &&
    bytes.subarray(0, 256).some((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a));
  if (!isBinary) readJson(decodeText(bytes), reading);
  else if (bytes[0] === PROTOBUF_START) readOtlpSpans(decodeProtobuf('Traces', bytes), reading.spans);
  else if (bytes.toString('latin1', 0, 2) === 'PK')
    throw new InputError('this is a zip archive. Unpack it first');
  else
    throw new InputError(
      `this is binary data of an unknown kind, starting with the bytes ${bytes.toString('hex', 0, 4)}. ${FORMATS}`,
    );
}

function readJson(source: string, reading: Reading): void {
  const first = /\S/.exec(source);
  if (!first) throw new InputError('the input is empty');
  if (first[0] !== '{' && first[0] !== '[') {
    const what = first[0] === '<' ? 'HTML or XML' : 'text that is not JSON';
    throw new InputError(`this is ${what}, at ${placeOf(source, first.index)}. ${FORMATS}`);
  }
  for (const [document, offset] of parseJsonValues(source)) {
    try {
      readDocument(document, reading);
    } catch (error) {
      throw offset === first.index ? error : placed(placeOf(source, offset), error);
    }
  }
}

/** The collector's file exporter puts a length in front of each record, unless it writes plain JSON. */
function isFramed(bytes: Buffer): boolean {
  if (bytes.length <= LENGTH_BYTES || (bytes[0] ?? 0) >= 0x09) return false;
  const record = bytes.subarray(LENGTH_BYTES);
  return (
    record[0] === PROTOBUF_START ||
    record.toString('latin1', 0, 2) === '{"' ||
    compressionOf(record) !== undefined
  );
}

function readFrames(bytes: Buffer, reading: Reading): void {
  let left = MAX_INPUT_BYTES;
  for (let offset = 0; offset < bytes.length;) {
    const start = offset + LENGTH_BYTES;
    const end = start > bytes.length ? Infinity : start + bytes.readUInt32BE(offset);
    if (end > bytes.length) {
      throw new InputError(
        `the record at byte ${offset} is cut off at byte ${bytes.length}. Save or export it again`,
      );
    }
    at(`the record at byte ${offset}`, () => {
      const record = decompress(bytes.subarray(start, end), left);
      left -= record.length;
      if (record.length > 0) readRecord(record, reading);
    });
    offset = end;
  }
}
