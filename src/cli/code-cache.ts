import { createRequire } from 'node:module';
import { orUndefined } from '../source/read.js';

// Importing a built-in module would load all that it offers lazily.
const require = createRequire(import.meta.url);
const { accessSync, constants, readFileSync, renameSync, statSync, writeFileSync } = require('node:fs') as Fs;
const { dirname } = require('node:path') as typeof import('node:path');
const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
const { Script } = require('node:vm') as typeof import('node:vm');
type Fs = typeof import('node:fs');

/**
 * Runs a bundle that scripts/build.js has wrapped in a function, and gives its exports. Compiling it is a sixth of a
 * short run, so V8's bytecode is kept beside it, where that folder can be written. V8 refuses another version's.
 */
export function loadBundle<Exports>(filename: string): Exports {
  const source = readFileSync(filename, 'utf8');
  // Of the source, V8 checks only the length.
  const cachePath = `${filename}.${Math.round(statSync(filename).mtimeMs)}.bytecode`;
  const cachedData = orUndefined(() => readFileSync(cachePath));
  const script = new Script(source, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) orUndefined(() => saveBytecode(source, filename, cachePath));

  const module = { exports: {} };
  script.runInThisContext()(module, require, import.meta.url, (name: string) => import(name));
  return module.exports as Exports;
}

function saveBytecode(source: string, filename: string, cachePath: string): void {
  accessSync(dirname(cachePath), constants.W_OK);
  // All functions are compiled now, whichever this run would call. Under the same name, V8 would reuse the lazy script.
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename: `${filename} ` });
  setFlagsFromString('--lazy');
  const temporary = `${cachePath}.${process.pid}`;
  writeFileSync(temporary, script.createCachedData());
  renameSync(temporary, cachePath);
}
