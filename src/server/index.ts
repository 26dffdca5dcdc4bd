export { firmvaluePlugin, firmvaluePlugin as default } from './plugin.js';
export type { ServiceOptions } from './settings.js';
