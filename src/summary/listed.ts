import type { Listing } from '../answers/listing.js';
import { sealedSentences } from '../interfaces/privacy.js';
import type { Declarations, ListedName } from '../links/declarations.js';
import { lastPart } from '../syntax/names.js';
import { argumentsOf, modulePath, savedName, type ParsedFile } from '../syntax/outline.js';

/** Adds to a file's declarations the names that they do not have in plain sight. */
export function addListed(declarations: Declarations, file: ParsedFile, listing: Listing | undefined): void {
  const names = listing ? unwrittenIn(listing, declarations, file) : savedGoals(file);
  if (!listing && names.length === 0) return;
  declarations.listed = { names, isWhole: listing?.isWhole ?? false };
  const stated = new Set(declarations.statements.map(({ index }) => index));
  for (const { madeBy } of names) {
    if (madeBy === undefined || stated.has(madeBy)) continue;
    stated.add(madeBy);
    const { start, end, command, scope } = file.sentences[madeBy]!;
    declarations.statements.push({ index: madeBy, start, end, keyword: command.keyword, scope: scope.open });
  }
  declarations.statements.sort((a, b) => a.index - b.index);
}

function unwrittenIn({ names, assumed }: Listing, { definitions }: Declarations, file: ParsedFile): ListedName[] {
  const sealed = sealedSentences(file);
  const inSight = new Set(definitions.flatMap(({ name, sentence }) => (sealed.has(sentence) ? [] : name)));
  const axioms = new Set(assumed.flatMap(({ name, kind }) => (kind === 'axiom' ? name : [])));
  const unwritten = names.filter(({ name }) => !inSight.has(name));
  const givers = unwritten.length > 0 ? namesGivenAside(file) : undefined;
  return unwritten.map(({ name, kind, relations, madeBy }): ListedName => ({
    name,
    kind: axioms.has(name) ? 'axiom' : relations?.includes('instance') ? 'instance' : (kind ?? 'definition'),
    madeBy: madeBy ?? givers!.get(name),
  }));
}

/** By name, the statement that gets or makes one after `Save`, `Defined`, `as`, `As` or `using`. */
function namesGivenAside(file: ParsedFile): Map<string, number> {
  const givers = new Map<string, number>();
  for (const sentence of file.sentences) {
    const { start, end, command, scope, stepOf, index } = sentence;
    const mayGive = stepOf ? /^(?:Save|Defined)\s|\babstract\b/ : /^(?:Add|Derive)\b/;
    if (!mayGive.test(file.source.text.slice(start, end))) continue;
    const words = [command.keyword, ...argumentsOf(file, sentence).map(({ text }) => text)];
    words.forEach((word, at) => {
      if (!/^(?:Save|Defined|as|As|using)$/.test(words[at - 1] ?? '') || word !== lastPart(word)) return;
      // `Add Morphism … as f` makes `f_Proper` too.
      for (const name of [word, `${word}_Proper`])
        givers.set([...modulePath(scope), name].join('.'), stepOf?.statement ?? index);
    });
  }
  return givers;
}

function savedGoals(file: ParsedFile): ListedName[] {
  return file.sentences.flatMap((sentence): ListedName | [] => {
    const label = savedName(file, sentence);
    if (label === undefined) return [];
    return { name: [...modulePath(sentence.scope), label].join('.'), kind: 'lemma', madeBy: sentence.index };
  });
}
