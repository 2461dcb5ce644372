import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { orUndefined } from '../source/read.js';

/** Undefined for whatever cannot be reached: a missing file, a dangling link, a loop. */
const statOf = (path: string): Stats | undefined => orUndefined(() => statSync(path, { throwIfNoEntry: false }));

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

/** The path without symbolic links; the path itself if it leads nowhere. */
export function realPath(path: string): string {
  return orUndefined(() => realpathSync.native(path)) ?? path;
}

/** Whether `path` is `folder` or lies under it, going by their spelling. Both are absolute and normalised. */
export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** With `/` on every system. */
export function relativePath(from: string, to: string): string {
  const path = relative(from, to);
  return isAbsolute(path) ? path : path.replaceAll(sep, '/');
}

/** By code units, so that no locale changes the order. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export interface Search {
  /** Whether to keep a file of this name. */
  wants(name: string): boolean;
  /** Whether to look into a folder. Hidden ones are never offered. */
  enters(name: string, path: string): boolean;
}

/**
 * The wanted files under `top`, sorted. Each folder is read once however many links lead to it, and by its own name
 * if that is under `top`. A folder that cannot be read counts as empty.
 */
export function findFiles(top: string, search: Search): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  const plain = [{ path: top, real: realPath(top) }];
  const linked: typeof plain = [];
  for (let folder = plain.pop(); folder; folder = plain.pop() ?? linked.shift()) {
    if (seen.has(folder.real)) continue;
    seen.add(folder.real);
    for (const entry of entriesOf(folder.path)) {
      if (entry.name.startsWith('.')) continue;
      const path = join(folder.path, entry.name);
      const kind = entry.isSymbolicLink() ? statOf(path) : entry;
      if (kind?.isFile() && search.wants(entry.name)) files.push(path);
      if (!kind?.isDirectory() || !search.enters(entry.name, path)) continue;
      if (entry.isSymbolicLink()) linked.push({ path, real: realPath(path) });
      else plain.push({ path, real: join(folder.real, entry.name) });
    }
  }
  return files.sort(compareText);
}

/** The names of what is in a folder, sorted; none if it cannot be read. */
export const namesIn = (folder: string): string[] => entriesOf(folder).map(({ name }) => name);

function entriesOf(folder: string): Dirent[] {
  const entries = orUndefined(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.sort((a, b) => compareText(a.name, b.name));
}

const foreignFolders = new Set(['node_modules', '_site', '_build', '_opam', '_darcs', 'CVS']);

/** Whether a folder of this name holds a tool's files and not the author's. */
export const isForeignFolder = (name: string): boolean => foreignFolders.has(name);
