import type { Span } from '../source/source.js';
import { clausesOf } from '../syntax/bodies.js';
import { axioms, definitions, inductives, theorems } from '../syntax/keywords.js';
import { modulePath, outsideSections, type Scope, type Sentence } from '../syntax/outline.js';
import { composeStep } from '../syntax/script.js';
import { isImplementingCommand } from './implementation.js';
import { isLocal, sealedSentences } from './privacy.js';
import type { Library, ScriptStep } from './types.js';

/**
 * Adds an `About` for each name whose type the interface view shows: one declared in a section, or with no written
 * type. It is asked at the end of the name's module, when its sections are closed. Unlike `Check`, `About` cannot fail.
 */
export function withTypeQuestions({ library, parsed }: Library, steps: readonly ScriptStep[]): ScriptStep[] {
  if (!parsed.sentences.at(-1)?.complete) return [...steps];
  const sealed = sealedSentences(parsed);
  const due = new Map<Scope, ScriptStep[]>();
  for (const sentence of parsed.sentences) {
    if (sealed.has(sentence.index)) continue;
    const module = outsideSections(sentence.scope);
    for (const name of namesLackingType({ library, parsed }, sentence)) {
      const text = `About ${[library, ...modulePath(module), name].join('.')}.`;
      if (!due.has(module)) due.set(module, []);
      due.get(module)!.push({ ...composeStep(parsed, sentence, [text]), role: 'question', host: sentence });
    }
  }
  const before = ({ host, sentence }: ScriptStep): ScriptStep[] =>
    (host === sentence && host.delimits?.close === host.index && due.get(host.delimits)) || [];
  return [...steps.flatMap((step) => [...before(step), step]), ...(due.get(parsed.sentences[0]!.scope) ?? [])];
}

function namesLackingType({ parsed }: Library, sentence: Sentence): string[] {
  const { command, scope, names, stepOf, provedBy } = sentence;
  if (
    names.length === 0 ||
    stepOf ||
    isLocal(command) ||
    provedBy?.ending === 'Abort' ||
    isImplementingCommand(sentence)
  )
    return [];
  const isDefinition = definitions.has(command.keyword) || /^(?:Coercion|Canonical)/.test(command.keyword);
  if (scope.kind === 'section') {
    const hasType = isDefinition || [theorems, inductives, axioms].some((group) => group.has(command.keyword));
    return hasType ? names.filter(({ role }) => role === 'main').map(({ name }) => name) : [];
  }
  return isDefinition
    ? clausesOf(parsed, sentence).flatMap(({ name, type }) => (type.length > 0 ? [] : [name.text]))
    : [];
}

/** The name that an `About` asks for, without its qualifier. */
export const askedName = (question: string): string => question.slice(0, -1).split(/[ .]/).at(-1)!;

/** Where the type is in Coq's answer to `About`, or undefined if the name has none. */
export function typeSpanIn(answer: string): Span | undefined {
  const [start, end] = /^\s*[^\s:]+(?:@\{[^}]*\})?\s+:\s+([^]*?)(?:\n\s*\n|\s*$)/d.exec(answer)?.indices?.[1] ?? [];
  return start === end ? undefined : { start: start!, end: end! };
}
