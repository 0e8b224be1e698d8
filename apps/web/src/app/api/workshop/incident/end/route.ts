import { incidentAction } from '@/workshop/incident/actions';

export const POST = incidentAction('/incident/end');
