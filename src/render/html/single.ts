import { fileStem } from '../../document/page-names.js';
import type { Page, Site } from '../../document/tree.js';
import { summarisePage } from '../../summary/page-summary.js';
import { addressFinder, spotsOfPage } from '../prose-links.js';
import { anchorId, createRouter } from '../router.js';
import type { Rendered } from '../types.js';
import { ownId } from './addresses.js';
import { styleOf } from './assets.js';
import { chapterOf, renderContents } from './contents.js';
import { cacheLinks } from './context.js';
import { escapeHtml } from './escape.js';
import { framePlainly, metaTags, renderStatus } from './frame.js';
import type { HtmlOptions, Theme } from './options.js';
import { renderContent, renderTitle, statusOf } from './page.js';
import { prepareTools } from './tools.js';

/** All pages as one document that needs no other file. Of several pages, each has its name before its ids. */
export async function renderSingleDocument(site: Site, path: string, options: HtmlOptions): Promise<Rendered> {
  const { pages } = site;
  const tools = await prepareTools(pages, options);
  const style = await styleOf(options);
  const router = createRouter(site, options.externals ?? []);
  const prefixOf = (page: Pick<Page, 'name'>) => (pages.length > 1 ? page.name + ownId('') : '');
  const href = cacheLinks((target) => {
    const to = router.resolve(target);
    if (to?.kind !== 'page') return to?.url;
    return `#${to.name ? prefixOf(to.page) + anchorId(to.name) : ownId(to.page.name)}`;
  });
  const findAddress = addressFinder(pages, spotsOfPage);
  const redirect = (url: string, from: Page): string | undefined => {
    const { page, fragment, spot } = findAddress(url, fileStem(from)) ?? {};
    if (!page) return undefined;
    // An unknown fragment may be an id in the author's raw HTML, which has no prefix.
    return `#${spot ? prefixOf(page) + (spot.heading ?? anchorId(spot.name)) : fragment || ownId(page.name)}`;
  };

  const statuses = pages.map(statusOf);
  const sameStatus = statuses.every((status) => status?.text === statuses[0]?.text);
  const sections = pages.map((page, number) => {
    const context = tools.contextFor(page, { href, idPrefix: prefixOf(page), root: '' });
    context.redirect = (url) => redirect(url, page);
    const content = renderContent(page, tools.surveyOf(page), context, options);
    const statusLine = sameStatus ? '' : renderStatus(statuses[number]);
    return `<section id="${escapeHtml(ownId(page.name))}">\n${statusLine}${content}</section>\n`;
  });
  const chapters = pages.map((page) => ({
    ...chapterOf(summarisePage(page), options),
    href: `#${ownId(page.name)}`,
    anchorBase: `#${prefixOf(page)}`,
  }));
  const contents = options.toc ? renderTitle('Contents') + renderContents(chapters, options.tocDepth) : '';
  const styles = style + (tools.hasMath ? embeddedMathStyle(options.theme) : '');
  const data = {
    title: options.title ?? (pages.length === 1 ? pages[0]!.title : site.title),
    headHtml: `${metaTags(options)}<style>\n${asciiCss(styles)}</style>\n`,
    contentHtml: contents + sections.join(''),
    status: sameStatus ? statuses[0] : undefined,
  };
  const diagnostics = tools.warnings().map((message) => ({ severity: 'warning' as const, message }));
  return { files: [{ path, content: framePlainly(data, options) }], diagnostics };
}

/** The document may be in another character set, and a `<style>` knows no character references. */
function asciiCss(css: string): string {
  return css.replace(/\P{ASCII}/gu, (character) => `\\${character.codePointAt(0)!.toString(16)} `);
}

export function embeddedMathStyle(theme: Pick<Theme, 'loadMath'>): string {
  const { style, fonts } = theme.loadMath();
  const contents = new Map(fonts.map(({ path, content }) => [path, Buffer.from(content).toString('base64')]));
  return style.replace(/url\(([^)]*)\)/g, (_, path: string) => `url(data:font/woff2;base64,${contents.get(path)})`);
}
