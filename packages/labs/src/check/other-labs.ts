import { loadCatalogue } from '../catalogue.js';
import type { Lab } from '../lab.js';

/** Labs share apps, so an unfinished edit for one stops the build of another. */
export async function adviceOnOtherLabs(lab: Lab, errors: string): Promise<string> {
  return (await loadCatalogue())
    .filter(({ id, pair }) => id !== lab.id && pair.app === lab.pair.app && errors.includes(pair.broken))
    .map(({ id, pair }) => {
      return `\n\n${pair.broken} belongs to the lab ${id}. Mend it first, or run "npm run lab -- ${id} --restore".`;
    })
    .join('');
}
