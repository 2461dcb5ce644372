import { hashOf } from './files.js';

/*
 * Some of a stage's inputs are known only once it has run: it looks names up as it meets them. Its result is stored
 * with the questions that it asked, and holds for as long as they get the same answers.
 */

/** Functions whose arguments and results are plain JSON. */
export type Questions = Record<string, (...args: never[]) => unknown>;

export interface Trace {
  /** Each is a function's name, then its arguments. */
  questions: [string, ...unknown[]][];
  answers: string;
}

/** `describe` gives all that an answer stands for, if that is more than it says. */
export interface Oracle<Q extends Questions> {
  questions: Q;
  describe(answer: unknown): string;
}

const digestOf = (answers: readonly string[]): string => hashOf(answers.join('\0'));

/** `ask` answers as the oracle does, and `trace` gives what has been asked through it. */
export function tracing<Q extends Questions>({ questions, describe }: Oracle<Q>): { ask: Q; trace(): Trace } {
  const asked = new Map<string, unknown>();
  const traced = Object.entries(questions).map(([name, answer]) => [
    name,
    (...args: never[]) => {
      const question = JSON.stringify([name, ...args]);
      if (!asked.has(question)) asked.set(question, answer(...args));
      return asked.get(question);
    },
  ]);
  return {
    ask: Object.fromEntries(traced) as Q,
    trace: () => ({
      questions: JSON.parse(`[${[...asked.keys()].join()}]`) as Trace['questions'],
      answers: digestOf([...asked.values()].map(describe)),
    }),
  };
}

export function stillHolds<Q extends Questions>(trace: Trace, { questions, describe }: Oracle<Q>): boolean {
  const answers = trace.questions.map((question) =>
    describe(questions[question[0]]!(...(question.slice(1) as never[]))),
  );
  return digestOf(answers) === trace.answers;
}
