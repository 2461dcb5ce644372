import { relativePath } from '../../project/folders.js';
import { byteLength } from '../../source/bytes.js';
import { utf8Offsets } from '../../source/position.js';
import type { Answer, Environment, PrintedMessage, ProofState, Session, State } from '../types.js';
import { aliasedRoots, translateRoots } from './aliases.js';
import { coqArguments } from './arguments.js';
import { exhaustion, explain, Stopped, withoutFallbackNoise } from './failures.js';
import type { Thread, ThreadPool } from './threads.js';
import type { Operations } from './worker.js';

/** What booting, loading the prelude or saving the library may take, on top of the limit for a sentence. */
const overheadSeconds = 120;

/** An answer, with what only compiling needs. */
export interface Execution {
  answer: Answer;
  glob: string;
  /** The sentence was rejected because its text stops too early. */
  unfinished: boolean;
}

export class EmbeddedSession implements Session {
  /** For each state, where the next sentence starts in the bytes that glob data counts. */
  private readonly offsets = [0];
  private readonly roots: string[];
  private stopped?: Stopped;
  private closed = false;

  private constructor(
    private readonly pool: ThreadPool,
    private readonly thread: Thread,
    private readonly environment: Environment,
  ) {
    this.roots = aliasedRoots(environment);
    environment.signal?.addEventListener('abort', () => void this.close());
  }

  /** Throws `Stopped` if Coq does not start with these flags. */
  static async open(pool: ThreadPool, environment: Environment, compiling: boolean): Promise<EmbeddedSession> {
    const { library, loadPaths, scratch, workingFolder = scratch, timeoutSeconds } = environment;
    const options = { library, ...coqArguments(environment), compiling };
    const folders = {
      libraries: loadPaths.map(({ directory }) => directory),
      scratch,
      working: relativePath(scratch, workingFolder),
    };
    const session = new EmbeddedSession(pool, pool.take(), environment);
    try {
      await session.ask(timeoutSeconds + overheadSeconds, 'start', options, folders);
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  get state(): State {
    return this.offsets.length - 1;
  }

  get memoryBytes(): number {
    return this.thread.memoryBytes;
  }

  async run(sentence: string): Promise<Answer> {
    return (await this.execute(sentence)).answer;
  }

  async execute(sentence: string): Promise<Execution> {
    const began = performance.now();
    const seconds = () => (performance.now() - began) / 1000;
    const { text, starts } = translateRoots(sentence, this.roots);
    try {
      const {
        messages,
        error,
        glob,
        unfinished = false,
      } = await this.ask(this.environment.timeoutSeconds, 'run', text);
      if (error && (this.stopped = exhaustion(error.text))) throw this.stopped;
      const offset = this.offsets.at(-1)!;
      if (!error) this.offsets.push(offset + byteLength(text) + 1);
      const place = placer(sentence, starts);
      const answer = {
        messages: withoutFallbackNoise(messages, sentence).map(place),
        ...(error && { error: place(error) }),
        seconds: seconds(),
      };
      return { answer, glob: starts.size > 0 ? moveStarts(glob, offset, starts) : glob, unfinished };
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      const answer = { messages: [], error: error.asMessage, fatal: true, seconds: seconds() };
      return { answer, glob: '', unfinished: false };
    }
  }

  goals(): Promise<ProofState | undefined> {
    return this.ask(this.environment.timeoutSeconds + overheadSeconds, 'goals');
  }

  query(sentences: readonly string[]): Promise<string[]> {
    return this.ask(this.environment.timeoutSeconds + overheadSeconds, 'query', sentences);
  }

  async backTo(state: State): Promise<void> {
    if (this.offsets[state] === undefined) throw new RangeError(`State ${state} does not lie before the present one.`);
    if (state === this.state) return;
    await this.ask(this.environment.timeoutSeconds + overheadSeconds, 'backTo', state);
    this.offsets.length = state + 1;
  }

  /** The .vo of all that was run. Throws `Stopped` if something is left open. */
  finish(): Promise<Uint8Array> {
    return this.ask(this.environment.timeoutSeconds + overheadSeconds, 'finish');
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    this.stopped ??= new Stopped('This session with Coq was closed.');
    await this.pool.giveBack(this.thread);
  }

  private async ask<Name extends keyof Operations>(seconds: number, name: Name, ...args: Parameters<Operations[Name]>) {
    if (this.stopped) throw this.stopped;
    try {
      return await this.thread.ask(seconds, name, ...args);
    } catch (error) {
      if (error instanceof Stopped) this.stopped = error;
      throw error;
    }
  }
}

/** Turns a message about the bytes that Coq got into one about the sentence as it is written. */
function placer(sentence: string, starts: ReadonlyMap<number, number>): (message: PrintedMessage) => PrintedMessage {
  const offsetOf = utf8Offsets(sentence);
  return ({ span, ...message }) => ({
    ...explain(message),
    ...(span && { span: { start: offsetOf(starts.get(span.start) ?? span.start), end: offsetOf(span.end) } }),
  });
}

function moveStarts(glob: string, offset: number, starts: ReadonlyMap<number, number>): string {
  return glob.replace(/(?<=^R)\d+/gm, (start) => `${offset + (starts.get(+start - offset) ?? +start - offset)}`);
}
