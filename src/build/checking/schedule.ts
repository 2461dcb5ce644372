import { SessionUnavailableError } from '../../checker/types.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { Cache } from '../store/cache.js';
import { cachedCompilation, compileUnit, type Compiled } from './compile.js';
import { groupContent, type ExampleGroup } from './examples.js';
import { dependenciesOf, isReadable, orderUnits, type Unit, type World } from './plan.js';
import { adopt, findPrebuilt, type Prebuilt } from './prebuilt.js';
import { isFailing, Recorder, stepsToRecord, type Recording, type Wishes } from './record.js';
import type { Setting, Workbench } from './workbench.js';

/** What came of one unit. It has no `compiled` if it could not be given to the checker. */
export interface Outcome {
  compiled?: Compiled;
  /** The dependency that kept it from the checker. */
  blockedBy?: Unit;
  recording?: Recording;
  groups: readonly ExampleGroup[];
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
  world: World;
  units: readonly Unit[];
  /** What to record of a unit, if anything. */
  record?(unit: Unit): Pick<Wishes, 'goals' | 'groups'> | undefined;
  /** Compiles even what the cache holds, for the sake of measuring. */
  fresh?: boolean;
  onProgress?: ((progress: Progress) => void) | undefined;
}

export interface Outcomes {
  of: Map<Unit, Outcome>;
  diagnostics: Diagnostic[];
  /** For a job that requires `needs`, all of which have compiled. */
  setting(needs: readonly Unit[], library: string): Setting;
}

/** Starting Coq costs about as much as checking this many characters. */
const startUpWeight = 3000;

