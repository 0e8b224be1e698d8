export { gate as default } from './gate.js';
