import type { Page, Site } from '../../document/tree.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import type { PageContext } from './context.js';
import { loadHighlighter } from './languages.js';
import { loadTypesetter } from './math.js';
import type { HtmlOptions } from './options.js';
import { surveyPage, type Survey } from './survey.js';

/** What all pages of one run share. */
export interface Tools {
  options: HtmlOptions;
  hasMath: boolean;
  surveyOf(page: Page): Survey;
  contextFor(page: Page, own: Pick<PageContext, 'href' | 'idPrefix' | 'root' | 'states'>): PageContext;
  /** A warning that is given again, by the other view, is dropped. */
  warn(message: string): void;
  diagnostics(): Diagnostic[];
}

/** Loads KaTeX and shiki only if a page needs them. The pages whose surveys are `known` will not be written. */
export async function prepareTools(
  sites: Site[],
  options: HtmlOptions,
  known: ReadonlyMap<Page, Survey> = new Map(),
): Promise<Tools> {
  const surveys = new Map(
    sites.flatMap(({ pages }) => pages).map((page) => [page, known.get(page) ?? surveyPage(page)]),
  );
  const all = [...surveys.values()];
  const written = [...surveys].flatMap(([page, survey]) => (known.has(page) ? [] : survey));
  const hasMath = all.some((survey) => survey.hasMath);
  const typeset = written.some((survey) => survey.hasMath) ? await loadTypesetter() : undefined;
  // A grammar colours the languages inside its own only if they are loaded too.
  const highlight = written.some(({ languages }) => languages.size > 0)
    ? await loadHighlighter(all.flatMap(({ languages }) => [...languages]))
    : undefined;
  const warnings = new Set<string>();
  return {
    options,
    hasMath,
    surveyOf: (page) => surveys.get(page)!,
    contextFor: (page, own) => ({
      ...own,
      utf8: options.utf8 ?? false,
      typeset,
      highlight,
      warn: (message) => warnings.add(`In ${page.sourcePath}: ${message}`),
      footnotes: [],
      passages: [],
    }),
    warn: (message) => warnings.add(message),
    diagnostics: () => [...warnings].map((message) => ({ severity: 'warning', message })),
  };
}
