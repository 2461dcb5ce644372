import MarkdownIt from 'markdown-it';
import footnotes from 'markdown-it-footnote';
import { linesOf } from '../../source/lines.js';
import { errorAt } from '../../source/position.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { dottedFlagEnd, flagWords } from '../../syntax/markup/display-flags.js';
import { isExampleOption } from '../../syntax/markup/example-options.js';
import type { Example, Found } from '../example.js';
import { lookOptions, parseBlockOptions, type Item } from '../look.js';
import { placeByLines } from '../place.js';
import { termAt } from '../terms.js';

export interface MarkdownExample extends Example {
  fence?: Fence;
}

export interface Fence {
  language: string;
  /** `coq in`, pandoc's `{.coq .in}`, or MyST's `{coq} in`. */
  dialect: 'plain' | 'pandoc' | 'myst';
  /** What stands before each line inside the same lists and quotations. */
  margin: string;
  /** What belongs to the site generator, as it is written. For MyST, the lines of its fields. */
  attributes: string[];
}

type Line = ReturnType<typeof linesOf>[number];
type Token = ReturnType<ReturnType<typeof createParser>['parse']>[number];

export const frontMatter = /^---[ \t]*\n(?=[\w-]+:)[^]*?\n(?:---|\.\.\.)[ \t]*(?=\n|$)/;

// With `html`, a fence inside an HTML comment or a `<pre>` is no fence.
export const createParser = () => new MarkdownIt({ html: true }).use(footnotes);

/** The text with empty lines in place of its front matter. */
export const withoutFrontMatter = (text: string): string =>
  text.replace(frontMatter, (found) => found.replace(/[^\n]/g, ''));

/** MyST's fences of colons, as fences of tildes. */
const withTildes = (text: string): string =>
  text.replace(/^([ \t>]*)(:{3,})(\{(?:coq|rocq)\}[^]*?\n[ \t>]*)\2(?=[ \t]*$)/gm, (_, margin, colons, inside) => {
    const tildes = '~'.repeat(colons.length);
    return margin + tildes + inside + tildes;
  });

/** MyST's directives that hold Markdown. */
const container =
  /^\{(?:admonition|attention|caution|danger|error|hint|important|note|seealso|tip|warning|topic|sidebar|margin|dropdown|card|container|div|only|figure|exercise|solution|tab-\w+|grid[\w-]*|prf:\w+)\}/;

export function findMarkdownExamples(source: Source): Found<MarkdownExample> {
  const found: Found<MarkdownExample> = { examples: [], diagnostics: [] };
  const lines = linesOf(source.text);
  const parser = createParser();
  parser.core.ruler.enableOnly(['normalize', 'block']);
  const read = (text: string, firstLine: number): void => {
    for (const token of parser.parse(text, {})) {
      const { type, info, map, content } = token;
      const own = map ? lines.slice(firstLine + map[0], firstLine + map[1]) : [];
      if (type === 'fence' && container.test(info.trim())) read(content, firstLine + map![0] + 1);
      else if (type === 'fence') readFence(source, token, own, found);
      else if (/^(?:paragraph|heading|tr)_open$/.test(type) && own[0])
        readTerms(source, { start: own[0].start, end: own.at(-1)!.end }, found);
    }
  };
  read(withTildes(withoutFrontMatter(source.text)), 0);
  found.examples.sort((a, b) => a.start - b.start);
  return found;
}

