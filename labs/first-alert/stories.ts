// Written series: 45 minutes of a gateway's requests each, and whether someone should be woken.

/** Requests a minute, by status. */
export type Rates = Record<string, number>;

export interface Story {
  label: string;
  /** The verdict's sentence. */
  says: string;
  usual: Rates;
  /** From `TROUBLE_FROM`, for this many minutes, the rates are these. */
  trouble?: { minutes: number; rates: Rates; service?: string };
  /** The gateway restarts in this minute, and its counters begin again at zero. */
  restartsAt?: number;
  /** The gateway's processes, which share the rates. The default is 1. */
  replicas?: number;
  isOutage?: true;
}

export const MINUTES = 45;
export const TROUBLE_FROM = 10;
/** How long a rule may take to page, and to stop. */
export const PATIENCE_MINUTES = 10;

const DAY = { 200: 6000, 404: 60 };
const NIGHT = { 200: 2 };

export const SHOWN = {
  night: {
    label: 'One error at night, among 2 requests a minute',
    says: 'One error at night pages nobody',
    usual: NIGHT,
    trouble: { minutes: 1, rates: { 200: 1, 500: 1 } },
  },
  day: {
    label: 'A busy day, with 0.3% errors',
    says: 'The few errors of a busy day page nobody',
    usual: { ...DAY, 500: 18 },
  },
  outage: {
    label: 'An outage: 40% of requests get a 503',
    says: 'An outage pages within ten minutes, without a break, and the page ends after it',
    usual: DAY,
    trouble: { minutes: 20, rates: { 200: 3600, 404: 60, 503: 2400 } },
    isOutage: true,
  },
} satisfies Record<string, Story>;

export const HELD_BACK: Story[] = [
  {
    label: 'An outage at night',
    says: 'It pages at night too, when all of 6 requests a minute fail',
    usual: { 200: 6 },
    trouble: { minutes: 20, rates: { 502: 6 } },
    isOutage: true,
  },
  {
    label: 'A smaller outage',
    says: 'It pages when 15% of requests fail, with several statuses, on three replicas, through a restart',
    usual: DAY,
    trouble: { minutes: 20, rates: { 200: 5100, 404: 60, 500: 288, 502: 300, 504: 312 } },
    replicas: 3,
    restartsAt: 22,
    isOutage: true,
  },
  {
    label: 'A crawler',
    says: 'A flood of 404s pages nobody',
    usual: DAY,
    trouble: { minutes: 20, rates: { 200: 6000, 404: 4000 } },
  },
  {
    label: 'A deployment',
    says: 'One minute with 20% errors pages nobody',
    usual: DAY,
    trouble: { minutes: 1, rates: { 200: 4800, 404: 60, 503: 1200 } },
    restartsAt: 11,
  },
  {
    label: "Another service's outage",
    says: 'Errors of another service, which the gateway survives, page nobody',
    usual: DAY,
    trouble: { minutes: 20, rates: { 503: 6000 }, service: 'partners' },
  },
];

/** One service's rates in a minute. */
export function ratesAt({ usual, trouble }: Story, service: string, minute: number): Rates {
  const isTroubled = trouble && minute >= TROUBLE_FROM && minute < TROUBLE_FROM + trouble.minutes;
  return isTroubled && (trouble.service ?? 'gateway') === service ? trouble.rates : usual;
}

/** The share of the gateway's requests that fail in a minute. */
export function failingAt(story: Story, minute: number): number {
  const rates = Object.entries(ratesAt(story, 'gateway', minute));
  const sum = (some: [string, number][]): number => some.reduce((total, [, rate]) => total + rate, 0);
  return sum(rates.filter(([status]) => status.startsWith('5'))) / sum(rates);
}
