import type { Style } from '../document/tree.js';
import type { Reply } from './example.js';

/** A woven document has no style sheet of ours, so each example carries its colours. They suit a light page. */
export const palette = {
  keyword: '8a1f9c',
  tactic: '0b6480',
  comment: '666e78',
  literal: '9a4a00',
  definition: '1c4fb8',
  type: '146b34',
  answer: '454d57',
  warning: '8a5a00',
  error: 'b3261e',
};

export type Ink = keyof typeof palette;

const inks: Record<Style | Reply['kind'], Ink | undefined> = {
  command: 'keyword',
  keyword: 'keyword',
  'tactic-keyword': 'tactic',
  tactic: 'tactic',
  comment: 'comment',
  string: 'literal',
  number: 'literal',
  constructor: 'literal' as const,
  library: 'type',
  module: 'type',
  'module-type': 'type',
  section: 'type',
  inductive: 'type',
  record: 'type',
  class: 'type',
  definition: 'definition',
  abbreviation: 'definition',
  projection: 'definition',
  method: 'definition',
  instance: 'definition',
  lemma: 'definition',
  axiom: 'definition',
  variable: undefined,
  binder: undefined,
  notation: undefined,
  name: undefined,
  message: 'answer',
  goals: 'answer',
  warning: 'warning',
  error: 'error',
};

/** Undefined for the colour of the text around. */
export const inkOf = (style: Style | Reply['kind'] | undefined): Ink | undefined => style && inks[style];
