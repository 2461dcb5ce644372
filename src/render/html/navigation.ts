import type { PageSettings } from '../../client/data.js';
import { foldCase } from '../../document/page-names.js';
import type { Page, View } from '../../document/tree.js';
import { utf8Of } from '../../source/bytes.js';
import type { OutputFile } from '../types.js';
import {
  assetFile,
  assumptionsFile,
  defaultIndexName,
  fileOf,
  graphFile,
  hierarchyFile,
  homeFile,
  interfaceFolder,
} from './addresses.js';
import { isScripted, metaTags, scriptTag, styleTag, usesThemeFrame } from './frame.js';
import type { HtmlOptions } from './options.js';
import { pageFile } from '../router.js';

/** What every page of one view has around it. It is known before any page is made, and is plain JSON. */
export interface Navigation {
  view: View;
  /** Empty, or a folder's name with `/`. */
  folder: string;
  siteTitle: string;
  /** The files of the pages that no source stands behind, as far as the view has them. */
  contents?: string;
  index?: string;
  graph?: string;
  hierarchy?: string;
  assumptions?: string;
  /** Whether tsqdoc makes up a home page, for a site with no front guide. */
  hasOwnHome: boolean;
  /** Where the site's title leads. */
  home: string;
}

type PlannedPage = Pick<Page, 'kind' | 'name' | 'movedTo' | 'requires'>;

/** Makes a function that gives the file for a page that would like to have a name. */
export function createClaims(taken: readonly string[], warn: (message: string) => void) {
  const folded = new Set(taken.map(foldCase));
  return (wanted: string, title: string): string => {
    let file = wanted;
    while (folded.has(foldCase(file))) file = `tsqdoc-${file}`;
    if (file !== wanted)
      warn(`Another page is called ${wanted}, letter case aside, so "${title}" is written to ${file}.`);
    folded.add(foldCase(file));
    return file;
  };
}

/** The first view, whose `number` is 0, lies at the top level, and the second under `interface/`. */
export function planNavigation(
  {
    title,
    view,
    pages,
    hasHierarchy,
  }: { title: string; view: View; pages: readonly PlannedPage[]; hasHierarchy: boolean },
  number: number,
  options: Omit<HtmlOptions, 'theme'>,
  warn: (message: string) => void,
): Navigation {
  const files = pages.map(fileOf);
  const claim = createClaims(files, warn);
  const hasGraph = usesThemeFrame(options) && pages.some(({ requires }) => requires.length > 0);
  const contents = options.toc === false ? undefined : claim('toc.html', 'Contents');
  const index = options.index === false ? undefined : claim(pageFile(options.indexName ?? defaultIndexName), 'Index');
  const graph = hasGraph ? claim(graphFile, 'Dependency graph') : undefined;
  const hierarchy = options.ofProject && hasHierarchy ? claim(hierarchyFile, 'Hierarchy') : undefined;
  const assumptions = options.ofProject ? claim(assumptionsFile, 'Assumptions') : undefined;
  const extras = [contents, index, graph].filter((file) => file !== undefined);
  const all = [...files, ...extras];
  const hasOwnHome = index !== undefined && options.indexName === undefined && !all.map(foldCase).includes(homeFile);
  const home = hasOwnHome || all.includes(homeFile) ? homeFile : (extras[0] ?? files[0] ?? homeFile);
  const folder = number === 0 ? '' : interfaceFolder;
  return {
    view,
    folder,
    siteTitle: options.title ?? title,
    contents,
    index,
    graph,
    hierarchy,
    assumptions,
    hasOwnHome,
    home,
  };
}

const viewTitles: Record<View, string> = {
  full: 'Full',
  gallina: 'Statements',
  light: 'Light',
  interface: 'Interface',
};

/** The files of the pages that no source stands behind, by their titles in the site's menu. */
export const ownPagesOf = (own: Navigation) => ({
  Contents: own.contents,
  Index: own.index,
  Graph: own.graph,
  Hierarchy: own.hierarchy,
  Assumptions: own.assumptions,
});

/** The way from a view's pages to the site's top folder. */
export const rootOf = ({ folder }: Navigation): string => folder && '../';

/** The template data that the page `file` of the view `own` shares with the others. `has` tells which views have it. */
export function sharedData(
  file: string,
  own: Navigation,
  views: readonly Navigation[],
  options: HtmlOptions,
  has: (view: Navigation) => boolean = () => true,
) {
  const links = Object.entries(ownPagesOf(own)).flatMap(([title, to]) =>
    to === undefined ? [] : { title, href: encodeURIComponent(to), current: to === file },
  );
  const viewLink = (view: Navigation) => ({
    title: viewTitles[view.view],
    href: (view === own ? '' : rootOf(own) + view.folder) + encodeURIComponent(has(view) ? file : view.home),
    current: view === own,
  });
  return {
    site: { title: own.siteTitle, href: encodeURIComponent(own.home) },
    assets: rootOf(own) + assetFile('', options),
    links,
    views: views.length > 1 ? views.map(viewLink) : undefined,
  };
}

export function headOf(own: Navigation, settings: PageSettings, hasMath: boolean, options: HtmlOptions): string {
  const asset = (path: string) => rootOf(own) + assetFile(path, options);
  return (
    metaTags(options) +
    styleTag(asset('style.css')) +
    (hasMath ? styleTag(asset('katex/katex.css')) : '') +
    (isScripted(options) ? scriptTag(asset('main.js'), settings) : '')
  );
}

/** One symbol such as ∀ doubles the size of a string, so a finished file is kept as bytes. */
export function fileIn({ folder }: Navigation, path: string, content: string | Uint8Array): OutputFile {
  return { path: folder + path, content: typeof content === 'string' ? utf8Of(content) : content };
}
