import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { describeChecker, selectChecker, type CheckerChoice, type Selection } from '../checker/select.js';
import type { Environment } from '../checker/types.js';
import type { Findings } from '../document/input.js';
import { loadProseParser } from '../document/prose-parser.js';
import { unsafeAmong } from '../project/flags.js';
import { defaultCacheDir, readSources, type ProjectOptions, type Sources } from '../project/read.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { limits } from '../source/limits.js';
import { decodeSaved } from '../source/source.js';
import { Cache } from '../store/cache.js';
import type { AnalysedFile, Analysis } from './analysis.js';
import { announceTo, type Announce } from './announce.js';
import { findAssumptions, reported, type TheoremAssumptions } from './assumptions.js';
import { allAdmitted } from './admitted.js';
import { checkGuide, uncheckedGuide, type CheckedGuide } from './check-guide.js';
import { Compiler } from './compiler.js';
import { admittedErrors, diagnosticsOf, distinct, linkErrors, regionErrors } from './diagnostics.js';
import { findExampleGroups } from './examples.js';
import { resultsOf } from './findings.js';
import type { Outcomes, Progress } from './outcome.js';
import { outsideNamesOf } from './outside-names.js';
import { planUnits } from './plan.js';
import { readGuides, type Guide } from './read-guides.js';
import type { RunningJobs } from './running.js';
import { scanAll, type Scans } from './scan.js';
import { checkUnits } from './schedule.js';
import { statusOf } from './status.js';
import { providersOf, type Providers, type Unit } from './unit.js';

export interface CheckOptions extends ProjectOptions {
  checker?: CheckerChoice;
  /** How many files are checked at once. Default: one for each core. */
  jobs?: number;
  /** How long one sentence may take. */
  timeoutSeconds?: number;
  /** Asks what each public theorem rests on. */
  assumptions?: boolean;
  /** Makes each `Admitted` an error. */
  forbidAdmitted?: boolean;
  onProgress?: (progress: Progress) => void;
  /** Called once for each diagnostic of checking, as soon as it is known. The result has them too. */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** What one caller of `checkProject` needs beyond compiling. */
export interface Needs {
  /** `examples` evaluates those of comments and guides, and `goals` records proof states too. */
  record?: 'examples' | 'goals';
  /** The libraries to list. Even without `record`, it learns what plugins' commands declare in them. */
  namesOf?: readonly string[] | 'all';
  /** Records only this share, counted from 1. */
  shard?: { index: number; count: number };
  /** Checks clients against the implementations behind their interfaces too. */
  link?: boolean;
  /** Compiles even what the cache holds. */
  fresh?: boolean;
  /** Takes nothing at the user's word: compiles a file even if their own build has. */
  verdict?: boolean;
  follower?: Follower;
}

/** One who shows the files while others are still being checked. */
export interface Follower {
  /** Calls the run off. Coq finishes the jobs that it is at, unless `jobs` stops them. */
  signal: AbortSignal;
  jobs: RunningJobs;
  /** Such a file is checked before all others. */
  isUrgent(file: Pick<AnalysedFile, 'path' | 'saved'>): boolean;
  onChecked(file: AnalysedFile): void;
}

export interface CheckedProject extends Analysis {
  sources: Sources;
  /** The paths, relative to the project, of the files on which a checker ran. */
  checked: string[];
  /** Those that were served from the cache. */
  reused: string[];
  compiler: Compiler;
  outcomes: Outcomes;
  /** The same as `outcomes` if nothing has an interface, or linking was not asked for. */
  linked: Outcomes;
  assumptions: TheoremAssumptions[];
  /** Changes whenever the checker or a compiled library of the project does. */
  fingerprint: string;
  /** Where every library that compiled can be required. It lasts until `close`. */
  environment(library: string): Environment;
  close(): Promise<void>;
}

/** Compiles a project. The caller must `close` the result. `given` is what the caller has already. */
export async function checkProject(
  options: CheckOptions,
  needs: Needs = {},
  given: { sources?: Sources; selection?: Selection; cache?: Cache; scans?: Scans } = {},
): Promise<CheckedProject> {
  const sources = given.sources ?? (await readSources(options));
  const { checker, diagnostics } =
    given.selection ?? (await selectChecker(options.checker ?? 'auto', sources.settings));
  const { jobs = availableParallelism(), timeoutSeconds = limits.sentenceSeconds } = options;
  const { cache = new Cache(options.cacheDir ?? defaultCacheDir) } = given;
  const announce = announceTo(options.onDiagnostic);
  let compiler: Compiler | undefined;
  try {
    announce?.([...sources.diagnostics, ...diagnostics]);
    const plan = planUnits(sources, given.scans ?? (await scanAll(sources, cache)), checker.installed, cache);
    compiler = new Compiler(sources.project, plan, checker, cache, { jobs, timeoutSeconds });
    if (options.forbidAdmitted) announce?.(plan.units.flatMap(admittedErrors));
    const checking = checkWith(compiler, sources, { ...options, announce }, needs);
    const result = await (needs.follower ? unlessCalledOff(checking, needs.follower.signal) : checking);
    compiler.installed.save();
    announce?.(result.diagnostics);
    return { ...result, diagnostics: distinct([...sources.diagnostics, ...diagnostics, ...result.diagnostics]) };
  } catch (error) {
    compiler?.pool.close();
    await needs.follower?.jobs.ended();
    await (compiler ?? checker).close();
    throw error;
  }
}

function unlessCalledOff<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  const calledOff = signal.aborted ? Promise.resolve() : once(signal, 'abort');
  return Promise.race([work, calledOff.then(() => Promise.reject(signal.reason))]);
}

