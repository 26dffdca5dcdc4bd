import type * as Library from '../src/index.js';
import { builtFile } from '../src/package-files.js';

/** The built package, as users run it. */
export const library = (await import(builtFile('index.js'))) as typeof Library;
