// The thread that Coq runs in. It serves one document at a time, each on a fresh copy of the booted Coq.
import { parentPort, workerData } from 'node:worker_threads';
import type { State } from '../types.js';
import { boot, createSystem, resume } from './coq/boot.js';
import { Document, type DocumentOptions } from './coq/document.js';
import { NoVirtualMachine } from './coq/primitives.js';
import type { Installation } from './installation.js';
import type { Machine } from './runtime/machine.js';
import { Raised } from './runtime/ocaml.js';
import { Exit, type System } from './runtime/wasi.js';

const image = boot(workerData as Installation);
let job: { document: Document; system: System; machine: Machine } | undefined;

const operations = {
  /** `folders` are the real ones that Coq may read. */
  start(options: DocumentOptions, folders: readonly string[]) {
    const system = createSystem(image.installed, folders);
    const coq = resume(image, system);
    job = { document: new Document(coq, system, options), system, machine: coq.ocaml.machine };
    return job.document.start();
  },
  run: (text: string) => job!.document.run(text),
  goals: () => job!.document.goals(),
  backTo: (state: State) => job!.document.backTo(state),
  finish: () => job!.document.finish(),
  end: () => void (job = undefined),
};

export type Operations = typeof operations;

export interface Request {
  operation: keyof Operations;
  args: unknown[];
}

/** Why a document cannot go on. `words` are what Coq printed, or else the description of the exception. */
export interface Breakdown {
  cause: 'exit' | 'virtual machine' | 'crash';
  words: string;
}

export type Reply = ({ result: unknown } | { breakdown: Breakdown }) & { memoryBytes: number };

function breakdownOf(thrown: unknown): Breakdown {
  if (thrown instanceof NoVirtualMachine) return { cause: 'virtual machine', words: '' };
  if (thrown instanceof Raised && job) return { cause: 'crash', words: job.document.describe(thrown).text };
  const printed = job?.system.output.content.toString().trim() ?? '';
  return thrown instanceof Exit ? { cause: 'exit', words: printed } : { cause: 'crash', words: printed || `${thrown}` };
}

function serve({ operation, args }: Request) {
  try {
    job?.system.output.truncate();
    return { result: (operations[operation] as (...args: unknown[]) => unknown)(...args) };
  } catch (thrown) {
    return { breakdown: breakdownOf(thrown) };
  }
}

parentPort!.on('message', (request: Request) => {
  const reply: Reply = { ...serve(request), memoryBytes: job?.machine.memory.length ?? 0 };
  parentPort!.postMessage(reply);
});
