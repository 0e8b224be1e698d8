#!/usr/bin/env node
// The `spanlab` command, and the way into every npm script. It runs on the user's Node, 20 or later, before
// anything is installed: so the files that it imports are plain JavaScript and use no package.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.js';
import { install, installPackages } from './install.js';
import { endWithNpm } from './launcher.js';
import { runFromPackage } from './packaged.js';
import { refuseUnsupported, whyUnsupported } from './platform.js';
import { exitWith, root, run, SetupError } from './run.js';

await exitWith(async () => {
  if (parseInt(process.versions.node) < 20) {
    throw new SetupError(
      `Spanlab needs Node 20 or later, and this is ${process.version}. See https://nodejs.org.`,
    );
  }
  const args = process.argv.slice(2);
  refuseUnsupported(args);
  endWithNpm();
  if (!existsSync(join(root, 'packages'))) return runFromPackage(args);
  if (whyUnsupported()) {
    await installPackages();
    await bundle();
    return runFromPackage(args);
  }

  const node = await install();
  if (realpathSync(node) !== process.execPath) return run(node, [join(root, 'scripts/spanlab.js'), ...args]);
  const { runTask } = await import('./tasks.ts');
  return runTask(args);
});
