import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { LibraryFile } from '../checking/analysis.js';
import type { DocumentOptions } from '../document/input.js';
import { packageFile } from '../source/package.js';
import { pause } from '../source/pause.js';
import { Cache } from '../store/cache.js';
import { isStillParsed } from '../syntax/recent.js';
import type { SitePlan } from './site-plan.js';
import type { Summaries } from './summaries.js';
import type { Facts } from './surroundings.js';

/** With less source than this besides the largest file, a second thread costs more to warm up than it saves. */
const worthSharingBytes = 1_000_000;

export const isWorthSharing = (sizes: readonly number[]): boolean =>
  sizes.reduce((sum, size) => sum + size, 0) - sizes.reduce((a, b) => Math.max(a, b), 0) >= worthSharingBytes;

/** A file to summarise, by its path, or a page to make, by its stem. */
export interface Task {
  name: string;
  /** The sources that it takes. */
  paths: string[];
}

export type Job = { kind: 'summaries' } | { kind: 'pages'; facts: Facts };

/**
 * The files come first, and the plan before the first job of pages. `claims` has a cell
 * for each task, which the first taker sets.
 */
export type Request =
  | { files: LibraryFile[]; options: DocumentOptions }
  | { plan: SitePlan }
  | { job: Job; tasks: Task[]; claims: Int32Array };

interface Sharing<Result> {
  work(task: Task): Promise<Result> | Result;
  take(task: Task, result: Result): void;
}

/** It has no result if the task failed. */
export interface Reply {
  at: number;
  result?: unknown;
}

/** The indices of the tasks that this thread gets: first those whose trees it still has, then the largest, then in order. */
export function* claim(tasks: readonly Task[], claims: Int32Array, summaries: Summaries): Generator<number> {
  const ranks = tasks.map(({ paths }) => {
    const saved = paths.map((path) => summaries.files.get(path)!.saved);
    return saved.reduce((sum, { bytes }) => sum + bytes.length, saved.every(isStillParsed) ? 2 ** 40 : 0);
  });
  for (const at of [...tasks.keys()].sort((a, b) => ranks[b]! - ranks[a]!))
    if (Atomics.compareExchange(claims, at, 0, 1) === 0) yield at;
}

/**
 * A second thread, which runs the same code on the same cache and sends back finished files. It starts only for a
 * large piece of work on files that Coq has not checked: where Coq runs, it has the cores.
 */
export class Helper {
  #worker: Worker | undefined;
  #plan: SitePlan | undefined;
  #canHelp: boolean;

  constructor(
    private readonly summaries: Summaries,
    jobs = availableParallelism(),
  ) {
    const isPlainData = [...summaries.files.values()].every(({ results }) => !results);
    this.#canHelp = jobs > 1 && isPlainData && summaries.store instanceof Cache;
  }

  /** Lets the thread link the project while this one does. */
  prepare(plan: SitePlan): void {
    this.#plan = plan;
    this.#post({ plan });
  }

  /** Has each task done once, here by `work` or in the thread, and gives the result to `take`. */
  async share<Result>(job: Job, tasks: Task[], { work, take }: Sharing<Result>): Promise<void> {
    const left = new Set(tasks);
    const finish = (task: Task, result: Result): void => {
      left.delete(task);
      take(task, result);
    };
    this.#startFor(tasks);
    const worker = this.#worker;
    if (worker && tasks.length > 0) {
      const claims = new Int32Array(new SharedArrayBuffer(4 * tasks.length));
      const replies: Reply[] = [];
      let wake = (): void => {};
      const onReply = (reply: Reply): void => void (replies.push(reply), wake());
      const onExit = (): void => wake();
      worker
        .on('message', onReply)
        .on('exit', onExit)
        .postMessage({ job, tasks, claims } satisfies Request);
      let failures = 0;
      const takeReplies = (): void => {
        for (const { at, result } of replies.splice(0)) {
          if (result === undefined) failures++;
          else finish(tasks[at]!, result as Result);
        }
      };
      for (const at of claim(tasks, claims, this.summaries)) {
        finish(tasks[at]!, await work(tasks[at]!));
        await pause();
        takeReplies();
      }
      takeReplies();
      while (left.size > failures && this.#worker) {
        await new Promise<void>((resolve) => (wake = resolve));
        takeReplies();
      }
      worker.off('message', onReply).off('exit', onExit);
    }
    // What failed in the thread fails again here, with its own error.
    for (const task of left) {
      finish(task, await work(task));
      await pause();
    }
  }

  async close(): Promise<void> {
    this.#canHelp = false;
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }

  #startFor(tasks: readonly Task[]): void {
    const { files, options, store } = this.summaries;
    const sizes = tasks.map(({ paths }) => paths.reduce((sum, path) => sum + files.get(path)!.saved.bytes.length, 0));
    if (this.#worker || !this.#canHelp || !isWorthSharing(sizes)) return;
    const workerData = (store as Cache).root;
    // The parent's options, such as a loader, are not meant for this file.
    this.#worker = new Worker(packageFile('dist', 'pipeline', 'worker.js'), { workerData, execArgv: [] });
    // If it dies, this thread does the rest.
    this.#worker.on('error', () => {}).on('exit', () => ([this.#worker, this.#canHelp] = [undefined, false]));
    this.#post({ files: [...files.values()], options });
    if (this.#plan) this.#post({ plan: this.#plan });
  }

  #post(request: Request): void {
    this.#worker?.postMessage(request);
  }
}

/** Makes the summaries that are not stored. */
export async function summariseAll(summaries: Summaries, helper: Helper): Promise<void> {
  const missing: Task[] = [];
  for (const path of summaries.files.keys()) {
    if (!summaries.find(path)) missing.push({ name: path, paths: [path] });
    await pause();
  }
  await helper.share({ kind: 'summaries' }, missing, {
    work: ({ name }): Promise<unknown> => summaries.read(name),
    take: ({ name }) => summaries.find(name),
  });
  // Only if the cache has lost what the thread stored is there anything left to make.
  for (const { name } of missing) await summaries.read(name);
  summaries.keep();
}
