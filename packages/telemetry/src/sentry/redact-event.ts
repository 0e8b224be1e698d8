import type { Redactor } from '../redaction/redactor.js';

/** The parts of an event that hold the app's data. */
export interface SentryEvent {
  message?: string;
  logentry?: object;
  transaction?: string;
  exception?: { values?: { value?: string }[] };
  breadcrumbs?: object[];
  tags?: object;
  extra?: object;
  request?: object;
  contexts?: Record<string, object | undefined>;
}

const FREE_FORM = ['message', 'logentry', 'transaction', 'breadcrumbs', 'tags', 'extra', 'request'] as const;

/** Applies the rules for spans to an event, in place. `user` is left: the app set it in order to send it. */
export function redactEvent(event: SentryEvent, redactor: Redactor): void {
  for (const field of FREE_FORM) Object.assign(event, { [field]: redactor.value('', event[field]) });
  for (const exception of event.exception?.values ?? []) exception.value &&= redactor.text(exception.value);
  // An id could pass for a card number.
  const { trace, ...others } = event.contexts ?? {};
  event.contexts = { ...(redactor.value('', others) as object), trace };
}
