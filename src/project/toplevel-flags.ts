import { resolve } from 'node:path';
import { fileFlags } from './coqc-flags.js';
import type { LoadPath } from './types.js';

export interface ToplevelSettings {
  loadPaths?: readonly LoadPath[];
  pluginPaths?: readonly string[];
  flags?: readonly string[];
}

/** Splits at spaces, but not at those in quotes. */
export const shellWords = (line: string): string[] =>
  (line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));

/** Adds what a toplevel's arguments say. Their paths start from `folder`. */
export function withToplevelFlags(given: ToplevelSettings, words: readonly string[], folder: string): ToplevelSettings {
  const [loadPaths, pluginPaths, flags] = [
    [...(given.loadPaths ?? [])],
    [...(given.pluginPaths ?? [])],
    [...(given.flags ?? [])],
  ];
  const rest = [...words];
  const path = (): string => resolve(folder, rest.shift() ?? '');
  for (let flag = rest.shift(); flag !== undefined; flag = rest.shift()) {
    if (flag === '-Q' || flag === '-R')
      loadPaths.push({ flag: flag === '-Q' ? 'Q' : 'R', directory: path(), prefix: rest.shift() ?? '' });
    else if (flag === '-I') pluginPaths.push(path());
    else flags.push(flag, ...(fileFlags.has(flag) || flag === '-coqlib' ? [path()] : []));
  }
  return { loadPaths, pluginPaths, flags };
}
