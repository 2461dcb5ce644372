import type { Page } from '../../document/tree.js';
import type { SymbolKind } from '../../links/types.js';
import { lastPart } from '../../syntax/names.js';
import { anchorId } from '../router.js';
import { describeStatus } from '../wording.js';
import { renderBlocks } from './blocks.js';
import type { PageContext } from './context.js';
import { escapeHtml } from './escape.js';
import { renderFootnotes } from './inline.js';
import type { HtmlOptions } from './options.js';
import type { Heading, Survey } from '../../document/survey.js';
import type { TemplateData } from './template-data.js';

/** Past this many characters of markup, the browser is told to lay out only the listings that are on screen. */
const longPage = 300_000;

export function renderContent(page: Page, survey: Survey, context: PageContext, options: HtmlOptions): string {
  const body = renderBlocks(page.blocks, context) + renderFootnotes(context);
  const classes = titleHeadingOf(page, survey) ? 'title above-heading' : 'title';
  const title = options.short || survey.hasOwnTitle ? '' : renderTitle(titleOf(page, options), page.subtitle, classes);
  return body.length > longPage ? `<div class="long">\n${title}${body}</div>\n` : title + body;
}

export function renderTitle(title: string, subtitle?: string, classes = 'title'): string {
  const below = subtitle ? `<p class="subtitle">${escapeHtml(subtitle)}</p>\n` : '';
  // A long logical name is better broken after a period than anywhere.
  const html = title.length > 36 ? escapeHtml(title).replace(/\.(?=\S)/g, '.<wbr>') : escapeHtml(title);
  return `<h1 class="${classes}">${html}</h1>\n${below}`;
}

/** A file that opens with its only first-level heading, or with `Name: Title`, is called by that more than by its logical name. */
export function titleHeadingOf(
  { kind, name, subtitle }: Pick<Page, 'kind' | 'name' | 'subtitle'>,
  { headings, opensWithTitle }: Survey,
): Heading | undefined {
  const mayBeTitle = kind === 'library' && !subtitle && opensWithTitle;
  const isOnlyOne = headings.filter(({ level }) => level === 1).length === 1;
  return mayBeTitle && (isOnlyOne || headings[0]?.text.split(':')[0] === lastPart(name)) ? headings[0] : undefined;
}

export function titleOf(page: Pick<Page, 'kind' | 'title'>, { libName }: HtmlOptions): string {
  return page.kind === 'library' && libName ? `${libName} ${page.title}` : page.title;
}

export function statusOf({ status }: Page): TemplateData['status'] {
  const text = describeStatus(status);
  return text ? { kind: status.kind, text } : undefined;
}

/** The headings under the page's title. */
export function sectionsOf({ headings, hasOwnTitle }: Survey): Heading[] {
  return hasOwnTitle && headings[0]?.level === 1 ? headings.slice(1) : headings;
}

const mainKinds = new Set<SymbolKind>(['module', 'module-type', 'section', 'class', 'inductive', 'record']);
const otherKinds = new Set<SymbolKind>(['definition', 'lemma', 'axiom', 'tactic']);
const mostOutlinedDefinitions = 40;

export function outlineOf(page: Page, survey: Survey): TemplateData['outline'] {
  const sections = sectionsOf(survey).slice(titleHeadingOf(page, survey) ? 1 : 0);
  if (sections.length > 0) {
    const levels = [...new Set(sections.map(({ level }) => level))].sort((a, b) => a - b);
    return sections.map(({ level, text, anchor }) => ({
      title: text,
      href: `#${anchor}`,
      depth: levels.indexOf(level) + 1,
    }));
  }
  const listed = page.entries.filter(({ kind }) => mainKinds.has(kind) || otherKinds.has(kind));
  const written = listed.filter(({ generated }) => !generated);
  const all = written.length > 0 ? written : listed;
  const shown = all.length <= mostOutlinedDefinitions ? all : all.filter(({ kind }) => mainKinds.has(kind));
  return shown.slice(0, mostOutlinedDefinitions).map(({ name, label }) => ({
    title: label,
    href: `#${anchorId(name)}`,
    depth: name.includes('.') ? 2 : 1,
  }));
}
