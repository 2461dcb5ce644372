import type { OutputFile } from '../source/write.js';
import type { Destination, Marks } from './output.js';
import { ownKey, type Part, type Store } from './store.js';

/** What one step of a build gave. */
export interface Step<Result = unknown> {
  /** The hash of its inputs. */
  key: string;
  result: Result;
  /** One for each bundle of parts that its result names. */
  parts: Part[];
  marks: Marks;
}

type Whole = Pick<Step, 'key' | 'result'>;

export interface Made<Result> {
  files: readonly OutputFile[];
  result: Result;
  parts?: Part[];
}

/**
 * The steps that gave the files of one output folder, by name. Their files are kept nowhere else, so a step counts
 * only while those are as it wrote them.
 */
export class Ledger {
  readonly #key: string;
  readonly #earlier: Map<string, Step>;
  readonly #current = new Map<string, Step>();
  readonly #whole: Whole | undefined;

  /** `folder` tells the destination from others. */
  constructor(
    readonly store: Store,
    readonly destination: Destination,
    folder: string,
  ) {
    this.#key = ownKey('ledger', folder);
    const stored = store.get<{ steps: [string, Step][]; whole?: Whole }>(this.#key);
    this.#earlier = new Map(stored?.steps);
    this.#whole = stored?.whole;
  }

  /** The result of the last build as a whole, if it had these inputs and all its files are as it wrote them. */
  whole<Result>(key: string): Result | undefined {
    const holds =
      this.#whole?.key === key && [...this.#earlier.values()].every(({ marks }) => this.destination.holds(marks));
    return holds ? (this.#whole!.result as Result) : undefined;
  }

  /** The latest result under this name, whatever its inputs were. */
  latest<Result>(name: string): Result | undefined {
    return (this.#current.get(name) ?? this.#earlier.get(name))?.result as Result | undefined;
  }

  /** Takes a step over into this build, if it had these inputs and its files are whole. */
  reuse<Result>(name: string, key: string): Step<Result> | undefined {
    const step = this.#current.get(name) ?? this.#earlier.get(name);
    if (step?.key !== key || !(this.#current.has(name) || this.destination.holds(step.marks))) return undefined;
    this.#current.set(name, step);
    return step as Step<Result>;
  }

  /** Writes a step's files. */
  record<Result>(name: string, key: string, { files, result, parts = [] }: Made<Result>): Step<Result> {
    const step = { key, result, parts, marks: this.destination.write(files) };
    this.#current.set(name, step);
    return step;
  }

  /** Gives a step's result, and runs it only if that cannot be reused. */
  async run<Result>(name: string, key: string, make: () => Made<Result> | Promise<Made<Result>>): Promise<Result> {
    return (this.reuse<Result>(name, key) ?? this.record(name, key, await make())).result;
  }

  /** Those of this build so far. */
  paths(): string[] {
    return [...this.#current.values()].flatMap(({ marks }) => Object.keys(marks));
  }

  /** Drops all steps, so that each runs again. */
  clear(): void {
    this.#earlier.clear();
    this.#current.clear();
  }

  /** Removes the files of the steps that this build has not taken, and stores the rest. */
  finish(whole: Whole | undefined): void {
    this.destination.finish(this.paths());
    this.store.keep([...this.#current.values()].flatMap(({ parts }) => parts));
    this.store.put(this.#key, { steps: [...this.#current], whole });
  }
}
