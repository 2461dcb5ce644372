import type { AssembledPage } from '../document/pages.js';
import { surveyPage, type Survey } from '../document/survey.js';
import type { Page } from '../document/tree.js';
import type { SymbolKind } from '../links/types.js';
import { append } from '../source/group.js';

/** All that the contents, the index and the graph may know of one page in one view. It is plain JSON. */
export interface PageSummary
  extends Pick<Page, 'kind' | 'name' | 'movedTo' | 'title' | 'subtitle' | 'requires'>, Survey {
  /** What it defines, in order. The label is absent where it is the name. */
  entries: [name: string, kind: SymbolKind, label?: string][];
}

export function summarisePage(page: Page): PageSummary {
  const { kind, name, movedTo, title, subtitle, requires } = page;
  const entries = page.entries.map(({ name, kind, label }): PageSummary['entries'][number] =>
    label === name ? [name, kind] : [name, kind, label],
  );
  return { kind, name, movedTo, title, subtitle, requires, entries, ...surveyPage(page) };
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
