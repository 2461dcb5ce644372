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
  type Stats,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isInside, realPath } from '../project/folders.js';
import { InputError } from '../source/diagnostic.js';
import { inFolder, writeAtomically, writing, type OutputFile } from '../source/write.js';
import { markAt, markOf, readIfPresent, readJson } from './files.js';

/** It lists what tsqdoc wrote in a folder, which is all that tsqdoc may replace or delete there. */
const manifestName = '.tsqdoc-manifest.json';
const manifestVersion = 1;

/** Each file's mark, by its path. It is taken as the file is written, so it never vouches for another build's work. */
export type Marks = Record<string, string>;

/** Where the files of a site go, a few at a time. */
export interface Destination {
  /** Names files that may be written, so that a clash is found before any is. */
  expect(paths: readonly string[]): void;
  write(files: readonly OutputFile[]): Marks;
  /** Whether the files are still as they were written. */
  holds(marks: Marks): boolean;
  /** `paths` are all the files of the site, written now or earlier. */
  finish(paths: Iterable<string>): void;
}

/** Makes `folder` hold `files`. */
export function writeOutput(folder: string, files: readonly OutputFile[]): void {
  const output = new OutputFolder(folder);
  output.finish(Object.keys(output.write(files)));
}

/** A folder with a manifest. Unchanged files are not rewritten, an earlier build's are removed, and others' are left. */
export class OutputFolder implements Destination {
  readonly #top: string;
  readonly #owned: Set<string>;
  readonly #realFolders = new Map<string, boolean>();
  /** Once someone else's file may be in the way, nothing is written until all is known. */
  #held: Map<string, OutputFile> | undefined;

  constructor(readonly folder: string) {
    writing(folder, () => mkdirSync(folder, { recursive: true }));
    this.#top = realPath(resolve(folder));
    this.#owned = readManifest(this.#top);
  }

  expect(paths: readonly string[]): void {
    const fresh = paths.filter((path) => !this.#owned.has(path));
    if (fresh.some((path) => this.#look(path).stats && !this.#owns(path))) this.#held ??= new Map();
    if (!this.#held) this.#own(fresh);
  }

  write(files: readonly OutputFile[]): Marks {
    if (!this.#held) return this.#write(files);
    for (const file of files) this.#held.set(file.path, file);
    return Object.fromEntries(files.map(({ path }) => [path, '']));
  }

  holds(marks: Marks): boolean {
    return Object.entries(marks).every(([path, mark]) => markAt(`${this.#top}/${path}`) === mark);
  }

  finish(paths: Iterable<string>): void {
    const wanted = new Set(paths);
    this.#write([...(this.#held?.values() ?? [])].filter(({ path }) => wanted.has(path)));
    this.#readAgain();
    for (const path of [...this.#owned].filter((each) => !wanted.has(each))) {
      const place = this.#placeOf(path);
      if (place) writing(place, () => remove(this.#top, place));
      this.#owned.delete(path);
    }
    writeManifest(this.#top, this.#owned);
  }

  #write(files: readonly OutputFile[]): Marks {
    const marks: Marks = {};
    const changed = files.flatMap(({ path, content }) => {
      const { place, stats } = this.#look(path);
      if (stats && hasContent(place, stats, content)) marks[path] = markOf(stats);
      else if (!stats || this.#owns(path)) return { path, content, place, exists: stats !== undefined };
      else {
        throw new InputError(
          `${join(this.folder, path)} is in the way, and tsqdoc did not write it. Move it, or choose another folder with -d.`,
        );
      }
      return [];
    });
    this.#own(changed.map(({ path }) => path));
    for (const { path, ...file } of changed) marks[path] = writing(file.place, () => replace(file));
    return marks;
  }

  /** The manifest names a file before it exists and until it is gone, so a killed build leaves no orphan. */
  #own(paths: readonly string[]): void {
    if (paths.every((path) => this.#owned.has(path))) return;
    this.#readAgain();
    for (const path of paths) this.#owned.add(path);
    writeManifest(this.#top, this.#owned);
  }

  #owns(path: string): boolean {
    if (!this.#owned.has(path)) this.#readAgain();
    return this.#owned.has(path);
  }

  /** Another build may be writing to the same folder. */
  #readAgain(): void {
    for (const path of readManifest(this.#top)) this.#owned.add(path);
  }

  #look(path: string): { place: string; stats: Stats | undefined } {
    const place = this.#placeOf(path);
    if (place) return { place, stats: writing(place, () => lstatSync(place, { throwIfNoEntry: false })) };
    throw new InputError(
      `${join(this.folder, path)} would lie outside ${this.folder}. Remove the link on its way, or choose another folder with -d.`,
    );
  }

  /** Undefined if the path would lead out of the folder, through `..` or a link. */
  #placeOf(path: string): string | undefined {
    const place = resolve(this.#top, path);
    const parent = dirname(place);
    if (!this.#realFolders.has(parent))
      this.#realFolders.set(parent, isInside(this.#top, parent) && hasNoLinks(this.#top, parent));
    return this.#realFolders.get(parent) ? place : undefined;
  }
}

function readManifest(folder: string): Set<string> {
  const manifest = readJson(join(folder, manifestName)) as { version?: unknown; files?: unknown } | null | undefined;
  if (typeof manifest?.version === 'number' && manifest.version > manifestVersion) {
    throw new InputError(`${folder} was written by a newer tsqdoc. Update tsqdoc, or choose another folder with -d.`);
  }
  return new Set(Array.isArray(manifest?.files) ? manifest.files.filter((path) => typeof path === 'string') : []);
}

function writeManifest(folder: string, files: ReadonlySet<string>): void {
  const text = `${JSON.stringify({ version: manifestVersion, files: [...files].sort() }, undefined, 1)}\n`;
  const path = join(folder, manifestName);
  if (readIfPresent(path)?.toString() !== text) writeAtomically(path, text);
}

function hasContent(place: string, stats: Stats, content: OutputFile['content']): boolean {
  if (!stats.isFile() || stats.size !== Buffer.byteLength(content)) return false;
  return readIfPresent(place)?.equals(typeof content === 'string' ? Buffer.from(content) : content) ?? false;
}

/** Gives the new file's mark. */
function replace({
  place,
  content,
  exists,
}: {
  place: string;
  content: OutputFile['content'];
  exists: boolean;
}): string {
  // Someone may have put a link in its place, and what that leads to is not ours.
  if (exists) rmSync(place, { force: true });
  const descriptor = inFolder(place, () => openSync(place, 'w'));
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
