import { z } from 'zod';
import { nullIfMissing, type Outcome } from '@/problems/problem';
import { callGateway } from '@/requests/call-service';
import type { Caller } from '@/requests/caller';
import { PAGE_SIZE, type RankingPage, type Standing } from './ranking';

// Broken requests run one at a time, so in a full room one may wait a long while for its turn.
const QUEUE_TIMEOUT_MS = 120_000;

export const pageQuery = z.object({
  page: z.coerce.number('must be a whole number from 1 to 50000').int().min(1).max(50_000).default(1),
});

export function readRanking(caller: Caller, page: number, size = PAGE_SIZE): Promise<Outcome<RankingPage>> {
  const timeoutMs = caller.selection.variant === 'broken' ? QUEUE_TIMEOUT_MS : undefined;
  return callGateway(caller, `/world/leaderboard?limit=${size}&offset=${(page - 1) * size}`, { timeoutMs });
}

/** A player has no standing until their first item is delivered. */
export async function readStanding(caller: Caller, playerId: string): Promise<Outcome<Standing | null>> {
  const standing = nullIfMissing(await callGateway<Standing>(caller, `/world/players/${playerId}`));
  return standing.ok && !standing.value?.rank ? { ok: true, value: null } : standing;
}
