import { startTask } from '@/workshop/labs/start-task';

export const POST = startTask('runs');
