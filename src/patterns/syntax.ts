// What a pattern needs to know of a library besides its types: notations, abbreviations and coercions.
import { isName, namesIn } from './expression.js';
import { levelsOf, readGrammar } from './levels.js';
import { numeralScopes } from './numerals.js';
import { piecesOf, variablesOf } from './shape.js';
import type { Abbreviation, Syntax } from './types.js';

export type { Syntax };
export { mergeSyntax } from './merge.js';

/** Queries that cannot fail. Ask them under `Set Printing All`, with a great width and depth. */
export const syntaxQuestions: readonly string[] = [
  'Print Scopes.',
  'Print Visibility.',
  'Print Grammar constr.',
  'Print Coercions.',
];

/** Takes the answers to `syntaxQuestions`, and what `About` says of each abbreviation. */
export function readSyntax(answers: readonly string[], abbreviations: readonly string[]): Syntax {
  const [scopes = '', visibility = '', grammarText = '', coercions = ''] = answers;
  const grammar = grammarOf(grammarText);
  const visible = new Set(entriesOf(visibility).map(({ shape, body }) => `${shape}\n${body}`));
  const open = [...visibility.matchAll(/^Visible in scope (\S+)/gm)].map((found) => found[1]!);
  const numerals = open.filter((scope) => numeralScopes.includes(scope)).pop() ?? 'nat_scope';
  // A notation such as `0` is listed as visible even where the numerals of a later scope hide it.
  const isOpen = (scope: string, shape: string) =>
    scope === '' || open.lastIndexOf(scope) > (/^\d+$/.test(shape) ? open.lastIndexOf(numerals) : -1);
  return {
    notations: entriesOf(scopes).flatMap(({ shape, body, scope, readings }) => {
      const inForce = visible.has(`${shape}\n${body}`) && isOpen(scope, shape);
      for (const reading of readings) {
        const levels = levelsOf(reading.pieces, grammar);
        if (levels) return { shape: reading.shape, body, levels, scope, inForce };
      }
      return [];
    }),
    abbreviations: abbreviations.flatMap(readAbbreviation),
    coercions: coercions.split(/\s+/).filter(Boolean),
    shortened: [],
    delimiters: [...scopes.matchAll(/^Scope (\S+)\nDelimiting key is (\S+)/gm)].map((found) => ({
      key: found[2]!,
      scope: found[1]!,
    })),
    numerals,
  };
}

/** Most files of a project get the same answers. Only the latest are kept, as each is long. */
function remembering<T>(read: (answer: string) => T): (answer: string) => T {
  const known = new Map<string, T>();
  return (answer) => {
    if (known.size > 32) known.clear();
    if (!known.has(answer)) known.set(answer, read(answer));
    return known.get(answer)!;
  };
}

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();
const grammarOf = remembering(readGrammar);

const entriesOf = remembering((answer) => {
  let scope = '';
  return answer.split(/\n(?=\S)/).flatMap((entry) => {
    if (/^(Scope|Visible in scope|Lonely)/.test(entry)) scope = /[Ss]cope (\S+)/.exec(entry)?.[1] ?? '';
    const [, shape, body] = /^"(.*?)" :=\s([^]*)/.exec(entry) ?? [];
    if (shape === undefined || body === undefined) return [];
    const readings = [...new Set([withWordsQuoted(shape, body), shape])].map((each) => ({
      shape: each,
      pieces: piecesOf(each),
    }));
    return { shape, body: oneLine(body.replace(/\(only (parsing|printing)\)/, '')), scope, readings };
  });
});

/** Coq prints the word of an `Infix` as if it were a variable: `x mod y`. The body does not mention it. */
function withWordsQuoted(shape: string, body: string): string {
  const mentioned = namesIn(body);
  return shape.replace(/\S+/g, (word) => (isName(word) && !mentioned.includes(word) ? `'${word}'` : word));
}

function readAbbreviation(answer: string): Abbreviation[] {
  const [, left, body] = /^(?:Notation|Abbreviation)\s([^]*?):=([^]*?)(?:\n\n|\nExpands to|$)/.exec(answer) ?? [];
  if (left === undefined || body === undefined) return [];
  const [name = '', ...parameters] = oneLine(left).split(' ');
  return [{ name, parameters, body: oneLine(body) }];
}

/** Drops whatever defines or mentions a name that is not kept. `keep` gets names as Coq printed them. */
export function filterSyntax(syntax: Syntax, keep: (name: string) => boolean): Syntax {
  const keepsAll = (body: string, variables: string[]) =>
    namesIn(body).every((name) => name === '_' || variables.includes(name) || keep(name));
  return {
    ...syntax,
    notations: syntax.notations.filter(({ shape, body }) => keepsAll(body, variablesOf(piecesOf(shape)))),
    abbreviations: syntax.abbreviations.filter(
      ({ name, parameters, body }) => keep(name) && keepsAll(body, parameters),
    ),
    coercions: syntax.coercions.filter((name) => keep(name)),
    shortened: syntax.shortened.filter((name) => keep(name)),
  };
}
