import { resolve } from 'node:path';
import { selectChecker } from '../../checker/select.js';
import type { Checker } from '../../checker/types.js';
import { isFile } from '../../project/folders.js';
import { findProjectRoot } from '../../project/load.js';
import { loadedByFlags, requiredByFlags, type Requirement } from '../../project/requirements.js';
import { createResolver } from '../../project/resolve.js';
import { loadSettings, type Settings } from '../../project/settings.js';
import type { LoadPath } from '../../project/types.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import { checkProject, type CheckedProject, type CheckOptions } from '../../checking/check.js';
import { linkChecked, type LinkedFiles } from '../../pipeline/linked.js';
import { privacyErrors } from '../../pipeline/privacy.js';
import { defaultCacheDir, readSources, type Sources } from '../../project/read.js';
import { planUnits } from '../../checking/plan.js';
import { scanAll } from '../../checking/scan.js';
import { reachableFrom } from '../../project/graph.js';
import { groupBy } from '../../source/group.js';
import { Cache } from '../../store/cache.js';

/** How examples and sessions run Coq. */
export interface CoqOptions extends Pick<
  CheckOptions,
  'checker' | 'loadPaths' | 'pluginPaths' | 'cacheDir' | 'timeoutSeconds' | 'onProgress'
> {
  /** The project that can be required. Default: the nearest folder with a project file. */
  project?: string;
  /** The folder of the Coq to run, instead of the one that the settings or PATH give. */
  coqbin?: string;
  /** Further arguments of coqc. */
  flags?: readonly string[];
  /** The line width of Coq's answers. */
  width?: number;
}

/** As wide as fits on a page, in a typewriter font. It is coq-tex's default too. */
export const usualWidth = 72;

/** What some Coq code takes from outside itself. */
export interface Uses {
  requirements: readonly Requirement[];
  /** It may need the project whatever it requires: it quotes it, or is yet to be typed. */
  project: boolean;
}

/** What lies around a document, before anything is checked. */
export interface Around {
  folder: string;
  /** Absent if there is no project, or the code cannot use it. */
  sources: Sources | undefined;
  settings: Settings;
  loadPaths: LoadPath[];
  notes: Diagnostic[];
}

export interface Surroundings extends CheckedProject {
  /** The project with the files that were not needed too. */
  whole: Sources;
  /** Gives the same each time. */
  link(): Promise<LinkedFiles>;
}

export async function readSurroundings(folder: string, uses: Uses, options: CoqOptions): Promise<Around> {
  const root = options.project ?? findProjectRoot(folder);
  const beside = root === undefined ? neighbours(folder, uses) : { loadPaths: [], areSources: false };
  const loadPaths = [...(options.loadPaths ?? []), ...beside.loadPaths];
  const notes: Diagnostic[] = [];
  const mayUse = options.project !== undefined || uses.project || uses.requirements.length > 0 || options.flags?.length;
  let sources: Sources | undefined;
  if (mayUse && (root !== undefined || options.loadPaths?.length || beside.areSources)) {
    try {
      sources = await readSources({ ...options, path: root ?? folder, loadPaths });
    } catch (error) {
      if (!(error instanceof InputError) || options.project !== undefined) throw error;
      // Load paths with no sources in them hold compiled libraries.
      if (root !== undefined) notes.push({ ...error.diagnostic, severity: 'warning' });
    }
  }
  const settings = sources?.settings ?? (root === undefined ? {} : await loadSettings(root));
  return { folder, sources, settings, loadPaths, notes };
}

/**
 * Checks the libraries of the project that are wanted or required, with what they need; without `wanted`, all. Of the
 * project's own diagnostics only the errors are kept. The caller must `close` the result.
 */
