import semver from 'semver';
import { groupBy } from '../group-by.js';
import { fields, text } from '../read/fields.js';
import { quoted } from '../wording.js';
import type { Installed } from './installed.js';
import type { Project, SetupFault } from './project.js';

const API = '@opentelemetry/api';
/** The stable packages, whose major version is the SDK's generation. */
const SDK = /^@opentelemetry\/(?:sdk-trace(?:-base|-node|-web)?|sdk-metrics|resources|core)$/;
/** Packages that hand spans, metrics or resources to one another, and so must be of one generation. */
const PIPELINE = /^@opentelemetry\/(?:sdk-|exporter-|resources$|auto-instrumentations-node$)/;

/** A copy of the API ignores what an older minor version registered, and registers only beside its own version. */
export function* apiMismatches({ packages }: Project): Iterable<SetupFault> {
  const copies = packages.filter(({ name }) => name === API);
  const versions = [...groupBy(copies, (copy) => copy.version).values()].map(([copy]) => copy as Installed);
  const fault = { rule: 'api-version-mismatch', lab: 'sentry-conflict' } as const;
  if (versions.length > 1) {
    const minors = new Set(versions.map(({ version }) => version.split('.', 2).join('.')));
    yield {
      ...fault,
      severity: minors.size > 1 ? 'error' : 'warning',
      key: 'copies',
      summary: `${versions.length} versions of ${API} are installed: ${versions.map(origin).join(' and ')}. Whichever registers first can disable the other.`,
      fix: `Keep one copy: run \`npm dedupe\`, upgrade the package that pins the older one, or set "overrides" in package.json.`,
    };
    return;
  }
  const [api] = versions;
  const rangeOf = ({ manifest }: Installed): string => text(fields(manifest.peerDependencies)[API]);
  const unmet =
    api &&
    packages.find((it) => semver.validRange(rangeOf(it)) && !semver.satisfies(api.version, rangeOf(it)));
  if (!unmet) return;
  yield {
    ...fault,
    severity: 'error',
    key: 'range',
    summary: `${quoted(`${unmet.name} ${unmet.version}`)} needs ${API} ${quoted(rangeOf(unmet))}, and ${quoted(api.version)} is installed.`,
    fix: `Install a version of ${API} in that range, or upgrade the SDK and the API together.`,
  };
}

function origin({ name, version, through }: Installed): string {
  return `${quoted(version)} (${through === name ? 'your own' : `through ${quoted(through)}`})`;
}

/** Only the project's own dependencies count: a library may keep an older SDK to itself. */
export function* mixedGenerations({ direct }: Project): Iterable<SetupFault> {
  const generations = groupBy(
    direct.filter(({ name }) => PIPELINE.test(name)),
    generationOf,
  );
  generations.delete(undefined);
  if (generations.size < 2) return;
  const named = [...generations].map(
    ([major, [it]]) => `${quoted(`${it?.name} ${it?.version}`)} belongs to SDK ${major}`,
  );
  yield {
    rule: 'mixed-sdk-versions',
    severity: 'error',
    key: '',
    summary: `The project mixes generations of the SDK: ${named.join(', and ')}. Spans and resources change shape between them.`,
    fix: 'Upgrade all @opentelemetry packages together. SDK 1 goes with experimental packages up to 0.57, SDK 2 with 0.2xx and SDK 3 with 0.3xx.',
  };
}

function generationOf({ name, version, manifest }: Installed): number | undefined {
  const stable = Object.entries({ [name]: version, ...fields(manifest.dependencies) }).find(([it]) =>
    SDK.test(it),
  );
  if (stable) return semver.coerce(text(stable[1]))?.major;
  // The experimental packages count their generation in hundreds.
  const sdkNode =
    name === '@opentelemetry/sdk-node' ? version : fields(manifest.dependencies)['@opentelemetry/sdk-node'];
  const minor = semver.coerce(text(sdkNode))?.minor;
  return minor === undefined ? undefined : Math.max(1, Math.floor(minor / 100));
}
