import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Selection } from '../../checker/select.js';
import { isFolder, relativePath } from '../../project/folders.js';
import type { LibraryName } from '../../project/names.js';
import { createResolver } from '../../project/resolve.js';
import { packageFile } from '../../source/package.js';
import { Cache } from '../store/cache.js';
import { hashOf, readIfPresent } from '../store/files.js';
import { manifestName } from '../store/output.js';
import { readGuides } from '../read-guides.js';
import type { BuildOptions, BuildReport } from './build.js';
import { defaultCacheDir, defaultOutDir, fromCurrentFolder, type Sources } from '../sources.js';
import { themeFolder } from './theme-folder.js';

/** What a build did, and what it read and wrote beyond the sources. */
export interface Made {
  /** Its `entry` is relative to the output folder. */
  report: BuildReport;
  /** The libraries that it looked for. Undefined if it read more than can be listed here. */
  required: LibraryName[] | undefined;
  /** The files that prose names, relative to the project. */
  mentioned: string[];
  outputs: string[];
}

/** A note in the cache that these very inputs gave the output that is there. It spares a build all of its stages. */
export interface Stamp {
  upToDate: BuildReport | undefined;
  save(made: Made): void;
}

function sizeAndTime(path: string): [number, number] | undefined {
  try {
    const { size, mtimeMs } = statSync(path);
    return [size, mtimeMs];
  } catch {
    return undefined;
  }
}

function folderState(folder: string, recursive: boolean): unknown {
  return (
    isFolder(folder) &&
    readdirSync(folder, { recursive, encoding: 'utf8' }).map((name) => [name, sizeAndTime(join(folder, name))])
  );
}

/** Tells one build of tsqdoc from another. Some package managers give the files of every release the same time. */
function ownBuild(): unknown {
  return [hashOf(readIfPresent(packageFile('package.json')) ?? ''), sizeAndTime(packageFile('dist', 'index.js'))];
}

export function findStamp(options: BuildOptions, sources: Sources, { checker }: Selection): Stamp {
  const { project, settings, files } = sources;
  const { root } = project;
  const cache = new Cache(options.cacheDir ?? defaultCacheDir);
  const { guides, diagnostics } = readGuides(sources);
  const theme = (options.format ?? 'html') === 'html' && themeFolder(options.theme, sources);
  const { goals, view, abridge, format, externals, safe, assumptions, forbidAdmitted } = options;
  const key = Cache.key(
    ['stamp', ownBuild(), checker.kind, checker.version],
    [goals, view, abridge, format, options.theme, externals, safe, assumptions, forbidAdmitted],
    [project, settings, sources.diagnostics, diagnostics],
    [...files, ...guides].map(({ path, source }) => [
      path,
      hashOf(source.bytes),
      source.encoding,
      source.guessedEncoding,
    ]),
    [theme && folderState(theme, true), project.pluginPaths.map((folder) => folderState(folder, false))],
  );

  const stateOf = ({ required = [], mentioned, outputs }: Made): string => {
    const resolver = createResolver(project, checker.installed);
    const libraries = required.map((name) => resolver.require(name));
    const outDir = options.outDir ?? defaultOutDir;
    return Cache.key(
      libraries.map((found) => [
        found?.library,
        found?.kind === 'compiled' && hashOf(readIfPresent(found.voPath) ?? ''),
      ]),
      mentioned.map((path) => sizeAndTime(resolve(root, path))),
      [manifestName, ...outputs].map((path) => sizeAndTime(join(outDir, path))),
    );
  };

  const stored = cache.get<Made & { state: string }>(key);
  const report = stored && stored.state === stateOf(stored) ? stored.report : undefined;
  return {
    upToDate: report && { ...report, diagnostics: report.diagnostics.map((each) => fromCurrentFolder(root, each)) },
    save(made) {
      // An error, or a warning about no file, may come of the machine's state, and so may not come again.
      const { checked, reused, diagnostics, entry } = made.report;
      if (!made.required || diagnostics.some(({ severity, location }) => severity === 'error' || !location)) return;
      const fromRoot = diagnostics.map((each) => ({
        ...each,
        location: { ...each.location!, file: relativePath(root, resolve(each.location!.file)) },
      }));
      const served = new Set([...checked, ...reused]);
      const paths = [...files, ...guides].map(({ path }) => path).filter((path) => served.has(path));
      const required = [
        ...new Map(made.required.map(({ from, name }) => [`${from} ${name}`, { from, name }])).values(),
      ];
      const note = {
        ...made,
        required,
        report: { checked: [], reused: paths, skipped: [], diagnostics: fromRoot, entry },
      };
      cache.put(key, { ...note, state: stateOf(note) });
    },
  };
}
