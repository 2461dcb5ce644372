import { accessSync, constants, existsSync } from 'node:fs';
import { describeFailure } from '../source/diagnostic.js';
import { temporaryCacheDir } from '../store/user-cache.js';
import { printDiagnostics } from './print.js';

/** `folder` if it can be written. In a read-only tree, a temporary one that lasts for this run, with a warning. */
export function usableCache(folder: string): string {
  try {
    accessSync(existsSync(folder) ? folder : '.', constants.W_OK | constants.X_OK);
    return folder;
  } catch (error) {
    const remedy = 'To keep the results for the next run, name a folder with --cache-dir.';
    printDiagnostics([
      { severity: 'warning', message: `Cannot write the cache ${folder}: ${describeFailure(error)}. ${remedy}` },
    ]);
    return temporaryCacheDir();
  }
}
