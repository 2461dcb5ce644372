import { readdirSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { findFiles } from '../project/folders.js';
import { fullName, isIdentifier, nameParts, standardRoots, type LibraryName } from '../project/names.js';
import type { Resolver } from '../project/resolve.js';
import type { LoadPath } from '../project/types.js';
import { readVoSummary } from '../project/vo.js';
import { orUndefined } from '../source/read.js';
import { changeMarkAt, hashOf, readIfPresent } from '../store/files.js';
import { keyOf, ownKey, type Store } from '../store/store.js';

const preludes = ['Coq.Init.Prelude', 'Corelib.Init.Prelude'];
const knownKey = (): string => ownKey('installed');
const mostKnown = 5000;
const isPlugin = (name: string): boolean => name.endsWith('.cmxs');

/** Digests of what Coq loads from outside the project's sources. None depends on where the files lie. */
export class Installed {
  /** What was read from files, by their paths and marks. */
  readonly #known: ReadonlyMap<string, unknown>;
  readonly #used = new Map<string, unknown>();
  readonly #files = new Map<string, string>();
  readonly #libraries = new Map<string, string>();
  readonly #folders = new Map<string, string[]>();
  /** The parts of the names of all libraries that were asked about. Undefined once one's needs could not be read. */
  #nameParts: Set<string> | undefined = new Set([...standardRoots, 'Init', 'Compat']);

  /** `packageFolders` are where findlib looks for plugins. */
  constructor(
    private readonly resolver: Resolver,
    private readonly packageFolders: readonly string[],
    private readonly store: Store,
  ) {
    this.#known = new Map(store.get<[string, unknown][]>(knownKey()));
  }

  /** Stores what has been read, so that the next run need only see that the files are the same. */
  save(): void {
    if ([...this.#used.keys()].some((mark) => !this.#known.has(mark)))
      this.store.put(knownKey(), [...new Map([...this.#known, ...this.#used])].slice(-mostKnown));
  }

  file(path: string): string {
    if (!this.#files.has(path))
      this.#files.set(
        path,
        this.#read('digest', path, () => hashOf(readIfPresent(path) ?? '')),
      );
    return this.#files.get(path)!;
  }

  /** Of a compiled library, all that it requires however indirectly, and the plugins that lie beside them. */
  library(name: LibraryName): string {
    const key = `${name.from} ${name.name}`;
    if (!this.#libraries.has(key)) {
      // Stale files can require one another in a circle.
      this.#libraries.set(key, '');
      const found = this.resolver.require(name);
      for (const part of nameParts(found?.library ?? fullName(name))) this.#nameParts?.add(part);
      this.#libraries.set(key, found?.kind === 'compiled' ? this.#compiled(found.voPath) : (found?.kind ?? 'missing'));
    }
    return this.#libraries.get(key)!;
  }

  /** The folders right under `installed` that none of these libraries needs, or is named like. */
  unneededBy(libraries: readonly LibraryName[], installed: readonly LoadPath[]): string[] {
    const isMissing = libraries.filter((name) => this.library(name) === 'missing').length > 0;
    const needed = isMissing ? undefined : this.#nameParts;
    return installed.flatMap(({ directory, prefix }) =>
      (orUndefined(() => readdirSync(directory)) ?? []).filter(
        // The standard library's folders with a small letter have the names of plugins' folders.
        (name) => needed && isIdentifier(name) && !needed.has(name) && (prefix === '' || /^[A-Z]/.test(name)),
      ),
    );
  }

  /** Of what Coq loads unasked. */
  prelude(): string[] {
    return preludes.map((name) => this.library({ name }));
  }

  /** Of the plugins that lie in a folder. */
  pluginsIn(folder: string): string[] {
    if (!this.#folders.has(folder)) {
      const names = (orUndefined(() => readdirSync(folder)) ?? []).filter(isPlugin).sort();
      this.#folders.set(
        folder,
        names.map((name) => this.file(join(folder, name))),
      );
    }
    return this.#folders.get(folder)!;
  }

  /** Of the findlib package in `Declare ML Module "file:package.plugin"`. */
  plugin(name: string): string[] {
    const parts = name.split(':').at(-1)!.split('.');
    return this.packageFolders.flatMap((folder) =>
      findFiles(join(folder, parts[0]!), { wants: isPlugin, enters: () => true }).map((path) => this.file(path)),
    );
  }

  #read<T>(what: string, path: string, read: () => T): T {
    const mark = `${what} ${changeMarkAt(path)} ${path}`;
    if (!this.#used.has(mark)) this.#used.set(mark, this.#known.has(mark) ? this.#known.get(mark) : read());
    return this.#used.get(mark) as T;
  }

  #compiled(voPath: string): string {
    const summary = this.#read('summary', voPath, () => readVoSummary(voPath) ?? null);
    if (!summary) this.#nameParts = undefined;
    const { digests = this.file(voPath), requires = [] } = summary ?? {};
    return keyOf(
      digests,
      this.pluginsIn(dirname(voPath)),
      requires.map((name) => this.library({ name })),
    );
  }
}

/** Where findlib is likely to look: the `-I` folders, OCAMLPATH, and the folder that Coq itself is installed in. */
export function packageFolders(pluginPaths: readonly string[], installed: readonly LoadPath[]): string[] {
  const theories = installed.find(({ prefix }) => prefix === 'Coq' || prefix === 'Corelib');
  const listed = (process.env.OCAMLPATH ?? '').split(delimiter).filter(Boolean);
  return [...pluginPaths, ...listed, ...(theories ? [join(theories.directory, '..', '..')] : [])].map((each) =>
    resolve(each),
  );
}