/** Pandoc's `` `x`{.coqterm} `` and MyST's `` {coqterm}`x` ``. */
function readTerms(source: Source, { start, end }: Span, found: Found<MarkdownExample>): void {
  const text = source.text.slice(start, end);
  if (!text.includes('coqterm}')) return;
  const codeSpan = /\\[^]|<!--[^]*?-->|(\{coqterm\})?(?<!`)(`+)(?!`)([^]*?[^`])\2(?!`)(\{\.coqterm\})?/g;
  for (const { 0: whole, 1: role = '', 2: ticks, 3: term, 4: attribute, index } of text.matchAll(codeSpan)) {
    if (!role && !attribute) continue;
    const inside = start + index + role.length + ticks!.length;
    found.examples.push(
      termAt(
        source,
        { start: start + index, end: start + index + whole.length },
        { start: inside, end: inside + term!.length },
      ),
    );
  }
}

/** Words of mdBook, Docusaurus, VitePress and their like. Any other unknown word is taken for a misspelt option. */
const generatorsWords =
  /^(?:ignore|no_run|noplayground|editable|showLineNumbers|line-?numbers|linenos|numberLines|wrap|copy|collapse|:[\w:-]+|[\d-]+)$/;

function isForeign({ key, value, text }: Item, dialect: Fence['dialect']): boolean {
  const word = key.replace(/^\./, '');
  if (isExampleOption(word) || flagWords.includes(word) || /^(?:quote|snippet|extra-.*)$/.test(word)) return false;
  // Pandoc and its filters have captions and labels of their own.
  if (lookOptions.includes(key)) return dialect === 'pandoc' && value !== undefined && key !== 'numbers';
  if (dottedFlagEnd(text, 0) !== undefined && /^[-+]?\.(?:s|in|msg|g|h|ccl)(?![\w-])/.test(text)) return false;
  if (value) return didYouMean(key, ['quote', 'snippet']) === '';
  return /^[#[]/.test(key) || generatorsWords.test(key) || (key.startsWith('.') && dialect === 'pandoc');
}

function readFence(
  source: Source,
  { info, markup, content }: Token,
  lines: readonly Line[],
  found: Found<MarkdownExample>,
): void {
  const first = lines[0]!;
  const column = first.text.search(markup.startsWith('`') ? /```/ : /~~~|:::/);
  const header = { start: first.start + column, end: first.end };
  const refuse = (message: string): void => void found.diagnostics.push(errorAt(source, header, message));
  // Among pandoc's attributes, the language is the first class.
  const marked = /^(\{\s*(?:#\S+\s+)?)?(\.?)(coq|rocq)(?=$|[\s,{}:])(.*)/is.exec(info.trim());
  if (!marked) {
    const directive = /^\{(code(?:-block|-cell)?)\}\s*(?:coq|rocq)\b/i.exec(info.trim())?.[1];
    if (directive) (found.passedOver ??= []).push({ ...header, kind: directive });
    return;
  }
  const [, opening, period, language, rest] = marked;
  const dialect = !opening ? 'plain' : period ? 'pandoc' : 'myst';
  const written = `${opening?.slice(1) ?? ''} ${rest}`;
  // Braces that group attributes, unlike those of a flag or a value, separate nothing.
  const words = written.replace(
    /(\.(?:s|msg|g|h)\{.*?\}|=\s*(?:\{[^{}]*\}|"[^"]*")|"[^"]*")|[{}]/g,
    (_, kept = ' ') => kept,
  );
  const parsed = parseBlockOptions(words, { isForeign: (item) => isForeign(item, dialect) });
  const body = content.replace(/\n$/, '');
  if (lines.length < (content === '' ? 0 : body.split('\n').length) + 2)
    return refuse(`This block is never closed. End it with a line of ${markup}.`);
  if ('problem' in parsed) return refuse(parsed.problem);

  const fields =
    (dialect === 'myst' && /^(?:(?::[\w-]+:(?: .*)?(?:\n|$))+|---\n[^]*?\n---(?:\n|$))/.exec(body)?.[0]) || '';
  const code = body.slice(fields.length);
  const attributes =
    dialect === 'myst'
      ? fields.split('\n').flatMap((line) => (/^:?[\w-]+:/.test(line) ? line.replace(/^:?/, ':') : []))
      : dialect === 'pandoc'
        ? parsed.foreign.map(({ text }) => text)
        : [onlyItems(written, words, parsed.foreign)].filter(Boolean);
  if (dialect === 'myst') found.startsAfresh = true;
  found.examples.push({
    source,
    start: header.start,
    end: lines.at(-1)!.end,
    header,
    options: parsed.options,
    look: parsed.look,
    code,
    place: placeByLines(source.text, lines[Math.min(fields.split('\n').length, lines.length - 1)]!.start, code),
    fence: { language: language!, dialect, margin: first.text.slice(0, column).replace(/[^>\t]/g, ' '), attributes },
  });
}

/** The text with only these items, and the braces and commas between them. `words` is it without its braces. */
function onlyItems(written: string, words: string, items: readonly Item[]): string {
  if (items.length === 0) return '';
  const kept = written
    .split('')
    .filter(
      (mark, at) => mark !== words[at] || /[\s,]/.test(mark) || items.some(({ start, end }) => start <= at && at < end),
    );
  return kept
    .join('')
    .slice(1)
    .replace(/\{[\s,]*\}/g, '')
    .replace(/(?<=[{,])[\s]*,|[\s,]+(?=\}|$)/g, '')
    .replace(/^\s+/, ' ');
}
