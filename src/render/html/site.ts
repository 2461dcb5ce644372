import { createHash } from 'node:crypto';
import type { PageSettings, SearchData } from '../../client/data.js';
import type { Page, Site, View } from '../../document/tree.js';
import { anchorId, createRouter, isBinder } from '../router.js';
import type { OutputFile } from '../types.js';
import { assetFile, fileOf, homeFile, hrefOf, sourceHref } from './addresses.js';
import { cardsOf } from './cards.js';
import { moduleTree } from './contents.js';
import { cacheLinks } from './context.js';
import type { ExtraPage } from './extras.js';
import { framePage, metaTags, scriptTag, styleTag, usesThemeFrame, type FrameData } from './frame.js';
import { outlineOf, renderContent, statusOf, titleOf } from './page.js';
import { searchPageOf } from './search.js';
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

/** The pages of the view `own`, with the data for its script. `views` has it too. */
export function renderSite(own: PlacedSite, views: PlacedSite[], tools: Tools): OutputFile[] {
  const { site } = own;
  const { options } = tools;
  const router = createRouter(site, options.externals ?? []);
  const scripted = usesThemeFrame(options);
  const other = views.find((view) => view !== own);
  const files: OutputFile[] = [];
  // One symbol such as ∀ doubles the size of a string, so a finished file is kept as bytes.
  const write = (path: string, content: string) =>
    files.push({ path: own.folder + path, content: Buffer.from(content) });
  const search: SearchData = [];

  site.pages.forEach((page, number) => {
    const survey = tools.surveyOf(page);
    const href = cacheLinks((target) => router.href(target, page));
    const states = scripted ? createStateTable() : undefined;
    const context = tools.contextFor(page, { href, idPrefix: '', root: rootOf(own), states });
    const contentHtml = renderContent(page, survey, context, options);
    const file = fileOf(page);
    const settings: PageSettings = { href: hrefOf(page) };

    if (states && states.data.states.length > 0) {
      const path = file.replace(/html$/, 'states.js');
      const script = dataScript(states.data);
      write(path, script);
      // The digest keeps a browser from pairing this page with the states of an earlier build.
      settings.states = `${encodeURIComponent(path)}?${createHash('md5').update(script).digest('hex').slice(0, 8)}`;
    }
    if (scripted) {
      write(assetFile(`cards/${file.replace(/html$/, 'js')}`, options), dataScript(cardsOf(page, router, options)));
      search.push(searchPageOf(page, context.passages));
    }
    const counterpart = other?.pages.get(file);
    if (counterpart) settings.notInOtherView = idsLackedBy(counterpart, page, tools);

    const neighbour = (near?: Page) => near && { title: near.title, href: hrefOf(near) };
    const data: FrameData = {
      ...sharedData(file, own, views, tools),
      kind: page.kind,
      title: titleOf(page, options),
      contentHtml,
      headHtml: headOf(own, settings, survey.hasMath, tools),
      outline: outlineOf(page, survey),
      previous: neighbour(site.pages[number - 1]),
      next: neighbour(site.pages[number + 1]),
      status: statusOf(page),
      source: { path: page.sourcePath, href: options.sourceUrl && sourceHref(options.sourceUrl, page.sourcePath) },
    };
    write(file, framePage(data, options));
  });

  for (const { kind, file, title, contentHtml } of own.extras) {
    const headHtml = headOf(own, { href: encodeURIComponent(file) }, false, tools);
    const data = { ...sharedData(file, own, views, tools), kind, title, contentHtml, headHtml, outline: [] };
    write(file, framePage(data, options));
  }
  if (scripted) {
    // The tree is one file for all pages: a copy in each would make the site quadratic in their number.
    write(assetFile('tree.js', options), dataScript(moduleTree(site.pages)));
    write(assetFile('search.js', options), dataScript(search));
  }
  return files;
}

function rootOf({ folder }: PlacedSite): string {
  return folder && '../';
}

/** The script that src/client/load.ts reads. */
function dataScript(data: unknown): string {
  return `document.currentScript.data=${JSON.stringify(data)}\n`;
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
