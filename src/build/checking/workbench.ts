import { copyFileSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Checker, Environment, Session } from '../../checker/types.js';
import { isFolder, isInside } from '../../project/folders.js';
import { reachableFrom } from '../../project/graph.js';
import type { LoadPath, Project } from '../../project/types.js';
import { Cache } from '../store/cache.js';
import { hashOf, readIfPresent } from '../store/files.js';
import { dependenciesOf, type Plan, type Unit, type World } from './plan.js';
import { Pool } from './pool.js';
import { Shelf, Workspace } from '../store/workspace.js';

/** All that one run of the checker over a project shares. */
export class Workbench {
  readonly pool: Pool;
  readonly workspace: Workspace;
  readonly #hashes = new Map<string, string>();
  readonly #shelves = new Map<World, Shelf>();
  #plugins: string[] | undefined;

  constructor(
    readonly project: Project,
    readonly plan: Plan,
    readonly checker: Checker,
    readonly cache: Cache,
    readonly limits: { jobs: number; timeoutSeconds: number },
  ) {
    this.pool = new Pool(limits.jobs);
    this.workspace = new Workspace(join(cache.folder, 'work'));
  }

  /** The hash of a file that tsqdoc only reads, such as an installed library. */
  hashOfFile(path: string): string {
    if (!this.#hashes.has(path)) this.#hashes.set(path, hashOf(readIfPresent(path) ?? ''));
    return this.#hashes.get(path)!;
  }

  /** A key for anything that this checker computes in this project. It holds no path. */
  key(...inputs: unknown[]): string {
    this.#plugins ??= this.project.pluginPaths.filter(isFolder).flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => name.endsWith('.cmxs'))
        .sort()
        .map((name) => this.hashOfFile(join(folder, name))),
    );
    const loadPaths = this.project.loadPaths.map(({ flag, prefix }) => flag + prefix);
    return Cache.key(this.checker.kind, this.checker.version, loadPaths, this.#plugins, ...inputs);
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

  /** Like `withEnvironment`, but it lasts until the workbench is closed. */
  environment({ world, needs, voOf, library, flags, unit }: Setting): Environment {
    const shelf = this.#shelf(world);
    const missing = (units: readonly Unit[]): Unit[] => units.filter((each) => !shelf.has(each.library));
    for (const each of reachableFrom(missing(needs), (from) => missing(dependenciesOf(from, world)))) {
      shelf.put(each.library, this.cache.pathOf(voOf(each)));
    }
    const scratch = this.workspace.newFolder();
    if (unit) this.#prepareFiles(unit, scratch, shelf);
    const { pluginPaths } = this.project;
    return {
      library,
      flags,
      loadPaths: shelf.loadPaths,
      pluginPaths,
      scratch,
      timeoutSeconds: this.limits.timeoutSeconds,
    };
  }

  async close(): Promise<void> {
    this.pool.close();
    await this.checker.close();
    this.workspace.close();
    this.cache.prune();
  }

  #shelf(world: World): Shelf {
    let shelf = this.#shelves.get(world);
    if (!shelf) {
      const compiled = this.plan.units.flatMap((unit) => [...unit.compiled.values()].flatMap((path) => path ?? []));
      const usesCompiled = ({ directory }: LoadPath): boolean => compiled.some((path) => isInside(directory, path));
      this.#shelves.set(world, (shelf = new Shelf(this.project, this.workspace.newFolder(), usesCompiled)));
    }
    return shelf;
  }

  /** Gives the unit its extra dependencies, and the folders into which it extracts. */
  #prepareFiles(unit: Unit, scratch: string, shelf: Shelf): void {
    for (const extra of unit.extras) {
      const place = shelf.mirrorOf(dirname(extra));
      if (!place) continue;
      mkdirSync(place, { recursive: true });
      copyFileSync(extra, join(place, basename(extra)));
    }
    for (const { text } of unit.script.steps) {
      const [, command, path] = /^(Extraction|Redirect|Cd) "([^"]+)"/.exec(text) ?? [];
      const folder = path && resolve(scratch, command === 'Cd' ? path : dirname(path));
      if (folder && isInside(scratch, folder)) mkdirSync(folder, { recursive: true });
    }
  }
}

export interface Setting {
  world: World;
  needs: readonly Unit[];
  /** The name in the cache of a needed unit's .vo. */
  voOf(unit: Unit): string;
  library: string;
  flags: readonly string[];
  /** The unit whose script will run, if one will. */
  unit?: Unit;
}
