import { toBytes } from '../../source/bytes.js';
import { InputError } from '../../source/diagnostic.js';
import { afterSeconds } from '../timeout.js';
import type { Message } from '../types.js';
import { deathError, timeoutError } from './failures.js';
import type { Running } from './processes.js';
import { isMessage } from './protocol.js';
import { createXmlReader, type XmlElement } from './xml.js';

export interface Reply {
  value: XmlElement;
  /** The `<feedback>` messages that came before it. */
  feedback: XmlElement[];
}

/** The server died, timed out or talked nonsense, and will answer nothing more. */
export class ServerLost extends InputError {
  constructor({ text }: Message) {
    super(text);
  }
}

/** A running IDE server, which replies to calls in their order. */
export class Server {
  private readonly waiting: { resolve: (reply: Reply) => void; reject: (error: ServerLost) => void }[] = [];
  private feedback: XmlElement[] = [];
  private lost: ServerLost | undefined;
  /** The end of its standard error. */
  lastWords = '';

  constructor(private readonly running: Running) {
    const { stdin, stdout, stderr } = running.child;
    const read = createXmlReader((element) => this.receive(element));
    stdout?.on('data', (chunk: Buffer) => {
      try {
        read(chunk);
      } catch (error) {
        this.lose({ level: 'error', text: (error as Error).message });
      }
    });
    stderr?.setEncoding('utf8').on('data', (text: string) => (this.lastWords = (this.lastWords + text).slice(-4000)));
    // A broken pipe means that the server has ended, which is reported with its cause.
    stdin?.on('error', () => {});
    void running.ended.then(({ description }) => this.lose(deathError(description, this.lastWords)));
  }

  /** Sends the calls together, so that they cost one round trip. Throws `ServerLost`. */
  async send<Calls extends string[]>(seconds: number, ...calls: Calls): Promise<{ [Index in keyof Calls]: Reply }> {
    if (this.lost) throw this.lost;
    const replies = calls.map(() => new Promise<Reply>((resolve, reject) => this.waiting.push({ resolve, reject })));
    const timer = afterSeconds(seconds, () => this.lose(timeoutError(seconds)));
    this.running.child.stdin?.write(toBytes(calls.join('')));
    try {
      return (await Promise.all(replies)) as { [Index in keyof Calls]: Reply };
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    this.lose({ level: 'error', text: 'This Coq session is closed.' });
    await this.running.ended;
  }

  private receive(element: XmlElement): void {
    if (element.name === 'value') {
      this.waiting.shift()?.resolve({ value: element, feedback: this.feedback });
      this.feedback = [];
    } else if (isMessage(element)) this.feedback.push(element);
  }

  private lose(reason: Message): void {
    this.lost ??= new ServerLost(reason);
    this.running.kill();
    for (const { reject } of this.waiting.splice(0)) reject(this.lost);
  }
}
