import { plainGoals, plainMessage } from '../checker/printed.js';
import type { Goals, Message, Session, State } from '../checker/types.js';
import { InputError } from '../source/diagnostic.js';
import type { Span } from '../source/source.js';
import { usualOptions } from '../syntax/markup/example-options.js';
import { evaluateExample, printGoals, resetsEverything, splitExample } from './evaluate.js';

/** Coq's answer to one sentence. The span says where it lies in the text that was run. */
export interface SentenceResult extends Span {
  sentence: string;
  /** Their spans lie in the sentence. */
  messages: Message[];
  /** Set if the sentence was rejected; it then changed nothing. */
  error?: Message;
  /** The goals after the sentence; absent outside a proof. */
  goals?: Goals;
  /** What Coq's toplevel would print of them. Absent after a sentence that leaves them as they were. */
  printedGoals?: string;
}

/** A session that can undo, and that outlives a timeout or a crash by running what was accepted again. */
export class Conversation {
  /** The notation symbols that end in a period, and so end no sentence. */
  readonly dottedSymbols = new Set<string>();
  private accepted: { sentence: string; before: State }[] = [];
  private session: Session | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  /** `release` frees whatever `open` needs. */
  constructor(
    private readonly open: () => Promise<Session>,
    private readonly release: () => Promise<void>,
  ) {}

  /** The accepted sentences that have not been undone, oldest first. */
  get history(): string[] {
    return this.accepted.map(({ sentence }) => sentence);
  }

  /** Runs the sentences of `code` in order, up to the first that is rejected. */
  run(code: string): Promise<SentenceResult[]> {
    return this.inTurn(async (session) => {
      // Each sentence is split again as it runs, and must then meet only the symbols that were declared before it.
      const { sentences, problem } = splitExample(code, new Set(this.dottedSymbols));
      const results: SentenceResult[] = [];
      for (const span of sentences) {
        results.push({ ...span, ...(await this.runSentence(session, code.slice(span.start, span.end))) });
        if (results.at(-1)!.error) return results;
      }
      if (!problem) return results;
      const { start, end } = problem.span!;
      const error: Message = { level: 'error', text: problem.message };
      return [...results, { start, end, sentence: code.slice(start, end), messages: [], error }];
    });
  }

  /** Undefined outside a proof. */
  goals(): Promise<Goals | undefined> {
    return this.inTurn(async (session) => plainGoals(await session.goals()));
  }

  /** The goals as Coq's toplevel prints them; undefined outside a proof. */
  printedGoals(): Promise<string | undefined> {
    return this.inTurn(async (session) => (await session.goals()) && printGoals(session));
  }

  /** Takes back the last `count` accepted sentences, or all if there are fewer, and gives them. */
  undo(count = 1): Promise<string[]> {
    return this.inTurn(async (session) => {
      const undone = this.accepted.splice(Math.max(0, this.accepted.length - count));
      if (undone[0]) await session.backTo(undone[0].before);
      return undone.map(({ sentence }) => sentence);
    });
  }

  /** Stops the sentence that is running, which then counts as rejected. */
  async interrupt(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    await session?.close();
  }

  /** Stops Coq. Until this is called, it keeps the program alive. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.interrupt();
    await this.release();
  }

  private async runSentence(session: Session, sentence: string): Promise<Omit<SentenceResult, keyof Span>> {
    const before = session.state;
    const context = {
      initial: this.accepted[0]?.before ?? before,
      dottedSymbols: this.dottedSymbols,
      asToplevel: true,
    };
    const { phrases, fatal } = await evaluateExample(session, sentence, usualOptions, context);
    const { goals, printedGoals } = phrases[0]!;
    const messages = phrases[0]!.messages.map(plainMessage);
    const error = messages.at(-1)?.level === 'error' ? messages.pop() : undefined;
    if (session !== this.session) return { sentence, messages, error: { level: 'error', text: 'Interrupted.' } };
    if (fatal) {
      await this.interrupt();
      return { sentence, messages, error };
    }
    if (resetsEverything(sentence)) this.accepted = [];
    else if (!error) this.accepted.push({ sentence, before });
    return { sentence, messages, error, goals: plainGoals(goals), printedGoals };
  }

  /** A session takes one call at a time, so calls that overlap wait. */
  private inTurn<T>(action: (session: Session) => Promise<T>): Promise<T> {
    const result = this.queue.then(async () => action(this.session ?? (await this.reopen())));
    this.queue = result.catch(() => {});
    return result;
  }

  private async reopen(): Promise<Session> {
    if (this.isClosed) throw new InputError('This session is closed. Open another.');
    const session = await this.open();
    for (const [index, step] of this.accepted.entries()) {
      step.before = session.state;
      const { error } = await session.run(step.sentence);
      if (!error) continue;
      this.accepted.length = index;
      await session.close();
      throw new InputError(`Coq was started again, and all from "${step.sentence}" on is undone: ${error.text}`);
    }
    return (this.session = session);
  }
}
