import { relayTrace } from '@/workshop/live/relay';

export const GET = relayTrace();
