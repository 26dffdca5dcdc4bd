export { scoreBatch as default } from './score-batch.js';
