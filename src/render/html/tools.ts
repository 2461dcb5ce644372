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

/** Loads KaTeX and shiki only if a page needs them. */
export async function prepareTools(sites: Site[], options: HtmlOptions): Promise<Tools> {
  const surveys = new Map(sites.flatMap(({ pages }) => pages).map((page) => [page, surveyPage(page)]));
  const hasMath = [...surveys.values()].some((survey) => survey.hasMath);
  const languages = [...surveys.values()].flatMap((survey) => [...survey.languages]);
  const typeset = hasMath ? await loadTypesetter() : undefined;
  const highlight = languages.length > 0 ? await loadHighlighter(languages) : undefined;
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
