export { work as GET } from '../do-work.js';

export const runtime = 'edge';
