import { SessionUnavailableError } from '../checker/types.js';
import { InputError } from '../source/diagnostic.js';
import { keyOf } from '../store/store.js';
import { recordAsClient } from './as-client.js';
import { cachedCompilation, compileUnit, type Compiled } from './compile.js';
import type { Compiler, Setting } from './compiler.js';
import { withoutSessions } from './diagnostics.js';
import { groupContent, needsOfExamples, type ExampleGroup } from './examples.js';
import { listUnit } from './listing/of-unit.js';
import type { Outcomes, Recorded } from './outcome.js';
import { adopt, standingVo, type Prebuilt } from './prebuilt.js';
import { Recorder, stepsToRecord, type Wishes } from './record.js';
import type { Recording } from './recording.js';
import { dependenciesOf, type Providers, type Unit } from './unit.js';

/** What is wanted of some units. */
export interface Request {
  providers: Providers;
  /** What to record of a unit, if anything. */
  record?(unit: Unit): Pick<Wishes, 'goals' | 'groups'> | undefined;
  /** Whether it is worth a second Coq to find out what the unit's library holds. */
  lists?(unit: Unit): boolean;
  /** Compiles even what the cache holds, for the sake of measuring. */
  fresh?: boolean;
  /** Whether a .vo of the user's own build may stand for the unit. */
  trusts?(unit: Unit): boolean;
}

export type Purpose = 'compile' | 'record' | 'list';

/** What the units of one schedule share. */
export interface Pass {
  compiler: Compiler;
  schedule: Request;
  outcomes: Outcomes;
  /** What the user's own build has left. */
  prebuilt(): Promise<Prebuilt>;
  /** Settles once the unit has compiled, or is known not to. */
  whenCompiled(unit: Unit): Promise<void> | undefined;
  /** Runs `job` when its turn comes. */
  enqueue<T>(unit: Unit, purpose: Purpose, job: (signal?: AbortSignal) => Promise<T>): Promise<T>;
}

/**
 * Fills in the outcome of a unit whose dependencies have compiled. Calls `onCompiled` as soon as its dependents can
 * start, which may be well before it is recorded.
 */
export async function checkUnit(pass: Pass, unit: Unit, onCompiled: () => void): Promise<void> {
  const { compiler, schedule, outcomes } = pass;
  const { cache } = compiler;
  const outcome = outcomes.of.get(unit)!;
  const setting = settingOf(pass, unit);
  const key = compileKey(compiler, unit, setting.needs.map(setting.voOf));
  outcome.compiled = schedule.fresh ? undefined : cachedCompilation(compiler, key);
  if (schedule.trusts?.(unit)) outcome.compiled ??= await takePrebuilt(pass, unit, key, setting);

  const asked = schedule.record?.(unit);
  outcome.groups = asked?.groups ?? [];
  const wishes: Wishes = {
    goals: asked?.goals ?? false,
    groups: outcome.groups,
    allMessages: outcome.compiled?.adopted ?? false,
    hasPlugins: compiler.checker.kind === 'native',
    isCheap: compiler.checker.observesCompilation,
  };
  const clean = (text: string): string => compiler.workspace.withoutPaths(text);
  const recorder = asked && stepsToRecord(unit, wishes) !== undefined ? new Recorder(unit, wishes, clean) : undefined;
  const watches = !outcome.compiled && compiler.checker.observesCompilation && !needsSession(unit, wishes);

  const compiling = (async () => {
    outcome.compiled ??= await pass.enqueue(unit, 'compile', (signal) =>
      compiler.withEnvironment({ ...setting, signal }, (environment) =>
        compileUnit(compiler, unit, key, environment, watches ? recorder?.observe : undefined),
      ),
    );
    onCompiled();
  })();

  const record = async (recorder: Recorder): Promise<void> => {
    const { groups, needs, inputs } = await prepareExamples(pass, wishes.groups, setting);
    outcome.groups = wishes.groups = groups;
    const recordingKey = keyOf(
      key,
      wishes.goals,
      wishes.allMessages,
      stepsToRecord(unit, wishes),
      groups.map(groupContent),
      ...inputs,
    );
    const cached = cache.get<Recorded>(recordingKey);
    if (cached && cache.getFile(cached.file)) return void (outcome.recorded = cached);
    const recording = watches ? recorder.recording : await recordInSession(pass, recorder, needs);
    await compiling;
    if (!recording) return;
    const { stopped, isWhole } = recording;
    outcome.recorded = { file: cache.putFile(unit.library, 'json', JSON.stringify(recording)), stopped, isWhole };
    const isRepeatable = !stopped?.fatal && (outcome.compiled!.vo || cachedCompilation(compiler, key));
    if (isRepeatable) cache.put(recordingKey, outcome.recorded);
  };
  await Promise.all([compiling, recorder && record(recorder)]);
  if (!recorder && wishes.goals && unit.facts.last.question >= 0 && outcome.compiled?.vo && !unit.shadowsRequired)
    outcome.recorded = await recordTypes(pass, unit, outcome.compiled, keyOf(key, 'types'));
  if (outcome.compiled?.vo) {
    outcome.listed = await listUnit(compiler, unit, outcome, {
      key: keyOf(key, 'listing', outcome.compiled.vo),
      setting: clientSetting(pass, unit),
      enqueue: schedule.lists?.(unit) ? (job) => pass.enqueue(unit, 'list', job) : undefined,
    });
  }
}

