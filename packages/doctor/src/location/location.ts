import type { Attributes, AttributeValue, CodeLocation, Span } from '../model.js';
import type { SpanNode } from '../trace/tree.js';
import { printable } from '../wording.js';
import { isLibrary } from './libraries.js';
import { framesOf } from './stack.js';

const MAX_SPANS = 5;
const MAX_CLIMB = 50;
const MAX_LENGTH = 1024;

/**
 * The user's code behind these spans: what they say themselves, or else the nearest span above them that does.
 * A place with a file wins over a nearer one that names only a function.
 */
export function locationOf(nodes: readonly SpanNode[]): CodeLocation | undefined {
  const spans = nodes.slice(0, MAX_SPANS).map(({ span }) => span);
  let above = nodes[0];
  for (let steps = 0; above?.parent && steps < MAX_CLIMB && !isEntry(above); steps++) {
    above = above.parent;
    spans.push(above.span);
  }
  return bestOf(spans.flatMap(placesIn));
}

/** The user's code that these `code.*` attributes name. */
export function ownPlaceIn(attributes: Attributes): CodeLocation | undefined {
  const places = placesIn({ attributes, events: [] });
  // The sender has already chosen a frame, and it knows which are its own.
  return bestOf([...places.slice(-1).filter(({ file }) => file), ...places]);
}

function bestOf(all: CodeLocation[]): CodeLocation | undefined {
  const places = all.filter((place) => !isLibrary(place));
  const place = places.find(({ file }) => file) ?? places.find((it) => it.function);
  return place && tidy(place);
}

/** What is above such a span ran in another process, or at another time. */
function isEntry({ span, parent }: SpanNode): boolean {
  if (span.kind === 'consumer' || span.parentIsRemote) return true;
  return span.kind !== 'client' && (span.service !== parent?.span.service || parent.span.kind === 'client');
}

/** The most telling first: where it threw, where it was called, and what the span says of itself. */
function placesIn({ attributes: a, events }: Pick<Span, 'attributes' | 'events'>): CodeLocation[] {
  const thrown = events.findLast(({ name }) => name === 'exception')?.attributes['exception.stacktrace'];
  const name = [textOf(a['code.namespace']), textOf(a['code.function'])].filter(Boolean).join('.');
  return [
    ...framesOf(textOf(thrown)),
    ...framesOf(textOf(a['code.stacktrace'])),
    {
      file: textOf(a['code.file.path'] ?? a['code.filepath']),
      line: Number(a['code.line.number'] ?? a['code.lineno']),
      column: Number(a['code.column.number'] ?? a['code.column']),
      function: textOf(a['code.function.name']) || name,
    },
  ];
}

function textOf(value: AttributeValue | undefined): string {
  return typeof value === 'string' ? value : '';
}

function tidy({ file, line, column, function: name }: CodeLocation): CodeLocation {
  const counts = (value?: number): boolean => Number.isSafeInteger(value) && Number(value) > 0;
  return {
    ...(file && { file: printable(pathOf(file), MAX_LENGTH) }),
    ...(file && counts(line) && { line }),
    ...(file && counts(line) && counts(column) && { column }),
    ...(name && { function: printable(name) }),
  };
}

function pathOf(file: string): string {
  const bundled = /^webpack(?:-internal)?:\/\/.*?\/\.\/(.*)/.exec(file)?.[1];
  if (bundled) return bundled;
  if (!file.startsWith('file://')) return file;
  // On Windows, a URL with a host names a shared folder: //host/share.
  const path = file.replace(/^file:(?:\/\/\/(?=[a-z]:)|\/\/(?=\/|[a-z]:))?|\?.*/gi, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
