import { askIncident, relayTrace } from '@/workshop/live/relay';

export const GET = relayTrace(askIncident);
