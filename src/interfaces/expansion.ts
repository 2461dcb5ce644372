import type { Sentence } from '../syntax/outline.js';
import type { Part } from '../syntax/script.js';
import { preambleFor, type Found, type Implementation } from './implementation.js';
import type { Library, Surroundings } from './types.js';

/** Where a `Use`, `Prove` or `Provide` stands. Expanding it moves the `implementation` on. */
export interface Context {
  implementation: Implementation;
  user: Library;
  sentence: Sentence;
  surroundings: Surroundings;
}

/** The plain Coq for one item of a signature, in the order in which it runs. */
export interface Expansion {
  before: string[];
  /** The sentences that the command stands for. */
  main: Part[][];
  /** Runs after the first of `main`, where that opens a module. */
  inside?: string[];
  /** The indices in `main` of what is run but not offered, such as a proof from the signature. */
  unshown?: ReadonlySet<number>;
  /** Ends what `before` began. */
  after: string[];
  /** Waits for the end of the proof that `main` opens. */
  afterProof?: string[];
  /** What a page shows, if not `main`. */
  shown?: string;
  /** What `Fail` judges, if not the first of `main`. */
  trial?: Part[] | undefined;
}

/** What must surround an item's text for it to be read as in its signature. `isolated` says that this is a section. */
export function frameFor(
  { implementation, user, sentence, surroundings }: Context,
  found: Found,
  text: string,
): Pick<Expansion, 'before' | 'inside' | 'after'> & { isolated: boolean } {
  const { texts, isolated } = preambleFor(implementation, found, text, user, sentence, surroundings);
  if (!isolated) return { before: texts, after: [], isolated };
  // A module cannot stand in a section, but it can keep these to itself.
  if (found.item.sentence.module) return { before: [], inside: texts.map(madeLocal), after: [], isolated: false };
  return { before: ['Section as_in_the_interface.', ...texts], after: ['End as_in_the_interface.'], isolated };
}

const madeLocal = (text: string): string =>
  /^(?:Notation|Infix|Tactic|Ltac|Open|Close|Set|Unset|Hint|Arguments|Generalizable) /.test(text)
    ? `Local ${text}`
    : text;
