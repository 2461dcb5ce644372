import type { Listing } from '../answers/listing.js';
import type { GlobEntry } from '../links/types.js';
import { isAtom, type Referent } from '../pretty/types.js';
import { findRequirements } from '../project/requirements.js';
import { lastPart, qualifierOf } from '../syntax/names.js';
import { argumentsOf, modulePath, type ParsedFile } from '../syntax/outline.js';
import { outerIndexOf } from '../syntax/words.js';

const globWords = { definition: 'def', inductive: 'ind', constructor: 'constr', abbreviation: 'abbrev' };

/**
 * Glob data for a library that has none. A name in a statement is cited if Coq prints it just so in the statement's type,
 * and there takes it for a global. So is a library in a `Require` that fits one of those in `required`.
 */
export function locatedEntries(
  library: string,
  file: ParsedFile,
  listing: Listing,
  required: readonly string[],
): GlobEntry[] {
  const printed = new Map(listing.names.map(({ name, printed }) => [name, printed]));
  const ofStatements = file.sentences.flatMap((sentence) => {
    const meanings = new Map<string, Referent | undefined>();
    for (const { name } of sentence.names) {
      for (const piece of printed.get([...modulePath(sentence.scope), name].join('.'))?.pieces ?? []) {
        if (!isAtom(piece) || piece.tag === 'notation') continue;
        // A name that is bound anywhere in the type has no link.
        const isDoubtful = meanings.has(piece.text) && meanings.get(piece.text)?.kind !== piece.referent?.kind;
        meanings.set(piece.text, isDoubtful ? undefined : piece.referent);
      }
    }
    if (meanings.size === 0) return [];
    const words = argumentsOf(file, sentence);
    const body = sentence.bodyStart === undefined ? words.length : outerIndexOf(words, ':=');
    return words.slice(0, body).flatMap(({ text, start, end }): GlobEntry | [] => {
      const meant = meanings.get(text);
      if (!meant || !('library' in meant) || !meant.library) return [];
      // Inside its own file, glob data gives a name the path of the module in which it is used.
      const path = meant.library === library ? modulePath(sentence.scope).join('.') : qualifierOf(meant.name);
      return {
        role: 'reference',
        kind: globWords[meant.kind],
        start,
        end,
        library: meant.library,
        path,
        name: lastPart(meant.name),
      };
    });
  });
  const ofRequires = findRequirements(file).flatMap((each): GlobEntry | [] => {
    if (each.kind !== 'require') return [];
    const [only, rival] = required.filter((full) => `.${full}`.endsWith(`.${each.name}`));
    return only && !rival ? { role: 'reference', kind: 'lib', ...each.span, library: only, path: '', name: '' } : [];
  });
  return [...ofStatements, ...ofRequires];
}
