import type { Source, Span } from '../source/source.js';
import { lex } from '../syntax/lexer.js';
import { classifyComment } from '../syntax/markup/comments.js';
import { parseCoqdoc } from '../syntax/markup/coqdoc.js';
import { guessMarkup } from '../syntax/markup/literate.js';
import { parsePlainBox } from '../syntax/markup/plain-box.js';
import type { ParsedProse } from '../syntax/markup/tree.js';
import { withUncountedHeadings } from '../syntax/markup/walk.js';
import type { DocumentOptions, ProseParser } from './input.js';

/** The parsers of Markdown and reStructuredText are loaded only if one of `sources` can need them. */
export async function loadProseParser(
  sources: readonly Source[],
  { prose: style, literate, comments, plainComments }: DocumentOptions,
): Promise<ProseParser> {
  const isLiterate = sources.some(({ text }) => text.includes('(*|'));
  const needsMarkdown =
    style === 'markdown' ||
    isLiterate ||
    sources.some(({ path, text }) => !/\.(?:vi?|g)$/.test(path) || text.includes('**md'));
  const markdown = needsMarkdown ? await import('../syntax/markup/markdown.js') : undefined;
  const rest = isLiterate ? await import('../syntax/markup/rest/index.js') : undefined;

  /** For a file in reStructuredText, its literate comments by the starts of their bodies. */
  const documents = new WeakMap<Source, Map<number, ParsedProse>>();
  const restIn = (source: Source): Map<number, ParsedProse> => {
    const all = lex(source.text)
      .tokens.comments()
      .map((span) => ({ span, ...classifyComment(source.text, span) }));
    const own = all.filter(({ kind }) => kind === 'literate' || kind === 'block');
    if (
      (literate ??
        guessMarkup(
          source,
          own.map(({ span }) => span),
        )) !== 'rst'
    )
      return new Map();
    const bodies = own.flatMap((comment) => ('body' in comment ? comment.body : []));
    return new Map(rest!.parseRest(source, bodies).map((parsed, at) => [bodies[at]!.start, parsed]));
  };
  const rocqnavi = (source: Source, body: Span, text?: string): ParsedProse => {
    const { blocks, diagnostics } = markdown!.parseMarkdown(source, body, { isRocqnavi: true, text });
    return { blocks: withUncountedHeadings(blocks), diagnostics };
  };

  return (source, prose) => {
    const { kind, body } = prose;
    if (prose.kind === 'box')
      return prose.isMarkdown
        ? rocqnavi(source, body, prose.text)
        : { blocks: parsePlainBox(prose.text), diagnostics: [] };
    if (kind === 'markdown') return rocqnavi(source, body);
    if (kind === 'remark' || (kind === 'doc' && style !== 'markdown'))
      return parseCoqdoc(source, body, { plain: plainComments, dropComments: comments === 'dropped' });
    if (kind === 'literate' && !documents.has(source)) documents.set(source, restIn(source));
    return (kind === 'literate' && documents.get(source)!.get(body.start)) || markdown!.parseMarkdown(source, body);
  };
}

/** Those of a project's settings that say how its comments are written. */
export const markupOf = ({ prose, literate }: DocumentOptions): DocumentOptions => ({ prose, literate });
