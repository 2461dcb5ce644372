import type { DeclaredName } from '../syntax/declarations.js';
import { axioms, inductives, tacticDefinitions, theorems, variables } from '../syntax/keywords.js';
import type { Sentence } from '../syntax/outline.js';
import type { SymbolKind } from './types.js';

const globWords: Partial<Record<SymbolKind, string[]>> = {
  library: ['lib'],
  module: ['mod'],
  'module-type': ['modtype'],
  section: ['sec'],
  lemma: ['prf', 'thm'],
  axiom: ['ax', 'defax', 'prfax', 'prim', 'symb'],
  inductive: ['ind', 'variant', 'coind'],
  constructor: ['constr'],
  record: ['rec', 'indrec', 'corec'],
  projection: ['proj'],
  class: ['class'],
  method: ['meth'],
  instance: ['inst'],
  binder: ['binder'],
  notation: ['not'],
  abbreviation: ['abbrev', 'syndef'],
  tactic: ['tac'],
};

const kindsByWord = new Map(
  Object.entries(globWords).flatMap(([kind, words]) => words.map((word) => [word, kind as SymbolKind] as const)),
);

/** The kind for a glob's word. A section variable's is `var`, or `var` and another word. */
export function kindOfGlobWord(word: string): SymbolKind {
  return kindsByWord.get(word) ?? (word.startsWith('var') ? 'variable' : 'definition');
}

/** The kind of a name that a sentence declares. It says more than the glob, where a class is just a record. */
export function kindOfDeclaredName({ command: { keyword }, scope, module }: Sentence, name: DeclaredName): SymbolKind {
  if (tacticDefinitions.has(keyword)) return 'tactic';
  if (name.role === 'constructor') return 'constructor';
  if (name.role === 'field') return keyword === 'Class' ? 'method' : 'projection';
  if (module) return keyword === 'Module Type' ? 'module-type' : 'module';
  if (keyword === 'Section') return 'section';
  if (keyword === 'Class') return 'class';
  if (keyword === 'Record' || keyword === 'Structure') return 'record';
  if (keyword.endsWith('Instance')) return 'instance';
  if (keyword === 'Notation' || keyword === 'Abbreviation') return 'abbreviation';
  if (inductives.has(keyword)) return 'inductive';
  if (theorems.has(keyword)) return 'lemma';
  if (scope.kind === 'section' && (variables.has(keyword) || keyword.startsWith('Let'))) return 'variable';
  return axioms.has(keyword) || variables.has(keyword) || keyword === 'Primitive' ? 'axiom' : 'definition';
}

export const isModuleKind = (kind: SymbolKind): boolean => kind === 'module' || kind === 'module-type';

/** Whether it is a global term: a constant, a type, a constructor, an abbreviation or a section's variable. */
export const isTermKind = (kind: SymbolKind): boolean =>
  !isModuleKind(kind) && !['library', 'section', 'binder', 'notation', 'tactic'].includes(kind);
