import type { FileSymbols } from '../links/types.js';
import { enclosing, type ParsedFile } from '../syntax/outline.js';
import type { Part } from './parts.js';
import type { Text } from './tree.js';
import type { Trusted } from './trust.js';

/** The parts that make up one definition or module. With no comment above it, what a glossary has `described` it as leads. */
export function excerpt(
  file: ParsedFile,
  symbols: FileSymbols,
  parts: readonly Part[],
  name: string,
  described?: Text,
): Part[] {
  const own = ownParts(file, symbols, parts, name);
  if (!described || own[0]?.kind !== 'code') return own;
  const { start } = own[0];
  return [
    { kind: 'prose', start, end: start, isBox: true, blocks: [{ kind: 'paragraph', content: described }] },
    ...own,
  ];
}

/** With the comment above it, less that comment's headings. */
function ownParts(file: ParsedFile, symbols: FileSymbols, parts: readonly Part[], name: string): Part[] {
  const definition = symbols.definitions.find((each) => each.name === name);
  const own = file.sentences[definition?.sentence ?? -1];
  // A sealed module's member is listed under the module's first line.
  const holders = own
    ? [
        own,
        ...enclosing(own.scope)
          .map(({ open }) => file.sentences[open]!)
          .filter(({ module }) => module?.sealedBy),
      ]
    : [];
  const first = holders.find((holder) => parts.some(({ sentence }) => sentence === holder));
  if (!first) return [];
  const from = parts.findIndex(({ sentence }) => sentence === first);
  if (first !== own || definition!.generated) return parts.filter(({ sentence }) => sentence === first);
  const last = file.sentences[first.delimits?.close ?? first.provedBy?.last ?? first.index]!;
  const shown = parts.slice(from).filter(({ end }) => end <= last.end);
  const above = parts[from - 1];
  if (above?.kind !== 'prose' || above.isBox) return shown;
  return [
    { ...above, blocks: above.blocks.slice(above.blocks.findLastIndex(({ kind }) => kind === 'heading') + 1) },
    ...shown,
  ];
}

/** Those that concern the excerpt for `name`. */
export function trustedWithin(trusted: readonly Trusted[], parts: readonly Part[], name: string): Trusted[] {
  const shown = new Set(parts.map(({ sentence }) => sentence?.index));
  return trusted.filter(({ sentence, definition }) =>
    definition ? `${definition.name}.`.startsWith(`${name}.`) : shown.has(sentence),
  );
}
