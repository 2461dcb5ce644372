import type { TreeNode } from '../../client/data.js';
import type { Heading } from '../../document/survey.js';
import type { PageSummary } from '../../summary/page-summary.js';
import { lastPart, qualifierOf } from '../../syntax/names.js';
import { hrefOf } from './addresses.js';
import { escapeHtml, linkTo } from './escape.js';
import type { HtmlOptions } from './options.js';
import { sectionsOf, titleOf } from './page.js';

export interface Chapter {
  title: string;
  subtitle?: string;
  introduction?: string | undefined;
  href: string;
  /** What the address of a heading has before its anchor. */
  anchorBase: string;
  headings: Heading[];
}

export function chapterOf(page: PageSummary, options: HtmlOptions): Chapter {
  const href = hrefOf(page);
  const headings = sectionsOf(page);
  return {
    title: titleOf(page, options),
    subtitle: page.subtitle,
    introduction: page.introduction,
    href,
    anchorBase: `${href}#`,
    headings,
  };
}

export function renderContents(chapters: Chapter[], depth = Infinity): string {
  const items = chapters.map(({ title, subtitle, introduction, href, anchorBase, headings }) => {
    const remark = subtitle ? ` <span class="remark">${escapeHtml(subtitle)}</span>` : '';
    const about = introduction ? `<p class="introduction">${escapeHtml(introduction)}</p>` : '';
    const shown = headings.filter(({ level }) => level <= depth);
    return `<li>${linkTo(href, title)}${remark}${about}${renderHeadings(shown, anchorBase)}</li>\n`;
  });
  return `<ul class="contents">\n${items.join('')}</ul>\n`;
}

/** Nested lists, in which a skipped level leaves no empty item. */
function renderHeadings(headings: Heading[], anchorBase: string): string {
  const open: number[] = [];
  let html = '';
  for (const { level, text, anchor } of headings) {
    while (open.length > 1 && level <= open.at(-2)!) {
      open.pop();
      html += '</li></ul>';
    }
    if (open.length > 0 && level <= open.at(-1)!) {
      open.pop();
      html += '</li>\n';
    } else {
      html += '\n<ul>';
    }
    open.push(level);
    html += `<li>${linkTo(anchorBase + anchor, text)}`;
  }
  return html + '</li></ul>'.repeat(open.length);
}

/** Guides and libraries in reading order, with libraries grouped by the folders of their logical names. */
export function moduleTree(pages: readonly PageSummary[]): TreeNode[] {
  const top: TreeNode[] = [];
  const nodes = new Map<string, TreeNode>();
  const nodeOf = (name: string): TreeNode => {
    let node = nodes.get(name);
    if (!node) {
      const folder = qualifierOf(name);
      nodes.set(name, (node = [lastPart(name), '']));
      const siblings = folder ? (nodeOf(folder)[2] ??= []) : top;
      siblings.push(node);
    }
    return node;
  };
  for (const page of pages) {
    if (page.kind === 'library') nodeOf(page.name)[1] = hrefOf(page);
    else top.push([page.title, hrefOf(page)]);
  }
  return top;
}
