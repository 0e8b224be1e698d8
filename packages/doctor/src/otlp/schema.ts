import protobuf from 'protobufjs';
import { InputError } from '../input-error.js';
import type { Fields } from '../read/fields.js';

export type Signal = 'Traces' | 'Logs' | 'Metrics';

// The fields of OTLP 1.x that the doctor reads, under their JSON names, so that one reader serves both
// encodings. Unknown fields are skipped. Text is declared as proto2, which does not insist on valid UTF-8.
const SCHEMA = `
  syntax = "proto2";
  message Value {
    oneof value {
      string stringValue = 1; bool boolValue = 2; int64 intValue = 3; double doubleValue = 4;
      Values arrayValue = 5; Pairs kvlistValue = 6; bytes bytesValue = 7;
    }
  }
  message Values { repeated Value values = 1; }
  message Pair { optional string key = 1; optional Value value = 2; }
  message Pairs { repeated Pair values = 1; }
  message Resource { repeated Pair attributes = 1; }
  message Scope { optional string name = 1; }

  message Traces { repeated ResourceSpans resourceSpans = 1; }
  message ResourceSpans { optional Resource resource = 1; repeated ScopeSpans scopeSpans = 2; }
  message ScopeSpans { optional Scope scope = 1; repeated Span spans = 2; }
  message Span {
    optional bytes traceId = 1; optional bytes spanId = 2; optional bytes parentSpanId = 4;
    optional string name = 5; optional int32 kind = 6;
    optional fixed64 startTimeUnixNano = 7; optional fixed64 endTimeUnixNano = 8;
    repeated Pair attributes = 9; repeated Event events = 11; repeated Link links = 13;
    optional SpanStatus status = 15; optional fixed32 flags = 16;
  }
  message Event { optional fixed64 timeUnixNano = 1; optional string name = 2; repeated Pair attributes = 3; }
  message Link { optional bytes traceId = 1; optional bytes spanId = 2; repeated Pair attributes = 4; }
  message SpanStatus { optional string message = 2; optional int32 code = 3; }

  message Logs { repeated ResourceLogs resourceLogs = 1; }
  message ResourceLogs { optional Resource resource = 1; repeated ScopeLogs scopeLogs = 2; }
  message ScopeLogs { repeated Log logRecords = 2; }
  message Log {
    optional fixed64 timeUnixNano = 1; optional int32 severityNumber = 2; optional string severityText = 3;
    optional Value body = 5; repeated Pair attributes = 6; optional bytes traceId = 9; optional bytes spanId = 10;
    optional fixed64 observedTimeUnixNano = 11;
  }

  message Metrics { repeated ResourceMetrics resourceMetrics = 1; }
  message ResourceMetrics { optional Resource resource = 1; repeated ScopeMetrics scopeMetrics = 2; }
  message ScopeMetrics { repeated Metric metrics = 2; }
  message Metric {
    optional string name = 1; optional string unit = 3;
    optional Numbers gauge = 5; optional Numbers sum = 7; optional Histogram histogram = 9;
    optional ExponentialHistogram exponentialHistogram = 10; optional Summary summary = 11;
  }
  message Numbers {
    repeated NumberPoint dataPoints = 1; optional int32 aggregationTemporality = 2; optional bool isMonotonic = 3;
  }
  message NumberPoint {
    optional fixed64 startTimeUnixNano = 2;
    optional fixed64 timeUnixNano = 3; repeated Pair attributes = 7;
    oneof value { double asDouble = 4; sfixed64 asInt = 6; }
  }
  message Histogram { repeated HistogramPoint dataPoints = 1; optional int32 aggregationTemporality = 2; }
  message HistogramPoint {
    optional fixed64 startTimeUnixNano = 2;
    optional fixed64 timeUnixNano = 3; optional fixed64 count = 4; optional double sum = 5; repeated Pair attributes = 9;
  }
  message ExponentialHistogram { repeated ExponentialPoint dataPoints = 1; optional int32 aggregationTemporality = 2; }
  message ExponentialPoint {
    optional fixed64 startTimeUnixNano = 2;
    repeated Pair attributes = 1; optional fixed64 timeUnixNano = 3; optional fixed64 count = 4; optional double sum = 5;
  }
  message Summary { repeated SummaryPoint dataPoints = 1; }
  message SummaryPoint {
    optional fixed64 startTimeUnixNano = 2;
    optional fixed64 timeUnixNano = 3; optional fixed64 count = 4; optional double sum = 5; repeated Pair attributes = 7;
  }

  message Status { optional int32 code = 1; optional string message = 2; }
`;

let root: protobuf.Root | undefined;

function messageType(name: string): protobuf.Type {
  root ??= protobuf.parse(SCHEMA, { keepCase: true }).root;
  return root.lookupType(name);
}

/** Decodes an export request into the shape that OTLP JSON has. */
export function decodeProtobuf(signal: Signal, bytes: Uint8Array): Fields {
  const reader = protobuf.Reader.create(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  try {
    return messageType(signal).decode(reader) as unknown as Fields;
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new InputError(
      reason.includes('out of range')
        ? `the protobuf is cut off or damaged: a field at byte ${reader.pos} runs past its end (${bytes.length} bytes in all)`
        : `not OTLP ${signal.toLowerCase()} in protobuf: ${reason}, near byte ${reader.pos}`,
    );
  }
}

/** The protobuf body of an OTLP/HTTP error response: a `google.rpc.Status` with a gRPC code. */
export function encodeOtlpStatus(code: number, message: string): Uint8Array {
  return messageType('Status').encode({ code, message }).finish();
}
