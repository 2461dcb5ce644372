import { hasFlag } from './command.js';
import { argumentsOf, type ParsedFile, type Sentence } from './outline.js';
import { declaresAxiom } from './trust.js';

/* What a declaration's text tells its clients, besides its type. */

/** Whether it has no body that a client can unfold. */
export function isOpaque(sentence: Sentence): boolean {
  const ending = sentence.provedBy?.ending;
  return ending === undefined ? declaresAxiom(sentence) : ending !== 'Defined';
}

/** The names that a file leaves `Opaque` for its clients, as it writes them. */
export function namesMadeOpaque(file: ParsedFile): Set<string> {
  const names = new Set<string>();
  for (const sentence of file.sentences) {
    const { command } = sentence;
    if ((command.keyword !== 'Opaque' && command.keyword !== 'Transparent') || !hasFlag(command, 'Global')) continue;
    for (const { text } of argumentsOf(file, sentence)) names[command.keyword === 'Opaque' ? 'add' : 'delete'](text);
  }
  return names;
}

/** The inside of its attribute `deprecated(…)`, if it has that. */
export function deprecationOf({ source }: ParsedFile, { command }: Sentence): string | undefined {
  const attribute = command.attributes.find(({ name }) => name === 'deprecated');
  return (
    attribute &&
    source.text
      .slice(attribute.start, attribute.end)
      .replace(/^deprecated\s*\(?|\)$/g, '')
      .replace(/\s+/g, ' ')
  );
}
