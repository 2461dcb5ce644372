import { load, type CheerioAPI } from 'cheerio';
import { asciiHtml, escapeHtml } from '../../render/html/escape.js';
import { errorAt, lastAtOrBefore } from '../../source/position.js';
import type { Source, Span } from '../../source/source.js';
import { isExampleOption } from '../../syntax/markup/example-options.js';
import { splitExample } from '../evaluate.js';
import type { Example, Found, Host } from '../example.js';
import { parseBlockOptions } from '../look.js';
import type { Placement } from '../place.js';
import { splice, type Edit } from '../splice.js';
import { exchangesHtml, figureTags } from './html-write.js';

type Node = ReturnType<CheerioAPI['root']>[number]['children'][number];
type Element = Extract<Node, { attribs: unknown }>;

/** Its span is the element's content; the author's tags stay. */
interface ElementExample extends Example {
  /** With the tags: what goes if nothing is shown. */
  whole: Span;
  isPreformatted: boolean;
}

const selector =
  'pre.coq, pre.rocq, pre.language-coq, pre.language-rocq, code.language-coq, code.language-rocq, code.coqterm';

const isElement = (node: Node | null | undefined, name?: string): node is Element =>
  !!node && 'attribs' in node && (name === undefined || node.name === name);

const spanOf = ({ startOffset, endOffset }: { startOffset: number; endOffset: number }): Span => ({
  start: startOffset,
  end: endOffset,
});

function onlyChild({ children }: Element): Node | undefined {
  const present = children.filter((child) => child.type !== 'text' || child.data.trim() !== '');
  return present.length === 1 ? present[0] : undefined;
}

function find(source: Source): Found<ElementExample> {
  const found: Found<ElementExample> = { examples: [], diagnostics: [] };
  let passed = 0;
  for (const element of load(source.text, { sourceCodeLocationInfo: true })(selector)) {
    // An element that the parser made up has no place.
    if (!element.sourceCodeLocation || element.sourceCodeLocation.startOffset < passed) continue;
    passed = element.sourceCodeLocation.endOffset;
    const child = onlyChild(element);
    const wraps = isElement(element.parent, 'pre') && onlyChild(element.parent) === element;
    const outer = wraps ? (element.parent as Element) : element;
    readElement(source, outer, element.name === 'pre' && isElement(child, 'code') ? child : element, found);
  }
  return found;
}

/** `outer` and `inner` differ for `<pre><code>`. Either may carry options. */
function readElement(source: Source, outer: Element, inner: Element, found: Found<ElementExample>): void {
  const header = spanOf(outer.sourceCodeLocation!.startTag!);
  const { startTag, endTag } = inner.sourceCodeLocation ?? {};
  const refuse = (span: Span, message: string): void => void found.diagnostics.push(errorAt(source, span, message));
  if (!startTag || !endTag || !outer.sourceCodeLocation!.endTag) {
    const { name } = endTag ? outer : inner;
    return refuse(header, `This <${name}> is never closed. End it with </${name}>, and write each "<" in it as &lt;.`);
  }
  header.end = startTag.endOffset;
  const words = [...new Set([outer, inner])].flatMap(({ attribs }) => [
    attribs['data-options'] ?? '',
    ...(attribs['class'] ?? '').split(/\s+/).filter(isExampleOption),
  ]);
  const parsed = parseBlockOptions(words.join(' '));
  if ('problem' in parsed) return refuse(header, parsed.problem);
  const content = readContent(source.text, inner, endTag.startOffset);
  if ('stray' in content) return refuse(content.stray, 'This "<" opens an HTML tag. In Coq code, write it as &lt;.');

  const { options, look } = parsed;
  const isPreformatted = outer.name === 'pre' || isElement(outer.parent, 'pre');
  // A term in running text, such as `nat`, is no phrase.
  const isTerm = !isPreformatted && !content.code.includes('\n') && splitExample(content.code).sentences.length === 0;
  const role = /(?<!\S)coqterm(?!\S)/.test(inner.attribs['class'] ?? '') ? 'term' : undefined;
  if (isTerm && !options.quote && !role) options.unchecked = true;
  const whole = spanOf(outer.sourceCodeLocation!);
  const span = { start: startTag.endOffset, end: endTag.startOffset };
  found.examples.push({ ...span, source, header, role, options, look, ...content, whole, isPreformatted });
}

/** The text in an element, or else a tag in it that is never closed, and so was probably meant as Coq. */
function readContent(
  text: string,
  element: Element,
  end: number,
): { code: string; place: Placement } | { stray: Span } {
  let code = '';
  const pieces: { at: number; data: string; start: number }[] = [];
  const pending = element.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    const location = node.sourceCodeLocation;
    if (!location) continue;
    const data = node.type === 'text' ? node.data : isElement(node, 'br') ? '\n' : undefined;
    const start = location.startOffset;
    if (data !== undefined) {
      pieces.push({ at: code.length, data, start });
      code += data;
    } else if (isElement(node) && node.sourceCodeLocation?.endTag) {
      for (const child of node.children.toReversed()) pending.push(child);
    } else if (!text.startsWith('<!--', start)) return { stray: { start, end: start + 1 } };
  }
  const place = (offset: number): number => {
    const piece = pieces[lastAtOrBefore(pieces, offset, ({ at }) => at)];
    return piece ? Math.min(writtenOffset(text, piece.start, piece.data, offset - piece.at), end) : end;
  };
  return { code, place };
}

/** Where the character `offset` of `data` is written, if `data` is what the HTML from `start` on stands for. */
function writtenOffset(text: string, start: number, data: string, offset: number): number {
  const reference = /&#?\w+;/y;
  let written = text[start] === '\n' && data[0] !== '\n' ? start + 1 : start;
  for (let at = 0; at < offset;) {
    reference.lastIndex = written;
    const found = reference.exec(text)?.[0];
    const isDecoded = found !== undefined && !data.startsWith(found, at);
    written += isDecoded ? found.length : 1;
    at += isDecoded && data.codePointAt(at)! > 0xffff ? 2 : 1;
  }
  return written;
}

/** Whether a browser is sure to read other characters than ASCII as we would write them. */
function holdsUnicode({ encoding, text, bytes }: Source): boolean {
  const declared = /<meta\b[^<>]*charset\s*=\s*["']?([\w-]+)/i.exec(text)?.[1];
  return encoding !== 'latin1' && (declared ? /^utf/i.test(declared) : bytes.some((byte) => byte > 127));
}

export const htmlHost: Host<ElementExample> = {
  find,
  isPage: true,
  write({ source }, woven, { link }) {
    const encode = holdsUnicode(source) ? (html: string) => html : asciiHtml;
    const edits = woven.flatMap((each): Edit[] => {
      const { start, end, whole, isPreformatted, role, look } = each.example;
      if (each.exchanges.length === 0) return [{ ...whole, text: '' }];
      const content = exchangesHtml(each, link, isPreformatted);
      const html = isPreformatted || role === 'term' ? content : `<span style="white-space:pre-wrap">${content}</span>`;
      const [before, after] = figureTags(look?.label, look?.caption && escapeHtml(look.caption.text));
      return [
        { start: whole.start, end: whole.start, text: encode(before) },
        { start, end, text: encode(html) },
        { start: whole.end, end: whole.end, text: after },
      ];
    });
    return { content: splice(source, edits) };
  },
};
