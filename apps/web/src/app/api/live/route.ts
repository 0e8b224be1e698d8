import { relayDeliveries } from '@/live/relay';

export function GET(): Response {
  return relayDeliveries();
}
