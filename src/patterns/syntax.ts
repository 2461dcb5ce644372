// What a pattern needs to know of a library besides its types: notations, abbreviations and coercions.
import { nameSource } from './expression.js';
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
  return {
    notations: entriesOf(scopes).flatMap(({ shape, body, scope, pieces }) => {
      const levels = levelsOf(pieces, grammar) ?? (/^\d+$/.test(shape) ? [0] : undefined);
      const inForce = visible.has(`${shape}\n${body}`) && (scope === '' || open.includes(scope));
      return levels ? { shape, body, levels, scope, inForce } : [];
    }),
    abbreviations: abbreviations.flatMap(readAbbreviation),
    coercions: coercions.split(/\s+/).filter(Boolean),
    delimiters: [...scopes.matchAll(/^Scope (\S+)\nDelimiting key is (\S+)/gm)].map((found) => ({
      key: found[2]!,
      scope: found[1]!,
    })),
    numerals: open.reverse().find((scope) => numeralScopes.includes(scope)) ?? 'nat_scope',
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
    return { shape, body: oneLine(body.replace(/\(only (parsing|printing)\)/, '')), scope, pieces: piecesOf(shape) };
  });
});

function readAbbreviation(answer: string): Abbreviation[] {
  const [, left, body] = /^(?:Notation|Abbreviation)\s([^]*?):=([^]*?)(?:\n\n|\nExpands to|$)/.exec(answer) ?? [];
  if (left === undefined || body === undefined) return [];
  const [name = '', ...parameters] = oneLine(left).split(' ');
  return [{ name, parameters, body: oneLine(body) }];
}

const anyName = new RegExp(nameSource, 'gu');

/** Drops whatever defines or mentions a name that is not kept. `keep` gets names as Coq printed them. */
export function filterSyntax(syntax: Syntax, keep: (name: string) => boolean): Syntax {
  const keepsAll = (body: string, variables: string[]) =>
    (body.match(anyName) ?? []).every((name) => name === '_' || variables.includes(name) || keep(name));
  return {
    ...syntax,
    notations: syntax.notations.filter(({ shape, body }) => keepsAll(body, variablesOf(piecesOf(shape)))),
    abbreviations: syntax.abbreviations.filter(
      ({ name, parameters, body }) => keep(name) && keepsAll(body, parameters),
    ),
    coercions: syntax.coercions.filter((name) => keep(name)),
  };
}
