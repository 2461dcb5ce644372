/** Runs at most `size` jobs at once, the most urgent first. */
export class Pool {
  readonly #waiting: { urgency: number; start: () => void }[] = [];
  #free: number;

  constructor(size: number) {
    this.#free = size;
  }

  async run<T>(urgency: number, job: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.#waiting.push({ urgency, start });
      this.#dispatchSoon();
    });
    try {
      return await job();
    } finally {
      this.#free++;
      this.#dispatchSoon();
    }
  }

  /** The jobs that still wait never start. */
  close(): void {
    this.#free = -Infinity;
  }

  /** Not at once: the jobs that a finished one makes ready must get to join the queue before the choice. */
  #dispatchSoon(): void {
    setImmediate(() => {
      for (; this.#free > 0 && this.#waiting.length > 0; this.#free--) {
        const best = this.#waiting.reduce(
          (found, { urgency }, at, all) => (urgency > all[found]!.urgency ? at : found),
          0,
        );
        this.#waiting.splice(best, 1)[0]!.start();
      }
    });
  }
}
