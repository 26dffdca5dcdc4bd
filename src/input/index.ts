export type { FileOptions, PanelOptions, Source } from './options.js';
export type { FirmRows, Panel, RowFault } from './panel.js';
export { readPanel } from './read-panel.js';
