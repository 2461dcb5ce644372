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

const classAttributes = new Map(
  Object.entries(classes).map(([style, name]) => [style, name ? ` class="${name}"` : '']),
);

/** This runs for every token of a project, so it builds strings directly. */
export function renderCode(code: Code, context: CodeContext): string {
  let html = '';
  for (const token of code) {
    const text = token.printing ? printed(token, context) : escapeHtml(token.text);
    const href = token.link && text && context.href?.(token.link);
    let attributes = token.style ? classAttributes.get(token.style)! : '';
    let tag = 'span';
    if (token.anchors?.length && context.idPrefix !== undefined) {
      const { anchors } = token;
      const id = (name: string) => ` id="${escapeHtml(context.idPrefix + anchorId(name))}"`;
      for (let index = 1; index < anchors.length; index++) html += `<span${id(anchors[index]!)}></span>`;
      attributes += id(anchors[0]!);
      if (text && token.style !== 'binder') tag = 'dfn';
    }
    if (href) html += `<a${attributes} href="${href}">${text}</a>`;
    else html += attributes ? `<${tag}${attributes}>${text}</${tag}>` : text;
  }
  return html;
}

function printed({ text, printing }: CodeToken, { utf8 }: CodeContext): string {
  return printing?.html ?? escapeHtml((utf8 && printing?.unicode) || text);
}
