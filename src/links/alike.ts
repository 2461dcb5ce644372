import { append } from '../source/group.js';
import type { Span } from '../source/source.js';
import { importKeywords } from '../syntax/imports.js';
import { outsideSections, sentenceAt, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import type { UncitedName } from './declarations.js';
import { isTermKind } from './kinds.js';
import type { Definition, Meaning, NameLookup, Target } from './types.js';

/* A name that the glob skips means what the same word does where the glob cites it, if the same imports are in force. */

export type CitedUse = Span & Meaning;

/**
 * Makes a function that says what such a name means. The scope decides if it leaves no doubt, and else a use that is
 * written alike. A link can make a privacy error, so only a hint, whose lemma is often cited nowhere, goes without either.
 */
export function createUncitedResolver(
  parsed: ParsedFile,
  lookup: NameLookup,
  citedUses: () => CitedUse[],
): (name: UncitedName) => Meaning | undefined {
  let findAlike: ReturnType<typeof createAlikeFinder> | undefined;
  return (uncited) => {
    const { scope, start, end, spaces, name, isHint } = uncited;
    let found: ReturnType<NameLookup['named']>;
    for (const space of spaces)
      found ??= lookup.named(scope, start, space, name ?? parsed.source.text.slice(start, end));
    const byScope = found && { target: found, kind: found.kind };
    if (found && !found.doubt) return byScope;

    const isPlainTerm = name === undefined && spaces[0] === 'term';
    const alike = isPlainTerm ? (findAlike ??= createAlikeFinder(parsed, citedUses()))(uncited) : undefined;
    if (!alike) return isHint && found?.doubt === 'slight' ? byScope : undefined;
    // Any other definition of the project is one that is not in scope here.
    const { library, name: anchor, generated } = alike.target as Target & Partial<Definition>;
    const isFound = library === found?.library && anchor === found.name;
    const isOutside = !('kind' in alike.target);
    return isFound || isOutside || (generated && alike.start < start) ? alike : undefined;
  };
}

function createAlikeFinder(parsed: ParsedFile, uses: readonly CitedUse[]): (name: Span) => CitedUse | undefined {
  const { source, sentences } = parsed;
  const byText = new Map<string, CitedUse[]>();
  for (const use of uses) if (isTermKind(use.kind)) append(byText, source.text.slice(use.start, use.end), use);
  const importing = sentences.filter(opensNames);
  const lastImport = ({ index, scope }: Sentence): Sentence | undefined =>
    importing.findLast((each) => each.index < index && isWithin(scope, each.scope));

  return ({ start, end }) => {
    const sentence = sentenceAt(parsed, start)!;
    const inForce = lastImport(sentence);
    const isAlike = (use: CitedUse): boolean => {
      const other = sentenceAt(parsed, use.start)!;
      return !other.module && isWithin(sentence.scope, outsideSections(other.scope)) && lastImport(other) === inForce;
    };
    const all = byText.get(source.text.slice(start, end)) ?? [];
    return (
      all.findLast((use) => use.start < start && isAlike(use)) ?? all.find((use) => use.start > start && isAlike(use))
    );
  };
}

const opensNames = ({ command: { keyword }, module }: Sentence): boolean =>
  module
    ? module.opens !== undefined || module.parameters.some(({ imported }) => imported)
    : importKeywords.has(keyword) || keyword.startsWith('Include');

function isWithin(scope: Scope | undefined, outer: Scope): boolean {
  while (scope && scope !== outer) scope = scope.parent;
  return scope !== undefined;
}
