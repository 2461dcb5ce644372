import type { Definition } from '../links/types.js';
import { groupBy } from '../source/group.js';
import type { Sentence } from '../syntax/outline.js';
import { note } from './asides.js';
import type { Assembly, LibraryInput, Related } from './input.js';
import type { Part } from './parts.js';
import type { Code } from './tree.js';

const titles: Record<Related['relation'], string> = {
  instance: 'Instances',
  coercion: 'Coercions',
  canonical: 'Canonical structures',
  implementation: 'Implemented by',
};
const mostInANote = 10;
const placeOf = ({ relation }: Related): number => Object.keys(titles).indexOf(relation);
const byTitle = (a: Related, b: Related): number => placeOf(a) - placeOf(b);

/** Makes a function that gives the lists of what is related to a sentence's classes, types and module types. */
export function relationLists({ library, symbols }: LibraryInput, assembly: Assembly): (sentence: Sentence) => Part[] {
  const { mostListed = Infinity, excerpt } = assembly.options;
  const all = mostListed > 0 ? assembly.relatedTo(library) : [];
  const related = groupBy(
    all.filter(({ to }) => !excerpt || `${to}.`.startsWith(`${excerpt}.`)),
    ({ to }) => to,
  );
  const subjects = groupBy(
    related.size > 0 ? symbols.definitions.filter(({ name }) => related.has(name)) : [],
    ({ sentence }) => sentence,
  );

  const listsOf = (sentence: Sentence, { name, generated }: Definition, isAlone: boolean): Part[] =>
    [...groupBy(related.get(name)!.toSorted(byTitle), ({ relation }) => relation)].map(([relation, all]): Part => {
      const place = { start: sentence.end, end: sentence.end, sentence };
      const title = isAlone && !generated ? titles[relation] : `${titles[relation]} (${name})`;
      const code = all
        .slice(0, mostListed)
        .flatMap(({ label, kind, library, name }, at): Code => [
          ...(at > 0 ? [{ text: ', ' }] : []),
          { text: label, style: kind, link: { library, name } },
        ]);
      if (all.length > mostListed) code.push({ text: `, and ${all.length - mostListed} more` });
      if (all.length <= mostInANote || all.length > mostListed) return note(place, 'type', title, code);
      const blocks = [{ kind: 'code' as const, chunks: [{ tokens: code }] }];
      const summary = `${title}: ${all.length}`;
      return { kind: 'aside', ...place, block: { kind: 'details', summary, blocks, listing: 'folded' } };
    });
  return (sentence) =>
    (subjects.get(sentence.index) ?? []).flatMap((definition) =>
      listsOf(sentence, definition, sentence.names.filter(({ role }) => role === 'main').length === 1),
    );
}
