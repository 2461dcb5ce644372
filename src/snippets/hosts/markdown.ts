import MarkdownIt from 'markdown-it';
import footnotes from 'markdown-it-footnote';
import { codeText } from '../../document/highlight.js';
import { errorAt } from '../../source/position.js';
import type { Source } from '../../source/source.js';
import { parseExampleOptions } from '../../syntax/markup/example-options.js';
import type { Example, Found, Host, Linker, Woven } from '../example.js';
import { hang, linesOf } from '../../source/lines.js';
import { placeByLines } from '../place.js';
import { replyText } from '../present.js';
import { splice } from '../splice.js';
import { exchangesHtml, standalonePage } from './html-write.js';

interface Fence extends Example {
  /** The index of its first line. */
  line: number;
  language: string;
  /** What stands before each line inside the same lists and quotations. */
  margin: string;
}

const frontMatter = /^---[ \t]*\n(?=[\w-]+:)[^]*?\n(?:---|\.\.\.)[ \t]*(?=\n|$)/;

// With `html`, a fence inside an HTML comment or a `<pre>` is no fence.
const createParser = () => new MarkdownIt({ html: true }).use(footnotes);

/** The text with empty lines in place of its front matter. */
const withoutFrontMatter = (text: string): string => text.replace(frontMatter, (found) => found.replace(/[^\n]/g, ''));

function find(source: Source): Found<Fence> {
  const found: Found<Fence> = { examples: [], diagnostics: [] };
  const lines = linesOf(source.text);
  const parser = createParser();
  parser.core.ruler.enableOnly(['normalize', 'block']);
  for (const { type, info, map, markup, content } of parser.parse(withoutFrontMatter(source.text), {})) {
    // Besides `coq in`, there are Pandoc's `{.coq in}` and MyST's `{coq} in`.
    const marked = type === 'fence' && /^\{?\.?(coq|rocq)(?=$|[\s,{}])(.*)/is.exec(info.trim());
    if (!marked) continue;
    const [line, endLine] = map!;
    const first = lines[line]!;
    const column = first.text.indexOf(markup);
    const header = { start: first.start + column, end: first.end };
    const code = content.replace(/\n$/, '');
    const parsed = parseExampleOptions(marked[2]!.replace(/(\.(?:s|msg|g|h)\{.*?\})|[{}]/g, (_, flag = ' ') => flag));
    const codeLines = content === '' ? 0 : code.split('\n').length;
    if (endLine - line < codeLines + 2) {
      found.diagnostics.push(errorAt(source, header, `This block is never closed. End it with a line of ${markup}.`));
    } else if ('problem' in parsed) {
      found.diagnostics.push(errorAt(source, header, parsed.problem));
    } else {
      found.examples.push({
        start: header.start,
        end: lines[endLine - 1]!.end,
        header,
        options: parsed.options,
        code,
        place: placeByLines(source.text, first.end + 1, code),
        line,
        language: marked[1]!,
        margin: first.text.slice(0, column).replace(/[^>\t]/g, ' '),
      });
    }
  }
  return found;
}

/** A fence longer than any run of backticks in the text. */
function fenced(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text.replaceAll('\r', '\n')}\n${fence}`;
}

const preformatted = ({ exchanges }: Woven<Fence>, link: Linker | undefined): string =>
  exchanges.length > 0 ? `<pre class="coq">${exchangesHtml(exchanges, link)}</pre>` : '';

/** A fence cannot hold a link, so linked examples are written as HTML. */
function writeFences(woven: Woven<Fence>, link: Linker | undefined): string {
  if (link) return preformatted(woven, link);
  const fences = woven.exchanges.flatMap(({ code, replies }) => [
    ...(code.length > 0 ? [fenced(woven.example.language, codeText(code))] : []),
    ...(replies.length > 0 ? [fenced('text', replyText(replies))] : []),
  ]);
  return fences.join('\n\n');
}

export const markdownHost: Host<Fence> = {
  find,
  write(source, woven, link) {
    const edits = woven.map((each) => {
      const { start, end, margin } = each.example;
      return { start, end, text: hang(writeFences(each, link), margin) };
    });
    return { content: splice(source, edits) };
  },
};

/** Reads Markdown, and writes a whole web page. */
export const markdownPageHost: Host<Fence> = {
  find,
  scrolls: true,
  write(source, woven, link) {
    const byLine = new Map(woven.map((each) => [each.example.line, each]));
    const parser = createParser();
    const otherFence = parser.renderer.rules['fence']!;
    parser.renderer.rules['fence'] = (tokens, index, ...rest) => {
      const example = byLine.get(tokens[index]!.map![0]);
      return example ? `${preformatted(example, link)}\n` : otherFence(tokens, index, ...rest);
    };
    const environment = {};
    const tokens = parser.parse(withoutFrontMatter(source.text), environment);
    const declared = /^title:[ \t]*(["']?)(.+)\1$/m.exec(frontMatter.exec(source.text)?.[0] ?? '')?.[2];
    const heading = tokens.find((_, index) => tokens[index - 1]?.type === 'heading_open');
    const title = declared ?? heading?.children?.map(({ content }) => content).join('') ?? source.path;
    const body = parser.renderer.render(tokens, parser.options, environment);
    return { content: Buffer.from(standalonePage(title, body)) };
  },
};
