import {
  closeSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isInside, realPath } from '../project/folders.js';
import type { OutputFile } from '../render/types.js';
import { InputError } from '../source/diagnostic.js';
import { writeAtomically, writing } from '../source/write.js';
import { markAt, markOf, readIfPresent, readJson } from './files.js';

/** It lists what tsqdoc wrote in a folder, which is all that tsqdoc may replace or delete there. */
const manifestName = '.tsqdoc-manifest.json';
const manifestVersion = 1;

function readManifest(folder: string): Set<string> {
  const manifest = readJson(join(folder, manifestName)) as { version?: unknown; files?: unknown } | null | undefined;
  if (typeof manifest?.version === 'number' && manifest.version > manifestVersion) {
    throw new InputError(`${folder} was written by a newer tsqdoc. Update tsqdoc, or choose another folder with -d.`);
  }
  return new Set(Array.isArray(manifest?.files) ? manifest.files.filter((path) => typeof path === 'string') : []);
}

function writeManifest(folder: string, files: Iterable<string>): void {
  const text = `${JSON.stringify({ version: manifestVersion, files: [...new Set(files)].sort() }, undefined, 1)}\n`;
  const path = join(folder, manifestName);
  if (readIfPresent(path)?.toString() !== text) writeAtomically(path, text);
}

/** Each file's mark, by its path. It is taken as the file is written, so it never vouches for another build's work. */
export type Marks = Record<string, string | undefined>;

/** Makes `folder` hold `files`. Unchanged ones are not rewritten, an earlier build's are removed, others' are left. */
export function writeOutput(folder: string, files: readonly OutputFile[]): Marks {
  return write(folder, files, 'remove');
}

/** The same, but the other files of an earlier build stay. */
export function updateOutput(folder: string, files: readonly OutputFile[]): Marks {
  return write(folder, files, 'keep');
}

function write(folder: string, files: readonly OutputFile[], earlier: 'keep' | 'remove'): Marks {
  writing(folder, () => mkdirSync(folder, { recursive: true }));
  const top = realPath(resolve(folder));
  const realFolders = new Map<string, boolean>();
  /** Undefined if the path would lead out of the folder, through `..` or a link. */
  const placeOf = (path: string): string | undefined => {
    const place = resolve(top, path);
    const parent = dirname(place);
    if (!realFolders.has(parent)) realFolders.set(parent, isInside(top, parent) && hasNoLinks(top, parent));
    return realFolders.get(parent) ? place : undefined;
  };

  const owned = readManifest(top);
  const kept = earlier === 'keep' ? [...owned] : [];
  const changed: (OutputFile & { place: string })[] = [];
  const marks: Marks = {};
  for (const file of files) {
    const place = placeOf(file.path);
    if (!place)
      throw new InputError(
        `${join(folder, file.path)} would lie outside ${folder}. Remove the link on its way, or choose another folder with -d.`,
      );
    const { content } = file;
    const stats = lstatSync(place, { throwIfNoEntry: false });
    const isSame =
      stats?.isFile() &&
      stats.size === Buffer.byteLength(content) &&
      readIfPresent(place)?.equals(Buffer.from(content));
    if (isSame) marks[file.path] = markOf(stats!);
    if (stats && !owned.has(file.path)) {
      if (isSame) continue;
      throw new InputError(
        `${join(folder, file.path)} is in the way, and tsqdoc did not write it. Move it, or choose another folder with -d.`,
      );
    }
    kept.push(file.path);
    if (!isSame) changed.push({ path: file.path, content, place });
  }

  // The manifest names a file before it exists and until it is gone, so a killed build leaves no orphan.
  writeManifest(top, [...owned, ...kept]);
  for (const path of kept) owned.delete(path);
  for (const place of [...owned].flatMap((path) => placeOf(path) ?? [])) writing(place, () => remove(top, place));
  for (const { path, content, place } of changed) marks[path] = writing(place, () => replace(place, content));
  writeManifest(top, kept);
  return { ...marks, [manifestName]: markAt(join(top, manifestName)) };
}

/** Gives the new file's mark. */
function replace(place: string, content: OutputFile['content']): string {
  mkdirSync(dirname(place), { recursive: true });
  // Someone may have put a link in its place, and what that leads to is not ours.
  rmSync(place, { force: true });
  const descriptor = openSync(place, 'w');
  try {
    writeFileSync(descriptor, content);
    return markOf(fstatSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

function hasNoLinks(top: string, folder: string): boolean {
  return (
    folder === top ||
    (!lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink() && hasNoLinks(top, dirname(folder)))
  );
}

/** Removes a file, and the folders that this leaves empty. */
function remove(top: string, place: string): void {
  if (lstatSync(place, { throwIfNoEntry: false })?.isDirectory() !== false) return;
  rmSync(place, { force: true });
  for (let folder = dirname(place); folder !== top && readdirSync(folder).length === 0; folder = dirname(folder))
    rmdirSync(folder);
}
