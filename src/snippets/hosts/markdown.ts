import { codeText } from '../../document/highlight.js';
import { escapeHtml } from '../../render/html/escape.js';
import type { Typesetter } from '../../render/html/math.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { hang } from '../../source/lines.js';
import { formulas } from '../../syntax/markup/markdown-rules.js';
import type { Host, Linker, Woven, Writing } from '../example.js';
import { rewrite } from '../place.js';
import { replyText } from '../present.js';
import { splice, type Edit } from '../splice.js';
import { termText } from '../terms.js';
import { codeHtml, exchangesHtml, figureTags, standalonePage } from './html-write.js';
import {
  createParser,
  findMarkdownExamples,
  frontMatter,
  withoutFrontMatter,
  type Fence,
  type MarkdownExample,
} from './markdown-find.js';

type WovenMarkdown = Woven<MarkdownExample>;

/** More backticks than any run of them in the text. */
const ticksFor = (text: string, fewest: number): string =>
  '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), fewest));

function fenced(info: string, text: string): string {
  const fence = info.includes('`') ? '~'.repeat(ticksFor(text.replaceAll('~', '`'), 3).length) : ticksFor(text, 3);
  return `${fence}${info}\n${text.replaceAll('\r', '\n')}\n${fence}`;
}

/** A block may become several fences. Its title, its name and what counts its lines hold only for the first. */
function infoOf({ language, dialect, attributes }: Fence, isFirst: boolean): string {
  const kept = attributes.filter((each) => isFirst || /^(?:\.(?!number)|:class:)/.test(each));
  if (kept.length === 0) return language;
  if (dialect === 'myst') return `{code-block} ${language}\n${kept.join('\n')}\n`;
  return dialect === 'pandoc' ? `{.${language} ${kept.join(' ')}}` : language + kept.join('').trimEnd();
}

function writeFences({ example, exchanges }: WovenMarkdown): string {
  const first = exchanges.findIndex(({ code }) => code.length > 0);
  const fences = exchanges.flatMap(({ code, replies }, at) => {
    const open = replies.filter(({ isFolded }) => !isFolded);
    return [
      ...(code.length > 0 ? [fenced(infoOf(example.fence!, at === first), codeText(code))] : []),
      ...(open.length > 0 ? [fenced('text', replyText(open))] : []),
    ];
  });
  return fences.join('\n\n');
}

/** Of a generator's attributes, HTML has a place for the classes, the name and the title. */
function writeHtml(woven: WovenMarkdown, link: Linker | undefined): string {
  if (woven.exchanges.length === 0) return '';
  const { look = {}, fence } = woven.example;
  const attributes = ` ${fence!.attributes.join('\n')}`;
  const valueOf = (pattern: RegExp): string | undefined => pattern.exec(attributes)?.slice(1).find(Boolean);
  const label = look.label ?? valueOf(/[\s{]#([^\s}]+)|\s:name: (.*)/);
  const caption = look.caption?.text ?? valueOf(/[\s{,](?:title|caption)=(?:"([^"]*)"|([^\s,}]+))|\s:caption: (.*)/);
  const classes = ['coq', ...(attributes.match(/(?<=\s\.)[\w-]+|(?<=:class: ).*/g) ?? [])];
  const isNumbered = /numberLines|linenos(?!=false)|line-?numbers|linenums/i.test(attributes);
  const numbered = {
    ...woven,
    example: { ...woven.example, look: { firstNumber: isNumbered ? 1 : undefined, ...look } },
  };
  const [before, after] = figureTags(label, caption && createParser().renderInline(caption));
  // Only a block that starts with `<pre>` may hold a blank line.
  const content = exchangesHtml(numbered, link).replace(/\r|\n/g, (end) => (before || end === '\r' ? '&#10;' : end));
  return `${before}<pre class="${escapeHtml(classes.join(' '))}">${content}</pre>${after}${after && '\n'}`;
}

function writeTerm(woven: WovenMarkdown, link: Linker | undefined, isHtml: boolean): string {
  if (isHtml) {
    // Between its tags, a sign could still be taken for markup.
    const html = codeHtml(woven.exchanges[0]?.code ?? [], link).replace(/<[^>]*>|&#?\w+;|[^\w <]|_/gu, (found) =>
      /^[<&]|\P{ASCII}/u.test(found) ? found : `&#${found.charCodeAt(0)};`,
    );
    return `<code class="coqterm">${html}</code>`;
  }
  const { text, url } = termText(woven, link);
  const ticks = ticksFor(text, 1);
  const padding = ticks.length > 1 ? ' ' : '';
  const code = ticks + padding + text.replace(/\s*\n\s*/g, ' ') + padding + ticks;
  return url ? `[${code}](${url.replace(/[\s()<>\\]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)})` : code;
}

/** A fence can hold no link, caption or number, so an example that has one is written as HTML. */
function editsOf(woven: readonly WovenMarkdown[], { link, html = false }: Writing): Edit[] {
  return woven.map((each) => {
    const { start, end, fence, look = {} } = each.example;
    if (!fence) return { start, end, text: writeTerm(each, link, html) };
    const isHtml = html || link || (look.caption ?? look.label ?? look.firstNumber) !== undefined;
    return { start, end, text: hang(isHtml ? writeHtml(each, link) : writeFences(each), fence.margin) };
  });
}

export const markdownHost: Host<MarkdownExample> = {
  find: findMarkdownExamples,
  write: ({ source }, woven, writing) => ({ content: splice(source, editsOf(woven, writing)) }),
};

/** Reads Markdown, and writes a whole web page. */
export const markdownPageHost: Host<MarkdownExample> = {
  find: findMarkdownExamples,
  isPage: true,
  async write({ source }, woven, writing) {
    const markdown = withoutFrontMatter(rewrite(source.text, editsOf(woven, { ...writing, html: true })).text);
    const parser = createParser().use(formulas);
    const environment = {};
    const tokens = parser.parse(markdown, environment);
    const hasMath = tokens.some(
      ({ type, children }) => type === 'math_block' || children?.some((each) => each.type === 'math'),
    );
    const math = hasMath ? await writing.loadMath?.() : undefined;
    const diagnostics: Diagnostic[] = [];
    const typeset = (tex: string, isDisplay: boolean): string =>
      formulaHtml(tex, isDisplay, math?.typeset, diagnostics);
    parser.renderer.rules['math'] = (all, at) => typeset(all[at]!.content, false);
    parser.renderer.rules['math_block'] = (all, at) => `${typeset(all[at]!.content, true)}\n`;

    const declared = /^title:[ \t]*(["']?)(.+)\1$/m.exec(frontMatter.exec(source.text)?.[0] ?? '')?.[2];
    const heading = tokens.find((_, index) => tokens[index - 1]?.type === 'heading_open');
    const words = heading?.children?.map(({ type, content }) => (type === 'html_inline' ? '' : content));
    const body = parser.renderer.render(tokens, parser.options, environment);
    return {
      content: Buffer.from(standalonePage(declared ?? words?.join('') ?? source.path, body, math?.style)),
      diagnostics,
    };
  },
};

function formulaHtml(
  tex: string,
  isDisplay: boolean,
  typeset: Typesetter | undefined,
  diagnostics: Diagnostic[],
): string {
  const { html, error } = typeset?.(tex, isDisplay) ?? {};
  if (error)
    diagnostics.push({
      severity: 'warning',
      message: `The formula $${tex}$ is shown as typed, because KaTeX cannot typeset it: ${error}`,
    });
  return html ?? `<code>${escapeHtml(`$${tex}$`)}</code>`;
}
