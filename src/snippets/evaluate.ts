import { Namer } from '../answers/namer.js';
import { plainGoals } from '../checker/printed.js';
import type { Answer, Message, Session, State } from '../checker/types.js';
import type { EvaluatedPhrase } from '../document/input.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { Span } from '../source/source.js';
import { lex } from '../syntax/lexer.js';
import { classifyComment } from '../syntax/markup/comments.js';
import { mayShowAnswers, type ExampleOptions } from '../syntax/markup/example-options.js';
import { splitSentences } from '../syntax/sentences.js';

/**
 * One sentence of an example, with Coq's answer. The span lies in the example's code. Coq's error, if it rejected the
 * sentence, is the last message. It has no goals if its block can show none.
 */
export interface Phrase extends EvaluatedPhrase {
  /** What Coq's toplevel would print of the goals, if that is asked for. */
  printedGoals?: string;
}

/** A diagnostic that does not depend on where the example stands. With no span, it concerns the block as a whole. */
export interface Problem {
  severity: Diagnostic['severity'];
  message: string;
  span?: Span;
}

/** Plain data, fit for a cache. */
export interface Evaluation {
  phrases: Phrase[];
  problems: Problem[];
  /** The checker died or timed out, and the session cannot go on. */
  fatal: boolean;
  /** The option `abort` found a proof to abandon. */
  aborted?: boolean;
  /** Why Coq does not know what a probe has asked about. */
  refusal?: Problem;
  /** A term has made sense only with its probe's imports. */
  neededImports?: boolean;
  /** What Coq knows of a name that is to be quoted. A notation has no `library`. */
  known?: { library?: string | undefined; fullName?: string; printed: string };
}

export interface EvaluationContext {
  /** Where `reset` and `Reset Initial` go back to. Without it, a reset is a problem. */
  initial?: State;
  /** A failing phrase is only a warning, and the block goes on. */
  tolerateErrors?: boolean;
  /** The block is one of Coq's manual, where a `fail` block that succeeds is only a warning. */
  isStrict?: boolean | undefined;
  /** Gives the toplevel's own text, with its remarks on loading plugins, and reads no flags. */
  asToplevel?: boolean;
  /** Gives the toplevel's text for the goals too. */
  printsGoals?: boolean;
  /** The session's own library. */
  library?: string;
  /** The notation symbols that end in a period, which earlier blocks declared. It gains those of this block. */
  dottedSymbols?: Set<string>;
}

/**
 * Runs one block, and leaves the session in the state after it. It stops at the first error that the options do not
 * allow. The caller deals with `unchecked` and `quote`.
 */
export async function evaluateExample(
  session: Session,
  code: string,
  options: ExampleOptions,
  context: EvaluationContext = {},
): Promise<Evaluation> {
  const { sentences, problem } = splitExample(code, context.dottedSymbols);
  const result: Evaluation = { phrases: [], problems: [], fatal: false };
  const stop = (message: string, span?: Span): Evaluation => {
    result.problems.push({ severity: 'error', message, span });
    return result;
  };
  if (problem) return stop(problem.message, problem.span);

  if (options.reset) {
    if (context.initial === undefined) return stop('The option "reset" has no meaning here. Remove it.');
    await session.backTo(context.initial);
  }
  if (options.restart) {
    if (!(await session.goals())) return stop('The option "restart" needs an open proof, and there is none.');
    const { error, fatal = false } = await session.run('Restart.');
    result.fatal = fatal;
    if (error) return stop(error.text);
    // A newer Rocq warns of a proof that lacks it, and its manual leaves it out after `restart`.
    if (context.isStrict && !/^\s*Proof\b/.test(code)) await session.run('Proof.');
  }

  if (!context.asToplevel) result.problems.push(...flagWarnings(code, options));
  const wantsGoals = mayShowAnswers(options, code);
  const namer = wantsGoals && !context.asToplevel ? new Namer(session, context.library) : undefined;
  const mayFail = options.fail || options.extra;
  let goals = wantsGoals ? await session.goals() : undefined;
  let failed = false;
  for (const sentence of sentences) {
    const text = code.slice(sentence.start, sentence.end);
    const identity = goals && context.asToplevel ? await identifyGoals(session) : undefined;
    const answer = await runSentence(session, text, context);
    const before = goals;
    if (wantsGoals && !answer.error) goals = await session.goals();
    const messages = answer.messages.filter((each) => context.asToplevel || !isLoadingRemark(each));
    const said: Phrase = { ...sentence, messages, goals };
    const phrase = namer && !answer.fatal ? await namer.name(text, said) : said;
    result.phrases.push(phrase);
    const spanOf = ({ span }: Message): Span =>
      span ? { start: sentence.start + span.start, end: sentence.start + span.end } : sentence;

    for (const message of answer.messages) {
      if (message.level !== 'warning' || options.warn || mayFail) continue;
      result.problems.push({ severity: 'warning', message: message.text, span: spanOf(message) });
    }
    if (answer.error) {
      failed = true;
      phrase.messages.push(answer.error);
      result.fatal = answer.fatal ?? false;
      if (result.fatal || !(mayFail || context.tolerateErrors)) return stop(answer.error.text, spanOf(answer.error));
      if (!mayFail)
        result.problems.push({ severity: 'warning', message: answer.error.text, span: spanOf(answer.error) });
    } else if (goals) {
      phrase.hasNewGoals =
        isFocusing(text) ||
        JSON.stringify(plainGoals(before)) !== JSON.stringify(plainGoals(goals)) ||
        (identity !== undefined && identity !== (await identifyGoals(session)));
      if (phrase.hasNewGoals && (context.asToplevel || context.printsGoals))
        phrase.printedGoals = await printGoals(session);
    }
  }

  if (options.fail && !failed) {
    const message = 'This block is marked "fail", but Coq accepts all of it. Remove the option, or mend the example.';
    result.problems.push({ severity: context.isStrict ? 'warning' : 'error', message });
  }
  if (options.abort && (await session.goals())) result.aborted = !(await session.run('Abort All.')).error;
  return result;
}

