import { readdirSync } from 'node:fs';
import { packageFile } from '../source/package.js';
import { orUndefined } from '../source/read.js';
import { hashOf, readIfPresent } from './files.js';

/** Names some stored bytes. Two parts with the same bytes have the same `digestOfPart`. */
export type Part = string;

export const digestOfPart = (part: Part): string => part.slice(0, part.indexOf(' '));

/** Where the stages keep their results: plain JSON by the hash of its inputs, and bulky parts by their content. */
export interface Store {
  /** Undefined if the entry is missing or damaged. The caller vouches for the type, through the key. */
  get<T>(key: string): T | undefined;
  put(key: string, value: unknown): void;
  putJson(key: string, json: string): void;
  /** Stores them together. Each can be read alone. */
  putParts(contents: readonly Uint8Array[]): Part[];
  /** Undefined if it is missing or damaged. */
  getPart(part: Part): Buffer | undefined;
  /** Says that entries and parts which were not read are still in use. */
  keep(keysAndParts: Iterable<string>): void;
}

export const keyOf = (...inputs: unknown[]): string => hashOf(JSON.stringify(inputs));

let ownBuild: string | undefined;

/** The key of a result that tsqdoc's own code computes, which another build of tsqdoc might compute otherwise. */
export function ownKey(...inputs: unknown[]): string {
  // The bundler names each chunk after its content.
  ownBuild ??= keyOf(
    orUndefined(() => readdirSync(packageFile('dist', 'chunks')).sort()),
    ['package.json', 'dist/templates.cjs'].map((path) => hashOf(readIfPresent(packageFile(path)) ?? '')),
  );
  return keyOf(ownBuild, ...inputs);
}

/**
 * A value as a store gives it back. A later run gets just the same, and none of its strings is a slice that keeps a
 * whole file's text alive.
 */
export const asStored = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

/** The result under `key`, which is made and stored if it is not there. */
export function stored<T extends object>(store: Store, key: string, make: () => T): T {
  const found = store.get<T>(key);
  if (found) return found;
  const json = JSON.stringify(make());
  store.putJson(key, json);
  return JSON.parse(json) as T;
}

/** For a run that is to leave no cache behind. */
export class MemoryStore implements Store {
  readonly #results = new Map<string, string>();
  readonly #parts: Uint8Array[] = [];

  get<T>(key: string): T | undefined {
    const text = this.#results.get(key);
    return text === undefined ? undefined : (JSON.parse(text) as T);
  }

  put(key: string, value: unknown): void {
    this.putJson(key, JSON.stringify(value));
  }

  putJson(key: string, json: string): void {
    this.#results.set(key, json);
  }

  putParts(contents: readonly Uint8Array[]): Part[] {
    return contents.map((content) => `${hashOf(content)} ${this.#parts.push(content) - 1}`);
  }

  getPart(part: Part): Buffer {
    const { buffer, byteOffset, length } = this.#parts[Number(part.split(' ')[1])]!;
    return Buffer.from(buffer, byteOffset, length);
  }

  keep(): void {}
}
