import { InputError } from '../../source/diagnostic.js';
import { utf8Offsets } from '../../source/position.js';
import { isTrivia, lex } from '../../syntax/lexer.js';
import type { Answer, Goals, Message, Session, State } from '../types.js';
import type { Connection } from './connect.js';
import { calls, readFailure, readGoals, readInProof, readMessage, readStateId, succeeded } from './protocol.js';
import type { Printer } from './protocol.js';
import { ServerLost, type Reply } from './server.js';
import { ProtocolError } from './xml.js';

/** The state after a sentence. A `State` is an index into the list of these. */
interface Snapshot {
  /** The server's name for it. */
  id: number;
  inProof: boolean;
  /** Whether any sentence so far could have named a goal, as `refine ?[name]` does. */
  mayNameGoals: boolean;
}

/** Advice that the server adds for users of CoqIDE. */
const ideAdvice = /^(Use IDE navigation instead|Set this option from the IDE menu instead)/;

export class NativeSession implements Session {
  private readonly history: Snapshot[];
  private readonly print: Printer = ({ text }) => text;

  constructor(
    private readonly connection: Connection,
    private readonly timeoutSeconds: number,
  ) {
    this.history = [{ id: connection.initial, inProof: false, mayNameGoals: false }];
  }

  get state(): State {
    return this.history.length - 1;
  }

  private get present(): Snapshot {
    return this.history.at(-1)!;
  }

  async run(sentence: string): Promise<Answer> {
    const start = performance.now();
    const seconds = () => (performance.now() - start) / 1000;
    try {
      return { ...(await this.execute(sentence)), seconds: seconds() };
    } catch (error) {
      if (!(error instanceof ServerLost || error instanceof ProtocolError)) throw error;
      return { messages: [], error: { level: 'error', text: error.message }, fatal: true, seconds: seconds() };
    }
  }

  async goals(): Promise<Goals | undefined> {
    const { id, inProof, mayNameGoals } = this.present;
    if (!inProof) return undefined;
    if (!mayNameGoals) return this.keepAuthorsNames(this.goalsIn((await this.send(calls.goals))[0]));
    // The server gives names only under this flag.
    const [, reply] = await this.send(calls.add('Set Printing Goal Names.', id), calls.goals, calls.editAt(id));
    return this.keepAuthorsNames(this.goalsIn(reply));
  }

  async backTo(state: State): Promise<void> {
    const snapshot = this.history[state];
    if (!snapshot) throw new RangeError(`State ${state} does not lie before the present one.`);
    if (snapshot === this.present) return;
    const [{ value }] = await this.send(calls.editAt(snapshot.id));
    if (!succeeded(value)) throw new InputError(`Coq cannot go back: ${readFailure(value, this.print).text}`);
    this.history.length = state + 1;
  }

  close(): Promise<void> {
    return this.connection.server.close();
  }

  private send<Calls extends string[]>(...batch: Calls) {
    return this.connection.server.send(this.timeoutSeconds, ...batch);
  }

  private async execute(sentence: string): Promise<Omit<Answer, 'seconds'>> {
    if (isBlank(sentence)) return { messages: [] };
    const before = this.present;
    const [added, ran] = await this.send(calls.add(sentence, before.id), calls.status);
    const id = succeeded(added.value) ? readStateId(added.value, [0, 0]) : undefined;
    // Coq runs earlier sentences again, at Qed for one, and repeats their messages under their own states.
    const feedback = [...added.feedback, ...ran.feedback.filter((each) => readStateId(each, [0]) === id)];
    const messages = feedback
      .map((each) => placed(readMessage(each, this.print), sentence))
      .filter(({ level, text }) => level !== 'error' && text !== '' && !ideAdvice.test(text));
    if (id !== undefined && succeeded(ran.value)) {
      const mayNameGoals = before.mayNameGoals || /\?\s*\[/.test(sentence);
      this.history.push({ id, inProof: readInProof(ran.value), mayNameGoals });
      return { messages };
    }
    await this.send(calls.editAt(before.id));
    return { messages, error: placed(readFailure((id === undefined ? added : ran).value, this.print), sentence) };
  }

  private goalsIn({ value }: Reply): Goals | undefined {
    if (!succeeded(value)) throw new InputError(`Coq cannot show the goals: ${readFailure(value, this.print).text}`);
    return readGoals(value, this.print);
  }

  /** The server makes up a name for a goal that has none, but `Show` knows only the real ones. */
  private async keepAuthorsNames(goals: Goals | undefined): Promise<Goals | undefined> {
    const all = goals ? [...goals.focused, ...goals.background, ...goals.shelved, ...goals.abandoned] : [];
    const named = all.filter(({ name }) => name);
    if (named.length === 0) return goals;
    const replies = await this.send(...named.map(({ name }) => calls.query(`Show ${name}.`, this.present.id)));
    for (const [index, goal] of named.entries()) if (!succeeded(replies[index]!.value)) delete goal.name;
    return goals;
  }
}

/** The server fails on a text with no sentence in it. */
function isBlank(sentence: string): boolean {
  const text = sentence.trim();
  return text === '' || (text.startsWith('(*') && text.endsWith('*)') && lex(text).tokens.every(isTrivia));
}

/** Turns a span in bytes into one in the sentence, and drops one that points outside it. */
function placed({ span, ...message }: Message, sentence: string): Message {
  if (!span || span.start > Buffer.byteLength(sentence)) return message;
  const offsetOf = utf8Offsets(sentence);
  return { ...message, span: { start: offsetOf(span.start), end: offsetOf(span.end) } };
}
