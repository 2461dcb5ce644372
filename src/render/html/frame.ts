import type { PageSettings } from '../../client/data.js';
import { asciiHtml, escapeHtml } from './escape.js';
import type { HtmlOptions } from './options.js';
import type { TemplateData } from './template-data.js';

export type FrameData = Omit<TemplateData, 'documentTitle' | 'headerHtml' | 'footerHtml'>;

/** Whether pages have tsqdoc's script, and the site its data. */
export const isScripted = ({ bodyOnly }: Pick<HtmlOptions, 'bodyOnly'>): boolean => !bodyOnly;

/** Whether pages get the theme's templates, or are framed by the user's own means. */
export function usesThemeFrame({ bodyOnly, header = '' }: Pick<HtmlOptions, 'bodyOnly' | 'header'>): boolean {
  return !bodyOnly && !/<(?:!doctype|html|body)[\s>]/i.test(header);
}

/** What a page between the user's own header and footer has in place of the theme's top bar. */
const controls =
  '<button type="button" data-action="fold-all" hidden>Fold proofs</button>\n' +
  '<button type="button" data-action="search" aria-keyshortcuts="/">Search</button>\n';

/** A page's whole text. */
export function framePage(data: FrameData, options: HtmlOptions): string {
  if (!usesThemeFrame(options)) return framePlainly(data, options, controls);
  const footerHtml = options.footer?.replace(/<\/(?:body|html)\s*>/gi, '');
  const documentTitle = [...new Set([data.title, data.site.title])].filter(Boolean).join(' · ');
  return encode(options.theme.renderPage({ ...data, documentTitle, headerHtml: options.header, footerHtml }), options);
}

/** A page without navigation: its content alone, or that between a header and a footer. */
export function framePlainly(
  { title, headHtml, contentHtml, status }: Pick<FrameData, 'title' | 'headHtml' | 'contentHtml' | 'status'>,
  options: HtmlOptions,
  controlsHtml = '',
): string {
  if (options.bodyOnly) return encode(contentHtml, options);
  const { header = '', footer = '' } = options;
  const opening = usesThemeFrame(options)
    ? `<!doctype html>\n<html lang="en">\n<head>\n${headHtml}<title>${escapeHtml(title)}</title>\n</head>\n<body>\n${header}`
    : addToHead(header, headHtml);
  const about = controlsHtml
    ? `<div class="about">${renderStatus(status)}${controlsHtml}</div>\n`
    : renderStatus(status);
  const closing = /<\/(?:body|html)\s*>/i.test(footer) ? footer : `${footer}</body>\n</html>\n`;
  return encode(`${opening}<div class="page plain">${about}<main>\n${contentHtml}</main></div>\n${closing}`, options);
}

export function renderStatus(status: TemplateData['status']): string {
  return status ? `<p class="status status-${status.kind}">${escapeHtml(status.text)}</p>\n` : '';
}

/** First in the head, so that the header's own style sheets win. */
function addToHead(header: string, html: string): string {
  const tag = /<head(?:\s[^>]*)?>/i.exec(header);
  const at = tag ? tag.index + tag[0].length : header.length;
  return header.slice(0, at) + html + header.slice(at);
}

export function metaTags({ charset = 'utf-8' }: HtmlOptions): string {
  return (
    `<meta charset="${escapeHtml(charset)}">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n` +
    '<meta name="generator" content="tsqdoc">\n'
  );
}

export function styleTag(href: string): string {
  return `<link rel="stylesheet" href="${href}">\n`;
}

/** It is not deferred, because it must choose light or dark before the page is first drawn. */
export function scriptTag(href: string, settings: PageSettings): string {
  return `<script src="${href}" data-page="${escapeHtml(JSON.stringify(settings))}"></script>\n`;
}

/** A file of data, as src/client/load.ts reads it. */
export function dataScript(json: string): string {
  return `document.currentScript.data=${json}\n`;
}

function encode(html: string, { charset = 'utf-8' }: HtmlOptions): string {
  return /^utf-?8$/i.test(charset) ? html : asciiHtml(html);
}
