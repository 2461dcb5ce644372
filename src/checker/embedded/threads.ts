import { Worker } from 'node:worker_threads';
import { describeFailure } from '../../source/diagnostic.js';
import { packageFile } from '../../source/package.js';
import { afterSeconds } from '../timeout.js';
import { describeBreakdown, describeTimeout, Stopped } from './failures.js';
import type { Installation } from './installation.js';
import type { Operations, Reply, Request } from './worker.js';

/** A worker thread. It keeps the process alive only while it works. */
export class Thread {
  /** The size of Coq's memory, which never shrinks, at the last reply. */
  memoryBytes = 0;
  /** Why the thread has ended, if it has. */
  stopped?: Stopped;
  private readonly worker: Worker;
  private readonly waiting: ((reply: Reply | Stopped) => void)[] = [];

  constructor(installation: Installation) {
    // The parent's options, such as a loader or `--input-type`, are not meant for this file.
    const options = { workerData: installation, execArgv: [], resourceLimits: { stackSizeMb: 32 } };
    this.worker = new Worker(packageFile('dist', 'checker', 'embedded', 'worker.js'), options);
    const died = (words: string) => void this.stop(describeBreakdown({ cause: 'crash', words }));
    this.worker.on('message', (reply: Reply) => this.waiting.shift()?.(reply));
    this.worker.on('error', (error) => died(describeFailure(error)));
    this.worker.on('exit', () => died('Its thread has ended.'));
    this.worker.unref();
  }

  /** Rejects with `Stopped` if Coq breaks down or takes longer than `seconds`. */
  async ask<Name extends keyof Operations>(
    seconds: number,
    operation: Name,
    ...args: Parameters<Operations[Name]>
  ): Promise<ReturnType<Operations[Name]>> {
    if (this.stopped) throw this.stopped;
    // The timer is also what keeps the process alive.
    const timer = afterSeconds(seconds, () => void this.stop(describeTimeout(seconds)));
    const reply = await new Promise<Reply | Stopped>((resolve) => {
      this.waiting.push(resolve);
      this.worker.postMessage({ operation, args } satisfies Request);
    });
    clearTimeout(timer);
    if (reply instanceof Stopped) throw reply;
    this.memoryBytes = reply.memoryBytes;
    if ('breakdown' in reply) throw describeBreakdown(reply.breakdown);
    return reply.result as ReturnType<Operations[Name]>;
  }

  get busy(): boolean {
    return this.waiting.length > 0;
  }

  async stop(reason: Stopped): Promise<void> {
    this.stopped ??= reason;
    for (const resolve of this.waiting.splice(0)) resolve(this.stopped);
    await this.worker.terminate();
  }
}

/** Keeps the threads of finished jobs, so that Coq boots once in each and not once a file. */
export class ThreadPool {
  private readonly all = new Set<Thread>();
  private readonly idle: Thread[] = [];
  private readonly closing = new Stopped('The embedded checker was closed.');
  private closed = false;

  constructor(private readonly installation: Installation) {}

  take(): Thread {
    if (this.closed) throw this.closing;
    const kept = this.idle.pop();
    const thread = kept && !kept.stopped ? kept : new Thread(this.installation);
    this.all.add(thread);
    return thread;
  }

  async giveBack(thread: Thread): Promise<void> {
    if (thread.busy || thread.stopped) {
      await thread.stop(this.closing);
      this.all.delete(thread);
    } else {
      await thread.ask(Infinity, 'end').then(
        () => this.idle.push(thread),
        () => this.all.delete(thread),
      );
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.all].map((thread) => thread.stop(this.closing)));
  }
}
