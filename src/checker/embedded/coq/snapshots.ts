import { createHash } from 'node:crypto';
import { isHostPath } from '../paths.js';
import { File } from '../runtime/files.js';
import type { System } from '../runtime/wasi.js';
import type { Memory } from './boot.js';
import type { Document, Outcome, Progress } from './document.js';

/** A document that has only loaded libraries, and has no name yet. */
export interface Snapshot extends Memory {
  progress: Progress;
  /** Of the sentence that led to it. */
  outcome?: Outcome;
  /** What was found at each of the user's paths that Coq had looked at. */
  findings: Map<string, string>;
}

/** What one thread spends on snapshots. One takes about 45 MB after the prelude, and 100 MB after `Lia`. */
const budgetBytes = 320 << 20;

/** A folder's files do not count: Coq looks each one up when it needs it. */
function finding({ root }: System, path: string): string {
  const entry = root.find(path);
  if (!entry) return 'absent';
  if (entry instanceof File) return createHash('sha256').update(entry.content).digest('hex');
  return `/${[...entry.entries].flatMap(([name, child]) => (child instanceof File ? [] : name)).join('/')}`;
}

export function takeSnapshot({ coq: { ocaml }, system, progress }: Document, outcome?: Outcome): Snapshot {
  const findings = new Map([...system.visited].filter(isHostPath).map((path) => [path, finding(system, path)]));
  return { memory: new Uint8Array(ocaml.machine.memory), bindings: ocaml.bindings, progress, outcome, findings };
}

/** The most recently used snapshots, by all that was asked of Coq to get there. */
export class Snapshots {
  private readonly byKey = new Map<string, Snapshot>();

  /** One that is just what Coq would come to in `system`: nothing that it has read has changed. */
  find(key: string, system: System): Snapshot | undefined {
    const snapshot = this.byKey.get(key);
    this.byKey.delete(key);
    if (!snapshot || [...snapshot.findings].some(([path, found]) => finding(system, path) !== found)) return undefined;
    this.byKey.set(key, snapshot);
    for (const path of snapshot.findings.keys()) system.visited.add(path);
    return snapshot;
  }

  save(key: string, document: Document, outcome?: Outcome): void {
    if (document.coq.ocaml.machine.memory.length > budgetBytes / 2) return;
    this.byKey.set(key, takeSnapshot(document, outcome));
    let bytes = 0;
    for (const [older, snapshot] of [...this.byKey].reverse()) {
      bytes += snapshot.memory.length;
      if (bytes > budgetBytes) this.byKey.delete(older);
    }
  }
}
