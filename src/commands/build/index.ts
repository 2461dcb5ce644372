import { describeChecker, selectChecker } from '../../checker/select.js';
import { checkProject, skippedPaths, trustedPaths, type Follower } from '../../checking/check.js';
import { scanAll } from '../../checking/scan.js';
import { Helper, summariseAll } from '../../pipeline/helper.js';
import { Summaries } from '../../pipeline/summaries.js';
import { analyseUnchecked, withSavedGlobs } from '../../pipeline/unchecked.js';
import { defaultCacheDir, readSources, type Sources } from '../../project/read.js';
import { UsageError } from '../../source/diagnostic.js';
import { Cache } from '../../store/cache.js';
import { MemoryStore } from '../../store/store.js';
import { withDependencies } from './dependencies.js';
import { buildChoices, type BuildOptions, type BuildReport } from './options.js';
import { documentOptions, prepareSite, readTheme, type SiteWriter } from './site.js';
import { refuseInvalidOptions } from '../valid-options.js';

export type { BuildOptions, BuildReport, Report } from './options.js';

/** Checks a project and writes its documentation. Throws an `InputError` only if there is nothing to write. */
export async function build(options: BuildOptions = {}): Promise<BuildReport> {
  refuseInvalidOptions(options, buildChoices);
  return buildFrom(await readSources(options), options);
}

/** One who shows a site while it is being built, and may call the build off. */
export interface Viewer {
  /** Called before checking starts. `write` makes the site from the files as they are known by then. */
  follow(write: SiteWriter): Follower;
  /** Runs the build's own writing, once all that is under way has ended. Writing that has begun is never called off. */
  finish(...args: [write: SiteWriter, ...Parameters<SiteWriter>]): ReturnType<SiteWriter>;
}

const writeAtOnce: Viewer['finish'] = (write, ...args) => write(...args);

export async function buildFrom(sources: Sources, options: BuildOptions, viewer?: Viewer): Promise<BuildReport> {
  if (options.withDependencies && (options.check === false || (options.format ?? 'html') !== 'html'))
    throw new UsageError(
      '--with-dependencies takes a checker and HTML, so it does not go with --no-check or --format.',
    );
  const cache = new Cache(options.cacheDir ?? defaultCacheDir);
  const report = await (options.check === false ? buildUnchecked : buildChecked)(sources, options, cache, viewer);
  cache.prune();
  return report;
}

async function buildChecked(
  sources: Sources,
  options: BuildOptions,
  cache: Cache,
  viewer?: Viewer,
): Promise<BuildReport> {
  // Coq takes a while to say which it is, and the rest is done meanwhile.
  const [selection, scans, theme] = await Promise.all([
    selectChecker(options.checker ?? 'auto', sources.settings),
    scanAll(sources, cache),
    readTheme(sources, options),
  ]);
  const { checker } = selection;
  const write = await prepareSite(sources, options, { store: cache, theme, version: checker.version });
  const record = options.goals === false ? 'examples' : 'goals';
  const project = await checkProject(
    options,
    { record, namesOf: 'all', follower: viewer?.follow(write) },
    { sources, selection, cache, scans },
  );
  const writeAll = async () => {
    const wantsMore =
      (options.withDependencies ?? sources.settings.withDependencies) && (options.format ?? 'html') === 'html';
    return (viewer?.finish ?? writeAtOnce)(write, wantsMore ? await withDependencies(project, options) : project);
  };
  const { diagnostics, entry } = await writeAll().finally(() => project.compiler.close());
  const { checked, reused } = project;
  const skipped = skippedPaths(project);
  return { checked, reused, ...trustedPaths(project), skipped, diagnostics, entry, prover: describeChecker(checker) };
}

async function buildUnchecked(
  sources: Sources,
  options: BuildOptions,
  cache: Cache,
  viewer?: Viewer,
): Promise<BuildReport> {
  // With no Coq to run, a cache only saves time.
  const store = cache.isWritable() ? cache : new MemoryStore();
  const write = await prepareSite(sources, options, { store, theme: await readTheme(sources, options) });
  const summaries = new Summaries(withSavedGlobs(sources), store, documentOptions(sources, options));
  const helper = new Helper(summaries, options.jobs);
  try {
    await summariseAll(summaries, helper);
    const analysis = analyseUnchecked(sources, summaries, options);
    const { diagnostics, entry } = await (viewer?.finish ?? writeAtOnce)(write, analysis, { summaries, helper });
    return { checked: [], reused: [], skipped: [], diagnostics, entry, prover: undefined };
  } finally {
    await helper.close();
  }
}
