// A document, with the prelude and the `Require`s that it starts with taken from snapshots where there are any.
import { unbrokenText } from '../../../pretty/layout.js';
import type { ProofState, State } from '../../types.js';
import type { System } from '../runtime/wasi.js';
import { createSystem, type HostFolders, type Image, resume } from './boot.js';
import { Document, type DocumentOptions, type Outcome } from './document.js';
import type { Coq } from './fields.js';
import type { Preludes } from './preludes.js';
import type { Snapshot, Snapshots } from './snapshots.js';
import { addLoadPaths, chooseMode } from './start.js';

/** One `Require` and no more. Any doubt, such as a comment or a filter, only costs time. */
const plainRequire = /^\s*(From\s+[\w.]+\s+)?Require\s(?:[\w\s]|\.\w)*\.$/;

/** A quicker `Require` is not worth the copying. */
const worthSavingMilliseconds = 250;

const isLoadPathFlag = (argument: string): boolean => argument === '-Q' || argument === '-R';

export class Job {
  readonly system: System;
  coq!: Coq;
  private document!: Document;
  /** All that was asked of Coq, for as long as that is only to load libraries. */
  private key?: string;

  constructor(
    private readonly image: Image,
    private readonly preludes: Preludes,
    private readonly snapshots: Snapshots,
    private readonly options: DocumentOptions,
    private readonly folders: HostFolders,
  ) {
    this.system = createSystem(image.installed, folders);
  }

  /** Throws `Raised` if Coq refuses. */
  start(): void {
    const { args, laterArgs, compiling } = this.options;
    const key = JSON.stringify([args, laterArgs]);
    const snapshot = this.snapshots.find(key, this.system);
    this.load(snapshot ?? (args.some(isLoadPathFlag) ? undefined : this.preludes.get(this.options)));
    if (!snapshot) {
      addLoadPaths(this.coq, laterArgs);
      this.snapshots.save(key, this.document);
    }
    chooseMode(this.coq, compiling);
    this.key = `${key} ${compiling}`;
  }

  run(text: string): Outcome {
    if (this.key === undefined || !plainRequire.test(text)) return this.named().run(text);
    const key = this.key + JSON.stringify(text);
    const { state } = this.document;
    const outcome = this.require(key, text);
    if (this.document.requiresItself()) {
      this.backTo(state);
      return this.run(text);
    }
    // After an error, Coq has done more than the key says.
    if (outcome.error) this.named();
    else this.key = key;
    return outcome;
  }

  goals(): ProofState | undefined {
    return this.key === undefined ? this.document.goals() : undefined;
  }

  /** What each sentence prints. The state stays as it is. */
  query(sentences: readonly string[]): string[] {
    const document = this.named();
    const { state } = document;
    const answers = sentences.map((sentence) =>
      document
        .run(sentence)
        .messages.flatMap(({ level, pretty }) => (level === 'warning' ? [] : unbrokenText(pretty!.pieces)))
        .join('\n'),
    );
    document.backTo(state);
    return answers;
  }

  backTo(state: State): void {
    this.named().backTo(state);
  }

  finish(): Uint8Array {
    return this.named().finish();
  }

  private require(key: string, text: string): Outcome {
    const snapshot = this.snapshots.find(key, this.system);
    if (snapshot) {
      this.load(snapshot);
      return snapshot.outcome!;
    }
    const began = performance.now();
    const outcome = this.document.run(text);
    const worthSaving = !outcome.error && performance.now() - began > worthSavingMilliseconds;
    if (worthSaving) this.snapshots.save(key, this.document, outcome);
    return outcome;
  }

  private load(snapshot: Snapshot | undefined): void {
    this.coq = resume(this.image, this.system, snapshot);
    this.document = new Document(this.coq, this.system, this.options, snapshot?.progress);
  }

  private named(): Document {
    if (this.key !== undefined) {
      this.document.giveName();
      if (this.folders.working) this.document.changeFolder(this.folders.working);
    }
    this.key = undefined;
    return this.document;
  }
}
