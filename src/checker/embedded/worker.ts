// The thread that Coq runs in. It serves one job at a time, each on a fresh copy of Coq's memory.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import type { State } from '../types.js';
import { type HostFolders, loadImage } from './coq/boot.js';
import type { DocumentOptions } from './coq/document.js';
import { Job } from './coq/job.js';
import { describeException } from './coq/messages.js';
import { Preludes } from './coq/preludes.js';
import { NoVirtualMachine } from './coq/primitives.js';
import { Snapshots } from './coq/snapshots.js';
import { fingerprint, type Installation } from './installation.js';
import { Raised } from './runtime/ocaml.js';
import { Exit } from './runtime/wasi.js';

const installation = workerData as Installation;
const image = loadImage(installation);
// The bundle names each of its chunks by a hash of the content, so its text stands for all the code that runs here.
const bundle = fileURLToPath(import.meta.url);
const preludes = new Preludes(image, dirname(bundle), readFileSync(bundle, 'utf8') + fingerprint(installation));
const snapshots = new Snapshots();
let job: Job | undefined;

const operations = {
  start: (options: DocumentOptions, folders: HostFolders) =>
    (job = new Job(image, preludes, snapshots, options, folders)).start(),
  run: (text: string) => job!.run(text),
  goals: () => job!.goals(),
  query: (sentences: readonly string[]) => job!.query(sentences),
  backTo: (state: State) => job!.backTo(state),
  finish: () => job!.finish(),
  end: () => void (job = undefined),
};

export type Operations = typeof operations;

export interface Request {
  operation: keyof Operations;
  args: unknown[];
}

/** Why a job cannot go on. After a `refusal`, `words` are Coq's own error. */
export interface Breakdown {
  cause: 'refusal' | 'virtual machine' | 'crash';
  words: string;
}

export type Reply = ({ result: unknown } | { breakdown: Breakdown }) & { memoryBytes: number };

function breakdownOf(thrown: unknown): Breakdown {
  if (thrown instanceof NoVirtualMachine) return { cause: 'virtual machine', words: '' };
  if (thrown instanceof Raised) return { cause: 'refusal', words: describeException(job!.coq, thrown).text };
  const printed = job?.system.errors.content.toString().trim();
  if (thrown instanceof Exit && printed) return { cause: 'refusal', words: printed.replace(/^Error:\s*/, '') };
  return { cause: 'crash', words: printed || String(thrown) };
}

function serve({ operation, args }: Request) {
  try {
    job?.system.errors.truncate();
    return { result: (operations[operation] as (...args: unknown[]) => unknown)(...args) };
  } catch (thrown) {
    return { breakdown: breakdownOf(thrown) };
  }
}

parentPort!.on('message', (request: Request) => {
  const reply: Reply = { ...serve(request), memoryBytes: job?.coq?.ocaml.machine.memory.length ?? 0 };
  parentPort!.postMessage(reply);
});
