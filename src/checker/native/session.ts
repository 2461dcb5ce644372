import type { Printing } from '../../pretty/builder.js';
import { usualDepth, usualWidth } from '../../pretty/types.js';
import { byteLength } from '../../source/bytes.js';
import { InputError } from '../../source/diagnostic.js';
import { utf8Offsets } from '../../source/position.js';
import { lex } from '../../syntax/lexer.js';
import { isTrivia } from '../../syntax/tokens.js';
import { allGoals } from '../printed.js';
import type { Answer, PrintedMessage, ProofState, Session, State } from '../types.js';
import type { Connection } from './connect.js';
import {
  calls,
  readAnswer,
  readFailure,
  readGoals,
  readInProof,
  readMessage,
  readStateId,
  succeeded,
} from './protocol.js';
import type { Reply } from './server.js';

/** The state after a sentence. A `State` is an index into the list of these. */
interface Snapshot {
  /** The server's name for it. */
  id: number;
  inProof: boolean;
  /** Whether any sentence so far could have named a goal, as `refine ?[name]` does. */
  mayNameGoals: boolean;
  /** Once Coq has been asked. */
  settings?: Settings;
  /** Whether its goals were asked for as they are. Those of the next state then come with its sentence, as `goals`. */
  isWatched?: boolean;
  goals?: Reply;
}

interface Settings extends Printing {
  showsDiffs: boolean;
}

/** Advice that the server adds for users of CoqIDE. */
const ideAdvice = /^(Use IDE navigation instead|Set this option from the IDE menu instead)/;

/** The words of the commands that set a flag, bring one into force or take one back, and the mark of a plugin's script. */
const mayChangeSettings =
  /\b(?:Set|Unset|Import|Export|Include|Require|Load|Module|End|Reset|Back|BackTo|Undo|Restart|Abort|Elpi)\b|:\{\{/;

export class NativeSession implements Session {
  private readonly history: Snapshot[];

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
      if (!(error instanceof InputError)) throw error;
      return { messages: [], error: { level: 'error', text: error.message }, fatal: true, seconds: seconds() };
    }
  }

  async goals(): Promise<ProofState | undefined> {
    const { present } = this;
    const { id, inProof, mayNameGoals } = present;
    if (!inProof) return undefined;
    const settings = await this.settingsAt(this.present);
    // The server gives names only under one flag, and under another it mixes the goals with the last ones.
    const flags = [mayNameGoals && 'Set Printing Goal Names.', settings.showsDiffs && 'Set Diffs "off".'];
    let tip = id;
    for (const flag of flags.filter((each) => each !== false))
      tip = readStateId((await this.send(calls.add(flag, tip)))[0].value, [0, 0]);
    const { value } = present.goals ?? (await this.send(calls.goals, ...(tip === id ? [] : [calls.editAt(id)])))[0];
    present.goals = undefined;
    present.isWatched = tip === id;
    if (!succeeded(value)) throw new InputError(`Coq cannot show the goals: ${readFailure(value).text}`);
    return this.keepAuthorsNames(readGoals(value, settings));
  }

  query(sentences: readonly string[]): Promise<string[]> {
    return this.queryAt(this.present, sentences);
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
    return this.connection.server.close();
  }

  private send<Calls extends string[]>(...batch: Calls) {
    return this.connection.server.send(this.timeoutSeconds, ...batch);
  }

  private async execute(sentence: string): Promise<Omit<Answer, 'seconds'>> {
    if (isBlank(sentence)) return { messages: [] };
    const before = this.present;
    const mayNameGoals = before.mayNameGoals || /\?\s*\[/.test(sentence);
    const keepsSettings = !mayChangeSettings.test(sentence);
    const more = before.isWatched && keepsSettings && !mayNameGoals ? [calls.goals] : [];
    const [added, ran, goals] = await this.send(calls.add(sentence, before.id), calls.status, ...more);
    const id = succeeded(added.value) ? readStateId(added.value, [0, 0]) : undefined;
    // Coq runs earlier sentences again, at Qed for one, and repeats their messages under their own states.
    const feedback = [...added.feedback, ...ran.feedback.filter((each) => readStateId(each, [0]) === id)];
    const isAccepted = id !== undefined && succeeded(ran.value);
    if (!isAccepted) await this.send(calls.editAt(before.id));
    const printing = isAccepted && feedback.length === 0 ? undefined : await this.settingsAt(before);
    const messages = feedback
      .map((each) => placed(readMessage(each, printing), sentence))
      .filter(({ level, text }) => level !== 'error' && text !== '' && !ideAdvice.test(text));
    if (!isAccepted)
      return { messages, error: placed(readFailure((id === undefined ? added : ran).value, printing), sentence) };
    const settings = keepsSettings ? before.settings : undefined;
    this.history.push({ id, inProof: readInProof(ran.value), mayNameGoals, settings, goals });
    return { messages };
  }

  private async queryAt({ id }: Snapshot, sentences: readonly string[]): Promise<string[]> {
    const replies = await this.send(...sentences.map((sentence) => calls.query(sentence, id)));
    return replies.map(({ feedback }) => feedback.map(readAnswer).filter(Boolean).join('\n'));
  }

  private async settingsAt(snapshot: Snapshot): Promise<Settings> {
    if (snapshot.settings) return snapshot.settings;
    const [answer = ''] = await this.queryAt(snapshot, ['Test Printing Width. Test Printing Depth. Test Diffs.']);
    const valueOf = (name: string) => new RegExp(`${name} is "?(\\w+)`).exec(answer)?.[1];
    return (snapshot.settings = {
      width: Number(valueOf('Width')) || usualWidth,
      depth: Number(valueOf('Depth')) || usualDepth,
      showsDiffs: (valueOf('Diffs') ?? 'off') !== 'off',
    });
  }

  /** The server makes up a name for a goal that has none, but `Show` knows only the real ones. */
  private async keepAuthorsNames(goals: ProofState | undefined): Promise<ProofState | undefined> {
    const named = goals ? allGoals(goals).filter(({ name }) => name) : [];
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
function placed({ span, ...message }: PrintedMessage, sentence: string): PrintedMessage {
  if (!span || span.start > byteLength(sentence)) return message;
  const offsetOf = utf8Offsets(sentence);
  return { ...message, span: { start: offsetOf(span.start), end: offsetOf(span.end) } };
}
