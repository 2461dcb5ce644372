import { availableParallelism } from 'node:os';
import { describeChecker, selectChecker, type CheckerChoice, type Selection } from '../checker/select.js';
import type { Environment } from '../checker/types.js';
import type { Findings, GuideInput, LibraryInput } from '../document/input.js';
import { loadProseParser } from '../document/prose.js';
import type { Status } from '../document/tree.js';
import { buildSymbolTable } from '../links/symbols.js';
import type { SymbolTable } from '../links/types.js';
import { privacyErrors } from '../interfaces/privacy.js';
import type { LibraryName } from '../project/names.js';
import { findRequirements } from '../project/requirements.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { limits } from '../source/limits.js';
import { announceTo, type Announce } from './announce.js';
import { admittedErrors, findAssumptions, type TheoremAssumptions } from './assumptions.js';
import { Cache } from '../store/cache.js';
import { diagnosticsOf, distinct, linkErrors } from './diagnostics.js';
import { findExampleGroups, requiredByExamples } from './examples.js';
import { findingsOf, symbolInputs } from './findings.js';
import { checkGuide, uncheckedGuide, type CheckedGuide } from './check-guide.js';
import { readGuides, type Guide } from './read-guides.js';
import { planUnits, providersOf, type Unit, type Providers } from './plan.js';
import { checkUnits, type Outcomes, type Progress } from './schedule.js';
import { defaultCacheDir, readSources, type ProjectOptions, type Sources } from '../project/read.js';
import { statusOf } from './status.js';
import { Compiler } from './compiler.js';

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
  /** Without `record`, learns only what plugins' commands declare in these libraries. */
  namesOf?: readonly string[];
  /** Records only this share, counted from 1. */
  shard?: { index: number; count: number };
  /** Checks clients against the implementations behind their interfaces too. */
  link?: boolean;
  /** Compiles even what the cache holds. */
  fresh?: boolean;
  /** Takes nothing at the user's word: compiles a file even if their own build has. */
  verdict?: boolean;
}

/** What is known of a project once it has been read, with or without a checker. */
export interface Analysis {
  sources: Sources;
  libraries: LibraryInput[];
  guides: GuideInput[];
  symbols: SymbolTable;
  diagnostics: Diagnostic[];
  /** The paths, relative to the project, of the files on which a checker ran. */
  checked: string[];
  /** Those that were served from the cache. */
  reused: string[];
}

export interface CheckedProject extends Analysis {
  compiler: Compiler;
  outcomes: Outcomes;
  /** The same as `outcomes` if nothing has an interface, or linking was not asked for. */
  linked: Outcomes;
  assumptions: TheoremAssumptions[];
  /** Changes whenever the checker or a compiled library of the project does. */
  fingerprint: string;
  /** What the files, examples and guides require. Absent if they read other files too, or a session was lost. */
  required: LibraryName[] | undefined;
  /** Where every library that compiled can be required. It lasts until `close`. */
  environment(library: string): Environment;
  close(): Promise<void>;
}

/** Compiles a project. The caller must `close` the result. `given` saves reading and selecting a second time. */
export async function checkProject(
  options: CheckOptions,
  needs: Needs = {},
  given: { sources?: Sources; selection?: Selection } = {},
): Promise<CheckedProject> {
  const sources = given.sources ?? (await readSources(options));
  const { checker, diagnostics } =
    given.selection ?? (await selectChecker(options.checker ?? 'auto', sources.settings));
  const {
    jobs = availableParallelism(),
    timeoutSeconds = limits.sentenceSeconds,
    cacheDir = defaultCacheDir,
  } = options;
  const announce = announceTo(options.onDiagnostic);
  let compiler: Compiler | undefined;
  try {
    announce?.([...sources.diagnostics, ...diagnostics]);
    const plan = planUnits(sources, checker.installed);
    compiler = new Compiler(sources.project, plan, checker, new Cache(cacheDir), { jobs, timeoutSeconds });
    if (options.forbidAdmitted) announce?.(plan.units.flatMap(admittedErrors));
    const result = await checkWith(compiler, sources, { ...options, announce }, needs);
    announce?.(result.diagnostics);
    return { ...result, diagnostics: distinct([...sources.diagnostics, ...diagnostics, ...result.diagnostics]) };
  } catch (error) {
    await (compiler ?? checker).close();
    throw error;
  }
}

