import type { Redactor } from '../redaction/redactor.js';

interface Frame {
  vars?: unknown;
  pre_context?: string[];
  context_line?: string;
  post_context?: string[];
}

interface Thrown {
  type?: string;
  value?: string;
  mechanism?: { data?: unknown };
  stacktrace?: { frames?: Frame[] };
}

/** The parts of an event that hold the app's data. */
export interface SentryEvent {
  message?: string;
  logentry?: object;
  transaction?: string;
  fingerprint?: string[];
  exception?: { values?: Thrown[] };
  threads?: { values?: Thrown[] };
  breadcrumbs?: object[];
  tags?: object;
  extra?: object;
  request?: object;
  contexts?: Record<string, object | undefined>;
}

const FREE_FORM = ['message', 'logentry', 'transaction', 'breadcrumbs', 'tags', 'extra', 'request'] as const;
/** A string in source code, with the name that it is assigned to. */
const LITERAL = /(?:(?<![\w-])([\w-]{1,64})["']?\s?[:=]\s?)?(["'`])((?:(?!\2)[^\\]|\\.){1,1024})\2/g;

/** The one way out for an error report. It works in place. `user` is left: the app set it in order to send it. */
export function redactEvent(event: SentryEvent, redactor: Redactor): void {
  for (const field of FREE_FORM) Object.assign(event, { [field]: redactor.value('', event[field]) });
  event.fingerprint &&= event.fingerprint.map((part) => redactor.text(String(part)));
  for (const thrown of [...(event.exception?.values ?? []), ...(event.threads?.values ?? [])]) {
    thrown.type &&= redactor.text(thrown.type);
    thrown.value &&= redactor.text(thrown.value);
    if (thrown.mechanism?.data) thrown.mechanism.data = redactor.value('', thrown.mechanism.data);
    for (const frame of thrown.stacktrace?.frames ?? []) redactFrame(frame, redactor);
  }
  // An id could pass for a card number.
  const { trace, ...others } = event.contexts ?? {};
  event.contexts = { ...(redactor.value('', others) as object), trace };
}

/** In source code only the strings are judged, so that `token = await sign()` stays readable. */
function redactFrame(frame: Frame, redactor: Redactor): void {
  const redactLine = (line: string): string =>
    line.replace(LITERAL, (whole, name: string | undefined, quote: string, text: string) => {
      return whole.slice(0, -text.length - 1) + String(redactor.value(name ?? '', text)) + quote;
    });
  frame.vars &&= redactor.value('', frame.vars);
  frame.pre_context &&= frame.pre_context.map(redactLine);
  frame.context_line &&= redactLine(frame.context_line);
  frame.post_context &&= frame.post_context.map(redactLine);
}
