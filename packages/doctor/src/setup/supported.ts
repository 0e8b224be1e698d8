import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { groupBy } from '../group-by.js';
import { quoted } from '../wording.js';
import type { Installed } from './installed.js';
import type { Project, SetupFault } from './project.js';

const INSTRUMENTATION = /^@opentelemetry\/instrumentation-/;
/** Libraries that are patched wherever they sit in the tree, such as the driver under an ORM. */
const DRIVERS = ['pg', 'mysql2', 'mongodb', 'ioredis', 'express'];

export function* unsupportedLibraries({ packages, direct }: Project): Iterable<SetupFault> {
  const claims = packages.filter(({ name }) => INSTRUMENTATION.test(name)).flatMap(claimsOf);
  for (const [library, ranges] of groupBy(claims, (claim) => claim.library)) {
    const used = (DRIVERS.includes(library) ? packages : direct).find(({ name }) => name === library);
    const [first] = ranges;
    if (!used || !first || ranges.some(({ range }) => semver.satisfies(used.version, range))) continue;
    yield {
      rule: 'unsupported-library',
      severity: 'warning',
      lab: 'late-init',
      key: library,
      summary: `${quoted(`${first.by.name} ${first.by.version}`)} supports ${quoted(first.range)}, so it makes no spans for your ${quoted(`${library} ${used.version}`)}, and gives no warning.`,
      fix: 'Upgrade the instrumentation. If no release supports this version yet, use a supported one, or trace the library by other means.',
    };
  }
}

/** The ranges are in code that must not be run, but each package also lists them in its README, in one form. */
function claimsOf(by: Installed): { library: string; range: string; by: Installed }[] {
  const readme = join(by.dir, 'README.md');
  if (!existsSync(readme)) return [];
  const section = /^#+ Supported Versions\s*$([^#]*)/im.exec(readFileSync(readme, 'utf8'))?.[1] ?? '';
  return Array.from(
    section.matchAll(/^[-*] +(?:\[?`?([@\w./-]+)`?\]?(?:\([^)]*\))?[^`\n]*)?`([^`]+)`/gm),
    (match) => ({
      // Older READMEs give the range alone.
      library: match[1] ?? by.name.replace(INSTRUMENTATION, '').replace('nestjs-', '@nestjs/'),
      range: match[2] ?? '',
      by,
    }),
  ).filter(({ range }) => semver.validRange(range));
}
