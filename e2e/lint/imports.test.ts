import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

const root = join(import.meta.dirname, '../..');
const eslint = new ESLint({
  cwd: root,
  ruleFilter: ({ ruleId }) => /^(import-x|no-restricted)/.test(ruleId),
});

/** What the linter says if `file` holds `code`. Nothing is written. */
async function complaints(file: string, code: string): Promise<string> {
  const [result] = await eslint.lintText(code, { filePath: join(root, file) });
  return result!.messages.map(({ message }) => message).join('\n');
}

it.each([
  ['packages/stack/src/errors.ts', "import './stack.js';", 'cycle'],
  ['packages/stack/src/types.ts', "import type { Backends } from './backends/index.js';", 'cycle'],
  ['packages/stack/src/errors.ts', "await import('./stack.js');", 'cycle'],
  ['apps/web/src/problems/problem.ts', "export * from '@/problems/response';", 'cycle'],
  ['packages/cli/src/new.ts', "import '@spanlab/inspector';", 'A package imports only packages'],
  [
    'packages/cli/src/new.ts',
    "import '../../../apps/inspector/src/main.js';",
    'A package imports only packages',
  ],
  ['packages/cli/src/new.ts', "new URL('../../../apps/inspector/dist/main.js');", 'reaches into an app'],
  ['apps/gateway/src/new.ts', "import '../../orders/src/main.js';", 'No app imports another'],
  ['apps/web/src/workshop/new.ts', "import type {} from '@spanlab/workshop';", 'No app imports another'],
  ['apps/orders/src/new.ts', "import type { Lab } from '@spanlab/labs';", 'The shop never'],
  ['packages/service/src/new.ts', "import '@spanlab/stack/processes';", 'The shop never'],
  ['apps/web/src/new.ts', "import '@spanlab/labs/protocol';", 'The shop never'],
  ['apps/web/src/new.ts', "import '@/app/(workshop)/layout';", 'The shop never'],
  ['packages/telemetry/src/new.ts', "import '@spanlab/problem';", 'People copy'],
  ['packages/telemetry/src/new.ts', "await import('../../doctor/src/index.js');", 'People copy'],
  ['packages/labs/src/new.ts', "import { spawn } from 'node:child_process';", '@spanlab/stack/processes'],
])('refuses, in %s, %s', async (file, code, reason) => {
  expect(await complaints(file, code)).toContain(reason);
});

it.each([
  ['apps/orders/src/new.ts', "import '@spanlab/service'; import '@spanlab/telemetry/nest';"],
  ['apps/web/src/app/(workshop)/new.ts', "import '@spanlab/labs/protocol'; import '@/problems/problem';"],
  ['packages/telemetry/test/new.test.ts', "import '@spanlab/stack';"],
])('allows, in %s, %s', async (file, code) => {
  expect(await complaints(file, code)).toBe('');
});