async function checkWith(
  compiler: Compiler,
  sources: Sources,
  options: CheckOptions & { announce?: Announce },
  needs: Needs,
): Promise<CheckedProject> {
  const { units } = compiler.plan;
  const implementations = providersOf(units, 'linked');
  const { outcomes, guides, guideFaults } = await checkAgainstInterfaces(compiler, sources, options, needs);
  const mustLink = (needs.link || options.assumptions) && units.some(({ promised }) => promised);
  const linked = mustLink
    ? await checkUnits(compiler, {
        providers: implementations,
        units: [...implementations.values()],
        trusts: (unit) => outcomes.of.get(unit)!.compiled?.adopted === true,
        onProgress: options.onProgress,
      })
    : outcomes;
  const asked = options.assumptions
    ? units.map((unit) =>
        findAssumptions(compiler, linked, unit, outcomes.of.get(unit)!, implementations.get(unit.library)!),
      )
    : [];
  const proofs = await Promise.all(asked);

  const compiled = [...providersOf(units, 'interfaces').values()].filter((unit) => outcomes.of.get(unit)!.compiled?.vo);
  return {
    sources,
    files: units.map((unit, at) => analysed(compiler, unit, outcomes, implementations, proofs[at])),
    guides: guides.map(({ input }) => input),
    diagnostics: [
      ...guideFaults,
      ...outcomes.diagnostics,
      ...units.flatMap((unit) => diagnosticsOf(compiler.cache, unit, outcomes.of.get(unit)!)),
      ...(mustLink ? linkErrors(outcomes, linked) : []),
      ...units.flatMap(regionErrors),
      ...(options.forbidAdmitted
        ? units.flatMap((unit) => allAdmitted(compiler.cache, unit, outcomes.of.get(unit)!))
        : []),
      ...guides.flatMap(({ diagnostics }) => diagnostics),
    ],
    findCompiled(name) {
      const found = compiler.plan.resolver.require({ name });
      return found?.kind === 'compiled' ? found.voPath : undefined;
    },
    outsideNames: outsideNamesOf(compiler, outcomes),
    ...whatRan(outcomes, linked, guides),
    compiler,
    outcomes,
    linked,
    assumptions: proofs.flatMap((own, at) => own.map((proof) => reported(units[at]!, proof))),
    fingerprint: compiler.key(compiled.map((unit) => outcomes.of.get(unit)!.compiled!.vo)),
    environment: (library) => compiler.environment(outcomes.setting(compiled, library)),
    close: () => compiler.close().then(() => compiler.cache.prune()),
  };
}

