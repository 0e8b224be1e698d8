import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, linkSync, mkdirSync, readdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { repoRoot } from '@spanlab/stack';
import { expect, it } from 'vitest';
import { buyAndAwaitDelivery } from '../../infra/smoke/marketplace.ts';
import { bodyOf, send } from '../faults/shop.js';
import { scratchFolder } from '../support/scratch.js';
import { privateSettings, type } from '../support/terminal.js';

const SERVICES = ['gateway', 'orders', 'leaderboard', 'partners'];

/** Hard links where the file system allows: node_modules has many files, and nothing writes to them. */
function linkTree(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else {
      try {
        linkSync(source, target);
      } catch {
        cpSync(source, target);
      }
    }
  }
}

function copyCheckout(to: string): void {
  const leftOut = /^(\.git|\.spanlab|node_modules|e2e|apps\/web\/\.next\/(cache|dev))$/;
  cpSync(repoRoot, to, {
    recursive: true,
    verbatimSymlinks: true,
    preserveTimestamps: true,
    filter: (path) => !leftOut.test(relative(repoRoot, path)) && basename(path) !== '.turbo',
  });
  linkTree(join(repoRoot, 'node_modules'), join(to, 'node_modules'));
  // Turbo then hashes the sources as it did in the checkout, and knows which builds are current.
  execFileSync('git', ['init', '--quiet'], { cwd: to });
}

// Web keeps its build, which is the slow one. e2e/images builds it before `labs/` is copied in.
it('sells an item with a typo in a lab, and then with labs/ deleted', { timeout: 900_000 }, async () => {
  const cwd = scratchFolder();
  copyCheckout(cwd);
  const env: Record<string, string> = { ...(await privateSettings()), SPANLAB_DIR: scratchFolder() };
  const url = (app: string) => `http://127.0.0.1:${env[`SPANLAB_${app}_PORT`]}`;

  appendFileSync(join(cwd, 'labs/waterfall/broken.ts'), 'const typo = ;\n');
  const first = type(['npm', 'start'], { cwd, env });
  await first.prints('Press Ctrl-C');
  await buyAndAwaitDelivery(url('GATEWAY'));
  expect(await bodyOf(send(`${url('WEB')}/labs/waterfall`))).toMatch(/broken\.ts\(11,\d+\)/);
  await bodyOf(send(`${url('GATEWAY')}/quotes?productId=2`));
  await bodyOf(send(`${url('GATEWAY')}/world/leaderboard?variant=broken&lab=n-plus-one`));
  first.pressCtrlC();
  await first.ended;

  for (const folder of ['labs', ...SERVICES.map((app) => `apps/${app}/dist`)]) {
    rmSync(join(cwd, folder), { recursive: true });
  }
  const second = type(['npm', 'start'], { cwd, env });
  await second.prints('Press Ctrl-C');
  expect(/^Building (.+?)\./m.exec(second.stderr)?.[1]?.split(', ')).toEqual(expect.arrayContaining(SERVICES));
  await buyAndAwaitDelivery(url('GATEWAY'));
  expect(await bodyOf(send(`${url('WORKSHOP')}/labs`))).toMatchObject({ labs: [] });
  // A link that still names a lab gets the shop's own code.
  expect(await bodyOf(send(`${url('WEB')}/items/3?variant=broken`))).toContain('data-item');
  await bodyOf(send(`${url('GATEWAY')}/world/leaderboard?variant=broken`));
  second.pressCtrlC();
  await second.ended;
});
