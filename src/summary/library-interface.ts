import { codeText } from '../document/highlight.js';
import type { AssembledPage } from '../document/pages.js';
import type { PatternData } from '../document/patterns.js';
import type { SymbolKind } from '../links/types.js';
import { plainText } from '../syntax/markup/walk.js';

/** What a library offers to its clients, read off its page in the interface view. It is plain JSON. */
export interface LibraryInterface {
  library: string;
  names: PublicName[];
  patterns?: PatternData | undefined;
}

export interface PublicName {
  /** Its anchor name, and how a reader calls it. */
  name: string;
  label: string;
  kind: SymbolKind;
  type?: string | undefined;
  statement: string;
  documentation: string;
  isPlumbing?: boolean | undefined;
}

const unoffered = new Set<SymbolKind>(['variable', 'section', 'binder']);

export function interfaceOf({ page, patterns }: AssembledPage): LibraryInterface {
  const names = page.entries
    .filter(({ kind }) => !unoffered.has(kind))
    .map(({ name, label, kind, type, statement, summary, isPlumbing }) => ({
      name,
      label,
      kind,
      type,
      statement: codeText(statement),
      documentation: plainText(summary, codeText).replace(/\s+/g, ' ').trim(),
      isPlumbing: isPlumbing || undefined,
    }));
  return { library: page.name, names, patterns };
}
