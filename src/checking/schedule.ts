import { pause } from '../source/pause.js';
import type { Announce } from './announce.js';
import { checkUnit, type Pass, type Purpose, type Request } from './check-unit.js';
import type { Compiler, Setting } from './compiler.js';
import { diagnosticsOf } from './diagnostics.js';
import type { Outcome, Outcomes, Progress } from './outcome.js';
import { isReadable, orderUnits } from './plan.js';
import { findPrebuilt, type Prebuilt } from './prebuilt.js';
import { lineagesOf, type RunningJobs } from './running.js';
import { dependenciesOf, type Providers, type Unit } from './unit.js';

export interface Schedule extends Request {
  units: readonly Unit[];
  /** Whether someone is waiting to see the unit, which then goes before all others. */
  isUrgent?(unit: Unit): boolean;
  /** Where earlier builds may still be checking. */
  jobs?: RunningJobs;
  signal?: AbortSignal;
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Called when all is known of a unit. */
  onSettled?(unit: Unit, outcomes: Outcomes): void;
  announce?: Announce;
}

/** Starting Coq costs about as much as checking this many characters. */
const startUpWeight = 3000;

/** Compiles and records the units. One whose .vo was trusted, and whose text Coq then refuses, is compiled after all. */
export async function checkUnits(compiler: Compiler, schedule: Schedule): Promise<Outcomes> {
  const outcomes = await checkOnce(compiler, schedule);
  const isRefuted = (unit: Unit): boolean => refutesTrust(outcomes.of.get(unit)!);
  if (!schedule.units.some(isRefuted)) return outcomes;
  const again = await checkUnits(compiler, {
    ...schedule,
    trusts: (unit) => schedule.trusts!(unit) && !isRefuted(unit),
  });
  for (const [unit, outcome] of again.of) outcome.ran ||= outcomes.of.get(unit)!.ran;
  return again;
}

const refutesTrust = ({ compiled, recorded }: Outcome): boolean =>
  compiled?.adopted === true && recorded?.stopped !== undefined;

/** Compiles each unit as soon as its dependencies are, the longest chain first, and records beside that. */
async function checkOnce(compiler: Compiler, schedule: Schedule): Promise<Outcomes> {
  const { providers, units, jobs, signal } = schedule;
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
    if (!refutesTrust(outcome)) schedule.announce?.(diagnosticsOf(compiler.cache, unit, outcome));
  };
  schedule.announce?.(diagnostics);
  units.forEach(announce);

  const lineages = jobs && lineagesOf(order, providers);
  jobs?.keepOnly(lineages!.values());
  const chains = chainWeights(order, providers);
  // Nothing waits for a recording, so it has only its own length to be urgent by.
  const urgency = (unit: Unit, purpose: Purpose): number =>
    schedule.isUrgent?.(unit) ? Infinity : purpose === 'compile' ? chains.get(unit)! : weightOf(unit);
  const compilations = new Map<Unit, Promise<void>>();
  const running: string[] = [];
  let done = 0;
  const showProgress = (): void => schedule.onProgress?.({ done, total: units.length, running });
  let prebuilt: Promise<Prebuilt> | undefined;
  const pass: Pass = {
    compiler,
    schedule,
    outcomes,
    prebuilt: () => (prebuilt ??= findPrebuilt(compiler, order, providers)),
    whenCompiled: (unit) => compilations.get(unit),
    enqueue: (unit, purpose, job) =>
      compiler.pool.run(urgency(unit, purpose), () => {
        // To list a library is not to check it.
        of.get(unit)!.ran ||= purpose !== 'list';
        running.push(unit.path);
        showProgress();
        const result = jobs ? jobs.run(lineages!.get(unit)!, job) : job();
        return result.finally(() => running.splice(running.indexOf(unit.path), 1));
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
    await Promise.all([...awaited, jobs?.ended(lineages!.get(unit))]);
    await pause(signal);
    outcome.blockedBy = needs.find((each) => !of.get(each)?.compiled?.vo);
    outcome.restsOnTrust = needs.some(isTrusted);
    if (outcome.blockedBy || onCycle.has(unit) || !isReadable(unit)) onCompiled();
    else await checkUnit(pass, unit, onCompiled);
    await compilations.get(unit);
    announce(unit);
    if (!refutesTrust(outcome)) schedule.onSettled?.(unit, outcomes);
    done++;
    if (outcome.ran || running.length > 0) showProgress();
  };
  await Promise.all(order.map(start));
  return outcomes;
}

const weightOf = (unit: Unit): number => startUpWeight + unit.saved.bytes.length;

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
