export { scanShare as default } from './ranges.js';
