import { isUndone } from './command.js';
import { axioms, variables } from './keywords.js';
import { argumentsOf, enclosing, type ParsedFile, type Sentence } from './outline.js';

/* What the text of a sentence shows to be taken on trust. Coq knows of more. */

export const isInModuleType = ({ scope }: Sentence): boolean =>
  enclosing(scope).some(({ kind }) => kind === 'module-type');

/** A section's variable is a premise, and any other an axiom. */
export function declaresAxiom({ command, scope }: Sentence): boolean {
  const { keyword } = command;
  const assumes =
    axioms.has(keyword) || keyword === 'Declare Module' || (variables.has(keyword) && scope.kind !== 'section');
  return assumes && !isUndone(command);
}

export const admits = ({ command, provedBy }: Sentence): boolean =>
  provedBy?.ending === 'Admitted' || (command.keyword === 'Admit Obligations' && !isUndone(command));

/** The check of Coq's kernel that the sentence switches off, if any: `guard`, `positivity` or `universe`. */
export function switchedOffBy(file: ParsedFile, sentence: Sentence): string | undefined {
  const { command } = sentence;
  if (isUndone(command)) return undefined;
  if (command.keyword === 'Unset' || command.keyword === 'Export') {
    const words = argumentsOf(file, sentence).map(({ text }) => text);
    const flag = [command.keyword, ...words].join(' ');
    return /^(?:Export )?Unset (Guard|Positivity|Universe) Checking$/.exec(flag)?.[1]!.toLowerCase();
  }
  const bypass = command.attributes.find(({ name }) => name === 'bypass_check');
  const text = bypass ? file.source.text.slice(bypass.start, bypass.end) : '';
  return /\b(guard|positivity|universe)s?\b(?!\s*=\s*no)/.exec(text)?.[1];
}
