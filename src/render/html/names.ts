import type { SymbolKind } from '../../links/types.js';
import { compareText } from '../../project/folders.js';
import { groupBy } from '../../source/group.js';
import { initialOf, type Entry, type PageSummary } from '../../summary/page-summary.js';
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
  count: number;
  /** The JSON of a page's entries. With none, it is the page's library. */
  lists: { page: PageSummary; entries?: string }[];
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
  if (!split && groups.reduce((sum, { count }) => sum + count, 0) <= mostNamesOnOnePage) {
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
  // With a count, a new name would change the pages of all letters.
  const lettersOf = new Map(
    [...groupBy(groups, ({ kind }) => kind)].map(([kind, own]) => [
      kind,
      renderLetters(own, hrefOfGroup, { hasCounts: split }),
    ]),
  );
  const parts = groups.map((group): IndexPage => {
    const letters = lettersOf.get(group.kind)!;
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
const describe = ({ kind, letter, lists }: Group): string =>
  [kind, letter, ...lists.map(({ page, entries }) => `${page.name} ${page.movedTo} ${entries}`)].join('\n');

function groupNames(pages: readonly PageSummary[]): Group[] {
  const kinds = Object.keys(kindTitles) as SymbolKind[];
  const groups = new Map(
    kinds.map((kind) => [kind, letters.map((letter): Group => ({ kind, letter, count: 0, lists: [] }))]),
  );
  const add = (page: PageSummary, kind: SymbolKind, letter: string, count: number, entries?: string) => {
    const group = groups.get(kind)![letters.indexOf(letter)]!;
    group.count += count;
    group.lists.push({ page, entries });
  };
  for (const page of pages) {
    if (page.kind === 'library') add(page, 'library', initialOf(lastPart(page.name)), 1);
    for (const list of page.names) add(page, ...list);
  }
  return [...groups.values()].flat().filter(({ count }) => count > 0);
}

function renderNames({ lists, count }: Group): string {
  const line = (href: string, label: string, place: string) => ({
    key: label.toLowerCase(),
    html: `<li>${linkTo(href, label)} <span>${escapeHtml(place)}</span></li>\n`,
  });
  const lines = lists.flatMap(({ page, entries }) => {
    const href = hrefOf(page);
    if (entries === undefined) return line(href, lastPart(page.name), qualifierOf(page.name));
    return (JSON.parse(entries) as Entry[]).map(([name, label = name]) =>
      line(`${href}#${anchorId(name)}`, label, placeOf(page, { name, label })),
    );
  });
  const sorted = lines.sort((a, b) => compareText(a.key, b.key));
  const long = count > 100 ? ` many" style="--lines:${count}` : '';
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
    const count = own.reduce((sum, { count }) => sum + count, 0);
    const links = own.map(link).join(' ');
    const remark = hasCounts ? ` <span class="remark">${count}</span>` : '';
    return `<dt>${kindTitles[kind]}${remark}</dt><dd>${links}</dd>\n`;
  });
  return rows.length > 0 ? `<dl class="letters">\n${rows.join('')}</dl>\n` : '<p>Nothing is defined.</p>\n';
}
