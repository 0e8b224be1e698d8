export type { JourneyName } from './journeys.js';
export { playTraffic, type TrafficOptions, type TrafficSummary } from './play.js';
export type { Exchange } from './visit.js';
