import { Namer } from '../answers/namer.js';
import type { Answer, PrintedMessage, Session } from '../checker/types.js';
import type { ScriptStep } from '../interfaces/types.js';
import { InputError } from '../source/diagnostic.js';
import { evaluateGroup, type ExampleGroup } from './examples.js';
import { createGeneratedFinder } from './generated.js';
import { lastingMessages, type Cleaner } from './messages.js';
import { Packer, type Recording } from './recording.js';
import { isAuthors, isOfPlugin } from './scripts.js';
import type { Unit } from './unit.js';

export interface Wishes {
  goals: boolean;
  groups: readonly ExampleGroup[];
  /** The unit's messages are not known from compiling. */
  allMessages: boolean;
  hasPlugins: boolean;
  /** The checker can be watched as it compiles, so a recording needs no second one. */
  isCheap: boolean;
}

/** How many of the unit's steps a session must run to grant the wishes, or undefined if it need not start. */
export function stepsToRecord({ facts }: Unit, wishes: Wishes): number | undefined {
  const { goals, groups, allMessages, hasPlugins, isCheap } = wishes;
  const { inProof, failing, flagged, query, question, ofPlugin } = facts.last;
  const forGoals = allMessages ? facts.length - 1 : Math.max(inProof, failing, flagged, query, isCheap ? question : -1);
  const last = Math.max(goals ? forGoals : -1, hasPlugins ? ofPlugin : -1, groups.at(-1)?.after ?? -1);
  return last >= 0 || groups.length > 0 ? Math.max(last, goals ? question : -1) + 1 : undefined;
}

/** Collects a recording from a session that runs through a unit's steps. */
export class Recorder {
  readonly #packer = new Packer();
  readonly recording = this.#packer.recording;
  readonly #namers = new WeakMap<Session, Namer>();

  constructor(
    readonly unit: Unit,
    readonly wishes: Wishes,
    private readonly clean: Cleaner,
  ) {}

  readonly observe = async (index: number, session: Session, messages: PrintedMessage[]): Promise<void> => {
    // A compilation that starts over passes these steps again.
    if (index < this.recording.length) return;
    this.recording.length = index + 1;
    const step = this.unit.script.steps[index]!;
    // Even goals that are not kept say which of an answer's names are hypotheses.
    const goals = (this.wishes.goals || messages.length > 0) && isAuthors(step) ? await session.goals() : undefined;
    const said = await this.#namerOf(session).name(step.text, {
      messages: lastingMessages(messages, this.clean),
      goals,
    });
    this.#packer.add(index, said.messages, this.wishes.goals ? said.goals : undefined);
  };

  /** Drives the session itself, as far as the wishes need. A session that is lost only ends the recording. */
  async replay(session: Session): Promise<Recording> {
    const { recording, clean } = this;
    const stopped = await this.#drive(session).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      return { step: Math.max(recording.length - 1, 0), text: error.message, fatal: true };
    });
    recording.stopped = stopped && { ...stopped, text: clean(stopped.text) };
    return recording;
  }

  async #drive(session: Session): Promise<Recording['stopped']> {
    const { recording, wishes, unit } = this;
    const { steps } = unit.script;
    const count = stepsToRecord(unit, wishes) ?? 0;
    const findGenerated = createGeneratedFinder(unit);
    let stopped = await this.#runExamples(session, -1);
    for (let next = 0; next < count && !stopped;) {
      const { index, answer } = await runStep(session, steps, next);
      next = index + 1;
      // A question that Coq cannot read only goes unanswered, as it does in compiling.
      if (answer.error && (answer.fatal || steps[index]!.role !== 'question'))
        return { step: index, text: answer.error.text, fatal: answer.fatal ?? false };
      await this.observe(index, session, answer.messages);
      if (wishes.hasPlugins && isOfPlugin(steps[index]!))
        recording.generated.push([index, await findGenerated(session, steps[index]!.host!, answer.messages)]);
      stopped = await this.#runExamples(session, index);
    }
    if (stopped || !wishes.allMessages || count < steps.length) return stopped;
    recording.isWhole = await couldEndFile(session, unit);
    return recording.isWhole ? undefined : { step: count - 1, text: 'Something is left open.', fatal: false };
  }

  /** Runs the groups that are due after the step at `index`. */
  async #runExamples(session: Session, index: number): Promise<Recording['stopped']> {
    const { groups } = this.wishes;
    const done = this.recording.examples;
    while (done.length < groups.length && groups[done.length]!.after <= index) {
      const { results, fatal } = await evaluateGroup(
        session,
        groups[done.length]!.examples,
        this.clean,
        this.unit.library,
      );
      done.push(results);
      if (fatal) return { step: Math.max(index, 0), text: 'An example ended the checker.', fatal };
    }
    return undefined;
  }

  #namerOf(session: Session): Namer {
    if (!this.#namers.has(session)) this.#namers.set(session, new Namer(session, this.unit.library));
    return this.#namers.get(session)!;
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
