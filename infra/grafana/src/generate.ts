// `npm run dashboards`
import { writeFile } from 'node:fs/promises';
import { dashboards, folder } from './catalogue.ts';

for (const dashboard of dashboards) {
  await writeFile(new URL(`${dashboard.uid}.json`, folder), JSON.stringify(dashboard));
}
