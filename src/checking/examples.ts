import type { Session, State } from '../checker/types.js';
import type { EvaluatedExample, ProseParser } from '../document/input.js';
import type { LibraryName } from '../project/names.js';
import { findRequirements } from '../project/requirements.js';
import { evaluateExample, type Problem } from '../snippets/evaluate.js';
import { locateProblems, placeByLines } from '../snippets/place.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { sourceOfText, type Source } from '../source/source.js';
import { classifyComment } from '../syntax/markup/comments.js';
import { parseExampleOptions } from '../syntax/markup/example-options.js';
import type { Prose, RawExample } from '../syntax/markup/tree.js';
import { visitProse } from '../syntax/markup/walk.js';
import { parseFile, type Sentence } from '../syntax/outline.js';
import { lastingMessages, type Cleaner } from './messages.js';
import { hasFence } from './scan.js';
import type { Providers, Unit } from './unit.js';
import type { Compiler } from './compiler.js';

/** The examples of one comment or guide. They share a state. */
export interface ExampleGroup {
  /** The index of the step after which they run; -1 for before the first. */
  after: number;
  examples: RawExample[];
}

/** One example's result, which does not depend on where the example stands. */
export interface ExampleResult {
  phrases: EvaluatedExample['phrases'];
  problems: Problem[];
  /** Why Coq refused a README's sketch, which then has neither phrases nor problems. */
  refusal?: Problem;
}

export const errorIn = ({ problems }: ExampleResult): Problem | undefined =>
  problems.find(({ severity }) => severity === 'error');

export function examplesIn(blocks: readonly Prose[]): RawExample[] {
  const examples: RawExample[] = [];
  visitProse(blocks, { block: (block) => void (block.kind === 'example' && examples.push(block.example)) });
  return examples;
}

export function findExampleGroups(unit: Unit, parseProse: ProseParser): ExampleGroup[] {
  const { source, tokens } = unit.parsed;
  const { steps } = unit.script;
  const groups: ExampleGroup[] = [];
  // An implementation starts inside the module that wraps it.
  let after = unit.promised ? steps.findLastIndex(({ host, text }) => !host && text.startsWith('Module ')) : -1;
  let next = after + 1;
  for (const token of tokens.comments()) {
    if (!hasFence(source.text.slice(token.start, token.end))) continue;
    const comment = classifyComment(source.text, token);
    const examples = 'body' in comment ? examplesIn(parseProse(source, comment).blocks) : [];
    if (examples.length === 0) continue;
    for (; next < steps.length; next++) {
      const { host, role } = steps[next]!;
      if (!host || role === 'hoisted' || role === 'question') continue;
      if (host.end > token.start) break;
      after = next;
    }
    groups.push({ after, examples });
  }
  return groups;
}

/** The libraries that examples name in a `Require`. */
function requiredByExamples(examples: readonly RawExample[]): LibraryName[] {
  return examples
    .flatMap(({ text }) => findRequirements(parseFile(sourceOfText('', text))))
    .filter((requirement) => requirement.kind === 'require');
}

/** The units that examples require, and the hashes of the installed libraries that they do. */
export function needsOfExamples(
  compiler: Compiler,
  providers: Providers,
  examples: readonly RawExample[],
): { units: Unit[]; installed: string[] } {
  const names = requiredByExamples(examples);
  const found = names.flatMap((name) => compiler.plan.resolver.require(name) ?? []);
  return {
    units: found.flatMap(({ library }) => providers.get(library) ?? []),
    installed: names.map((name) => compiler.installed.library(name)),
  };
}

/** What the results of a group depend on, besides the state before it. */
export const groupContent = ({ after, examples }: ExampleGroup): unknown => [
  after,
  examples.map(({ text, options }) => [text, options]),
];

/** Leaves the session as it was, unless `fatal` says that it is lost. */
export async function evaluateGroup(
  session: Session,
  examples: readonly RawExample[],
  clean: Cleaner,
  library?: string,
): Promise<{ results: ExampleResult[]; fatal: boolean }> {
  const initial = session.state;
  const results: ExampleResult[] = [];
  for (const example of examples) {
    const { result, fatal } = await evaluateOne(session, example, initial, clean, library);
    results.push(result);
    if (fatal) return { results, fatal };
  }
  await session.backTo(initial);
  return { results, fatal: false };
}

/** Leaves the session in the state after the example. `initial` is where a reset goes back to. */
export async function evaluateOne(
  session: Session,
  example: RawExample,
  initial: State,
  clean: Cleaner,
  library?: string,
): Promise<{ result: ExampleResult; fatal: boolean }> {
  const parsed = parseExampleOptions(example.options);
  const problem =
    'problem' in parsed
      ? parsed.problem
      : parsed.options.quote &&
        'Quoting the project is for "tsqdoc weave". Here, a name in the text links to its definition.';
  if ('problem' in parsed || problem || parsed.options.unchecked)
    return {
      result: { phrases: [], problems: problem ? [{ severity: 'error', message: problem }] : [] },
      fatal: false,
    };

  const { phrases, problems, fatal } = await evaluateExample(session, example.text, parsed.options, {
    initial,
    library,
  });
  const result = {
    phrases: phrases.map((phrase) => ({ ...phrase, messages: lastingMessages(phrase.messages, clean) })),
    problems: problems.map((each) => ({ ...each, message: clean(each.message) })),
  };
  return { result, fatal };
}

/** What to do about an example's error, given the sentences after the example. */
function remedy(message: string, later: readonly Sentence[]): string {
  const missing = /^The reference\s+(\S+)\s+was\s+not\s+found/.exec(message)?.[1];
  return later.some(({ names }) => names.some(({ name }) => name === missing))
    ? `An example runs where its comment stands, and ${missing} is declared further down. Move the example below that.`
    : 'This example is checked. To show it without checking, write "unchecked" after its language.';
}

/** Puts results beside their examples, as the file is now. A guide has no `sentences`. */
export function placeResults(
  source: Source,
  examples: readonly RawExample[],
  results: readonly ExampleResult[],
  sentences: readonly Sentence[] = [],
): { evaluated: Map<number, EvaluatedExample>; diagnostics: Diagnostic[] } {
  const evaluated = new Map<number, EvaluatedExample>();
  const diagnostics = results.flatMap(({ phrases, problems }, index) => {
    const { start, text } = examples[index]!;
    evaluated.set(start, { code: text, phrases });
    const fenceEnd = Math.max(source.text.lastIndexOf('\n', start - 1), 0);
    const header = { start: source.text.lastIndexOf('\n', fenceEnd - 1) + 1, end: fenceEnd };
    const later = (): Sentence[] => sentences.filter(({ end }) => end > start);
    const explained = problems.map((each) =>
      each.severity === 'error' && each.span
        ? { ...each, message: `${each.message}\n${remedy(each.message, later())}` }
        : each,
    );
    return locateProblems(source, explained, { place: placeByLines(source.text, start, text), header });
  });
  return { evaluated, diagnostics };
}
