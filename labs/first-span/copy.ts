import { pathToFileURL } from 'node:url';
import {
  type Copy,
  type Inspector,
  type LabContext,
  PATIENT_EXPORT,
  scratchMongo,
  send,
  type Sent,
  withMongo,
} from '@spanlab/labs/kit';
import type { Timing } from './timings.js';

export type Exported = Sent<{ archive?: string; timings?: Timing[] }>;

interface Exporter {
  copy: Copy;
  inspector: Inspector;
  players: string[];
  exportOf(playerId: string, locale?: string): Promise<Exported>;
}

/** A copy of the leaderboard with the export route, and two players who share `items`. */
export async function startCopy(context: LabContext, items: number): Promise<Exporter> {
  const uri = await scratchMongo(context);
  const inspector = await context.startInspector();
  const copy = await context.launch({
    app: 'leaderboard',
    inspector,
    entry: context.file('main'),
    env: {
      ...PATIENT_EXPORT,
      LAB_SIDE: pathToFileURL(context.sideFile).href,
      MONGODB_URI: uri,
      SEED_PLAYERS: '2',
      SEED_ITEMS: String(items),
    },
  });
  return {
    copy,
    inspector,
    players: (await withMongo(uri, (connection) => connection.collection('players').distinct('_id')))
      .map(String)
      .sort(),
    exportOf: (playerId, locale = 'en') =>
      send(context, copy.url, { path: `/players/${playerId}/export?locale=${locale}` }),
  };
}
