import { relay } from '@/workshop/live/relay';

export const GET = relay('requests');
