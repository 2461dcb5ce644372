import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync, statSync, unlinkSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { utf8Of } from '../source/bytes.js';
import { orUndefined, readRange } from '../source/read.js';
import { writeAtomically } from '../source/write.js';
import { hashOf, readIfPresent, readJson } from './files.js';
import type { Part, Store } from './store.js';

/** Raise it whenever what is stored, or what it means, changes. Another version's folder is never read. */
const formatVersion = 4;

const keepUnusedDays = 14;
const ownName = /[\da-f]{32}\.(?:json|bin|vo|glob)(?:\.[\da-f]+\.tmp)?$/;

/**
 * Results by the hash of their inputs, and files by the hash of their content. No name of Coq's results depends on the
 * machine, so builds can share a cache, and two merge by copying. An entry is replaced only where it says itself what
 * else it rests on, and that is checked before it is believed.
 */
export class Cache implements Store {
  readonly folder: string;
  readonly #used = new Set<string>();
  readonly #found = new Set<string>();
  #written = false;

  constructor(readonly root: string) {
    this.folder = resolve(root, `v${formatVersion}`);
  }

  get<T>(key: string): T | undefined {
    const entry = readJson(this.#path('results', `${key}.json`)) as { key?: string; value?: T } | null | undefined;
    if (entry?.key !== key) return undefined;
    this.#found.add(key);
    return entry.value;
  }

  put(key: string, value: unknown): void {
    this.putJson(key, JSON.stringify(value));
  }

  putJson(key: string, json: string): void {
    const path = this.#path('results', `${key}.json`);
    // Renaming a file onto another makes some file systems wait for the disk.
    if (this.#found.has(key)) orUndefined(() => unlinkSync(path));
    this.#write(path, utf8Of(`{"key":"${key}","value":${json}}`));
  }

  putParts(contents: readonly Uint8Array[]): Part[] {
    const digests = contents.map(hashOf);
    const name = `${hashOf(digests.join())}.bin`;
    this.#write(this.pathOf(name), Buffer.concat(contents));
    let end = 0;
    return contents.map(({ length }, at) => `${digests[at]} ${name} ${(end += length) - length} ${length}`);
  }

  getPart(part: Part): Buffer | undefined {
    const [digest, name, start, length] = part.split(' ');
    const content = orUndefined(() => readRange(this.pathOf(name!), Number(start), Number(length)));
    return content && hashOf(content) === digest ? content : undefined;
  }

  keep(keysAndParts: Iterable<string>): void {
    for (const each of keysAndParts) this.#used.add(each.split(' ')[1] ?? `${each}.json`);
  }

  /** Stores a file that Coq has made for a library, and gives the name to find it by. */
  putFile(library: string, extension: 'vo' | 'glob' | 'json', content: string | Uint8Array): string {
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

  isWritable(): boolean {
    return (
      orUndefined(() => (mkdirSync(this.root, { recursive: true }), accessSync(this.root, constants.W_OK), true)) ??
      false
    );
  }

  /** After a run that added something, deletes the old entries that it did not use. */
  prune(): void {
    if (!this.#written) return;
    const oldest = Date.now() - keepUnusedDays * 24 * 3600 * 1000;
    for (const folder of ['results', 'files']
      .map((name) => join(this.folder, name))
      .filter((path) => existsSync(path))) {
      for (const name of readdirSync(folder)) {
        if (this.#used.has(name) || !ownName.test(name)) continue;
        const path = join(folder, name);
        if ((statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < oldest) rmSync(path, { force: true });
      }
    }
  }

  #path(folder: 'results' | 'files', name: string): string {
    this.#used.add(name);
    return `${this.folder}${sep}${folder}${sep}${name}`;
  }

  #write(path: string, content: string | Uint8Array): void {
    if (!this.#written && !existsSync(this.folder)) writeAtomically(join(this.folder, '.gitignore'), '*\n');
    writeAtomically(path, content);
    this.#written = true;
  }
}
