#!/usr/bin/env node
/**
 * The `firmvalue` command. Compiling JavaScript is most of a short run, so main.ts is bundled into one script, and
 * `score` into a smaller one that starts from bytecode which the build saved.
 * V8 refuses the bytecode of another version, and then compiles as usual.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

type Program = (require: NodeJS.Require, url: string, importModule: (name: string) => Promise<unknown>) => void;

const url = pathToFileURL(import.meta.filename).href;
const stem = `${import.meta.dirname}/${process.argv[2] === 'score' ? 'score' : 'cli'}`;
const [filename, bytecode] = [`${stem}.script.js`, `${stem}.bytecode`];

/** Exported for the build, which saves its bytecode after a run. */
export const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});

(script.runInThisContext() as Program)(createRequire(url), url, (name) => import(name));
