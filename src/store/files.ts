import { hash } from 'node:crypto';
import { readFileSync, statSync, type Stats } from 'node:fs';
import { textOfUtf8 } from '../source/bytes.js';
import { orUndefined } from '../source/read.js';

export function hashOf(content: string | Uint8Array): string {
  return hash('sha256', content).slice(0, 32);
}

/** Tells one version of a file from another, without reading it. */
export const markOf = ({ size, mtimeMs }: Stats): string => `${size} ${mtimeMs}`;

/** Undefined for a file that is missing. */
export const markAt = (path: string): string | undefined => orUndefined(() => markOf(statSync(path)));

/** For an input. A package manager sets the time of a file as it likes, but not the time at which its status changed. */
export function changeMarkAt(path: string): string | undefined {
  const stats = orUndefined(() => statSync(path));
  return stats && `${markOf(stats)} ${stats.ctimeMs}`;
}

export const readIfPresent = (path: string): Buffer | undefined => orUndefined(() => readFileSync(path));

/** Undefined for a file that is missing or damaged. */
export const readJson = (path: string): unknown => orUndefined(() => JSON.parse(textOfUtf8(readFileSync(path))));