async function checkWith(
  compiler: Compiler,
  sources: Sources,
  options: CheckOptions & { announce?: Announce },
  needs: Needs,
): Promise<CheckedProject> {
  const { units } = compiler.plan;
  const { outcomes, guides, guideFaults } = await checkAgainstInterfaces(compiler, sources, options, needs);
  const implementations = providersOf(units, 'linked');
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
    ? units.map((unit) => findAssumptions(compiler, linked, unit, implementations.get(unit.library)!))
    : [];
  const assumptions = (await Promise.all(asked)).flat();

  const symbols = buildSymbolTable(symbolInputs(compiler, outcomes));
  const compiled = [...providersOf(units, 'interfaces').values()].filter((unit) => outcomes.of.get(unit)!.compiled?.vo);
  const { checked, reused } = whatRan(outcomes, linked, guides);
  return {
    sources,
    libraries: libraryInputs(compiler, outcomes, implementations, assumptions),
    guides: guides.map(({ input }) => input),
    symbols,
    diagnostics: [
      ...guideFaults,
      ...outcomes.diagnostics,
      ...units.flatMap((unit) => diagnosticsOf(unit, outcomes.of.get(unit)!)),
      ...(mustLink ? linkErrors(outcomes, linked) : []),
      ...privacyErrors(units, symbols),
      ...(options.forbidAdmitted ? units.flatMap(admittedErrors) : []),
      ...guides.flatMap(({ diagnostics }) => diagnostics),
    ],
    checked,
    reused,
    compiler,
    outcomes,
    linked,
    assumptions,
    required: requiredBy(compiler, outcomes, guides),
    fingerprint: compiler.key(compiled.map((unit) => outcomes.of.get(unit)!.compiled!.vo)),
    environment: (library) => compiler.environment(outcomes.setting(compiled, library)),
    close: () => compiler.close(),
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
  const providers = providersOf(units, 'interfaces');
  const found = needs.record ? readGuides(sources) : { guides: [], diagnostics: [] };
  announce?.(found.diagnostics);
  const withProse = needs.record ? [...sources.files, ...found.guides].map(({ source }) => source) : [];
  const parseProse = await loadProseParser(withProse, sources.settings);
  const share = shareOf(units, found.guides, needs.shard);
  const record = (unit: Unit) => {
    if (!needs.record) return needs.namesOf?.includes(unit.library) ? { goals: false, groups: [] } : undefined;
    return share.has(unit)
      ? { goals: needs.record === 'goals', groups: findExampleGroups(unit, parseProse) }
      : undefined;
  };

  const trusts = (): boolean => !needs.verdict && !needs.fresh;
  const outcomes = await checkUnits(compiler, {
    providers,
    units,
    record,
    fresh: needs.fresh,
    trusts,
    onProgress,
    announce,
  });
  const context = { compiler, providers, outcomes, parseProse, onProgress, announce };
  const guides = await Promise.all(
    found.guides.map(async (guide) => (share.has(guide) ? checkGuide(guide, context) : uncheckedGuide(guide, ''))),
  );
  return { outcomes, guides, guideFaults: found.diagnostics };
}

function whatRan(
  outcomes: Outcomes,
  linked: Outcomes,
  guides: readonly CheckedGuide[],
): Pick<Analysis, 'checked' | 'reused'> {
  const checked: string[] = [];
  const reused: string[] = [];
  for (const [unit, { compiled, ran }] of outcomes.of)
    if (compiled) (ran || linked.of.get(unit)?.ran ? checked : reused).push(unit.path);
  for (const { input, ran } of guides) if (ran !== undefined) (ran ? checked : reused).push(input.path);
  return { checked, reused };
}

function libraryInputs(
  { checker }: Compiler,
  outcomes: Outcomes,
  implementations: Providers,
  assumptions: readonly TheoremAssumptions[],
): LibraryInput[] {
  const assumptionsByPath = groupBy(assumptions, ({ path }) => path);
  return [...outcomes.of].map(([unit, outcome]) => {
    const status = statusOf(unit, outcomes, implementations.get(unit.library)!, describeChecker(checker));
    const restsOn = new Map((assumptionsByPath.get(unit.path) ?? []).map((each) => [each.sentence, each.assumptions]));
    return libraryInput(unit, status, outcome.compiled && findingsOf(unit, outcome, restsOn));
  });
}

export function libraryInput(
  { path, library, parsed, requires }: Unit,
  status: Status,
  findings?: Findings,
): LibraryInput {
  return { kind: 'library', path, library, parsed, status, requires: [...requires.keys()], findings };
}

function requiredBy(
  { installed }: Compiler,
  { of }: Outcomes,
  guides: readonly CheckedGuide[],
): LibraryName[] | undefined {
  const requirements = [...of.keys()].flatMap(({ parsed }) => findRequirements(parsed));
  const readsMore = ({ script: { loaded, footprint } }: Unit): boolean =>
    loaded.length + footprint.files.size + footprint.folders.size > 0;
  if ([...of].some(([unit, { recording }]) => readsMore(unit) || recording?.stopped?.fatal)) return undefined;
  return [
    ...installed.sought,
    ...requirements.filter((requirement) => requirement.kind === 'require'),
    ...[...of.values()].flatMap(({ groups }) => groups.flatMap(({ examples }) => requiredByExamples(examples))),
    ...guides.flatMap(({ required = [] }) => required),
  ];
}

/** Deals the work out by size, in a way that depends on the sources alone. */
function shareOf(units: readonly Unit[], guides: readonly Guide[], shard: Needs['shard']): Set<Unit | Guide> {
  const bySize = [...units.toSorted((a, b) => b.parsed.source.text.length - a.parsed.source.text.length), ...guides];
  return new Set(shard ? bySize.filter((_, at) => at % shard.count === shard.index - 1) : bySize);
}

export function trustedPaths({ outcomes }: CheckedProject): { trusted?: string[] } {
  const trusted = [...outcomes.of].filter(([, { compiled }]) => compiled?.adopted).map(([{ path }]) => path);
  return trusted.length > 0 ? { trusted } : {};
}

export function skippedPaths({ outcomes }: CheckedProject): string[] {
  return [...outcomes.of].filter(([, { compiled }]) => !compiled).map(([{ path }]) => path);
}
