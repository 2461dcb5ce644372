import type { AssembledPage } from '../document/pages.js';
import { surveyPage, type Survey } from '../document/survey.js';
import type { Page } from '../document/tree.js';
import type { SymbolKind } from '../links/types.js';
import { append, groupBy } from '../source/group.js';

/** All that the contents, the index and the graph may know of one page in one view. It is plain JSON. */
export interface PageSummary
  extends
    Pick<Page, 'kind' | 'name' | 'movedTo' | 'title' | 'subtitle' | 'requires' | 'trust' | 'isDependency'>,
    Survey {
  status: Page['status']['kind'];
  names: NameList[];
}

/**
 * What a page defines of one kind and with one initial, in order, as the JSON of `Entry[]`. After an edit, most lists of
 * a large site are only compared, and a string is far cheaper to load than its entries.
 */
export type NameList = [kind: SymbolKind, initial: string, count: number, entries: string];

/** The label is absent where it is the name. */
export type Entry = [name: string, label?: string];

/** A capital from A to Z, or `other`. */
export function initialOf(label: string): string {
  const initial = label.charAt(0).toLowerCase().charAt(0);
  return initial >= 'a' && initial <= 'z' ? initial.toUpperCase() : 'other';
}

export function summarisePage(page: Page): PageSummary {
  const { kind, name, movedTo, title, subtitle, requires, trust, status, isDependency } = page;
  const indexed = page.entries.filter(({ isPlumbing }) => !isPlumbing);
  const names = [...groupBy(indexed, ({ kind }) => kind)].flatMap(([kind, all]) =>
    [...groupBy(all, ({ label }) => initialOf(label))].map(([initial, own]): NameList => {
      const entries = own.map(({ name, label }): Entry => (label === name ? [name] : [name, label]));
      return [kind, initial, entries.length, JSON.stringify(entries)];
    }),
  );
  return {
    kind,
    name,
    movedTo,
    title,
    subtitle,
    requires,
    trust,
    isDependency,
    status: status.kind,
    names,
    ...surveyPage(page),
  };
}

/** What a page's definitions mention of one library: the name of each user, then the names that it uses. */
export type Uses = [user: string, ...used: string[]][];

export function usesByLibrary({ page, uses }: AssembledPage): Map<string, Uses> {
  const byLibrary = new Map<string, Uses>();
  for (const { user, targets } of uses) {
    for (const { library, name } of targets) {
      if (!name || (library === page.name && name === user)) continue;
      const last = byLibrary.get(library)?.at(-1);
      if (last?.[0] !== user) append(byLibrary, library, [user, name]);
      else if (!last.includes(name, 1)) last.push(name);
    }
  }
  return byLibrary;
}
