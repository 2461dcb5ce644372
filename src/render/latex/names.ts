import type { Page } from '../../document/tree.js';
import type { SymbolKind } from '../../links/types.js';
import { isBinder } from '../router.js';
import { placeOf } from '../wording.js';
import { writeCodeText, styled } from './code.js';
import { labelOf, type Document, type Surroundings } from './context.js';
import { writeText } from './inline.js';

// The index of names. It is sorted here, and TeX only fills in page numbers, so that makeindex is not needed.

export interface IndexEntry {
  label: string;
  name: string;
  kind: SymbolKind;
  /** The library, and the sections and modules in it. */
  place: string;
}

const unlisted: ReadonlySet<SymbolKind> = new Set(['binder', 'variable', 'section', 'library']);

/** The letter under which a name is listed, or an empty text for one that starts otherwise. */
const initialOf = (name: string): string => /^[a-z]/i.exec(name.normalize('NFD'))?.[0].toUpperCase() ?? '';

export function collectIndex(site: Surroundings, page: Page): IndexEntry[] {
  return page.entries
    .filter(({ isPlumbing }) => !isPlumbing)
    .filter(({ name, kind }) => !unlisted.has(kind) && !isBinder(name) && page.anchors.has(name))
    .map((entry) => ({
      label: labelOf(site, page, entry.name),
      name: entry.label,
      kind: entry.kind,
      place: placeOf(page, entry),
    }));
}

export function writeIndex(all: readonly IndexEntry[], document: Pick<Document, 'unmapped'>): string {
  if (all.length === 0) return '';
  const { compare } = new Intl.Collator('en', { numeric: true });
  const entries = all.toSorted((a, b) => compare(initialOf(a.name), initialOf(b.name)) || compare(a.name, b.name));
  const lines = entries.map(({ label, name, kind, place }, index) => {
    const initial = initialOf(name);
    const startsGroup = index === 0 || initial !== initialOf(entries[index - 1]!.name);
    const shown = styled(kind, writeCodeText(name.length > 200 ? `${name.slice(0, 200)}…` : name, document));
    const entry = `\\tsqdocindexentry{${label}}{${shown}}{${writeText(place, document)}}\n`;
    return startsGroup ? `\\tsqdocindexletter{${initial || 'Symbols'}}\n${entry}` : entry;
  });
  return `\\begin{tsqdocindex}\n${lines.join('')}\\end{tsqdocindex}\n`;
}
