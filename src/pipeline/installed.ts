import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describeChecker } from '../checker/select.js';
import type { Checker, Compilation, Environment, Session } from '../checker/types.js';
import type { AnalysedFile, LibraryFile } from '../checking/analysis.js';
import { Installed, packageFolders } from '../checking/installed.js';
import type { Draft } from '../checking/listing/in-file.js';
import {
  draftsTogether,
  inclusionsIn,
  listLibrary,
  type Clients,
  type ListingResult,
} from '../checking/listing/list.js';
import { subjectOf, type Subject } from '../checking/listing/subject.js';
import { readListing } from '../checking/outcome.js';
import { OutsideNames } from '../checking/outside-names.js';
import { Pool } from '../checking/pool.js';
import { compareText, findFiles } from '../project/folders.js';
import { orderByDependencies } from '../project/graph.js';
import { isIdentifier, libraryOf } from '../project/names.js';
import { createResolver } from '../project/resolve.js';
import type { LoadPath } from '../project/types.js';
import { readVoSummary } from '../project/vo.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { limits } from '../source/limits.js';
import { decodeSaved, savedOf } from '../source/source.js';
import type { Cache } from '../store/cache.js';
import { keyOf, ownKey } from '../store/store.js';
import { Workspace } from '../store/workspace.js';
import { qualifierOf } from '../syntax/names.js';
import { parseSaved } from '../syntax/recent.js';
import { locatedEntries } from './located.js';
import { installedFile } from './outside.js';
import { savedEntries } from './summaries.js';

export interface InstalledLibrary {
  library: string;
  /** The path of its files, without an extension. The embedded checker's own have none. */
  stem?: string;
}

export interface ListedFile {
  file: AnalysedFile;
  diagnostics: Diagnostic[];
}

export interface InstalledOptions {
  /** Besides those that the checker has by itself. */
  loadPaths?: readonly LoadPath[];
  pluginPaths?: readonly string[];
  jobs?: number;
  timeoutSeconds?: number;
}

/** The libraries that a checker can require, as files to make pages of. No proof of theirs is run again. */
export class InstalledLibraries {
  readonly #pool: Pool;
  readonly #workspace: Workspace;
  readonly #digests: Installed;
  #all: Map<string, InstalledLibrary> | undefined;

