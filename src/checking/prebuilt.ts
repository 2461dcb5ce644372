// What the user's make or dune has compiled. Nothing in a .vo shows which text it came from, so the tests here only
// find signs against one. Whatever passes them is still taken at the user's word, and is marked so.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { formatGlob, parseGlob } from '../links/glob.js';
import { placeSavedGlob } from '../links/saved-glob.js';
import type { GlobEntry } from '../links/types.js';
import { duneCopyOf } from '../project/dune-build.js';
import { isInside } from '../project/folders.js';
import { reachableFrom } from '../project/graph.js';
import { isInterface } from '../project/names.js';
import { pause } from '../source/pause.js';
import { decodeSaved } from '../source/source.js';
import type { Compiled } from './compile.js';
import { readIfPresent } from '../store/files.js';
import { entriesInScript } from './placing.js';
import { loadedBy } from './plan.js';
import { dependenciesOf, type Unit, type Providers } from './unit.js';
import type { Compiler } from './compiler.js';

/** The file that make or dune has compiled from the source at `path`, which is relative to `root`. */
export function builtFile(root: string, path: string, extension: 'vo' | 'glob'): string | undefined {
  if (!path.endsWith('.v')) return undefined;
  const name = path.replace(/v$/, extension);
  if (existsSync(resolve(root, name))) return resolve(root, name);
  const copy = duneCopyOf(root);
  return copy && existsSync(resolve(copy, name)) ? resolve(copy, name) : undefined;
}

const isByDune = (root: string, { path }: Unit, voPath: string): boolean => voPath !== resolve(root, `${path}o`);

/** The path of each unit's .vo. */
export type Prebuilt = Map<Unit, string>;

const changedAt = (path: string): number => statSync(path).mtimeMs;

/**
 * The unit's .vo from the user's build, unless the last run of coqc on the file failed. coqc starts the .aux file anew
 * at each run, and adds the time of the whole only if it gets to the end.
 */
export function standingVo(root: string, unit: Unit): string | undefined {
  const voPath = builtFile(root, unit.path, 'vo');
  const aux = voPath && readIfPresent(join(dirname(voPath), `.${basename(voPath, '.vo')}.aux`));
  return aux && !aux.includes('vo_compile_time') ? undefined : voPath;
}

/**
 * The units that the user's own build seems to have left up to date: by make's rule of times, by the glob's digest, and by Coq
 * itself, which must load each. `order` has each unit after its dependencies.
 */
export async function findPrebuilt(
  compiler: Compiler,
  order: readonly Unit[],
  providers: Providers,
): Promise<Prebuilt> {
  const found: Prebuilt = new Map();
  if (compiler.checker.kind !== 'native') return found;
  const { root } = compiler.project;
  for (const unit of order) {
    const voPath = standingVo(root, unit);
    const readsMore = loadedBy(unit).length + unit.facts.footprint.loaded.length > 0;
    if (!voPath || isInterface(unit) || unit.promised || readsMore) continue;
    const inputs = dependenciesOf(unit, providers).map((dependency) => found.get(dependency));
    if (!inputs.every((input) => input !== undefined)) continue;
    // dune goes by content, so its times say nothing; and unlike make, it leaves no old .vo after an error.
    const isNewer = (input: string): boolean => changedAt(input) > changedAt(voPath);
    if (
      !isByDune(root, unit, voPath) &&
      [resolve(root, unit.path), ...inputs, ...unit.facts.footprint.files].some(isNewer)
    )
      continue;
    if (entriesBeside(unit, voPath)) found.set(unit, voPath);
    await pause();
  }
  if (found.size > 0 && !(await coqLoads(compiler, found, providers))) found.clear();
  return found;
}

/** Undefined unless the glob beside a .vo was made from the unit's text. */
function entriesBeside(unit: Unit, voPath: string): GlobEntry[] | undefined {
  const glob = parseGlob(readIfPresent(voPath.replace(/vo$/, 'glob')) ?? '');
  return glob.digest && glob.library === unit.library ? placeSavedGlob(decodeSaved(unit.saved), glob) : undefined;
}

async function coqLoads(compiler: Compiler, found: Prebuilt, providers: Providers): Promise<boolean> {
  const { loadPaths, pluginPaths, root } = compiler.project;
  const [first, voPath] = [...found][0]!;
  const byDune = isByDune(root, first, voPath);
  const needed = reachableFrom(
    [...found.keys()].flatMap((unit) => dependenciesOf(unit, providers)),
    (unit) => dependenciesOf(unit, providers),
  );
  const scratch = compiler.workspace.newFolder();
  const environment = {
    library: 'Tsqdoc_prebuilt',
    loadPaths: loadPaths.map((path) =>
      byDune && isInside(root, path.directory) ? { ...path, directory: duneCopyOf(path.directory)! } : path,
    ),
    pluginPaths,
    flags: first.flags,
    scratch,
    timeoutSeconds: compiler.limits.timeoutSeconds,
  };
  let sentences = [...found.keys()].filter((unit) => !needed.has(unit)).map(({ library }) => `Require ${library}.`);
  // Sound libraries may put universes in opposite orders. So one that fails is tried again as the first.
  for (;;) {
    const { answers, error } = await compiler.checker.compile({
      environment,
      sentences,
      voPath: join(scratch, 'all.vo'),
    });
    if (!answers.at(-1)?.error) return !error;
    if (answers.length === 1) return false;
    sentences = sentences.slice(answers.length - 1);
  }
}

/** Takes the user's files into the cache, marked as theirs. */
export function adopt(compiler: Compiler, unit: Unit, voPath: string): Compiled | undefined {
  const entries = entriesBeside(unit, voPath);
  if (!entries) return undefined;
  const glob = formatGlob({ digest: undefined, library: unit.library, entries: entriesInScript(unit, entries) });
  return {
    vo: compiler.cache.putFile(unit.library, 'vo', readFileSync(voPath)),
    glob: compiler.cache.putFile(unit.library, 'glob', glob),
    messages: [],
    seconds: [],
    wallSeconds: 0,
    adopted: true,
  };
}