/** Compiles and records every unit, with each `.vi` standing for its library, and then evaluates the guides. */
async function checkAgainstInterfaces(
  compiler: Compiler,
  sources: Sources,
  { onProgress, announce }: CheckOptions & { announce?: Announce },
  needs: Needs,
): Promise<{ outcomes: Outcomes; guides: CheckedGuide[]; guideFaults: Diagnostic[] }> {
  const { units } = compiler.plan;
  const { follower } = needs;
  const providers = providersOf(units, 'interfaces');
  const implementations = providersOf(units, 'linked');
  const found = needs.record ? readGuides(sources) : { guides: [], diagnostics: [] };
  announce?.(found.diagnostics);
  const withExamples = new Set(needs.record ? units.filter(({ scan }) => scan.mayHaveExamples) : []);
  const texts = [...withExamples].map(({ saved }) => decodeSaved(saved));
  const parseProse = await loadProseParser(texts, texts.length > 0 ? sources.settings : {});
  const share = shareOf(units, found.guides, needs.shard);
  const lists = ({ library }: Unit): boolean => needs.namesOf === 'all' || !!needs.namesOf?.includes(library);
  const record = (unit: Unit) => {
    if (!needs.record) return lists(unit) ? { goals: false, groups: [] } : undefined;
    if (!share.has(unit)) return undefined;
    return {
      goals: needs.record === 'goals',
      groups: withExamples.has(unit) ? findExampleGroups(unit, parseProse) : [],
    };
  };

  const outcomes = await checkUnits(compiler, {
    ...follower,
    onSettled: (unit, soFar) => follower?.onChecked(analysed(compiler, unit, soFar, implementations)),
    providers,
    units,
    record,
    lists: (unit) => lists(unit) && share.has(unit),
    fresh: needs.fresh,
    trusts: () => !needs.verdict && !needs.fresh,
    onProgress,
    announce,
  });
  const context = { compiler, providers, outcomes, onProgress, announce };
  const guides = await Promise.all(
    found.guides.map(async (guide) => (share.has(guide) ? checkGuide(guide, context) : uncheckedGuide(guide, ''))),
  );
  return { outcomes, guides, guideFaults: found.diagnostics };
}

function whatRan(
  outcomes: Outcomes,
  linked: Outcomes,
  guides: readonly CheckedGuide[],
): Pick<CheckedProject, 'checked' | 'reused'> {
  const checked: string[] = [];
  const reused: string[] = [];
  for (const [unit, { compiled, ran }] of outcomes.of)
    if (compiled) (ran || linked.of.get(unit)?.ran ? checked : reused).push(unit.path);
  for (const { input, ran } of guides) if (ran !== undefined) (ran ? checked : reused).push(input.path);
  return { checked, reused };
}

function analysed(
  { cache, checker }: Compiler,
  unit: Unit,
  outcomes: Outcomes,
  implementations: Providers,
  proofs?: Findings['proofs'],
): AnalysedFile {
  const { path, library, saved, requires, scan } = unit;
  return {
    path,
    library,
    saved,
    results: resultsOf(cache, unit, outcomes.of.get(unit)!, proofs),
    status: statusOf(unit, outcomes, implementations.get(library)!, describeChecker(checker)),
    requires: [...requires.keys()],
    hasPrivate: scan.hasPrivate,
    unsafeFlags: unsafeAmong(unit.flags),
  };
}

/** Deals the work out by size, in a way that depends on the sources alone. */
function shareOf(units: readonly Unit[], guides: readonly Guide[], shard: Needs['shard']): Set<Unit | Guide> {
  if (!shard) return new Set([...units, ...guides]);
  const sizes = new Map(units.map((unit) => [unit, decodeSaved(unit.saved).text.length]));
  const bySize = [...units.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!), ...guides];
  return new Set(bySize.filter((_, at) => at % shard.count === shard.index - 1));
}

export function trustedPaths({ outcomes }: CheckedProject): { trusted?: string[] } {
  const trusted = [...outcomes.of].filter(([, { compiled }]) => compiled?.adopted).map(([{ path }]) => path);
  return trusted.length > 0 ? { trusted } : {};
}

export function skippedPaths({ outcomes }: CheckedProject): string[] {
  return [...outcomes.of].filter(([, { compiled }]) => !compiled).map(([{ path }]) => path);
}
