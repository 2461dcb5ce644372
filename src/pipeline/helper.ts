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

/** A file to summarise, by its path, or a page to make, by its stem. `paths` are the files that it takes. */
export interface Task {
  name: string;
  paths: string[];
}

export type Job = { kind: 'summaries' } | { kind: 'pages'; facts: Facts };

export interface Setup {
  files: LibraryFile[];
  cacheRoot: string;
  options: DocumentOptions;
}

/** A plan comes before the first job of pages. `claims` has a cell for each task, which the first taker sets. */
export type Request = { plan: SitePlan } | { job: Job; tasks: Task[]; claims: Int32Array };

/** It has no result if the task failed. */
export interface Reply {
  at: number;
  result?: unknown;
}

/** The indices of the tasks that this thread gets: first those whose trees it still has, then the largest. */
export function* claim(tasks: readonly Task[], claims: Int32Array, { files }: Summaries): Generator<number> {
  const ranks = tasks.map(({ paths }) => {
    const saved = paths.map((path) => files.get(path)!.saved);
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
    this.#worker?.postMessage({ plan } satisfies Request);
  }

  /** Has each task done once, here by `work` or in the thread, and gives the result to `take`. */
  async share<Result>(
    job: Job,
    tasks: Task[],
    { work, take }: { work(task: Task): Promise<Result>; take(task: Task, result: Result): void },
  ): Promise<void> {
    const left = new Set(tasks);
    const finish = (task: Task, result: Result): void => {
      left.delete(task);
      take(task, result);
    };
    const worker = this.#workerFor(tasks);
    if (worker) {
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
    await this.#worker?.terminate();
  }

  #workerFor(tasks: readonly Task[]): Worker | undefined {
    const { files, store, options } = this.summaries;
    const sizes = tasks.map(({ paths }) => paths.reduce((sum, path) => sum + files.get(path)!.saved.bytes.length, 0));
    if (this.#worker || !this.#canHelp || !isWorthSharing(sizes)) return this.#worker;

    const workerData: Setup = { files: [...files.values()], cacheRoot: (store as Cache).root, options };
    // The parent's options, such as a loader, are not meant for this file.
    const worker = new Worker(packageFile('dist', 'pipeline', 'worker.js'), { workerData, execArgv: [] });
    // If it dies, this thread does the rest.
    worker.on('error', () => {}).on('exit', () => ([this.#worker, this.#canHelp] = [undefined, false]));
    if (this.#plan) worker.postMessage({ plan: this.#plan } satisfies Request);
    return (this.#worker = worker);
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