  constructor(
    readonly checker: Checker,
    readonly cache: Cache,
    private readonly options: InstalledOptions,
  ) {
    const { loadPaths = [], pluginPaths = [], jobs = availableParallelism() } = options;
    const project = { root: '.', name: '', loadPaths: [...loadPaths], pluginPaths: [], files: [], diagnostics: [] };
    this.#pool = new Pool(jobs);
    this.#workspace = new Workspace(join(cache.folder, 'work'));
    this.#digests = new Installed(
      createResolver(project, checker.installed),
      packageFolders(pluginPaths, checker.installed),
      cache,
    );
  }

  /** By their names, in the order of the alphabet. */
  get all(): ReadonlyMap<string, InstalledLibrary> {
    if (this.#all) return this.#all;
    const loadPaths = [...this.checker.installed, ...(this.options.loadPaths ?? [])];
    const paths = loadPaths.flatMap(({ directory }) =>
      findFiles(directory, { wants: (file) => /\.vo?$/.test(file), enters: isIdentifier }),
    );
    const found: InstalledLibrary[] = [
      ...(this.checker.bundled?.() ?? []).map((library) => ({ library })),
      ...[...new Set(paths.map((path) => path.replace(/\.vo?$/, '')))].flatMap((stem) => {
        const library = libraryOf(loadPaths, `${stem}.v`);
        return library ? { library, stem } : [];
      }),
    ];
    return (this.#all = new Map(
      found.sort((a, b) => compareText(a.library, b.library)).map((each) => [each.library, each]),
    ));
  }

  hasSource(library: string): boolean {
    const stem = this.all.get(library)?.stem;
    return stem !== undefined && existsSync(`${stem}.v`);
  }

  /** With its text and glob data alone. For one with no source, a `Require` stands for the text. */
  fileOf(library: string): LibraryFile {
    const path = `${library.replaceAll('.', '/')}.v`;
    const { stem } = this.all.get(library)!;
    if (this.hasSource(library)) return installedFile(library, stem!);
    const compiledAgainst = stem === undefined ? undefined : readVoSummary(`${stem}.vo`)?.requires;
    return {
      path,
      library,
      saved: savedOf(path, Buffer.from(`(** Its source is not installed. *)\n\nRequire ${library}.\n`)),
      compiledAgainst,
    };
  }

  readonly findInstalled = (library: string): LibraryFile | undefined =>
    this.hasSource(library) ? this.fileOf(library) : undefined;

  /** For the names that these files have from other libraries. */
  namesOutside(files: readonly LibraryFile[]): OutsideNames {
    const own = new Set(files.map(({ library }) => library));
    const required = files.flatMap(({ library, compiledAgainst = [library] }) =>
      compiledAgainst.filter((each) => each === library || !own.has(each)),
    );
    const libraries = [...new Set(required)].sort();
    const key = ownKey(
      'outside names',
      describeChecker(this.checker),
      libraries,
      libraries.map((name) => this.#digests.library({ name })),
    );
    return new OutsideNames(libraries, key, this.cache, (sentences) => this.#compile(sentences));
  }

  /** The same as `fileOf` for each, with what Coq says that it holds. */
  list(libraries: readonly string[]): Promise<ListedFile>[] {
    const files = libraries.map((library) => this.fileOf(library));
    const unknown = files.filter((file) => !this.cache.get(this.#keyOf(file)));
    const drafts = new Map<LibraryFile, Promise<Draft | undefined>>();
    for (const batch of batchesOf(unknown, this.options.jobs ?? availableParallelism())) {
      const all = this.#pool.run(Infinity, () => this.#drafts(batch));
      for (const file of batch)
        drafts.set(
          file,
          all.then((each) => each.get(file)),
        );
    }
    return files.map(async (file) => this.#list(file, await drafts.get(file)));
  }

  #keyOf({ library, saved, savedGlob }: LibraryFile): string {
    const compiled = this.#digests.library({ name: library });
    return ownKey(
      'installed listing',
      describeChecker(this.checker),
      library,
      compiled,
      saved.digest,
      savedGlob !== undefined,
    );
  }

  /** One that fails among the others is left to be asked alone. */
  async #drafts(batch: readonly LibraryFile[]): Promise<Map<LibraryFile, Draft>> {
    const drafts = new Map<LibraryFile, Draft>();
    for (let rest = batch; rest.length > 1;) {
      const made = await draftsTogether(rest.map(subjectFor), (sentences) => this.#compile(sentences, rest));
      made.forEach((draft, at) => drafts.set(rest[at]!, draft));
      rest = rest.slice(made.length + 1);
    }
    return drafts;
  }

  async #list(file: LibraryFile, draft: Draft | undefined): Promise<ListedFile> {
    const { cache, checker } = this;
    const { library } = file;
    const key = this.#keyOf(file);
    let listed = cache.get<{ file?: string; trouble?: string }>(key);
    if (!listed?.file || !cache.getFile(listed.file)) {
      const { listing, trouble } = await this.#pool.run(file.saved.bytes.length, () => this.#ask(file, draft));
      listed = { file: listing && cache.putFile(library, 'json', JSON.stringify(listing)), trouble };
      if (trouble === undefined) cache.put(key, listed);
    }
    const { file: stored, trouble } = listed;
    const note = stored
      ? `Installed: its names and types are what ${describeChecker(checker)} finds in the compiled library. No proof was run again.`
      : 'Installed, but Coq could not load it: this page has only what its text shows.';
    const listing = () => (stored === undefined ? undefined : readListing(cache, stored));
    const entries = () => {
      const saved = savedEntries(file, decodeSaved(file.saved)).entries;
      const known = saved ? undefined : listing();
      return known ? locatedEntries(library, parseSaved(file.saved), known, file.compiledAgainst ?? []) : saved;
    };
    const results = { globKey: keyOf(file.savedGlob?.mark, stored), entries, listing };
    return {
      file: {
        ...file,
        results,
        status: { kind: 'unchecked', note },
        requires: file.compiledAgainst ?? [],
        hasPrivate: false,
      },
      diagnostics: trouble ? [{ severity: 'warning', message: this.#workspace.withoutPaths(trouble) }] : [],
    };
  }

  /** Runs `job` in a session that can require them all. */
  async withSession<T>(job: (session: Session) => Promise<T>, environment = this.#environment()): Promise<T> {
    const session = await this.checker.open(environment);
    return job(session).finally(() => session.close());
  }

  /** It leaves the checker open. */
  close(): void {
    this.#pool.close();
    this.#digests.save();
    this.#workspace.close();
  }

  #ask(file: LibraryFile, draft: Draft | undefined): Promise<ListingResult> {
    if (draft && !draft.needsClient) return Promise.resolve({ listing: draft.listing });
    const clients: Clients = {
      compile: (sentences) => this.#compile(sentences, [file]),
      withSession: (job) => this.withSession(job, this.#environment([file])),
    };
    const inclusions = () => {
      const parsed = parseSaved(file.saved);
      return inclusionsIn(parsed, () => savedEntries(file, parsed.source).entries);
    };
    return listLibrary(subjectFor(file), clients, inclusions, draft);
  }

  #compile(sentences: readonly string[], of?: readonly LibraryFile[]): Promise<Compilation> {
    const environment = this.#environment(of);
    return this.checker.compile({ environment, sentences, voPath: join(environment.scratch, 'client.vo') });
  }

  /** A client of a library that does without the prelude must too, or it would see other notations. */
  #environment(files?: readonly LibraryFile[]): Environment {
    const { loadPaths = [], pluginPaths = [], timeoutSeconds = limits.sentenceSeconds } = this.options;
    const names = files?.map(({ library }) => ({ name: library }));
    return {
      library: 'Tsqdoc_client',
      loadPaths,
      pluginPaths,
      skippedFolders: names && this.#digests.unneededBy(names, this.checker.installed),
      flags: files?.some(lacksPrelude) ? ['-noinit'] : [],
      scratch: this.#workspace.newFolder(),
      timeoutSeconds,
    };
  }
}

const lacksPrelude = ({ compiledAgainst: requires = [] }: LibraryFile): boolean =>
  requires.length > 0 && !requires.some((name) => name.endsWith('.Init.Prelude'));

function subjectFor({ library, saved, savedGlob }: LibraryFile): Subject {
  const subject = subjectOf(library, parseSaved(saved));
  // With no glob data, only the types say what the names in a statement mean.
  return savedGlob ? subject : { ...subject, needsClient: true, printsAll: true };
}

const mostInBatch = 32;

/**
 * The libraries of one folder need much the same, so they are asked together. Each comes after those that it requires,
 * so that no later one's global settings reach it.
 */
function batchesOf(files: readonly LibraryFile[], jobs: number): LibraryFile[][] {
  const byName = new Map(files.map((file) => [file.library, file]));
  const { order } = orderByDependencies(files, ({ compiledAgainst = [] }) =>
    compiledAgainst.flatMap((name) => byName.get(name) ?? []),
  );
  const size = Math.min(Math.ceil(files.length / jobs), mostInBatch);
  return [...groupBy(order, (file) => `${qualifierOf(file.library)} ${lacksPrelude(file)}`).values()].flatMap((group) =>
    Array.from({ length: Math.ceil(group.length / size) }, (_, at) => group.slice(at * size, (at + 1) * size)),
  );
}
