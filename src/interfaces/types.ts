import type { Requirement } from '../project/requirements.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import type { Step } from '../syntax/script.js';

export interface ScriptStep extends Step {
  /**
   * - `written`: the author's sentence, perhaps less a `#[private]`.
   * - `hoisted`: the loading half of a `Require`, moved to the top.
   * - `expansion`: the declaration that a `Use`, `Prove` or `Provide` stands for.
   * - `scaffold`: anything else that tsqdoc adds. What it declares is nobody's business.
   * - `seal`: where an implementation is held to its `.vi`.
   * - `question`: an `About`, asked for the documentation's sake.
   */
  role: 'written' | 'hoisted' | 'expansion' | 'scaffold' | 'seal' | 'question';
  /** The sentence of the script's own file that accounts for it: for a loaded file's sentence, the `Load`. */
  host: Sentence | undefined;
}

export interface Library {
  library: string;
  parsed: ParsedFile;
}

/** How the rewriting sees the rest of the project. */
export interface Surroundings {
  /** The logical name that a `Require` stands for, if it is known. */
  resolve(requirement: Extract<Requirement, { kind: 'require' }>): string | undefined;
  /** What clients see of a library of the project: its `.vi` if it has one. */
  visible(library: string): Library | undefined;
  /** The file that a `Load` reads, if it is the project's. */
  load(name: string): ParsedFile | undefined;
}

/** A fault in a `Use`, `Prove` or `Provide`, which `Fail` catches. */
export class Refusal extends Error {}
