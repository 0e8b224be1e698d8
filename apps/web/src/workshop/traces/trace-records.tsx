import type { ErrorReport, LogRecord, Span } from '@spanlab/doctor/trace';
import { useState, type ReactNode } from 'react';
import { formatCount, formatDuration } from '@/formats/figures';
import { AttributeList } from '@/workshop/waterfall/attribute-list';
import { withCallPath } from '@/workshop/waterfall/named-calls';
import { ServiceName } from '@/workshop/waterfall/service-name';

const PAGE_LENGTH = 100;

/** A log line, a failed span or an error report. */
interface Entry extends Pick<LogRecord, 'timeMs' | 'body' | 'attributes' | 'spanId'> {
  service?: string;
  label: string;
  tone: string;
}

export function logEntries(logs: LogRecord[]): (Entry & LogRecord)[] {
  return logs.map((log) => ({
    ...log,
    label: log.severityText.toLowerCase() || 'log',
    tone: log.severityNumber >= 17 ? 'bad' : log.severityNumber >= 13 ? 'warning' : '',
  }));
}

export function errorEntries(spans: Span[], reports: ErrorReport[]): Entry[] {
  const failed = spans
    .filter(({ status }) => status === 'error')
    .map(withCallPath)
    .map(({ spanId, service, name, statusMessage, attributes, events, startMs, durationMs }) => ({
      spanId,
      service,
      timeMs: startMs + durationMs,
      label: 'failed span',
      body: [name, statusMessage || attributes['error.type']].filter(Boolean).join(': '),
      attributes: events.find((event) => event.name === 'exception')?.attributes ?? {},
    }));
  const reported = reports.map((report) => ({
    ...report,
    label: 'Sentry report',
    body: report.type ? `${report.type}: ${report.message}` : report.message,
    attributes: report.tags ?? {},
  }));
  return [...failed, ...reported]
    .map((entry) => ({ ...entry, tone: 'bad' }))
    .sort((a, b) => a.timeMs - b.timeMs);
}

/** The short values of a line, leaving out ids, which say nothing at a glance. */
function preview(attributes: Entry['attributes']): string {
  return Object.entries(attributes)
    .filter(([, value]) => typeof value !== 'object' && String(value).length < 32)
    .slice(0, 4)
    .map(([name, value]) => `${name}=${value}`)
    .join(' · ');
}

/** The level, the service and the text of a row in a list of `records`. */
export function RecordParts({ entry }: { entry: Entry }): ReactNode {
  const { service, label, tone, body, attributes } = entry;
  return (
    <>
      <span className={`tag ${tone}`}>{label}</span>
      <span className="muted">{service && <ServiceName service={service} />}</span>
      {Object.keys(attributes).length > 0 ? (
        <details className="record-body">
          <summary>
            {body} <span className="muted small">{preview(attributes)}</span>
          </summary>
          <AttributeList attributes={attributes} />
        </details>
      ) : (
        <p className="record-body">{body}</p>
      )}
    </>
  );
}

interface TraceRecordsProps {
  title: string;
  entries: Entry[];
  traceStartMs: number;
  onShow: (spanId: string) => void;
}

export function TraceRecords({ title, entries, traceStartMs, onShow }: TraceRecordsProps): ReactNode {
  const [shown, setShown] = useState(PAGE_LENGTH);
  return (
    <section className="card stack" aria-label={title}>
      <h2>
        {title} <span className="tag">{formatCount(entries.length)}</span>
      </h2>
      {entries.length > 0 && (
        <ol className="records">
          {entries.slice(0, shown).map(({ spanId, ...entry }, index) => (
            <li key={index}>
              <span className="number muted">{formatDuration(entry.timeMs - traceStartMs)}</span>
              <RecordParts entry={entry} />
              {spanId && (
                <button type="button" className="button small" onClick={() => onShow(spanId)}>
                  Show the span
                </button>
              )}
            </li>
          ))}
        </ol>
      )}
      {entries.length > shown && (
        <button type="button" className="button" onClick={() => setShown(shown + PAGE_LENGTH)}>
          Show more
        </button>
      )}
    </section>
  );
}
