import type { Page } from '../../document/tree.js';
import type { SymbolKind } from '../../links/types.js';
import { compareText } from '../../project/folders.js';
import { lastPart, qualifierOf } from '../../syntax/names.js';
import { anchorId, pageFile } from '../router.js';
import { placeOf } from '../wording.js';
import { hrefOf, ownId } from './addresses.js';
import { escapeHtml, linkTo } from './escape.js';

/** In the index's order. */
const kindTitles: Record<SymbolKind, string> = {
  library: 'Libraries',
  module: 'Modules',
  'module-type': 'Module types',
  definition: 'Definitions',
  lemma: 'Lemmas',
  axiom: 'Axioms',
  inductive: 'Inductive types',
  constructor: 'Constructors',
  record: 'Records',
  projection: 'Projections',
  class: 'Classes',
  method: 'Methods',
  instance: 'Instances',
  notation: 'Notations',
  abbreviation: 'Abbreviations',
  tactic: 'Tactics',
  section: 'Sections',
  variable: 'Variables',
  binder: 'Binders',
};
const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'other'];

/** The names of one kind that start with one letter. */
interface Group {
  kind: SymbolKind;
  letter: string;
  items: { key: string; html: string }[];
}

export interface IndexPage {
  file: string;
  title: string;
  html: string;
}

/**
 * The index by kind and letter. The first page has the table of letters, and all names unless it is `split`. `claim`
 * gives the file for a page that would like to have a name.
 */
export function renderIndex(
  pages: Page[],
  name: string,
  split: boolean,
  claim: (wanted: string, title: string) => string,
): IndexPage[] {
  const groups = groupNames(pages);
  const file = claim(pageFile(name), 'Index');
  if (!split) {
    const idOf = ({ kind, letter }: Group) => ownId(`${kind}-${letter}`);
    const sections = groups.map((group, index) => {
      const title = group.kind === groups[index - 1]?.kind ? '' : `<h2>${kindTitles[group.kind]}</h2>\n`;
      return `${title}<h3 id="${idOf(group)}">${group.letter}</h3>\n${renderNames(group)}`;
    });
    return [{ file, title: 'Index', html: renderLetters(groups, (group) => `#${idOf(group)}`) + sections.join('') }];
  }
  const titleOf = ({ kind, letter }: Group) => `${kindTitles[kind]}: ${letter}`;
  const files = new Map(
    groups.map((group) => [group, claim(pageFile(`${name}_${group.kind}_${group.letter}`), titleOf(group))]),
  );
  const hrefOfGroup = (group: Group) => encodeURIComponent(files.get(group)!);
  const parts = groups.map((group) => {
    const sameKind = groups.filter(({ kind }) => kind === group.kind);
    const html = renderLetters(sameKind, hrefOfGroup) + renderNames(group);
    return { file: files.get(group)!, title: titleOf(group), html };
  });
  return [{ file, title: 'Index', html: renderLetters(groups, hrefOfGroup) }, ...parts];
}

function groupNames(pages: Page[]): Group[] {
  const kinds = Object.keys(kindTitles) as SymbolKind[];
  const groups = new Map(kinds.map((kind) => [kind, letters.map((letter): Group => ({ kind, letter, items: [] }))]));
  const add = (kind: SymbolKind, label: string, href: string, place: string) => {
    const key = label.toLowerCase();
    const letter = key.charCodeAt(0) - 'a'.charCodeAt(0);
    const html = `<li>${linkTo(href, label)} <span>${escapeHtml(place)}</span></li>\n`;
    groups.get(kind)![letter >= 0 && letter < 26 ? letter : 26]!.items.push({ key, html });
  };
  for (const page of pages) {
    const href = hrefOf(page);
    if (page.kind === 'library') add('library', lastPart(page.name), href, qualifierOf(page.name));
    for (const entry of page.entries) {
      add(entry.kind, entry.label, `${href}#${anchorId(entry.name)}`, placeOf(page, entry));
    }
  }
  return [...groups.values()].flat().filter(({ items }) => items.length > 0);
}

function renderNames({ items }: Group): string {
  const sorted = items.toSorted((a, b) => compareText(a.key, b.key));
  const long = items.length > 100 ? ` many" style="--lines:${items.length}` : '';
  return `<ul class="names${long}">\n${sorted.map(({ html }) => html).join('')}</ul>\n`;
}

function renderLetters(groups: Group[], hrefOfGroup: (group: Group) => string): string {
  const rows = [...new Set(groups.map(({ kind }) => kind))].map((kind) => {
    const own = groups.filter((group) => group.kind === kind);
    const count = own.reduce((sum, { items }) => sum + items.length, 0);
    const links = own.map((group) => linkTo(hrefOfGroup(group), group.letter)).join(' ');
    return `<dt>${kindTitles[kind]} <span class="remark">${count}</span></dt><dd>${links}</dd>\n`;
  });
  return rows.length > 0 ? `<dl class="letters">\n${rows.join('')}</dl>\n` : '<p>Nothing is defined.</p>\n';
}
