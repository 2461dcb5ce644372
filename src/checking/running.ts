import { setImmediate } from 'node:timers/promises';
import { keyOf } from '../store/store.js';
import { dependenciesOf, type Providers, type Unit } from './unit.js';

/** For each unit, a digest of its code and of all the project's code that it rests on. `order` has those first. */
export function lineagesOf(order: readonly Unit[], providers: Providers): Map<Unit, string> {
  const lineages = new Map<Unit, string>();
  for (const unit of order) {
    const inherited = dependenciesOf(unit, providers).map((each) => lineages.get(each));
    lineages.set(unit, keyOf(unit.path, unit.flags, unit.facts.digest, inherited));
  }
  return lineages;
}

/** The jobs that Coq is at, across the builds of one preview. A job outlives its build unless an edit makes it stale. */
export class RunningJobs {
  readonly #jobs = new Set<{ lineage: string; stop: AbortController; ended: Promise<unknown> }>();

  /** `job` must end soon after its signal is given. */
  run<T>(lineage: string, job: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const stop = new AbortController();
    const result = job(stop.signal);
    // Its result is in the cache a moment after it has ended.
    const entry = { lineage, stop, ended: Promise.allSettled([result]).then(() => setImmediate()) };
    this.#jobs.add(entry);
    void entry.ended.then(() => this.#jobs.delete(entry));
    return result;
  }

  /** Stops all jobs but those for these lineages. */
  keepOnly(lineages: Iterable<string>): void {
    const wanted = new Set(lineages);
    for (const { lineage, stop } of this.#jobs) if (!wanted.has(lineage)) stop.abort();
  }

  /** Settles when the jobs for a lineage have ended, or with none, all that run now. */
  async ended(lineage?: string): Promise<void> {
    const jobs = [...this.#jobs].filter((job) => lineage === undefined || job.lineage === lineage);
    await Promise.all(jobs.map(({ ended }) => ended));
  }
}
