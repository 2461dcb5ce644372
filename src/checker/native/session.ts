import { byteLength } from '../../source/bytes.js';
import { InputError } from '../../source/diagnostic.js';
import { utf8Offsets } from '../../source/position.js';
import { lex } from '../../syntax/lexer.js';
import { isTrivia } from '../../syntax/tokens.js';
import type { Answer, Goals, Message, Session, State } from '../types.js';
import type { Connection } from './connect.js';
import { calls, readFailure, readGoals, readInProof, readMessage, readStateId, succeeded } from './protocol.js';
import type { Reply } from './server.js';

/** The state after a sentence. A `State` is an index into the list of these. */
interface Snapshot {
  sentence: string;
  /** The server's name for it. */
  id: number;
  inProof: boolean;
  /** Whether any sentence so far could have named a goal, as `refine ?[name]` does. */
  mayNameGoals: boolean;
}

/** Advice that the server adds for users of CoqIDE. */
const ideAdvice = /^(Use IDE navigation instead|Set this option from the IDE menu instead)/;

const defaultWidth = 78;

const initialSnapshot = (id: number): Snapshot => ({ sentence: '', id, inProof: false, mayNameGoals: false });

export class NativeSession implements Session {
  private history: Snapshot[];
  /** The width that the server was started with, once it is known. */
  private messageWidth: number | undefined;
  private closed = false;

  constructor(
    private connection: Connection,
    private readonly connect: (extraArguments: string[]) => Promise<Connection>,
    private readonly timeoutSeconds: number,
  ) {
    this.history = [initialSnapshot(connection.initial)];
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
      const { state } = this;
      const answer = { ...(await this.execute(sentence)), seconds: seconds() };
      if (!answer.messages.some(({ level }) => level === 'notice') || !(await this.followWidth(state))) return answer;
      return { ...answer, ...(await this.execute(sentence)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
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
    if (!succeeded(value)) throw new InputError(`Coq cannot go back: ${readFailure(value).text}`);
    this.history.length = state + 1;
  }

  close(): Promise<void> {
    this.closed = true;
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
      .map((each) => placed(readMessage(each), sentence))
      .filter(({ level, text }) => level !== 'error' && text !== '' && !ideAdvice.test(text));
    if (id !== undefined && succeeded(ran.value)) {
      const mayNameGoals = before.mayNameGoals || /\?\s*\[/.test(sentence);
      this.history.push({ sentence, id, inProof: readInProof(ran.value), mayNameGoals });
      return { messages };
    }
    await this.send(calls.editAt(before.id));
    return { messages, error: placed(readFailure((id === undefined ? added : ran).value), sentence) };
  }

  /**
   * The server lays out goals at the width in force, but messages at the width that it started with. If the two
   * differ at `state`, this starts another server, brings it to `state`, and returns true.
   */
  private async followWidth(state: State): Promise<boolean> {
    const wanted = await this.widthAt(state);
    this.messageWidth ??= await this.widthAt(0);
    if (wanted === this.messageWidth) return false;
    const initialWidth = await this.widthAt(0);
    const sentences = this.history.slice(1, state + 1).map(({ sentence }) => sentence);
    await this.connection.server.close();
    this.connection = await this.connect(['-set', `Printing Width=${wanted}`]);
    if (this.closed) await this.close();
    this.messageWidth = wanted;
    this.history = [initialSnapshot(this.connection.initial)];
    await this.replay([`Set Printing Width ${initialWidth}.`]);
    this.history = [this.present];
    await this.replay(sentences);
    return true;
  }

  private async widthAt(state: State): Promise<number> {
    const [{ feedback }] = await this.send(calls.query('Test Printing Width.', this.history[state]!.id));
    const answer = feedback.map((each) => readMessage(each).text).join('');
    return Number(/\d+/.exec(answer)?.[0] ?? defaultWidth);
  }

  private async replay(sentences: readonly string[]): Promise<void> {
    for (const sentence of sentences) {
      const { error } = await this.execute(sentence);
      if (error) throw new InputError(`Coq accepted "${sentence}" once, but not when run again: ${error.text}`);
    }
  }

  private goalsIn({ value }: Reply): Goals | undefined {
    if (!succeeded(value)) throw new InputError(`Coq cannot show the goals: ${readFailure(value).text}`);
    return readGoals(value);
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
  return text === '' || (text.startsWith('(*') && text.endsWith('*)') && lex(text).tokens.slice().every(isTrivia));
}

/** Turns a span in bytes into one in the sentence, and drops one that points outside it. */
function placed({ span, ...message }: Message, sentence: string): Message {
  if (!span || span.start > byteLength(sentence)) return message;
  const offsetOf = utf8Offsets(sentence);
  return { ...message, span: { start: offsetOf(span.start), end: offsetOf(span.end) } };
}