/** One for each flag that cannot be read, of the block or of a comment in it. */
function flagWarnings(code: string, { warnings = [] }: ExampleOptions): Problem[] {
  const inComments = lex(code)
    .tokens.comments()
    .map((token) => classifyComment(code, token))
    .flatMap((comment) => (comment.kind === 'flags' ? comment.problems : []));
  return [
    ...warnings.map((message): Problem => ({ severity: 'warning', message })),
    ...inComments.map(({ message, ...span }): Problem => ({ severity: 'warning', message, span })),
  ];
}

/** The sentences of some code, or why it cannot be run. */
export function splitExample(code: string, dottedSymbols?: Set<string>): { sentences: Span[]; problem?: Problem } {
  const { tokens, unclosed } = lex(code);
  const found = splitSentences(code, tokens, dottedSymbols);
  const sentences = found.filter(({ complete }) => complete).map(({ start, end }) => ({ start, end }));
  const last = found.at(-1);
  const fault = (message: string, { start, end }: Span) => ({
    sentences,
    problem: { severity: 'error' as const, message, span: { start, end } },
  });
  if (unclosed) return fault(`This ${unclosed.kind} is never closed.`, unclosed);
  if (last && !last.complete) return fault('This phrase has no final period. End it with "." inside its block.', last);
  return { sentences };
}

/** It names a file of the installation, and comes only from the first `Require` that needs the plugin. */
const isLoadingRemark = ({ text }: Message): boolean => /^\[Loading ML file\s[^\]]*\sdone\]\s*$/.test(text);

export const resetsEverything = (sentence: string): boolean => /^Reset\s+Initial\s*\.$/.test(sentence);

async function runSentence(session: Session, text: string, { initial }: EvaluationContext): Promise<Answer> {
  if (initial === undefined || !resetsEverything(text)) return session.run(text);
  await session.backTo(initial);
  return { messages: [], seconds: 0 };
}

const isFocusing = (sentence: string): boolean => !sentence.endsWith('.');

/** The goals with Coq's numbers for them, which tell a tactic that did nothing from one whose result reads the same. */
const identifyGoals = (session: Session): Promise<string> => ask(session, 'Set Printing Goal Tags.', 'Show.');

/** The goals in Coq's own layout, which follows its version and the printing flags. */
export const printGoals = (session: Session): Promise<string> => ask(session, 'Show.');

/** What the sentences print. The state stays as it was. */
async function ask(session: Session, ...sentences: string[]): Promise<string> {
  const { state } = session;
  const messages: Message[] = [];
  for (const sentence of sentences) messages.push(...(await session.run(sentence)).messages);
  await session.backTo(state);
  return messages.map(({ text }) => text.trimEnd()).join('\n');
}
