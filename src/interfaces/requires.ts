import { findRequirements, type Requirement } from '../project/requirements.js';
import { argumentsOf, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { composeStep, type Part, type Step } from '../syntax/script.js';
import { plainText } from './text.js';
import type { Surroundings } from './types.js';

function requiresOf(file: ParsedFile, sentence: Sentence): Extract<Requirement, { kind: 'require' }>[] {
  return findRequirements({ ...file, sentences: [sentence] }).filter((each) => each.kind === 'require');
}

/** `From A Require Import B.` without its `Import`. Undefined if the sentence is no `Require`. */
export function loadingHalf(file: ParsedFile, sentence: Sentence): Step | undefined {
  const requires = requiresOf(file, sentence);
  if (requires.length === 0) return undefined;
  const [prefix] = argumentsOf(file, sentence);
  const from: Part[] =
    sentence.command.keyword === 'From' ? ['From ', { file, start: prefix!.start, end: prefix!.end }, ' '] : [];
  return composeStep(file, sentence, [
    ...from,
    'Require',
    ...requires.flatMap(({ span }) => [' ', { file, ...span }]),
    '.',
  ]);
}

/** The `Import` or `Export` of a `Require`, with its categories and filters, and with full names where known. */
export function importHalf(file: ParsedFile, sentence: Sentence, surroundings: Surroundings): string | undefined {
  const requires = requiresOf(file, sentence);
  const verb = argumentsOf(file, sentence).find(({ text }) => text === requires[0]?.exports);
  if (!verb) return undefined;
  let text = '';
  let from = verb.start;
  for (const requirement of requires) {
    text +=
      plainText(file, { start: from, end: requirement.span.start }) +
      (surroundings.resolve(requirement) ?? requirement.name);
    from = requirement.span.end;
  }
  return text + plainText(file, { start: from, end: sentence.end });
}