export async function checkSurroundings(
  { folder, sources: whole, settings, loadPaths, notes }: Around,
  wanted: Wanted | undefined,
  options: CoqOptions,
): Promise<Surroundings> {
  const selection = await selectChecker(options.checker ?? 'auto', { coqbin: options.coqbin ?? settings.coqbin });
  const cache = new Cache(options.cacheDir ?? defaultCacheDir);
  let sources = whole && wanted ? await neededPart(whole, wanted, selection.checker, cache, options) : whole;
  if (!sources) {
    // The project's folders may still hold compiled libraries.
    const own = whole?.project.loadPaths.filter(({ prefix }) => !comesWithCoq.test(`${prefix}.`));
    const pluginPaths = whole?.project.pluginPaths ?? [...(options.pluginPaths ?? [])];
    const project = {
      root: resolve(folder),
      name: '',
      loadPaths: own ?? loadPaths,
      pluginPaths,
      files: [],
      diagnostics: [],
    };
    sources = { project, settings, files: [], skip: [], diagnostics: [] };
  }
  const checked = await checkProject(options, {}, { sources, selection, cache });
  let linked: Promise<LinkedFiles> | undefined;
  const link = () => (linked ??= linkChecked(checked));
  const errors = checked.diagnostics.filter(({ severity }) => severity === 'error');
  errors.push(...(await privacyErrors(checked, link)));
  return {
    ...checked,
    whole: whole ?? sources,
    link,
    diagnostics: [...notes, ...selection.diagnostics, ...errors],
    environment(library) {
      const environment = checked.environment(library);
      return { ...environment, flags: [...environment.flags, ...(options.flags ?? [])], width: options.width };
    },
  };
}

/** Coq's manual lies in Coq's own repository, but its examples mean the libraries of the Coq that runs them. */
const comesWithCoq = /^(?:Coq|Corelib|Stdlib|Ltac2)\./;

interface Wanted {
  libraries: readonly string[];
  requirements: readonly Requirement[];
}

/** Undefined if nothing of the project is needed. */
async function neededPart(
  sources: Sources,
  { libraries, requirements }: Wanted,
  { installed }: Checker,
  cache: Cache,
  { flags = [], project }: CoqOptions,
): Promise<Sources | undefined> {
  const resolver = createResolver(sources.project, installed);
  const required = [...requirements.filter((each) => each.kind === 'require'), ...requiredByFlags(flags)].flatMap(
    (name) => {
      const found = resolver.require(name);
      return found?.kind === 'project' && !comesWithCoq.test(found.library)
        ? [found.library, ...(found.rivals ?? [])]
        : [];
    },
  );
  // What a loaded file requires is not known here.
  const loads = requirements.some(({ kind }) => kind === 'load') || loadedByFlags(flags).length > 0;
  if (loads && (libraries.length + required.length > 0 || project !== undefined)) return sources;
  if (libraries.length + required.length === 0) return undefined;
  const units = groupBy(
    planUnits(sources, await scanAll(sources, cache), installed, cache).units,
    ({ library }) => library,
  );
  const needed = reachableFrom(
    [...libraries, ...required],
    (library) => units.get(library)?.flatMap(({ requires }) => [...requires.keys()]) ?? [],
  );
  return { ...sources, files: sources.files.filter(({ library }) => needed.has(library)) };
}

/** Coq's toplevel finds the files of the current folder, and documents written for coq-tex rely on that. */
function neighbours(folder: string, { requirements }: Uses): { loadPaths: LoadPath[]; areSources: boolean } {
  for (const directory of [resolve(), resolve(folder)]) {
    const has = (kind: Requirement['kind'], extension: string): boolean =>
      requirements.some((each) => each.kind === kind && isFile(resolve(directory, each.name + extension)));
    const areSources = has('require', '.v') && !has('require', '.vo');
    if (areSources || has('require', '.vo') || has('load', '') || has('load', '.v')) {
      return { loadPaths: [{ flag: 'Q', directory, prefix: '' }], areSources };
    }
  }
  return { loadPaths: [], areSources: false };
}