/** Without it, the types are shown as coqc has given them. So nothing that goes wrong here is the file's fault. */
async function recordTypes(pass: Pass, unit: Unit, compiled: Compiled, key: string): Promise<Recorded | undefined> {
  const { compiler } = pass;
  const { cache } = compiler;
  const cached = cache.get<Recorded>(key);
  if (cached && cache.getFile(cached.file)) return cached;
  const setting = clientSetting(pass, unit);
  const recording = await pass
    .enqueue(unit, 'record', () =>
      compiler.withSharedSession(setting, (session) => recordAsClient(session, unit, compiled)),
    )
    .catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
  if (!recording) return undefined;
  const recorded = { file: cache.putFile(unit.library, 'json', JSON.stringify(recording)) };
  cache.put(key, recorded);
  return recorded;
}

function settingOf({ schedule, outcomes }: Pass, unit: Unit, more: readonly Unit[] = []): Setting {
  const setting = outcomes.setting([...dependenciesOf(unit, schedule.providers), ...more], unit.library);
  setting.flags = unit.flags;
  setting.unit = unit;
  return setting;
}

/** Where the unit's own library can be required. */
function clientSetting(pass: Pass, unit: Unit): Setting {
  const isApart = unit.shadowsRequired || pass.schedule.providers.get(unit.library) !== unit;
  return { ...settingOf(pass, unit, [unit]), library: 'Tsqdoc_client', isApart };
}

/** Compiling runs no example, and says nothing of a `Fail` or of what is defined. */
const needsSession = ({ facts: { last } }: Unit, { groups }: Wishes): boolean =>
  groups.length > 0 || last.failing >= 0 || last.flagged >= 0;

/** A dependency counts by its compiled bytes, so a change that leaves those as they were goes no further. */
function compileKey(compiler: Compiler, unit: Unit, dependencies: readonly string[]): string {
  return compiler.key(unit.library, unit.flags, dependencies, compiler.outsideInputs(unit), unit.facts.digest);
}

/** From the user's own build, if that was made from the very same dependencies. */
async function takePrebuilt(pass: Pass, unit: Unit, key: string, { needs }: Setting): Promise<Compiled | undefined> {
  const { compiler, outcomes } = pass;
  if (!needs.every((each) => outcomes.of.get(each)!.compiled!.adopted)) return undefined;
  // The user's word outlasts an edit to a comment, but not the file that it was given for.
  const voPath = standingVo(compiler.project.root, unit);
  if (!voPath) return undefined;
  const adoptedKey = keyOf(key, 'adopted', compiler.installed.file(voPath));
  const cached = cachedCompilation(compiler, adoptedKey);
  if (cached) return cached;
  const own = (await pass.prebuilt()).get(unit);
  const adopted = own === undefined ? undefined : adopt(compiler, unit, own);
  if (adopted) compiler.cache.put(adoptedKey, adopted);
  return adopted;
}

/**
 * Examples may require what their file does not. This waits for those units, and gives the groups whose needs have
 * compiled, those needs, and what they add to a key. The fault of any other group is not its own.
 */
async function prepareExamples(
  { compiler, schedule, outcomes, whenCompiled }: Pass,
  groups: readonly ExampleGroup[],
  { voOf }: Setting,
): Promise<{ groups: ExampleGroup[]; needs: Unit[]; inputs: string[] }> {
  const all = groups.map((group) => ({ group, needs: needsOfExamples(compiler, schedule.providers, group.examples) }));
  await Promise.all(all.flatMap(({ needs }) => needs.units.map(whenCompiled)));
  const usable = all.filter(({ needs }) => needs.units.every((each) => outcomes.of.get(each)!.compiled?.vo));
  return {
    groups: usable.map(({ group }) => group),
    needs: usable.flatMap(({ needs }) => needs.units),
    inputs: usable.flatMap(({ needs }) => [...needs.units.map(voOf), ...needs.installed]),
  };
}

async function recordInSession(pass: Pass, recorder: Recorder, more: readonly Unit[]): Promise<Recording | undefined> {
  const { compiler, outcomes } = pass;
  try {
    return await pass.enqueue(recorder.unit, 'record', (signal) =>
      compiler.withSession({ ...settingOf(pass, recorder.unit, more), signal }, (session) => recorder.replay(session)),
    );
  } catch (error) {
    if (!(error instanceof SessionUnavailableError)) throw error;
    outcomes.diagnostics.push(withoutSessions(error));
    return undefined;
  }
}