/** Compiles each unit as soon as its dependencies are, the longest chain first, and records beside that. */
export async function checkUnits(bench: Workbench, schedule: Schedule): Promise<Outcomes> {
  const { world, units } = schedule;
  const { order, onCycle, diagnostics } = orderUnits(units, world);
  const of = new Map(units.map((unit): [Unit, Outcome] => [unit, { groups: [], ran: false }]));
  const voOf = (unit: Unit): string => of.get(unit)!.compiled!.vo!;
  const setting = (needs: readonly Unit[], library: string): Setting => ({
    world,
    needs,
    voOf,
    library,
    flags: needs[0]?.flags ?? [],
  });
  const settingOf = (unit: Unit): Setting => ({
    ...setting(dependenciesOf(unit, world), unit.library),
    flags: unit.flags,
    unit,
  });
  const urgencies = chainWeights(order, world);
  const running: string[] = [];
  let done = 0;
  let prebuilt: Promise<Map<Unit, Prebuilt>> | undefined;

  const runJob = <T>(unit: Unit, urgency: number, job: () => Promise<T>): Promise<T> =>
    bench.pool.run(urgency, async () => {
      of.get(unit)!.ran = true;
      running.push(unit.path);
      schedule.onProgress?.({ done, total: units.length, running });
      return job().finally(() => running.splice(running.indexOf(unit.path), 1));
    });

  /** From the cache, or else from the user's own build if that was made from the very same dependencies. */
  async function reuse(unit: Unit, key: string): Promise<Compiled | undefined> {
    const adoptedKey = Cache.key(key, 'adopted');
    const cached = cachedCompilation(bench, key) ?? cachedCompilation(bench, adoptedKey);
    if (cached) return cached;
    const found = await (prebuilt ??= findPrebuilt(bench, order, world));
    const own = found.get(unit);
    if (
      !own ||
      !dependenciesOf(unit, world).every((each) => voOf(each).includes(bench.hashOfFile(found.get(each)!.voPath)))
    )
      return undefined;
    const adopted = adopt(bench, unit, own);
    bench.cache.put(adoptedKey, adopted);
    return adopted;
  }

  async function record(unit: Unit, wishes: Wishes, count: number): Promise<Recording | undefined> {
    try {
      return await bench.withEnvironment(settingOf(unit), async (environment) => {
        const session = await bench.checker.open(environment);
        return new Recorder(unit, wishes)
          .replay(session, count, (text) => bench.workspace.withoutPaths(text))
          .finally(() => session.close());
      });
    } catch (error) {
      if (!(error instanceof SessionUnavailableError)) throw error;
      diagnostics.push({ severity: 'warning', message: `${error.message} Proof states and examples are left out.` });
      return undefined;
    }
  }

  /** Calls `compiled` as soon as dependents can start, which may be well before the unit is done. */
  async function check(unit: Unit, compiled: () => void): Promise<void> {
    const outcome = of.get(unit)!;
    const needs = dependenciesOf(unit, world);
    outcome.blockedBy = needs.find((each) => !of.get(each)?.compiled?.vo);
    if (outcome.blockedBy || onCycle.has(unit) || !isReadable(unit)) return;

    const key = compileKey(bench, unit, needs.map(voOf));
    outcome.compiled = schedule.fresh ? undefined : await reuse(unit, key);
    const asked = schedule.record?.(unit);
    const wishes = asked && {
      ...asked,
      allMessages: outcome.compiled?.adopted ?? false,
      hasPlugins: bench.checker.kind === 'native',
    };
    const count = wishes && stepsToRecord(unit, wishes);
    outcome.groups = asked?.groups ?? [];
    const recordingKey = Cache.key(key, asked?.goals, wishes?.allMessages, outcome.groups.map(groupContent));
    if (count !== undefined) outcome.recording = bench.cache.get(recordingKey);
    const mustRecord = count !== undefined && !outcome.recording;

    const urgency = urgencies.get(unit)!;
    const needsSession = outcome.groups.length > 0 || unit.script.steps.some(isFailing);
    const watcher =
      mustRecord && !outcome.compiled && bench.checker.observesCompilation && !needsSession
        ? new Recorder(unit, wishes!)
        : undefined;
    const compile = (): Promise<Compiled> =>
      bench.withEnvironment(settingOf(unit), (environment) =>
        compileUnit(bench, unit, key, environment, watcher?.observe),
      );
    const [recording] = await Promise.all([
      // Nothing waits for a recording, so it has only its own length to be urgent by.
      mustRecord && !watcher ? runJob(unit, weightOf(unit), () => record(unit, wishes!, count)) : watcher?.recording,
      (async () => {
        outcome.compiled ??= await runJob(unit, urgency, compile);
        compiled();
      })(),
    ]);
    if (!recording) return;
    outcome.recording = recording;
    if (!recording.stopped?.fatal && (outcome.compiled!.vo || cachedCompilation(bench, key)))
      bench.cache.put(recordingKey, recording);
  }

  const ready = new Map<Unit, Promise<void>>();
  const finished = order.map((unit) => {
    const dependencies = Promise.all(dependenciesOf(unit, world).map((each) => ready.get(each)));
    let release!: () => void;
    ready.set(unit, new Promise((resolve) => (release = resolve)));
    return dependencies.then(async () => {
      await check(unit, release).finally(release);
      done++;
      if (of.get(unit)!.ran) schedule.onProgress?.({ done, total: units.length, running });
    });
  });
  await Promise.all(finished);
  return { of, diagnostics, setting };
}

/** A dependency counts by its compiled bytes, so a change that leaves those as they were goes no further. */
function compileKey(bench: Workbench, unit: Unit, dependencies: readonly string[]): string {
  const compiled = [...unit.compiled].map(([name, path]) => [name, path && bench.hashOfFile(path)]);
  const extras = unit.extras.map((path) => bench.hashOfFile(path));
  const { steps, refusal } = unit.script;
  return bench.key(
    unit.library,
    unit.flags,
    dependencies,
    compiled,
    extras,
    refusal !== undefined,
    steps.map(({ text }) => text),
  );
}

const weightOf = (unit: Unit): number => startUpWeight + unit.parsed.source.text.length;

/** For each unit, the weight of the heaviest chain of units that starts with it. */
function chainWeights(order: readonly Unit[], world: World): Map<Unit, number> {
  const weights = new Map<Unit, number>();
  for (const unit of order.toReversed()) {
    const weight = (weights.get(unit) ?? 0) + weightOf(unit);
    weights.set(unit, weight);
    for (const dependency of dependenciesOf(unit, world))
      weights.set(dependency, Math.max(weights.get(dependency) ?? 0, weight));
  }
  return weights;
}
