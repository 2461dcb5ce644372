import type { Diagnostic } from '../source/diagnostic.js';
import type { Announce } from './announce.js';
import { checkUnit, type Pass } from './check-unit.js';
import type { Compiled } from './compile.js';
import { diagnosticsOf } from './diagnostics.js';
import type { ExampleGroup } from './examples.js';
import { dependenciesOf, isReadable, orderUnits, type Unit, type Providers } from './plan.js';
import { findPrebuilt, type Prebuilt } from './prebuilt.js';
import type { Recording, Wishes } from './record.js';
import type { Setting, Compiler } from './compiler.js';

/** What came of one unit. It has no `compiled` if it could not be given to the checker. */
export interface Outcome {
  compiled?: Compiled;
  /** The dependency that kept it from the checker. */
  blockedBy?: Unit;
  recording?: Recording;
  /** Where the cache holds the recording. */
  recordingKey?: string;
  groups: readonly ExampleGroup[];
  /** Something that it requires, however indirectly, is the user's own .vo. */
  restsOnTrust?: boolean;
  /** Whether a checker ran on it, rather than the cache answering. */
  ran: boolean;
}

export interface Progress {
  done: number;
  total: number;
  /** The paths of the files that the checker is at. */
  running: string[];
}

export interface Schedule {
  providers: Providers;
  units: readonly Unit[];
  /** What to record of a unit, if anything. */
  record?(unit: Unit): Pick<Wishes, 'goals' | 'groups'> | undefined;
  /** Compiles even what the cache holds, for the sake of measuring. */
  fresh?: boolean;
  /** Whether a .vo of the user's own build may stand for the unit. */
  trusts?(unit: Unit): boolean;
  onProgress?: ((progress: Progress) => void) | undefined;
  announce?: Announce;
}

export interface Outcomes {
  of: Map<Unit, Outcome>;
  diagnostics: Diagnostic[];
  /** Whether the unit's .vo, or one that it rests on, is the user's own. */
  isTrusted(unit: Unit): boolean;
  /** For a job that requires `needs`, all of which have compiled. */
  setting(needs: readonly Unit[], library: string): Setting;
}

/** Starting Coq costs about as much as checking this many characters. */
const startUpWeight = 3000;

/** Compiles and records the units. One whose .vo was trusted, and whose text Coq then refuses, is compiled after all. */
export async function checkUnits(compiler: Compiler, schedule: Schedule): Promise<Outcomes> {
  const outcomes = await checkOnce(compiler, schedule);
  const isRefuted = (unit: Unit): boolean => {
    const { compiled, recording } = outcomes.of.get(unit)!;
    return compiled?.adopted === true && recording?.stopped !== undefined;
  };
  if (!schedule.units.some(isRefuted)) return outcomes;
  const again = await checkUnits(compiler, {
    ...schedule,
    trusts: (unit) => schedule.trusts!(unit) && !isRefuted(unit),
  });
  for (const [unit, outcome] of again.of) outcome.ran ||= outcomes.of.get(unit)!.ran;
  return again;
}

/** Compiles each unit as soon as its dependencies are, the longest chain first, and records beside that. */
async function checkOnce(compiler: Compiler, schedule: Schedule): Promise<Outcomes> {
  const { providers, units } = schedule;
  const { order, onCycle, diagnostics } = orderUnits(units, providers);
  const of = new Map(units.map((unit): [Unit, Outcome] => [unit, { groups: [], ran: false }]));
  const voOf = (unit: Unit): string => of.get(unit)!.compiled!.vo!;
  const setting = (needs: readonly Unit[], library: string): Setting => ({
    providers,
    needs,
    voOf,
    library,
    flags: needs[0]?.flags ?? [],
  });
  const isTrusted = (unit: Unit): boolean => Boolean(of.get(unit)?.compiled?.adopted || of.get(unit)?.restsOnTrust);
  const outcomes: Outcomes = { of, diagnostics, isTrusted, setting };
  const announce = (unit: Unit): void => {
    const outcome = of.get(unit)!;
    // A trusted file that Coq refuses is compiled in the next pass, which has the verdict.
    if (!(outcome.compiled?.adopted && outcome.recording?.stopped)) schedule.announce?.(diagnosticsOf(unit, outcome));
  };
  schedule.announce?.(diagnostics);
  units.forEach(announce);

  const chains = chainWeights(order, providers);
  const compilations = new Map<Unit, Promise<void>>();
  const running: string[] = [];
  let done = 0;
  const showProgress = (): void => schedule.onProgress?.({ done, total: units.length, running });
  let prebuilt: Promise<Map<Unit, Prebuilt>> | undefined;
  const pass: Pass = {
    compiler,
    schedule,
    outcomes,
    prebuilt: () => (prebuilt ??= findPrebuilt(compiler, order, providers)),
    whenCompiled: (unit) => compilations.get(unit),
    // Nothing waits for a recording, so it has only its own length to be urgent by.
    enqueue: (unit, purpose, job) =>
      compiler.pool.run(purpose === 'compile' ? chains.get(unit)! : weightOf(unit), () => {
        of.get(unit)!.ran = true;
        running.push(unit.path);
        showProgress();
        return job().finally(() => running.splice(running.indexOf(unit.path), 1));
      }),
  };

  const start = async (unit: Unit): Promise<void> => {
    const outcome = of.get(unit)!;
    const needs = dependenciesOf(unit, providers);
    // On a cycle, a dependency that comes later has no promise yet, so nothing waits for itself.
    const awaited = needs.map(pass.whenCompiled);
    let onCompiled!: () => void;
    compilations.set(
      unit,
      new Promise<void>((resolve) => (onCompiled = resolve)).then(() => announce(unit)),
    );
    await Promise.all(awaited);
    outcome.blockedBy = needs.find((each) => !of.get(each)?.compiled?.vo);
    outcome.restsOnTrust = needs.some(isTrusted);
    if (outcome.blockedBy || onCycle.has(unit) || !isReadable(unit)) onCompiled();
    else await checkUnit(pass, unit, onCompiled);
    await compilations.get(unit);
    announce(unit);
    done++;
    if (outcome.ran) showProgress();
  };
  await Promise.all(order.map(start));
  return outcomes;
}

const weightOf = (unit: Unit): number => startUpWeight + unit.parsed.source.text.length;

/** For each unit, the weight of the heaviest chain of units that starts with it. */
function chainWeights(order: readonly Unit[], providers: Providers): Map<Unit, number> {
  const weights = new Map<Unit, number>();
  for (const unit of order.toReversed()) {
    const weight = (weights.get(unit) ?? 0) + weightOf(unit);
    weights.set(unit, weight);
    for (const dependency of dependenciesOf(unit, providers))
      weights.set(dependency, Math.max(weights.get(dependency) ?? 0, weight));
  }
  return weights;
}
