import { askIncident, relayDownload } from '@/workshop/live/relay';

export const GET = relayDownload(askIncident);
