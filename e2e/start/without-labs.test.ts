import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buyAndAwaitDelivery } from '../../infra/smoke/marketplace.ts';
import { bodyOf, send } from '../faults/shop.js';
import { copyCheckout } from '../support/checkout.js';
import { scratchFolder } from '../support/scratch.js';
import { privateSettings, type } from '../support/terminal.js';

const SERVICES = ['gateway', 'orders', 'leaderboard', 'partners'];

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
  expect(/^Building (.+?)\./m.exec(second.stderr)?.[1]?.split(', ')).toEqual(
    expect.arrayContaining(SERVICES),
  );
  await buyAndAwaitDelivery(url('GATEWAY'));
  expect(await bodyOf(send(`${url('WORKSHOP')}/labs`))).toMatchObject({ labs: [] });
  // A link that still names a lab gets the shop's own code.
  expect(await bodyOf(send(`${url('WEB')}/items/3?variant=broken`))).toContain('data-item');
  await bodyOf(send(`${url('GATEWAY')}/world/leaderboard?variant=broken`));
  second.pressCtrlC();
  await second.ended;
});
