import type { Listing } from '../answers/listing.js';
import { pickTypes, type PackedTypes } from '../patterns/packed.js';
import { filterSyntax, type Syntax } from '../patterns/syntax.js';
import { memoise } from '../source/memoise.js';
import { isNameOfTerm } from '../syntax/lexer.js';
import { lastPart } from '../syntax/names.js';
import { spellsHidden } from './concealed.js';
import type { Secrets } from './input.js';
import type { Entry } from './tree.js';

/** What search by pattern knows of a page. */
export interface PatternData {
  /** Those of its entries, in the order of `types`. */
  names: string[];
  types: PackedTypes;
  syntax?: Syntax | undefined;
}

/** Coq's `Search` leaves these out too. */
const unsearched = /_sub(?:proof|term)|_obligation|Private_/;

/** `secrets` are given for the interface view. A type may have a hidden name as an implicit argument, where no page shows it. */
export function patternsOf(
  listing: Listing | undefined,
  entries: readonly Entry[],
  secrets: Secrets | undefined,
  project: Pick<Secrets, 'unseenSyntax'>,
): PatternData | undefined {
  if (!listing) return undefined;
  const shown = new Set(entries.flatMap(({ name, type }) => (type === undefined || unsearched.test(name) ? [] : name)));
  const isPublic = memoise((name: string) => !secrets || !spellsHidden(name, secrets));
  const hasSecrets = secrets && (secrets.hasSpellings() || secrets.hasTargets());
  const hidden = new Set(hasSecrets ? listing.types.texts.filter((name) => !isPublic(name)) : []);
  const hasHidden = (at: number): boolean =>
    hidden.size > 0 && pickTypes(listing.types, [at]).texts.some((name) => hidden.has(name));
  const kept = listing.names.flatMap(({ name }, at) => (shown.has(name) && !hasHidden(at) ? at : []));
  const syntax = listing.syntax && withoutUnseen(listing.syntax, new Set(project.unseenSyntax()));
  return {
    names: kept.map((at) => listing.names[at]!.name),
    types: kept.length === listing.names.length ? listing.types : pickTypes(listing.types, kept),
    syntax: hasSecrets && syntax ? filterSyntax(syntax, isPublic) : syntax,
  };
}

/** Tells a notation from others, whatever its variables are called. */
export const syntaxKey = (scope: string, symbols: readonly string[]): string => [scope, ...symbols].join(' ');

function withoutUnseen(syntax: Syntax, unseen: ReadonlySet<string>): Syntax {
  if (unseen.size === 0) return syntax;
  const symbolsOf = (shape: string): string[] =>
    shape.split(' ').flatMap((item) => (isNameOfTerm(item) ? [] : item.replace(/^'(.+)'$/, '$1')));
  return {
    ...syntax,
    notations: syntax.notations.filter(({ scope = '', shape }) => !unseen.has(syntaxKey(scope, symbolsOf(shape)))),
    abbreviations: syntax.abbreviations.filter(({ name }) => !unseen.has(lastPart(name))),
  };
}
