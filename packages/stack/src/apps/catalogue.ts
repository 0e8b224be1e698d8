import type { AppName } from '../types.js';

interface App {
  port: number;
  /** Preloads @spanlab/telemetry. Web starts it from its instrumentation hook. */
  preload?: true;
  postgres?: true;
  mongo?: true;
  /** Other machines may reach it when the stack is shared. */
  public?: true;
  /** Callers stop before those they call, and the inspector last, so that it gets everyone's final spans. */
  stopOrder: number;
}

export const APPS: Record<AppName, App> = {
  web: { port: 3000, public: true, stopOrder: 0 },
  gateway: { port: 3001, preload: true, postgres: true, public: true, stopOrder: 1 },
  orders: { port: 3002, preload: true, postgres: true, stopOrder: 2 },
  leaderboard: { port: 3003, preload: true, mongo: true, stopOrder: 3 },
  partners: { port: 3004, preload: true, stopOrder: 3 },
  inspector: { port: 3005, stopOrder: 5 },
  workshop: { port: 3006, postgres: true, mongo: true, stopOrder: 0 },
};

export const BACKENDS_STOP_ORDER = 4;
export const DATABASE_STOP_ORDER = 5;

export const APP_NAMES = Object.keys(APPS) as AppName[];
