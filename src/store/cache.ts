import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeAtomically } from '../source/write.js';
import { hashOf, readIfPresent, readJson } from './files.js';

/** Raise it whenever what is stored, or what it means, changes. Another version's folder is never read. */
const formatVersion = 2;

const keepUnusedDays = 14;
const ownName = /[\da-f]{32}\.(?:json|bin|vo|glob)(?:\.[\da-f]+\.tmp)?$/;

/**
 * Results by the hash of all that they depend on, and files by the hash of their content. None of those is ever
 * changed, and no name depends on the machine, so builds can share one and two merge by copying. Only an output
 * folder's stamp, with what it keeps, is replaced, and that is checked against the folder before it is believed.
 */
export class Cache {
  readonly folder: string;
  readonly #used = new Set<string>();
  #written = false;

  constructor(readonly root: string) {
    this.folder = resolve(root, `v${formatVersion}`);
  }

  static key(...inputs: unknown[]): string {
    return hashOf(JSON.stringify(inputs));
  }

  /** Undefined if the entry is missing or damaged. The caller vouches for the type, through the key. */
  get<T>(key: string): T | undefined {
    const entry = readJson(this.#path('results', `${key}.json`)) as { key?: string; value?: T } | null | undefined;
    return entry?.key === key ? entry.value : undefined;
  }

  put(key: string, value: unknown): void {
    this.#write(this.#path('results', `${key}.json`), JSON.stringify({ key, value }));
  }

  /** Replaces the bytes that are under the key, and gives the hash to ask for them with. */
  putBytes(key: string, content: Uint8Array): string {
    this.#write(this.#path('results', `${key}.bin`), content);
    return hashOf(content);
  }

  /** Undefined if they are missing, damaged or replaced. */
  getBytes(key: string, hash: string | undefined): Buffer | undefined {
    const content = readIfPresent(this.#path('results', `${key}.bin`));
    return content && hashOf(content) === hash ? content : undefined;
  }

  /** Stores a compiled file, and gives the name to find it by. */
  putFile(library: string, extension: 'vo' | 'glob', content: string | Uint8Array): string {
    const name = `${library.slice(-60)}.${hashOf(content)}.${extension}`;
    this.#write(this.pathOf(name), content);
    return name;
  }

  /** Undefined if the file is missing or damaged. */
  getFile(name: string): Buffer | undefined {
    const content = readIfPresent(this.pathOf(name));
    return content && name.split('.').at(-2) === hashOf(content) ? content : undefined;
  }

  pathOf(name: string): string {
    return this.#path('files', name.replace(/[\\/]/g, '_'));
  }

  /** After a run that added something, deletes the old entries that it did not use. */
  prune(): void {
    if (!this.#written) return;
    const oldest = Date.now() - keepUnusedDays * 24 * 3600 * 1000;
    for (const folder of ['results', 'files']
      .map((name) => join(this.folder, name))
      .filter((path) => existsSync(path))) {
      for (const path of readdirSync(folder).map((name) => join(folder, name))) {
        if (this.#used.has(path) || !ownName.test(path)) continue;
        if ((statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < oldest) rmSync(path, { force: true });
      }
    }
  }

  #path(folder: 'results' | 'files', name: string): string {
    const path = join(this.folder, folder, name);
    this.#used.add(path);
    return path;
  }

  #write(path: string, content: string | Uint8Array): void {
    if (!existsSync(this.folder)) writeAtomically(join(this.folder, '.gitignore'), '*\n');
    writeAtomically(path, content);
    this.#written = true;
  }
}
