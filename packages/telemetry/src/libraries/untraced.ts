import { warnOnce } from '../notices.js';
import { readManifest } from './app-package.js';
import { COVERED_BY, UNROUTED, UNTRACED } from './catalogue.js';
import { isLoaded, isWatched, notTraced, onPackage, type Library } from './loads.js';
import { isEnabled } from './switches.js';

/** Names the well-known libraries that load and that nothing traces, so that silence means that all is well. */
export function nameUntracedLibraries(): void {
  for (const name of UNTRACED) {
    // What covers a driver may load just after it.
    onPackage(name, (library) =>
      COVERED_BY[name] ? setImmediate(nameUntraced, library) : nameUntraced(library),
    );
  }
  for (const name of UNROUTED) onPackage(name, nameUnrouted);
}

function nameUntraced(library: Library): void {
  const { name } = library;
  if (!isEnabled(name) || isWatched(name) || COVERED_BY[name]?.some(isLoaded) || tracesItself(library))
    return;
  notTraced(library, `no instrumentation covers it. Wrap its calls in withSpan. ${howToSilence(name)}`);
}

function nameUnrouted({ name, version }: Library): void {
  if (!isEnabled(name) || isWatched(name)) return;
  warnOnce(
    `library ${name}`,
    `${name} ${version} gets no route names on its request spans: no instrumentation covers it. ${howToSilence(name)}.`,
  );
}

function tracesItself({ directory }: Library): boolean {
  const manifest = readManifest(directory);
  return '@opentelemetry/api' in { ...manifest?.dependencies, ...manifest?.peerDependencies };
}

function howToSilence(name: string): string {
  return `To hide this line, add ${name} to OTEL_NODE_DISABLED_INSTRUMENTATIONS`;
}
