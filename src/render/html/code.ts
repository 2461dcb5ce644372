import type { Code, CodeToken, Style } from '../../document/tree.js';
import { anchorId } from '../router.js';
import type { CodeContext } from './context.js';
import { escapeHtml } from './escape.js';

/** The class of each style. They are short because a large page has a hundred thousand; docs/themes.md lists them. */
const classes: Record<Style, string | undefined> = {
  command: 'cmd',
  keyword: 'kw',
  'tactic-keyword': 'tac',
  tactic: 'tac',
  comment: 'com',
  string: 'str',
  number: 'num',
  library: 'mod',
  module: 'mod',
  'module-type': 'mod',
  section: 'mod',
  definition: 'def',
  abbreviation: 'def',
  projection: 'def',
  method: 'def',
  instance: 'def',
  lemma: 'lem',
  axiom: 'ax',
  inductive: 'ind',
  record: 'ind',
  class: 'ind',
  constructor: 'con',
  variable: 'var',
  binder: 'var',
  notation: undefined,
  name: undefined,
};

export const classOf = (style: Style | undefined): string | undefined => style && classes[style];

/** For each style, its attribute and the two most common opening tags, which are made once. */
const markups = new Map(
  [undefined, ...(Object.keys(classes) as Style[])].map((style) => {
    const attribute = style && classes[style] ? ` class="${classes[style]}"` : '';
    return [style, { attribute, span: attribute && `<span${attribute}>`, link: `<a${attribute} href="` }];
  }),
);

/** This runs for every token of a project. Most tokens of a page are one of a few, which are rendered once. */
export function renderCode(code: Code, context: CodeContext): string {
  const { rendered } = context;
  let html = '';
  for (const token of code) {
    let own = rendered?.get(token);
    if (own === undefined) {
      own = renderToken(token, context);
      if (!token.anchors) rendered?.set(token, own);
    }
    html += own;
  }
  return html;
}

function renderToken(token: CodeToken, context: CodeContext): string {
  const text = token.printing ? printed(token, context) : escapeHtml(token.text);
  const href = token.link && text && context.href?.(token.link);
  const markup = markups.get(token.style)!;
  if (token.anchors?.length && context.idPrefix !== undefined) {
    const { anchors } = token;
    const id = (name: string) => ` id="${escapeHtml(context.idPrefix + anchorId(name))}"`;
    let html = '';
    for (let index = 1; index < anchors.length; index++) html += `<span${id(anchors[index]!)}></span>`;
    const tag = href ? 'a' : text && token.style !== 'binder' ? 'dfn' : 'span';
    return `${html}<${tag}${markup.attribute}${id(anchors[0]!)}${href ? ` href="${href}"` : ''}>${text}</${tag}>`;
  }
  const card = token.link && text && context.cardOf?.(token.link);
  if (card)
    return href
      ? `<a${markup.attribute} href="${href}" data-card="${card}">${text}</a>`
      : `<span${markup.attribute} data-card="${card}">${text}</span>`;
  // Joining makes a flat string, which is cheap to copy each time that the token stands.
  if (href) return [markup.link, href, '">', text, '</a>'].join('');
  // Where nothing links to them, as in a hover card, bound names are too many to be worth an element each.
  return markup.span && (context.href || token.style !== 'binder') ? [markup.span, text, '</span>'].join('') : text;
}

function printed({ text, printing }: CodeToken, { utf8 }: CodeContext): string {
  const shown = printing?.html ?? (utf8 && printing?.unicode !== text ? printing?.unicode : undefined);
  return shown === undefined ? escapeHtml(text) : `<span data-typed="${escapeHtml(text)}">${shown}</span>`;
}
