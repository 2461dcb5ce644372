import { surveyPage, type Survey } from '../../document/survey.js';
import type { Page } from '../../document/tree.js';
import type { PageContext } from './context.js';
import { loadHighlighter } from './languages.js';
import { loadTypesetter } from './math.js';
import type { HtmlOptions } from './options.js';

/** What it takes to write some pages. */
export interface Tools {
  options: HtmlOptions;
  hasMath: boolean;
  surveyOf(page: Page): Survey;
  contextFor(page: Page, own: Pick<PageContext, 'href' | 'cardOf' | 'idPrefix' | 'root' | 'states'>): PageContext;
  /** A warning that is given again, by the other view, is there once. */
  warnings(): string[];
}

/**
 * Loads KaTeX and shiki only if one of the pages needs them. A grammar colours the languages inside its own only if
 * they are loaded too, so `withOthers` adds those of the rest of the site.
 */
export async function prepareTools(
  pages: readonly Page[],
  options: HtmlOptions,
  withOthers = (languages: string[]): string[] => languages,
): Promise<Tools> {
  const surveys = new Map(pages.map((page) => [page, surveyPage(page)]));
  const hasMath = [...surveys.values()].some((survey) => survey.hasMath);
  const languages = [...surveys.values()].flatMap((survey) => survey.languages);
  const typeset = hasMath ? await loadTypesetter() : undefined;
  const highlight = languages.length > 0 ? await loadHighlighter(withOthers([...new Set(languages)])) : undefined;
  const warnings = new Set<string>();
  return {
    options,
    hasMath,
    surveyOf: (page) => surveys.get(page)!,
    contextFor: (page, own) => ({
      ...own,
      utf8: options.utf8 ?? false,
      rendered: new Map(),
      typeset,
      highlight,
      warn: (message) => warnings.add(`In ${page.sourcePath}: ${message}`),
      footnotes: [],
      passages: [],
    }),
    warnings: () => [...warnings],
  };
}
