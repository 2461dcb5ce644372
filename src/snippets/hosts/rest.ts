import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { codeText } from '../../document/highlight.js';
import type { Code } from '../../document/tree.js';
import { escapeHtml } from '../../render/html/escape.js';
import { hang } from '../../source/lines.js';
import type { Host, Linker, Woven, Writing } from '../example.js';
import { replyText } from '../present.js';
import { splice } from '../splice.js';
import { termText } from '../terms.js';
import { exchangesHtml, figureTags } from './html-write.js';
import { findRestExamples, type RestExample } from './rest-find.js';

// reST ends a line at these too, so they could lead an answer out of its block.
// eslint-disable-next-line no-control-regex
const lineBreaks = /[\r\v\f\x1c-\x1e\x85\u2028\u2029]/g;

const directive = (head: string, fields: readonly string[], content: string): string =>
  hang([`.. ${head}`, ...fields, '', content.replace(lineBreaks, '\n')].join('\n'), '   ');

function writeBlock(woven: Woven<RestExample>, { link, html }: Writing): string {
  const { column = 0, fields = new Map<string, string>(), look = {} } = woven.example;
  const label = fields.get('name') || look.label;
  const caption = fields.get('caption') ?? look.caption?.text;
  const classes = (own: string): string => `${own} ${fields.get('class') ?? ''}`.trim();
  const blocks = label ? [`.. _${label}:`] : [];
  if (html && woven.exchanges.length > 0) {
    const [before, after] = figureTags(undefined, caption && escapeHtml(caption));
    // A line end as a reference cannot leave the directive, nor lose its indentation.
    const content = exchangesHtml(woven, link).replace(lineBreaks, '\n').replaceAll('\n', '&#10;');
    blocks.push(
      directive('raw:: html', [], `${before}<pre class="${escapeHtml(classes('coq'))}">${content}</pre>${after}`),
    );
  } else {
    if (caption && woven.exchanges.length > 0) blocks.push(`.. rubric:: ${caption.replace(/\s+/g, ' ')}`);
    blocks.push(...literalBlocks(woven, link, classes));
  }
  // A comment keeps apart what the directive kept apart, and fills a directive that has no other content.
  return hang(blocks.join('\n\n') || '.. (hidden Coq example)', ' '.repeat(column));
}

/** Fields that are not read here are Sphinx's, and go to the first block of code. */
function literalBlocks(
  { example, exchanges }: Woven<RestExample>,
  link: Linker | undefined,
  classes: (own: string) => string,
): string[] {
  let others = [...(example.fields ?? [])].flatMap(([name, value]) =>
    /^(?:name|class|caption)$/.test(name) ? [] : `:${name}: ${value}`.trim(),
  );
  let number = example.look?.firstNumber;
  return exchanges.flatMap(({ code, replies }) => {
    const [input, output] = [[`:class: ${classes('coq-input')}`], [`:class: ${classes('coq-output')}`]];
    const blocks: string[] = [];
    if (code.length > 0 && link) blocks.push(directive('parsed-literal::', input, linkedCode(code, link)));
    else if (code.length > 0) {
      // docutils and Sphinx both know `code` and this field of it.
      const [name, numbers] = number === undefined ? ['code-block', []] : ['code', [`:number-lines: ${number}`]];
      blocks.push(directive(`${name}:: coq`, [...input, ...numbers, ...others], codeText(code)));
      others = [];
      if (number !== undefined) number += codeText(code).split('\n').length;
    }
    if (replies.length > 0 && link)
      blocks.push(
        directive('parsed-literal::', output, replies.map((reply) => linkedCode(reply.code, link)).join('\n')),
      );
    else if (replies.length > 0) blocks.push(directive('code-block:: text', output, replyText(replies)));
    return blocks;
  });
}

const escapeAddress = (url: string): string =>
  url.replace(/[\\`<> ]|_$/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

/** For `parsed-literal`, which reads inline markup. An escaped space sets a link off, and is not shown. */
function linkedCode(code: Code, link: Linker): string {
  const escape = (text: string): string => text.replace(/[\\*`_|<>[\]:@]/g, '\\$&');
  const written = code.map((token) => {
    const url = token.link && token.text.trim() && link(token.link);
    return url ? `\\ \`${escape(token.text)} <${escapeAddress(url)}>\`__\\ ` : escape(token.text);
  });
  return written.join('').replace(/\\ $/gm, '');
}

/**
 * As long as what it replaces, so that a table or a title stays whole. Only a substitution can be both code and a link:
 * its definition is added to `definitions`.
 */
function writeTerm(woven: Woven<RestExample>, link: Linker | undefined, definitions: string[]): string {
  const { text, url } = termText(woven, link);
  const { source, start, end } = woven.example;
  const line = text.replace(/\s+/g, ' ');
  if (!url) return line.includes('\\') ? `\`\`${line}\`\`` : `:literal:\`${line}\``;
  const hash = createHash('sha256')
    .update(`${basename(source.path)} ${start}`)
    .digest('hex');
  const name = `coq${hash}`.slice(0, end - start - '||_'.length);
  definitions.push(`.. |${name}| replace:: \`\`${line}\`\`\n.. _${name}: ${escapeAddress(url)}\n`);
  return `|${name}|_`;
}

/** reStructuredText. The result is plain reST, for docutils or Sphinx. */
export const restHost: Host<RestExample> = {
  find: findRestExamples,
  write({ source }, woven, writing) {
    const definitions: string[] = [];
    const edits = woven.map((each) => ({
      start: each.example.start,
      end: each.example.end,
      text: each.example.role === 'term' ? writeTerm(each, writing.link, definitions) : writeBlock(each, writing),
    }));
    const { length } = source.text;
    if (definitions.length > 0) edits.push({ start: length, end: length, text: `\n\n${definitions.join('')}` });
    return { content: splice(source, [...edits, ...(writing.edits ?? [])]) };
  },
};
