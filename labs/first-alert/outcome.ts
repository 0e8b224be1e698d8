import { PATIENCE_MINUTES, type Story, TROUBLE_FROM } from './stories.js';

export interface Outcome {
  isRight: boolean;
  /** What the rule did, in words. */
  outcome: string;
}

/** `paging` says, for each minute, whether the rule pages at its end. */
export function outcomeOf({ isOutage, trouble }: Story, paging: boolean[]): Outcome {
  const [first, last] = [paging.indexOf(true), paging.lastIndexOf(true)];
  const minutes = (count: number): string => `${count} minute${count === 1 ? '' : 's'}`;
  if (first < 0) return { isRight: !isOutage, outcome: 'Pages nobody' };
  if (!isOutage) return { isRight: false, outcome: `Pages, for ${minutes(paging.filter(Boolean).length)}` };

  const over = TROUBLE_FROM + (trouble?.minutes ?? 0);
  const [delay, tail] = [first + 1 - TROUBLE_FROM, last + 2 - over];
  if (delay <= 0) return { isRight: false, outcome: 'Pages before anything is wrong' };
  if (paging.slice(first, over).includes(false))
    return { isRight: false, outcome: `Pages after ${minutes(delay)}, and stops while the outage goes on` };
  const ending = paging.at(-1) ? 'does not stop' : `stops ${minutes(tail)} after the end`;
  return {
    isRight: delay <= PATIENCE_MINUTES && tail <= PATIENCE_MINUTES,
    outcome: `Pages after ${minutes(delay)}, and ${ending}`,
  };
}
