import type { Message } from '../checker/types.js';
import { wordsIn } from '../interfaces/text.js';
import { parseCommand } from '../syntax/command.js';
import * as keywords from '../syntax/keywords.js';

/**
 * - `query`: a command that is known to be there for its answer, or one under `Fail`.
 * - `step`: a tactic, a bullet or a brace.
 * - `declaration`: what is known to declare a name, or to work on its proof.
 * - `setting`: any other command of Coq's own.
 * - `plugin`: one that tsqdoc does not know.
 */
export type Role = 'query' | 'step' | 'declaration' | 'setting' | 'plugin';

const { axioms, definitions, inductives, obligations, proofEnds, queries, theorems, variables } = keywords;
const declaring = [theorems, definitions, inductives, axioms, variables, obligations, proofEnds];

export function readSentence(sentence: string, isInProof: boolean): { role: Role; keyword: string } {
  const text = isInProof ? sentence.replace(/^(?:[\d\s,-]+|all|par|!|\[\s*\S+?\s*\])\s*:(?!=)/, '') : sentence;
  if (isInProof && /^\s*[^\sA-Z#(]/.test(text)) return { role: 'step', keyword: '' };
  const { keyword, controls } = parseCommand(wordsIn(text.slice(0, 400)), 0);
  return { role: controls.includes('Fail') ? 'query' : roleOf(keyword, isInProof), keyword };
}

function roleOf(keyword: string, isInProof: boolean): Role {
  if (queries.has(keyword)) return 'query';
  if (declaring.some((group) => group.has(keyword)) || /^(?:Goal|Proof|Solve|Admit)\b/.test(keyword))
    return 'declaration';
  if (isInProof && !/^[A-Z]/.test(keyword)) return 'step';
  return keywords.isPluginCommand(keyword) ? 'plugin' : 'setting';
}

/**
 * - `answer`: what the sentence is there for.
 * - `remark`: said on the way, such as a warning or a tactic's `idtac`.
 * - `chatter`: "x is defined" and its like.
 */
export type Weight = 'answer' | 'remark' | 'chatter';

const announcement =
  /^[^\s,]+(?:,\s+[^\s,]+)*\s+(?:is|are)\s+(?:[a-z]+\s+){0,3}(?:defined|declared|registered|coercion)\b|^\[Loading ML file/;

/** Coq itself gives an answer as a notice, and chatter as information. Plugins are less careful. */
export function weightOf({ level, text }: Message, role: Role): Weight {
  if (role === 'query') return 'answer';
  if (level === 'warning' || level === 'error' || role === 'step') return 'remark';
  if (announcement.test(text) || (level === 'info' && role !== 'plugin')) return 'chatter';
  return role === 'declaration' ? 'remark' : 'answer';
}
