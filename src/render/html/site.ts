import { createHash } from 'node:crypto';
import type { PageSettings, SearchPage } from '../../client/data.js';
import type { Page, Site, View } from '../../document/tree.js';
import { anchorId, createRouter, isBinder, type Router } from '../router.js';
import type { OutputFile } from '../types.js';
import { assetFile, fileOf, homeFile, hrefOf, interfaceFolder, sourceHref } from './addresses.js';
import { cardsOf } from './cards.js';
import { moduleTree } from './contents.js';
import { cacheLinks } from './context.js';
import type { ExtraPage } from './extras.js';
import { dataScript, framePage, metaTags, scriptTag, styleTag, usesThemeFrame, type FrameData } from './frame.js';
import { outlineOf, renderContent, statusOf, titleOf } from './page.js';
import { searchFile, searchPageOf, searchScript } from './search.js';
import { createStateTable } from './states.js';
import type { Tools } from './tools.js';

/** One view, and where it is written. */
export interface PlacedSite {
  site: Site;
  /** Empty, or a folder's name with `/`. */
  folder: string;
  extras: ExtraPage[];
  /** By file name. */
  pages: Map<string, Page>;
}

const viewTitles: Record<View, string> = {
  full: 'Full',
  gallina: 'Statements',
  light: 'Light',
  interface: 'Interface',
};

/** The first view lies at the top level, and the second under `interface/`. */
export function placeSite(site: Site, number: number, extras: ExtraPage[]): PlacedSite {
  const pages = new Map(site.pages.map((page) => [fileOf(page), page]));
  return { site, folder: number === 0 ? '' : interfaceFolder, extras, pages };
}

/** The pages of the view `own`, with the data for its script. `views` has it too. */
export function renderSite(own: PlacedSite, views: PlacedSite[], tools: Tools): OutputFile[] {
  const { site } = own;
  const { options } = tools;
  const router = createRouter(site, options.externals ?? []);
  const pages = site.pages.map((_, number) => renderPage(number, own, views, router, tools));
  const files = [
    ...pages.flatMap((page) => page.files),
    ...own.extras.map((extra) => frameExtraPage(extra, own, views, tools)),
  ];
  if (usesThemeFrame(options)) {
    // The tree is one file for all pages: a copy in each would make the site quadratic in their number.
    files.push(fileIn(own, assetFile('tree.js', options), dataScript(JSON.stringify(moduleTree(site.pages)))));
    files.push(fileIn(own, searchFile(options), searchScript(pages.map(({ search }) => search!))));
  }
  return files;
}

/** A page's own files and, if the site has a script, what search knows of it. */
export function renderPage(
  number: number,
  own: PlacedSite,
  views: PlacedSite[],
  router: Router,
  tools: Tools,
): { files: OutputFile[]; search: SearchPage | undefined } {
  const { pages } = own.site;
  const { options } = tools;
  const page = pages[number]!;
  const scripted = usesThemeFrame(options);
  const survey = tools.surveyOf(page);
  const href = cacheLinks((target) => router.href(target, page));
  const states = scripted ? createStateTable() : undefined;
  const context = tools.contextFor(page, { href, idPrefix: '', root: rootOf(own), states });
  const contentHtml = renderContent(page, survey, context, options);
  const file = fileOf(page);
  const settings: PageSettings = { href: hrefOf(page) };
  const files: OutputFile[] = [];

  if (states && states.data.states.length > 0) {
    const path = file.replace(/html$/, 'states.js');
    const script = dataScript(JSON.stringify(states.data));
    files.push(fileIn(own, path, script));
    // The digest keeps a browser from pairing this page with the states of an earlier build.
    settings.states = `${encodeURIComponent(path)}?${createHash('md5').update(script).digest('hex').slice(0, 8)}`;
  }
  if (scripted) {
    const cards = dataScript(JSON.stringify(cardsOf(page, router, options)));
    files.push(fileIn(own, assetFile(`cards/${file.replace(/html$/, 'js')}`, options), cards));
  }
  const counterpart = views.find((view) => view !== own)?.pages.get(file);
  if (counterpart) settings.notInOtherView = idsLackedBy(counterpart, page, tools);

  const neighbour = (near?: Page) => near && { title: near.title, href: hrefOf(near) };
  const data: FrameData = {
    ...sharedData(file, own, views, tools),
    kind: page.kind,
    title: titleOf(page, options),
    contentHtml,
    headHtml: headOf(own, settings, survey.hasMath, tools),
    outline: outlineOf(page, survey),
    previous: neighbour(pages[number - 1]),
    next: neighbour(pages[number + 1]),
    status: statusOf(page),
    source: { path: page.sourcePath, href: options.sourceUrl && sourceHref(options.sourceUrl, page.sourcePath) },
  };
  files.push(fileIn(own, file, framePage(data, options)));
  return { files, search: scripted ? searchPageOf(page, context.passages) : undefined };
}

export function frameExtraPage(extra: ExtraPage, own: PlacedSite, views: PlacedSite[], tools: Tools): OutputFile {
  const { kind, file, title, contentHtml } = extra;
  const headHtml = headOf(own, { href: encodeURIComponent(file) }, false, tools);
  const data = { ...sharedData(file, own, views, tools), kind, title, contentHtml, headHtml, outline: [] };
  return fileIn(own, file, framePage(data, tools.options));
}

/** One symbol such as ∀ doubles the size of a string, so a finished file is kept as bytes. */
function fileIn({ folder }: PlacedSite, path: string, content: string): OutputFile {
  return { path: folder + path, content: Buffer.from(content) };
}

function rootOf({ folder }: PlacedSite): string {
  return folder && '../';
}

function headOf(own: PlacedSite, settings: PageSettings, hasMath: boolean, { options }: Tools): string {
  const asset = (path: string) => rootOf(own) + assetFile(path, options);
  return (
    metaTags(options) +
    styleTag(asset('style.css')) +
    (hasMath ? styleTag(asset('katex/katex.css')) : '') +
    (usesThemeFrame(options) ? scriptTag(asset('main.js'), settings) : '')
  );
}

function sharedData(file: string, own: PlacedSite, views: PlacedSite[], { options }: Tools) {
  const links = own.extras
    .filter(({ label }) => label)
    .map((extra) => ({ title: extra.label!, href: encodeURIComponent(extra.file), current: extra.file === file }));
  const viewLink = (view: PlacedSite) => ({
    title: viewTitles[view.site.view],
    href: (view === own ? '' : rootOf(own) + view.folder) + encodeURIComponent(fileOrHome(view, file)),
    current: view === own,
  });
  return {
    site: { title: options.title ?? own.site.title, href: encodeURIComponent(fileOrHome(own, homeFile)) },
    assets: rootOf(own) + assetFile('', options),
    links,
    views: views.length > 1 ? views.map(viewLink) : undefined,
  };
}

function fileOrHome({ pages, extras }: PlacedSite, file: string): string {
  const exists = (wanted: string) => pages.has(wanted) || extras.some((extra) => extra.file === wanted);
  return [file, homeFile].find(exists) ?? extras[0]?.file ?? pages.keys().next().value ?? homeFile;
}

function idsLackedBy(counterpart: Page, page: Page, { surveyOf }: Tools): string[] {
  const headings = new Set(surveyOf(counterpart).headings.map(({ anchor }) => anchor));
  return [
    ...surveyOf(page).headings.flatMap(({ anchor }) => (headings.has(anchor) ? [] : anchor)),
    ...[...page.anchors].filter((name) => !counterpart.anchors.has(name) && !isBinder(name)).map(anchorId),
  ];
}
