export { formatPdMaps, parsePdMaps } from './pd-map-file.js';
export { applyPdMap, fitPdMap, type PdMap, type PdMapOptions } from './pd-map.js';
