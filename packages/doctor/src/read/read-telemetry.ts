import { constants } from 'node:buffer';
import { at, InputError, placed, MAX_INPUT_BYTES, tooLarge } from '../input-error.js';
import type { Telemetry } from '../model.js';
import { SPAN_CONDENSER } from '../otlp/traces.js';
import { type ByteSource, sourceOf } from './byte-source.js';
import { compressionOf, decompress } from './compression.js';
import { readOutput } from './console/output.js';
import { FORMATS, readDocument } from './document.js';
import { parseJsonValues, placeOf } from './json.js';
import { ForeignInput, Omissions } from './omissions.js';
import { readProtobuf } from './protobuf.js';
import { emptyReading, isEmpty, joined, type Reading } from './reading.js';
import { CutOff, parseRepetitiveJson } from './repetitive-json.js';
import { decodeText, wideEncodingOf } from './text.js';
import { isZip, unzip } from './zip.js';

/** The tag of an export request's first field. It is also a line feed. */
const PROTOBUF_START = 0x0a;
const LENGTH_BYTES = 4;
/** Below this, `JSON.parse` is the faster. */
export const LARGE_BYTES = 1024 * 1024;

/**
 * Reads the content of a file in any format that the doctor knows, compressed or not. Throws an InputError that
 * names the cause and the place.
 *
 * @example diagnose(readTelemetry(await readFile('traces.json')))
 */
export function readTelemetry(content: Uint8Array | string): Required<Telemetry> {
  const bytes =
    typeof content === 'string'
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  return readContent(bytes);
}

/** With `omissions` to say so, it passes over a last record that is cut off. */
export function readContent(content: Buffer, omissions?: Omissions): Reading {
  if (content.length > MAX_INPUT_BYTES) throw tooLarge();
  if (!isZip(content)) return readUnpacked(decompress(content, MAX_INPUT_BYTES), omissions);

  const parts: Reading[] = [];
  let left = MAX_INPUT_BYTES;
  for (const [name, member] of unzip(content, MAX_INPUT_BYTES)) {
    (omissions ?? new Omissions()).readMember(name, () => {
      const bytes = decompress(member, left);
      if ((left -= bytes.length) < 0) throw tooLarge();
      parts.push(readUnpacked(bytes, omissions));
    });
  }
  if (parts.length === 0) throw new ForeignInput(`no file in this archive holds telemetry. ${FORMATS}`);
  return joined(parts);
}

/** The quick way, for the usual large file. It gives up at anything else, and leaves naming the fault to `readContent`. */
export function readJsonStream(source: ByteSource, omissions?: Omissions): Reading | undefined {
  const reading = emptyReading();
  try {
    for (const document of parseRepetitiveJson(source, SPAN_CONDENSER)) readDocument(document, reading);
  } catch (error) {
    if (!(error instanceof CutOff) || !omissions || isEmpty(reading)) return undefined;
    omissions.cutRecords++;
  }
  return reading;
}

function readUnpacked(bytes: Buffer, omissions: Omissions | undefined): Reading {
  const streamed = bytes.length >= LARGE_BYTES && readJsonStream(sourceOf(bytes), omissions);
  return streamed || (isFramed(bytes) ? readFrames(bytes, omissions) : readRecord(bytes, omissions));
}

function readRecord(bytes: Buffer, omissions?: Omissions): Reading {
  // JSON has no control characters but white space, and protobuf has one within a few bytes.
  const isBinary =
    !wideEncodingOf(bytes) &&
    bytes.subarray(0, 256).some((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a));
  if (!isBinary) return readText(bytes, omissions);
  if (bytes[0] !== PROTOBUF_START) {
    const what = isZip(bytes) ? 'an archive inside an archive' : 'binary data of an unknown kind';
    throw new ForeignInput(
      `this is ${what}, starting with the bytes ${bytes.toString('hex', 0, 4)}. ${FORMATS}`,
    );
  }
  const reading = emptyReading();
  readProtobuf(bytes, reading);
  return reading;
}

function readText(bytes: Buffer, omissions: Omissions | undefined): Reading {
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new InputError(
      'text over 500 MB must be whole JSON or JSON Lines, with nothing in between. Split it',
    );
  const source = decodeText(bytes);
  try {
    return readJson(source);
  } catch (notJson) {
    if (!(notJson instanceof InputError)) throw notJson;
    // In a file that starts as JSON, the first error is the one with a line and a column.
    const isBetter = (): boolean => notJson instanceof ForeignInput || /^\s*\{\s*\w+:/.test(source);
    const reading = emptyReading();
    try {
      const { otherLines, isCut } = readOutput(source, reading);
      if (isCut && (!omissions || isEmpty(reading)))
        throw new InputError('the last record is cut off or damaged. Save or export it again');
      if (omissions && !isEmpty(reading)) {
        omissions.otherLines += otherLines;
        omissions.cutRecords += Number(isCut);
      }
    } catch (error) {
      throw isBetter() ? error : notJson;
    }
    if (isEmpty(reading)) throw notJson;
    return reading;
  }
}

function readJson(source: string): Reading {
  const first = /\S/.exec(source);
  if (!first) throw new ForeignInput('the input is empty');
  if (!/^(?:\{|\[\s*(?:[[{\]"\d]|$))/.test(source.slice(first.index, first.index + 100))) {
    const what = first[0] === '<' ? 'HTML or XML' : 'text that is not JSON';
    throw new ForeignInput(`this is ${what}, at ${placeOf(source, first.index)}. ${FORMATS}`);
  }
  const reading = emptyReading();
  for (const [document, offset] of parseJsonValues(source)) {
    try {
      readDocument(document, reading);
    } catch (error) {
      throw offset === first.index ? error : placed(placeOf(source, offset), error);
    }
  }
  return reading;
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

function readFrames(bytes: Buffer, omissions: Omissions | undefined): Reading {
  const parts: Reading[] = [];
  let left = MAX_INPUT_BYTES;
  for (let offset = 0; offset < bytes.length;) {
    const start = offset + LENGTH_BYTES;
    const end = start > bytes.length ? Infinity : start + bytes.readUInt32BE(offset);
    if (end > bytes.length) {
      if (!omissions || parts.length === 0)
        throw new InputError(
          `the record at byte ${offset} is cut off at byte ${bytes.length}. Save or export it again`,
        );
      omissions.cutRecords++;
      break;
    }
    at(`the record at byte ${offset}`, () => {
      const record = decompress(bytes.subarray(start, end), left);
      left -= record.length;
      if (record.length > 0) parts.push(readRecord(record));
    });
    offset = end;
  }
  return joined(parts);
}
