import type { Page, Site } from '../../document/tree.js';
import type { OutputFile, Rendered } from '../types.js';
import { createRouter } from '../router.js';
import { renderExtraPages, type ExtraPage } from './extras.js';
import type { HtmlOptions } from './options.js';
import { searchFile, withSearchPages } from './search.js';
import { frameExtraPage, placeSite, renderPage, type PlacedSite } from './site.js';
import type { Survey } from './survey.js';
import { prepareTools, type Tools } from './tools.js';

/** What rendering one page needs of all the others, for each view. */
export type Overview = { surveys: Survey[]; extras: ExtraPage[] }[];

export function overviewOf(views: readonly PlacedSite[], { surveyOf }: Tools): Overview {
  return views.map(({ site, extras }) => ({
    surveys: site.pages.map(surveyOf),
    extras: extras.map((extra) => ({ ...extra, contentHtml: '' })),
  }));
}

/**
 * The files that change in a site of which only the `remade` pages have content. `readOutput` gives a file of the site
 * as it is. Undefined if the site needs other assets than it has.
 */
export async function reviseHtml(
  { sites, remade }: { sites: Site[]; remade: ReadonlySet<Page> },
  earlier: Overview,
  options: HtmlOptions,
  readOutput: (path: string) => string,
): Promise<(Rendered & { overview: Overview }) | undefined> {
  const earlierSurveys = new Map(
    sites.flatMap(({ pages }, view) => pages.map((page, at) => [page, earlier[view]!.surveys[at]!] as const)),
  );
  const tools = await prepareTools(sites, options, new Map([...earlierSurveys].filter(([page]) => !remade.has(page))));
  if (tools.hasMath !== [...earlierSurveys.values()].some(({ hasMath }) => hasMath)) return undefined;

  const views = sites.map((site, number) => placeSite(site, number, earlier[number]!.extras));
  const files = views.flatMap((view): OutputFile[] => {
    const { site, folder } = view;
    const router = createRouter(site, options.externals ?? []);
    const numbers = [...site.pages.keys()].filter((number) => remade.has(site.pages[number]!));
    const pages = numbers.map((number) => ({ number, ...renderPage(number, view, views, router, tools) }));
    const path = folder + searchFile(options);
    const hasOtherHeadings = site.pages.some(
      (page) => remade.has(page) && headingsIn(tools.surveyOf(page)) !== headingsIn(earlierSurveys.get(page)!),
    );
    const extras = hasOtherHeadings ? renderExtraPages(site, tools) : [];
    return [
      ...pages.flatMap(({ files }) => files),
      ...extras.map((extra) => frameExtraPage(extra, view, views, tools)),
      { path, content: withSearchPages(readOutput(path), pages) },
    ];
  });
  return { files, diagnostics: tools.diagnostics(), overview: overviewOf(views, tools) };
}

/** All that the contents and the home page show of a library's prose. */
const headingsIn = ({ headings, opensWithTitle }: Survey): string => JSON.stringify([headings, opensWithTitle]);
