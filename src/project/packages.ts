import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { isLogicalName } from './names.js';
import type { LoadPath } from './types.js';

/** Their libraries come with the checker, whichever that is. */
const standardPackage = /^(?:rocq|coq)-(?:core|runtime|stdlib)(?:\.|$)/;

/**
 * What Rocq's `-package` maps: the `rocq.d` folder of a findlib package and of each that it requires, under the
 * `rocqpath` of its META file. Undefined if it is not installed.
 */
export function packageLoadPaths(name: string): LoadPath[] | undefined {
  if (standardPackage.test(name)) return [];
  if (!/^\w[\w.+-]*$/.test(name)) return undefined;
  const query = ['query', '-recursive', '-format', '%p\t%d\t%(rocqpath)', name];
  const { status, stdout } = spawnSync('ocamlfind', query, { encoding: 'utf8', timeout: 10_000 });
  if (status !== 0) return undefined;
  return stdout.split(/\r?\n/).flatMap((line): LoadPath[] => {
    const [found = '', folder = '', prefix = ''] = line.split('\t');
    const hasLibraries = prefix !== '' && isLogicalName(prefix) && !standardPackage.test(found);
    return hasLibraries ? [{ flag: 'Q', directory: join(folder, 'rocq.d'), prefix }] : [];
  });
}
