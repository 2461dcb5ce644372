import type { SymbolKind } from '../../links/types.js';
import { compareText } from '../../project/folders.js';
import type { PageSummary } from '../../summary/page-summary.js';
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
  items: Item[];
}

/** With no entry, it is the page's library. */
interface Item {
  page: PageSummary;
  entry?: PageSummary['entries'][number];
}

export interface IndexPage {
  file: string;
  title: string;
  /** It changes whenever the HTML would. */
  inputs(): string;
  html(): string;
}

/** An index of more names than this is too heavy for one page. */
const mostNamesOnOnePage = 10_000;
const idOf = ({ kind, letter }: Group): string => ownId(`${kind}-${letter}`);

/**
 * The index by kind and letter. Its first page, `file`, has the table of letters. It has all names too, unless they are
 * very many or it is to be `split`. `claim` gives the file for a further page, whose names start with `name`.
 */
export function renderIndex(
  pages: readonly PageSummary[],
  { file, name, split }: { file: string; name: string; split: boolean },
  claim: (wanted: string, title: string) => string,
): IndexPage[] {
  const groups = groupNames(pages);
  if (!split && groups.reduce((sum, { items }) => sum + items.length, 0) <= mostNamesOnOnePage) {
    const section = (group: Group, index: number): string => {
      const title = group.kind === groups[index - 1]?.kind ? '' : `<h2>${kindTitles[group.kind]}</h2>\n`;
      return `${title}<h3 id="${idOf(group)}">${group.letter}</h3>\n${renderNames(group)}`;
    };
    const html = () => renderLetters(groups, (group) => `#${idOf(group)}`) + groups.map(section).join('');
    return [{ file, title: 'Index', inputs: () => groups.map(describe).join('\n'), html }];
  }
  const titleOf = ({ kind, letter }: Group) => `${kindTitles[kind]}: ${letter}`;
  const files = new Map(
    groups.map((group) => [group, claim(pageFile(`${name}_${group.kind}_${group.letter}`), titleOf(group))]),
  );
  const hrefOfGroup = (group: Group) => encodeURIComponent(files.get(group)!);
  const parts = groups.map((group): IndexPage => {
    const sameKind = groups.filter(({ kind }) => kind === group.kind);
    // With a count, a new name would change the pages of all letters.
    const letters = renderLetters(sameKind, hrefOfGroup, { hasCounts: split });
    const file = files.get(group)!;
    return {
      file,
      title: titleOf(group),
      inputs: () => letters + describe(group),
      html: () => letters + renderNames(group),
    };
  });
  const table = renderLetters(groups, hrefOfGroup, { hasIds: !split });
  return [{ file, title: 'Index', inputs: () => table, html: () => table }, ...parts];
}

/** All that a group's list is made from. */
function describe({ kind, letter, items }: Group): string {
  const lines = [kind, letter];
  let last: PageSummary | undefined;
  for (const { page, entry } of items) {
    if (page !== last) lines.push(`${page.name} ${page.movedTo}`);
    last = page;
    lines.push(entry?.[0] ?? '', entry?.[2] ?? '');
  }
  return lines.join('\n');
}

const labelOf = ({ page, entry }: Item): string => (entry ? (entry[2] ?? entry[0]) : lastPart(page.name));

function groupNames(pages: readonly PageSummary[]): Group[] {
  const kinds = Object.keys(kindTitles) as SymbolKind[];
  const groups = new Map(kinds.map((kind) => [kind, letters.map((letter): Group => ({ kind, letter, items: [] }))]));
  const add = (kind: SymbolKind, item: Item) => {
    const letter = labelOf(item).charAt(0).toLowerCase().charCodeAt(0) - 'a'.charCodeAt(0);
    groups.get(kind)![letter >= 0 && letter < 26 ? letter : 26]!.items.push(item);
  };
  for (const page of pages) {
    if (page.kind === 'library') add('library', { page, entry: undefined });
    for (const entry of page.entries) add(entry[1], { page, entry });
  }
  return [...groups.values()].flat().filter(({ items }) => items.length > 0);
}

function renderNames({ items }: Group): string {
  const hrefs = new Map<PageSummary, string>();
  const lines = items.map((item) => {
    const { page, entry: [name] = [] } = item;
    const label = labelOf(item);
    if (!hrefs.has(page)) hrefs.set(page, hrefOf(page));
    const href = hrefs.get(page)! + (name === undefined ? '' : `#${anchorId(name)}`);
    const place = name === undefined ? qualifierOf(page.name) : placeOf(page, { name, label });
    return { key: label.toLowerCase(), html: `<li>${linkTo(href, label)} <span>${escapeHtml(place)}</span></li>\n` };
  });
  const sorted = lines.sort((a, b) => compareText(a.key, b.key));
  const long = items.length > 100 ? ` many" style="--lines:${items.length}` : '';
  return `<ul class="names${long}">\n${sorted.map(({ html }) => html).join('')}</ul>\n`;
}

/** With `hasIds`, an address of a letter in the index as one page leads to that letter's link. */
function renderLetters(
  groups: Group[],
  hrefOfGroup: (group: Group) => string,
  { hasIds = false, hasCounts = true } = {},
): string {
  const link = (group: Group): string => {
    const html = linkTo(hrefOfGroup(group), group.letter);
    return hasIds ? `<span id="${idOf(group)}">${html}</span>` : html;
  };
  const rows = [...new Set(groups.map(({ kind }) => kind))].map((kind) => {
    const own = groups.filter((group) => group.kind === kind);
    const count = own.reduce((sum, { items }) => sum + items.length, 0);
    const links = own.map(link).join(' ');
    const remark = hasCounts ? ` <span class="remark">${count}</span>` : '';
    return `<dt>${kindTitles[kind]}${remark}</dt><dd>${links}</dd>\n`;
  });
  return rows.length > 0 ? `<dl class="letters">\n${rows.join('')}</dl>\n` : '<p>Nothing is defined.</p>\n';
}
