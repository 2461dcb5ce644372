import { copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { Checker, Environment, Session } from '../checker/types.js';
import { sourcePathOf } from '../project/dune-build.js';
import { isInside, relativePath } from '../project/folders.js';
import { reachableFrom } from '../project/graph.js';
import { loadedByFlags, requiredByFlags } from '../project/requirements.js';
import type { LoadPath, Project } from '../project/types.js';
import type { Cache } from '../store/cache.js';
import { keyOf } from '../store/store.js';
import { LoadPathMirror, Workspace } from '../store/workspace.js';
import { topOf, type Footprint } from './footprint.js';
import { Installed, packageFolders } from './installed.js';
import type { Plan } from './plan.js';
import { Pool } from './pool.js';
import { dependenciesOf, type Providers, type Unit } from './unit.js';

const mayLookAtLoadPath = /\b(?:Load|LoadPath|Library|File|Dependency|Elpi|Path)\b|:\{\{/;

/** All that one run of the checker over a project shares. */
export class Compiler {
  readonly pool: Pool;
  readonly workspace: Workspace;
  readonly installed: Installed;
  readonly #mirrors = new Map<Providers, LoadPathMirror>();
  /** Each with a digest of what it was started with. */
  readonly #idle: { key: string; session: Session }[] = [];
  #common: string | undefined;
  #unneeded: string[] | undefined;

  constructor(
    readonly project: Project,
    readonly plan: Plan,
    readonly checker: Checker,
    readonly cache: Cache,
    readonly limits: { jobs: number; timeoutSeconds: number },
  ) {
    this.pool = new Pool(limits.jobs);
    this.workspace = new Workspace(join(cache.folder, 'work'));
    this.installed = new Installed(plan.resolver, packageFolders(project.pluginPaths, checker.installed), cache);
  }

  /** A key for anything that this checker computes in this project. It holds no path. */
  key(...inputs: unknown[]): string {
    const { checker, project, installed } = this;
    this.#common ??= keyOf(
      [checker.kind, checker.version, installed.prelude()],
      project.loadPaths.map(({ flag, prefix }) => flag + prefix),
      project.pluginPaths.map((folder) => installed.pluginsIn(folder)),
    );
    return keyOf(this.#common, ...inputs);
  }

  /** All that Coq is given for a unit from outside the project's sources. */
  outsideInputs({ outside, plugins, facts, flags, loadPaths }: Unit): unknown {
    const { installed } = this;
    const { start, files, folders } = facts.footprint;
    const name = (path: string): string =>
      isInside(this.project.root, path) ? relativePath(start, path) : basename(path);
    return [
      [...outside, ...requiredByFlags(flags)].map((each) => installed.library(each)),
      plugins.map((each) => installed.plugin(each)),
      loadPaths?.map(({ flag, prefix }) => flag + prefix),
      [...files].map((path) => [name(path), installed.file(path)]),
      [...folders].map((path) => relativePath(start, path)),
    ];
  }

  /** Runs `job` where the compiled libraries that the setting needs can be required. */
  async withEnvironment<T>(setting: Setting, job: (environment: Environment) => Promise<T>): Promise<T> {
    const environment = this.environment(setting);
    try {
      return await job(environment);
    } finally {
      rmSync(environment.scratch, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  /** Runs `job` in a session of its own. Throws `SessionUnavailableError` if this Coq has none. */
  withSession<T>(setting: Setting, job: (session: Session) => Promise<T>): Promise<T> {
    return this.withEnvironment(setting, async (environment) => {
      const session = await this.checker.open(environment);
      return job(session).finally(() => session.close());
    });
  }

  /** Runs `job` in a session that others use before and after it, from the initial state. */
  async withSharedSession<T>(setting: Setting, job: (session: Session) => Promise<T>): Promise<T> {
    const environment = this.environment(setting);
    const key = keyOf(environment.flags, environment.loadPaths, environment.skippedFolders);
    const at = this.#idle.findIndex((each) => each.key === key);
    const [taken] = this.#idle.splice(Math.max(at, 0), 1);
    if (at < 0) await taken?.session.close();
    const session = at < 0 ? await this.checker.open(environment) : taken!.session;
    const { state } = session;
    try {
      const result = await job(session);
      await session.backTo(state);
      this.#idle.push({ key, session });
      return result;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  /** Like `withEnvironment`, but it lasts until the compiler is closed. */
  environment(setting: Setting): Environment {
    const { providers, needs, voOf, library, flags, unit, timeoutSeconds, signal, isApart } = setting;
    // The shared mirror gets a unit's own library as soon as another needs it.
    const mirror = isApart || unit?.shadowsRequired ? this.#newMirror() : this.#sharedMirror(providers);
    const missing = (units: readonly Unit[]): Unit[] => units.filter((each) => !mirror.has(each.library));
    for (const each of reachableFrom(missing(needs), (from) => missing(dependenciesOf(from, providers)))) {
      mirror.put(each.library, this.cache.pathOf(voOf(each)));
    }
    const scratch = this.workspace.newFolder();
    return {
      library,
      flags,
      workingFolder: unit && layOut(unit.facts.footprint, scratch, mirror),
      loadPaths: mirror.inPlaceOf(this.plan.resolver.loadPathsOf(unit)),
      pluginPaths: this.project.pluginPaths,
      skippedFolders: unit && this.#unneededBy(unit),
      scratch,
      timeoutSeconds: timeoutSeconds ?? this.limits.timeoutSeconds,
      signal,
    };
  }

  async close(): Promise<void> {
    this.pool.close();
    await this.checker.close();
    this.workspace.close();
  }

  /** The installed packages that the project does without, unless the unit may look at more than it requires. */
  #unneededBy({ scan, script, flags }: Unit): string[] {
    const { units } = this.plan;
    const looksAround = script.steps.some(({ text }) => mayLookAtLoadPath.test(text));
    if (looksAround || scan.mayHaveExamples || loadedByFlags(flags).length > 0) return [];
    if (units.some(({ plugins }) => plugins.length > 0)) return [];
    const libraries = () => units.flatMap(({ library, outside }) => [{ name: library }, ...outside]);
    return (this.#unneeded ??= this.installed.unneededBy(libraries(), this.checker.installed));
  }

  #sharedMirror(providers: Providers): LoadPathMirror {
    if (!this.#mirrors.has(providers)) this.#mirrors.set(providers, this.#newMirror());
    return this.#mirrors.get(providers)!;
  }

  #newMirror(): LoadPathMirror {
    const { units, resolver } = this.plan;
    const found = units.flatMap(({ outside }) => outside.map((name) => resolver.require(name)));
    const compiled = [...new Set(found.flatMap((each) => (each?.kind === 'compiled' ? each.voPath : [])))];
    const usesCompiled = ({ directory }: LoadPath): boolean => compiled.some((path) => isInside(directory, path));
    return new LoadPathMirror(this.project, this.workspace.newFolder(), usesCompiled);
  }
}

/** Copies a footprint into the scratch folder, and onto the load path. Gives the folder in which Coq is to run. */
function layOut(footprint: Footprint, scratch: string, mirror: LoadPathMirror): string {
  const top = topOf(footprint);
  const inScratch = (path: string): string => join(scratch, relative(top, path));
  for (const folder of [footprint.start, ...footprint.folders]) mkdirSync(inScratch(folder), { recursive: true });
  for (const file of footprint.files) {
    const seenAt = sourcePathOf(file);
    // A compiled library on the load path would pass for one that tsqdoc has made.
    const onLoadPath = file.endsWith('.vo') ? undefined : mirror.mirrorOf(seenAt);
    for (const place of [isInside(top, seenAt) && inScratch(seenAt), onLoadPath]) {
      if (!place || existsSync(place)) continue;
      mkdirSync(dirname(place), { recursive: true });
      copyFileSync(file, place);
    }
  }
  return inScratch(footprint.start);
}

export interface Setting {
  providers: Providers;
  needs: readonly Unit[];
  /** The name in the cache of a needed unit's .vo. */
  voOf(unit: Unit): string;
  library: string;
  flags: readonly string[];
  /** The unit whose script will run, if one will. */
  unit?: Unit;
  /** It needs a library in a form that other jobs must not see. */
  isApart?: boolean;
  /** In place of the usual limit. */
  timeoutSeconds?: number;
  signal?: AbortSignal;
}
