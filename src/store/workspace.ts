import { copyFileSync, linkSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { isInside } from '../project/folders.js';
import { loadPathOf, nameParts } from '../project/names.js';
import { mappingOf } from '../project/resolve.js';
import type { LoadPath, Project, ProjectFile } from '../project/types.js';
import { writing } from '../source/write.js';

const abandonedAfterMs = 24 * 3600 * 1000;

/** One run's folder inside the cache, where Coq works. It is made on first need, and is gone when the run ends. */
export class Workspace {
  #folder: string | undefined;
  #count = 0;
  readonly #remove = (): void => {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  };

  constructor(readonly parent: string) {}

  newFolder(): string {
    return writing(this.parent, () => {
      const folder = join((this.#folder ??= this.#create()), String(this.#count++));
      mkdirSync(folder);
      return folder;
    });
  }

  /** Coq's text without the paths of this run's folders, which would mean nothing to a reader. */
  withoutPaths(message: string): string {
    // Rocq says where a universe was made, by a line of the script and not of the author's file.
    const text = message.replace(/\s+\(File\s+"\.[\\/][^"]+\.v",\s+lines?\s+[\d-]+,\s+characters\s+\d+-\d+\)/g, '');
    if (!this.#folder || !text.includes(this.#folder)) return text;
    return text
      .split(this.#folder)
      .map((piece, at) => (at > 0 ? piece.replace(/^(?:[\\/]\d+)+[\\/]?/, '') : piece))
      .join('');
  }

  close(): void {
    process.off('exit', this.#remove);
    this.#remove();
  }

  #create(): string {
    mkdirSync(this.parent, { recursive: true });
    // A killed run could not remove its own.
    for (const path of readdirSync(this.parent)
      .filter((name) => name.startsWith('run-'))
      .map((name) => join(this.parent, name))) {
      const changed = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (changed < Date.now() - abandonedAfterMs) rmSync(path, { recursive: true, force: true });
    }
    process.on('exit', this.#remove);
    return mkdtempSync(join(this.parent, 'run-'));
  }
}

/** Folders that mirror the project's load paths, into which compiled libraries are put as they are needed. */
export class LoadPathMirror {
  readonly #places = new Map<string, string>();
  /** By `mappingOf` the original. */
  readonly #mirrors = new Map<string, { original: LoadPath; directory: string; showsOriginal: boolean }>();
  readonly #stocked = new Set<string>();

  /** `usesCompiled` keeps the project's own folders in sight too, for compiled libraries that have no source there. */
  constructor(project: Project, folder: string, usesCompiled: (loadPath: LoadPath) => boolean) {
    const mirrors = this.#mirrors;
    for (const file of project.files) {
      const original = loadPathFor(project, file);
      const key = mappingOf(original);
      if (!mirrors.has(key)) {
        const showsOriginal = original !== anywhere && usesCompiled(original);
        mirrors.set(key, { original, directory: join(folder, String(mirrors.size)), showsOriginal });
      }
      const path = `${join(mirrors.get(key)!.directory, ...nameParts(file.library).slice(nameParts(original.prefix).length))}.vo`;
      // Coq lists the folders once, when it starts.
      writing(path, () => mkdirSync(dirname(path), { recursive: true }));
      this.#places.set(file.library, path);
    }
  }

  /** What Coq gets for some of the project's load paths. */
  inPlaceOf(loadPaths: readonly LoadPath[]): LoadPath[] {
    return [...loadPaths, ...(this.#mirrors.has(mappingOf(anywhere)) ? [anywhere] : [])].flatMap((loadPath) => {
      const mirror = this.#mirrors.get(mappingOf(loadPath));
      if (!mirror) return loadPath;
      return [...(mirror.showsOriginal ? [loadPath] : []), { ...loadPath, directory: mirror.directory }];
    });
  }

  /** The place here for a file of the project, if its folder is mirrored. */
  mirrorOf(file: string): string | undefined {
    const around = [...this.#mirrors.values()]
      .filter(({ original }) => original !== anywhere && isInside(original.directory, file))
      .sort((a, b) => b.original.directory.length - a.original.directory.length)[0];
    return around && join(around.directory, relative(around.original.directory, file));
  }

  has(library: string): boolean {
    return this.#stocked.has(library);
  }

  put(library: string, voPath: string): void {
    const place = this.#places.get(library)!;
    try {
      linkSync(voPath, place);
    } catch {
      writing(place, () => copyFileSync(voPath, place));
    }
    this.#stocked.add(library);
  }
}

const anywhere: LoadPath = { flag: 'Q', directory: '', prefix: '' };

function loadPathFor({ root, loadPaths }: Project, { path, library, loadPaths: own }: ProjectFile): LoadPath {
  const loadPath = loadPathOf(own ?? loadPaths, dirname(resolve(root, path)));
  return loadPath && (loadPath.prefix === '' || library.startsWith(`${loadPath.prefix}.`)) ? loadPath : anywhere;
}
