// The two kinds of subject that a question about names can have: a project, or installed libraries.
import { existsSync } from 'node:fs';
import { selectChecker } from '../checker/select.js';
import type { AnalysedFile } from '../checking/analysis.js';
import type { CheckOptions } from '../checking/check.js';
import { markupOf } from '../document/prose-parser.js';
import { InstalledLibraries, type ListedFile } from '../pipeline/installed.js';
import { LinkedFiles } from '../pipeline/linked.js';
import { Helper, summariseAll } from '../pipeline/helper.js';
import { Summaries } from '../pipeline/summaries.js';
import { analyseUnchecked, withSavedGlobs } from '../pipeline/unchecked.js';
import { findProjectRoot } from '../project/load.js';
import { defaultCacheDir, readSources, type Sources } from '../project/read.js';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { didYouMean } from '../source/suggest.js';
import { Cache } from '../store/cache.js';
import { MemoryStore, type Store } from '../store/store.js';
import { writableUserCache } from '../store/user-cache.js';
import { lastPart, prefixesOf } from '../syntax/names.js';

export interface Libraries {
  files: AnalysedFile[];
  linked: LinkedFiles;
  diagnostics: Diagnostic[];
}

/** Undefined outside any project, unless a path is given. */
export async function projectIfAny(options: CheckOptions): Promise<Sources | undefined> {
  const path = options.path ?? findProjectRoot('.');
  try {
    return await readSources({ ...options, path });
  } catch (error) {
    if (path === undefined && error instanceof InputError) return undefined;
    throw error;
  }
}

/** A project as its text and glob data show it. A question leaves no cache behind, but it uses one that is there. */
export async function readUnchecked(
  sources: Sources,
  { cacheDir = defaultCacheDir, jobs }: CheckOptions,
): Promise<Libraries> {
  const cache = new Cache(cacheDir);
  const store: Store = existsSync(cache.folder) && cache.isWritable() ? cache : new MemoryStore();
  const summaries = new Summaries(withSavedGlobs(sources), store, markupOf(sources.settings));
  const helper = new Helper(summaries, jobs);
  await summariseAll(summaries, helper).finally(() => helper.close());
  return {
    files: analyseUnchecked(sources, summaries).files,
    linked: await LinkedFiles.link(summaries),
    diagnostics: [],
  };
}

/** What is installed, and what the load paths of `own` add to that. The cache is the user's unless one is named. */
export async function openInstalled(
  options: CheckOptions,
  own: Sources | undefined,
): Promise<{ installed: InstalledLibraries; close(): Promise<void> }> {
  const { checker } = await selectChecker(options.checker ?? 'auto', own?.settings);
  const { loadPaths, pluginPaths } = own?.project ?? options;
  const isNamed = options.cacheDir !== undefined && options.cacheDir !== defaultCacheDir;
  const cache = isNamed ? new Cache(options.cacheDir!) : writableUserCache();
  const installed = new InstalledLibraries(checker, cache, { ...options, loadPaths, pluginPaths });
  const close = async (): Promise<void> => {
    await checker.close();
    installed.close();
    cache.prune();
  };
  return { installed, close };
}

export async function withInstalled<T>(
  options: CheckOptions,
  own: Sources | undefined,
  job: (installed: InstalledLibraries) => Promise<T>,
): Promise<T> {
  const { installed, close } = await openInstalled(options, own);
  return job(installed).finally(close);
}

/** The installed libraries that have one of these names, or lie in a folder that has. An ending of a name will do. */
export function librariesNamed({ all }: InstalledLibraries, names: readonly string[]): string[] {
  const prefixes = [...new Set([...all.keys()].flatMap(prefixesOf))];
  const wanted = names.map((name) => {
    const fitting = prefixes.includes(name) ? [name] : prefixes.filter((prefix) => prefix.endsWith(`.${name}`));
    if (fitting.length === 1) return fitting[0]!;
    if (fitting.length > 1)
      throw new InputError(
        `"${name}" fits several libraries. Give more of the one that you mean:\n  ${fitting.slice(0, 20).join('\n  ')}`,
      );
    const hint = didYouMean(name, prefixes) || didYouMean(lastPart(name), prefixes.map(lastPart));
    throw new InputError(`No library "${name}" is installed.${hint}`);
  });
  return [...all.keys()].filter((library) => wanted.some((name) => `${library}.`.startsWith(`${name}.`)));
}

/** With `check: false`, only as far as their text and glob data go. */
export async function listInstalled(
  installed: InstalledLibraries,
  libraries: readonly string[],
  { check = true, onProgress }: { check?: boolean } & Pick<CheckOptions, 'onProgress'>,
): Promise<Omit<Libraries, 'linked'>> {
  const unlisted = (library: string): ListedFile => ({
    file: { ...installed.fileOf(library), status: { kind: 'unchecked', note: '' }, requires: [], hasPrivate: false },
    diagnostics: [],
  });
  let done = 0;
  const listed = await Promise.all(
    (check ? installed.list(libraries) : libraries.map(unlisted)).map(async (pending) => {
      const result = await pending;
      onProgress?.({ done: ++done, total: libraries.length, running: [] });
      return result;
    }),
  );
  const own = new Set(libraries);
  const files = listed.map(({ file }) => ({ ...file, requires: file.requires.filter((library) => own.has(library)) }));
  return { files, diagnostics: listed.flatMap(({ diagnostics }) => diagnostics) };
}

/** The same, linked. */
export async function readInstalled(...args: Parameters<typeof listInstalled>): Promise<Libraries> {
  const [{ cache, findInstalled }] = args;
  const listed = await listInstalled(...args);
  return {
    ...listed,
    linked: await LinkedFiles.link(new Summaries(listed.files, cache, { safe: true }, findInstalled)),
  };
}
