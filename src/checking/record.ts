import type { Answer, Goal, Goals, Message, Session } from '../checker/types.js';
import type { ScriptStep } from '../interfaces/types.js';
import { InputError } from '../source/diagnostic.js';
import { cutIfHuge } from '../source/limits.js';
import { evaluateGroup, type ExampleGroup, type ExampleResult } from './examples.js';
import { createGeneratedFinder, type Generated } from './generated.js';
import { lastingMessages, type Cleaner } from './messages.js';
import { isInProof, isOfPlugin } from './scripts.js';
import type { Unit } from './unit.js';

/** What a session says about a unit beyond what compiling does, as the cache holds it. */
export interface Recording {
  /** Most of a state is that of the step before, so its strings are stored once and given by their index. */
  strings: string[];
  goals: [step: number, goals: PackedGoals][];
  /** Absent if the steps were watched while they were compiled, which gives their messages. */
  messages?: [step: number, messages: Message[]][];
  /** How many steps ran. */
  length: number;
  /** What plugins' commands have declared. */
  generated: [step: number, names: Generated[]][];
  /** For each group that was reached. */
  examples: ExampleResult[][];
  /** The session accepted every step, and nothing is left open. It is asked only with `allMessages`. */
  isWhole?: boolean;
  /** Why it ended early. */
  stopped?: { step: number; text: string; fatal: boolean };
}

/** The name, the conclusion, then the hypotheses. */
type PackedGoal = number[];
type PackedGoals = Record<keyof Goals, PackedGoal[]>;

const mapGoals = <From, To>(
  goals: Record<keyof Goals, From[]>,
  map: (goal: From) => To,
): Record<keyof Goals, To[]> => ({
  focused: goals.focused.map(map),
  background: goals.background.map(map),
  shelved: goals.shelved.map(map),
  abandoned: goals.abandoned.map(map),
});

export function unpackGoals({ strings }: Recording, packed: PackedGoals): Goals {
  return mapGoals(packed, ([name, conclusion, ...hypotheses]): Goal => {
    return {
      name: strings[name!] || undefined,
      conclusion: strings[conclusion!]!,
      hypotheses: hypotheses.map((index) => strings[index]!),
    };
  });
}

export interface Wishes {
  goals: boolean;
  groups: readonly ExampleGroup[];
  /** The unit's messages are not known from compiling. */
  allMessages: boolean;
  hasPlugins: boolean;
}

/** How many of the unit's steps a session must run to grant the wishes, or undefined if it need not start. */
export function stepsToRecord({ facts }: Unit, { goals, groups, allMessages, hasPlugins }: Wishes): number | undefined {
  const { inProof, failing, ofPlugin } = facts.last;
  const forGoals = allMessages ? facts.length - 1 : Math.max(inProof, failing);
  const last = Math.max(goals ? forGoals : -1, hasPlugins ? ofPlugin : -1, groups.at(-1)?.after ?? -1);
  return last >= 0 || groups.length > 0 ? last + 1 : undefined;
}

/** Collects a recording from a session that runs through a unit's steps. */
export class Recorder {
  readonly recording: Recording = { strings: [], goals: [], length: 0, generated: [], examples: [] };
  readonly #indices = new Map<string, number>();

  constructor(
    readonly unit: Unit,
    readonly wishes: Wishes,
  ) {}

  readonly observe = async (index: number, session: Session): Promise<void> => {
    // A compilation that starts over passes these steps again.
    if (index < this.recording.length) return;
    this.recording.length = index + 1;
    const goals = this.wishes.goals && isInProof(this.unit.script.steps[index]!) ? await session.goals() : undefined;
    if (!goals) return;
    const pack = ({ name = '', conclusion, hypotheses }: Goal): PackedGoal =>
      [name, conclusion, ...hypotheses].map((text) => this.#indexOf(text));
    this.recording.goals.push([index, mapGoals(goals, pack)]);
  };

  /** Drives the session itself, as far as the wishes need. A session that is lost only ends the recording. */
  async replay(session: Session, clean: Cleaner): Promise<Recording> {
    const { recording } = this;
    recording.messages = [];
    const stopped = await this.#drive(session, clean).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      return { step: Math.max(recording.length - 1, 0), text: error.message, fatal: true };
    });
    recording.stopped = stopped && { ...stopped, text: clean(stopped.text) };
    return recording;
  }

  async #drive(session: Session, clean: Cleaner): Promise<Recording['stopped']> {
    const { recording, wishes, unit } = this;
    const { steps } = unit.script;
    const count = stepsToRecord(unit, wishes) ?? 0;
    const findGenerated = createGeneratedFinder(unit.parsed);
    let stopped = await this.#runExamples(session, -1, clean);
    for (let next = 0; next < count && !stopped;) {
      const { index, answer } = await runStep(session, steps, next);
      next = index + 1;
      // A question that Coq cannot read only goes unanswered, as it does in compiling.
      if (answer.error && (answer.fatal || steps[index]!.role !== 'question'))
        return { step: index, text: answer.error.text, fatal: answer.fatal ?? false };
      const kept = lastingMessages(answer.messages, clean);
      if (kept.length > 0) recording.messages!.push([index, kept]);
      await this.observe(index, session);
      if (wishes.hasPlugins && isOfPlugin(steps[index]!))
        recording.generated.push([index, await findGenerated(session, steps[index]!.host!, answer.messages)]);
      stopped = await this.#runExamples(session, index, clean);
    }
    if (stopped || !wishes.allMessages || count < steps.length) return stopped;
    recording.isWhole = await couldEndFile(session, unit);
    return recording.isWhole ? undefined : { step: count - 1, text: 'Something is left open.', fatal: false };
  }

  /** Runs the groups that are due after the step at `index`. */
  async #runExamples(session: Session, index: number, clean: Cleaner): Promise<Recording['stopped']> {
    const { groups } = this.wishes;
    const done = this.recording.examples;
    while (done.length < groups.length && groups[done.length]!.after <= index) {
      const { results, fatal } = await evaluateGroup(session, groups[done.length]!.examples, clean);
      done.push(results);
      if (fatal) return { step: Math.max(index, 0), text: 'An example ended the checker.', fatal };
    }
    return undefined;
  }

  #indexOf(text: string): number {
    if (!this.#indices.has(text)) this.#indices.set(text, this.recording.strings.push(cutIfHuge(text)) - 1);
    return this.#indices.get(text)!;
  }
}

/**
 * Runs the step at `index`. A notation from another file may have a symbol that ends in a period, and so ends no
 * sentence: then the following steps are joined to it, and the result has the index of the last.
 */
async function runStep(
  session: Session,
  steps: readonly ScriptStep[],
  index: number,
): Promise<{ index: number; answer: Answer }> {
  let { text } = steps[index]!;
  let answer = await session.run(text);
  while (
    answer.error?.text.startsWith('Syntax error') &&
    /[^\p{L}\p{N}_\s')\]}]\.$/u.test(text) &&
    index + 1 < steps.length
  ) {
    text += ` ${steps[++index]!.text}`;
    answer = await session.run(text);
  }
  return { index, answer };
}

/** A session has no end of file, at which coqc would complain of an open proof, section, module or obligation. */
async function couldEndFile(session: Session, { parsed }: Unit): Promise<boolean> {
  const isOpen = parsed.sentences.some(({ delimits }) => delimits && delimits.close === undefined);
  if (isOpen || (await session.goals())) return false;
  return (await session.run('Obligations.')).messages.every(({ text }) => !/[1-9]\d* obligation/.test(text));
}
