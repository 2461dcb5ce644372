import { resolve } from 'node:path';
import { selectChecker } from '../../checker/select.js';
import type { Checker } from '../../checker/types.js';
import { isFile } from '../../project/folders.js';
import { findProjectRoot } from '../../project/load.js';
import type { Requirement } from '../../project/requirements.js';
import { createResolver } from '../../project/resolve.js';
import { loadSettings } from '../../project/settings.js';
import type { LoadPath } from '../../project/types.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import { checkProject, type CheckedProject, type CheckOptions } from '../../checking/check.js';
import { linkChecked, type LinkedFiles } from '../../pipeline/linked.js';
import { privacyErrors } from '../../pipeline/privacy.js';
import { readSources, type Sources } from '../../project/read.js';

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

/** What some Coq code takes from outside itself. */
export interface Uses {
  requirements: readonly Requirement[];
  /** It needs the project whatever it requires: it quotes it, or is yet to be typed. */
  project: boolean;
}

export interface Surroundings extends CheckedProject {
  /** Gives the same each time. */
  link(): Promise<LinkedFiles>;
}

/**
 * Checks the project around `folder`, if the code uses it. Otherwise the result is that of a project with no files.
 * Of the project's own diagnostics only the errors are kept. The caller must `close` the result.
 */
export async function checkSurroundings(folder: string, uses: Uses, options: CoqOptions): Promise<Surroundings> {
  const root = options.project ?? findProjectRoot(folder);
  const beside = root === undefined ? neighbours(folder, uses) : { loadPaths: [], areSources: false };
  const loadPaths = [...(options.loadPaths ?? []), ...beside.loadPaths];
  const notes: Diagnostic[] = [];
  const isWanted = options.project !== undefined || uses.project;
  const mayUse = isWanted || uses.requirements.length > 0;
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
  const selection = await selectChecker(options.checker ?? 'auto', { coqbin: options.coqbin ?? settings.coqbin });

  if (!sources || !(isWanted || isUsed(sources, selection.checker, uses))) {
    // The project's folders may still hold compiled libraries.
    const own = sources?.project.loadPaths.filter(({ prefix }) => !comesWithCoq.test(`${prefix}.`));
    const pluginPaths = sources?.project.pluginPaths ?? [...(options.pluginPaths ?? [])];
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
  const checked = await checkProject(options, {}, { sources, selection });
  let linked: Promise<LinkedFiles> | undefined;
  const link = () => (linked ??= linkChecked(checked));
  const errors = checked.diagnostics.filter(({ severity }) => severity === 'error');
  errors.push(...(await privacyErrors(checked, link)));
  return {
    ...checked,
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

function isUsed({ project }: Sources, { installed }: Checker, { requirements }: Uses): boolean {
  const resolver = createResolver(project, installed);
  return requirements.some((requirement) => {
    const found = requirement.kind === 'require' ? resolver.require(requirement) : undefined;
    return found?.kind === 'project' && !comesWithCoq.test(found.library);
  });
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
