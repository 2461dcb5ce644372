import { mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Cache } from './cache.js';

/** Where results that belong to no project are kept: those about installed libraries. */
function userCacheDir(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? join(homedir(), 'Library', 'Caches') : join(homedir(), '.cache');
  return join(XDG_CACHE_HOME || (process.platform === 'win32' && LOCALAPPDATA) || usual, 'tsqdoc');
}

/** Where that cannot be written, a temporary folder stands in for this run. */
export function writableUserCache(): Cache {
  const cache = new Cache(userCacheDir());
  return cache.isWritable() ? cache : new Cache(temporaryCacheDir());
}

/** It is removed when the program ends. */
export function temporaryCacheDir(): string {
  const folder = mkdtempSync(join(tmpdir(), 'tsqdoc-cache-'));
  // A checker that was interrupted may still be writing there.
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}
