import { hasFlag, isUndone, type Command } from './command.js';
import * as keywords from './keywords.js';
import type { Word } from './words.js';

export interface Proof {
  /** The index of the sentence that states it; for an obligation, of the `Program` command, if there is one. */
  statement: number | undefined;
  /** The indices of its first and last steps. `last < first` if it has none. */
  first: number;
  last: number;
  /** `term` is `Proof t.`; `open` is a proof that nothing ends. */
  ending: 'Qed' | 'Defined' | 'Admitted' | 'Abort' | 'term' | 'open';
}

/** What finding proofs needs of a sentence, and what it sets. */
export interface ProofSentence {
  index: number;
  command: Command;
  /** For `Definition` and its like: where the `:=` before the body starts. */
  bodyStart: number | undefined;
  /** The proof of which it is a step, `Proof` and `Qed` included. */
  stepOf: Proof | undefined;
  /** The proof of which it is the statement. */
  provedBy: Proof | undefined;
}

const declaring = [keywords.theorems, keywords.definitions, keywords.inductives, keywords.axioms, keywords.variables];
const declares = (keyword: string): boolean => declaring.some((group) => group.has(keyword));
const looksLikeTactic = (keyword: string): boolean => !/^[A-Z]/.test(keyword);

/**
 * Finds the proofs, and sets each sentence's `stepOf` and `provedBy`.
 *
 * Plugins add commands that open proofs, and commands that look like tactics. So only a few commands are taken to
 * open a proof by themselves; any other does so only if a `Proof` or a `Qed` turns up that nothing else accounts for.
 */
export function findProofs<S extends ProofSentence>(
  sentences: readonly S[],
  argumentsOf: (sentence: S) => Word[],
): Proof[] {
  const proofs: Proof[] = [];
  const open: Proof[] = [];
  /** The sentence that is the statement if a `Proof` or a `Qed` turns up. */
  let candidate: number | undefined;
  /** Whether the candidate stays when an unknown command follows it. */
  let expectsTactics = false;
  let lastProgram: number | undefined;
  let inProgramMode = false;

  const begin = (statement: number | undefined, first: number): void => {
    const proof: Proof = { statement, first, last: first - 1, ending: 'open' };
    proofs.push(proof);
    open.push(proof);
    candidate = undefined;
  };

  for (const sentence of sentences) {
    const { index, command } = sentence;
    const { keyword } = command;
    if (isUndone(command)) continue;
    if ((keyword === 'Set' || keyword === 'Unset') && isProgramMode(argumentsOf(sentence)))
      inProgramMode = keyword === 'Set';
    const isProgram = hasFlag(command, 'Program') || (inProgramMode && keywords.definitions.has(keyword));
    if (isProgram || keyword === 'Equations') lastProgram = index;

    if (keyword === 'Proof' || keywords.proofEnds.has(keyword)) {
      if (open.length === 0) begin(candidate, candidate === undefined ? index : candidate + 1);
      else if (keyword === 'Proof' && open.at(-1)!.statement !== index - 1 && likelyOpensProof(sentences[index - 1]!)) {
        begin(index - 1, index);
      }
      const ending = endingOf(keyword, argumentsOf(sentence));
      if (ending) Object.assign(open.pop()!, { last: index, ending });
      if (keyword === 'Abort' && argumentsOf(sentence)[0]?.text === 'All') open.length = 0;
    } else if (keywords.obligations.has(keyword)) {
      begin(lastProgram, index);
    } else if (surelyOpensProof(sentence)) {
      begin(index, index + 1);
    } else if (keywords.scopeCommands.has(keyword)) {
      open.length = 0;
      candidate = undefined;
    } else if (open.length > 0 || keywords.settings.has(keyword) || keywords.queries.has(keyword)) {
      continue;
    } else if (candidate !== undefined && looksLikeTactic(keyword)) {
      expectsTactics = true;
    } else if (candidate === undefined || !expectsTactics || declares(keyword) || likelyOpensProof(sentence)) {
      candidate = index;
      expectsTactics = likelyOpensProof(sentence);
    }
  }
  mark(sentences, proofs);
  return proofs;
}

const isProgramMode = (option: readonly Word[]): boolean => option.map(({ text }) => text).join(' ') === 'Program Mode';

function endingOf(keyword: string, words: readonly Word[]): Proof['ending'] | undefined {
  if (keyword === 'Save') return 'Qed';
  if (keyword !== 'Proof') return keyword as Proof['ending'];
  return words[0] && !['using', 'with', 'Mode'].includes(words[0].text) ? 'term' : undefined;
}

function surelyOpensProof({ command, bodyStart }: ProofSentence): boolean {
  if (keywords.theorems.has(command.keyword) || command.keyword === 'Goal') return true;
  // An instance without a body opens no proof in Program mode, which an option can switch on.
  const isPlainDefinition = keywords.definitions.has(command.keyword) && command.keyword !== 'Instance';
  return isPlainDefinition && bodyStart === undefined && !hasFlag(command, 'Program');
}

/** After one of these, a command that the outline does not know is taken for a tactic with a capital letter. */
function likelyOpensProof({ command, bodyStart }: ProofSentence): boolean {
  if (isUndone(command) || hasFlag(command, 'Program')) return false;
  const isRefined = command.attributes.some(({ name }) => name === 'refine');
  return (
    isRefined || command.keyword.endsWith('Morphism') || (command.keyword === 'Instance' && bodyStart === undefined)
  );
}

/** A nested proof counts as steps of the proof around it. */
function mark(sentences: readonly ProofSentence[], proofs: readonly Proof[]): void {
  let covered = -1;
  for (const proof of proofs) {
    if (proof.ending === 'open') {
      const isObligation = keywords.obligations.has(sentences[proof.first]?.command.keyword ?? '');
      proof.last = isObligation ? proof.first : proof.first - 1;
      while (continuesOpenProof(sentences[proof.last + 1])) proof.last++;
    }
    if (proof.statement === proof.first - 1) sentences[proof.statement]!.provedBy = proof;
    for (let at = Math.max(proof.first, covered + 1); at <= proof.last; at++) sentences[at]!.stepOf = proof;
    covered = Math.max(covered, proof.last);
  }
}

function continuesOpenProof(sentence: ProofSentence | undefined): boolean {
  if (!sentence) return false;
  const { keyword } = sentence.command;
  return (
    !declares(keyword) &&
    keyword !== 'Goal' &&
    !keywords.scopeCommands.has(keyword) &&
    !keywords.obligations.has(keyword)
  );
}
