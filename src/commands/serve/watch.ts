import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { isFolder, isForeignFolder, isInside, realPath } from '../../project/folders.js';
import { findProjectRoot } from '../../project/load.js';
import { describeFailure, InputError } from '../../source/diagnostic.js';
import { defaultCacheDir, defaultOutDir, type ProjectOptions } from '../../project/read.js';

export interface Watcher {
  /** Watches a folder, even a hidden one. It settles once no change there can be missed. */
  add(folder: string): Promise<void>;
  close(): Promise<void>;
}

/** An editor's save can be several events. */
const settleMs = 60;
const inputExtension = /\.(?:vi?|md|markdown|glob|elpi|png|jpe?g|gif|svg|webp|avif|ico|hbs|css|js|woff2?|ttf|otf)$/i;
const projectFile = /^(?:_(?:Coq|Rocq)Project.*|dune.*|.*Make(?:file.*)?|.*\.conf|tsqdoc\.json)$/i;

export const isBuildInput = (path: string): boolean => inputExtension.test(path) || projectFile.test(basename(path));

/** Calls `onChange` after a change, in a folder that was added, to a file that it `wants`. */
export function createWatcher(
  { outDir = defaultOutDir, cacheDir = defaultCacheDir }: ProjectOptions,
  {
    onChange,
    onError,
    wants = isBuildInput,
  }: { wants?: typeof isBuildInput; onChange(): void; onError(error: InputError): void },
): Watcher {
  const written = [outDir, cacheDir].map((folder) => futureRealPath(resolve(folder)));
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;

  // A site may be written among the sources. A build that changes nothing writes nothing, so that makes no loop.
  const isIgnored = (top: string, path: string): boolean =>
    written.some((folder) => isInside(folder, path) && !isInside(folder, top)) ||
    relative(top, path)
      .split(sep)
      .some((name) => name.startsWith('.') || isForeignFolder(name));
  const noteChange = (path: string): void => {
    if (!wants(path)) return;
    clearTimeout(timer);
    timer = setTimeout(onChange, settleMs);
  };

  return {
    async add(folder) {
      const top = realPath(folder);
      if (watchers.has(top) || !isFolder(top)) return;
      const watcher = watch(top, {
        // chokidar gives paths with forward slashes on every system.
        ignored: (path) => isIgnored(top, resolve(path)),
        ignoreInitial: true,
        followSymlinks: false,
        ignorePermissionErrors: true,
      });
      watchers.set(top, watcher);
      watcher.on('all', (_, path) => noteChange(path));
      watcher.on('error', (error) => onError(new InputError(`Cannot watch ${folder}: ${describeFailure(error)}.`)));
      await new Promise<void>((ready) => watcher.once('ready', ready));
    },
    async close() {
      await Promise.all([...watchers.values()].map((watcher) => watcher.close()));
      clearTimeout(timer);
    },
  };
}

/** The project's folder, found without reading the project, which may be broken; and those of the load paths. */
export function sourceFolders({ path = '.', loadPaths = [] }: ProjectOptions): string[] {
  const start = isFolder(path) ? resolve(path) : resolve(path, '..');
  if (!isFolder(start)) throw new InputError(`Cannot read ${path}: there is no such file or folder.`);
  return [findProjectRoot(start) ?? start, ...loadPaths.map(({ directory }) => directory)];
}

/** The path without symbolic links that a folder has, or will have once it is made. */
function futureRealPath(folder: string): string {
  return isFolder(folder) || folder === dirname(folder)
    ? realPath(folder)
    : join(futureRealPath(dirname(folder)), basename(folder));
}
