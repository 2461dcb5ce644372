import { readFileSync } from 'node:fs';
import { describeFailure, InputError } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { lineAt } from '../source/position.js';
import type { Unit } from '../checking/unit.js';
import type { Outcomes } from '../checking/outcome.js';

const timingVersion = 1;

/** How long a run took, as `--save-timing` stores it. */
export interface Timing {
  version: typeof timingVersion;
  prover: string;
  /** Slowest first. */
  files: { path: string; seconds: number; peakMemoryBytes?: number }[];
  /** Slowest first. `within` is the name of what the sentence states or proves. */
  sentences: { path: string; line: number; text: string; within: string; seconds: number }[];
}

const slowestFirst = (a: { seconds: number }, b: { seconds: number }): number => b.seconds - a.seconds;

export function timingOf(outcomes: Outcomes, prover: string): Timing {
  const measured = [...outcomes.of].flatMap(([unit, { compiled }]) => (compiled ? [{ unit, ...compiled }] : []));
  return {
    version: timingVersion,
    prover,
    files: measured
      .map(({ unit, wallSeconds, peakMemoryBytes }) => ({ path: unit.path, seconds: wallSeconds, peakMemoryBytes }))
      .sort(slowestFirst),
    sentences: measured.flatMap(({ unit, seconds }) => sentenceTimes(unit, seconds)).sort(slowestFirst),
  };
}

function sentenceTimes({ path, parsed, script }: Unit, times: readonly number[]): Timing['sentences'] {
  return times.flatMap((seconds, index) => {
    const { host, role, text } = script.steps[index]!;
    if (!host || role === 'question') return [];
    const statement = parsed.sentences[host.stepOf?.statement ?? host.index]!;
    return [{ path, line: lineAt(parsed.source, host.start), text, within: statement.names[0]?.name ?? '', seconds }];
  });
}

export function readTiming(file: string): Timing {
  let saved: Partial<Timing> | null;
  try {
    saved = JSON.parse(readFileSync(file, 'utf8')) as Partial<Timing> | null;
  } catch (error) {
    throw new InputError(`Cannot read the timing in ${file}: ${describeFailure(error)}. Make one with --save-timing.`);
  }
  if (Number(saved?.version) > timingVersion)
    throw new InputError(`${file} was saved by a newer tsqdoc. Update tsqdoc.`);
  const isList = (rows: unknown): boolean =>
    Array.isArray(rows) && rows.every((row) => typeof row?.seconds === 'number' && typeof row.path === 'string');
  if (saved?.version !== timingVersion || !isList(saved.files) || !isList(saved.sentences)) {
    throw new InputError(`${file} is not a saved timing. Make one with --save-timing.`);
  }
  return saved as Timing;
}

/** One of the two times is absent for what only one run has. */
export interface TimingChange<Row> {
  row: Row;
  after?: number;
  before?: number;
}

export interface TimingComparison {
  /** The largest change first. */
  files: TimingChange<Timing['files'][number]>[];
  sentences: TimingChange<Timing['sentences'][number]>[];
}

/** A sentence is matched by its text and its proof, so it may have moved: within its file, or else to another. */
export function compareTimings(after: Timing, before: Timing): TimingComparison {
  const inOrder = (rows: Timing['sentences']) => rows.toSorted((a, b) => a.line - b.line);
  const identities = [
    ({ path, within, text }: Timing['sentences'][number]) => `${path}\n${within}\n${text}`,
    ({ within, text }: Timing['sentences'][number]) => `${within}\n${text}`,
  ];
  return {
    files: pairUp(after.files, before.files, [({ path }) => path]),
    sentences: pairUp(inOrder(after.sentences), inOrder(before.sentences), identities),
  };
}

function pairUp<Row extends { seconds: number }>(
  after: readonly Row[],
  before: readonly Row[],
  identities: ((row: Row) => string)[],
): TimingChange<Row>[] {
  const changes = after.map((row): TimingChange<Row> => ({ row, after: row.seconds }));
  const unmatched = new Set(before);
  for (const identity of identities) {
    const waiting = groupBy([...unmatched].reverse(), identity);
    for (const change of changes) {
      const match = change.before === undefined ? waiting.get(identity(change.row))?.pop() : undefined;
      if (!match) continue;
      change.before = match.seconds;
      unmatched.delete(match);
    }
  }
  const size = ({ after = 0, before = 0 }: TimingChange<Row>): number => Math.abs(after - before);
  return [...changes, ...[...unmatched].map((row) => ({ row, before: row.seconds }))].sort((a, b) => size(b) - size(a));
}
