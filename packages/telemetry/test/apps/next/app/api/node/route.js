export { work as GET } from '../do-work.js';
