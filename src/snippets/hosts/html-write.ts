import { codeText } from '../../document/highlight.js';
import type { Code, CodeToken } from '../../document/tree.js';
import { escapeHtml } from '../../render/html/escape.js';
import { splitLines } from '../../render/lines.js';
import { limits } from '../../source/limits.js';
import type { Linker, Reply, Woven } from '../example.js';
import { createNumbering } from '../look.js';
import { inkOf, palette, type Ink } from '../palette.js';
import { lineCount, partsOfReply } from '../present.js';

/** A page changes a colour by setting its variable, such as `--coq-keyword`. */
const colour = (ink: Ink): string => `color:var(--coq-${ink},#${palette[ink]})`;

function tokenHtml(token: CodeToken, link: Linker | undefined): string {
  const ink = inkOf(token.style);
  const url = token.link && token.text && link?.(token.link);
  const rule = token.printing?.html;
  const text = rule !== undefined && !/[<>]/.test(rule) ? rule : escapeHtml(token.text);
  if (url) return `<a href="${escapeHtml(url)}" style="${ink ? colour(ink) : 'color:inherit'}">${text}</a>`;
  return ink && text ? `<span class="coq-${ink}" style="${colour(ink)}">${text}</span>` : text;
}

export const codeHtml = (code: Code, link: Linker | undefined): string =>
  code.map((token) => tokenHtml(token, link)).join('');

/** Hypotheses, a rule and a conclusion for each goal. Each line ends in the text too, for those who copy it. */
function partsHtml(reply: Reply, link: Linker | undefined): string {
  const written = partsOfReply(reply).map(({ kind, code, startsNextGoal }) => {
    const html = codeHtml(code, link);
    const gap = startsNextGoal ? 'margin-top:.7em;' : '';
    if (kind !== 'rule') return `<span class="coq-${kind}" style="display:block;${gap}">${html}\n</span>`;
    const line = '<span style="flex:1;border-top:1px solid"></span>';
    const style = `display:flex;align-items:center;min-width:12em;min-height:.6em;font-size:.8em;line-height:1;${gap}`;
    return `<span class="coq-rule" style="${style}">${line}${html && ` ${html}`}</span>`;
  });
  return written.join('');
}

/** In running text, nothing can fold. */
function replyHtml(reply: Reply, link: Linker | undefined, canFold: boolean): string {
  const { kind, code, summary = '', isFolded } = reply;
  const isLong = codeText(code).split('\n').length > limits.answerLines / 2;
  const html = kind === 'goals' ? partsHtml(reply, link) : codeHtml(code, link);
  const tint = 'background:var(--coq-answer-background,rgba(127,127,127,.09))';
  const box = `margin:.3em 0 .4em 1em;padding:.2em .7em;border-left:2px solid;${tint};${colour(inkOf(kind)!)}`;
  const folds = canFold && (kind === 'goals' || isFolded);
  const style = `display:block;font:inherit;${isLong ? 'max-height:30em;overflow:auto;' : ''}${folds ? '' : box}`;
  const sample = `<samp class="coq-${kind}" style="${style}"${isLong ? ' tabindex="0"' : ''}>${html}</samp>`;
  if (!folds) return sample;
  const heading = `<summary style="cursor:pointer;font-size:.85em">${escapeHtml(summary)}</summary>`;
  return `<details class="coq-fold" style="${box}"${isFolded ? '' : ' open'}>${heading}${sample}</details>`;
}

/** The content of a `<pre>`, or else of some code in running text. */
export function exchangesHtml(
  { example: { look }, exchanges }: Woven,
  link: Linker | undefined,
  isInPre = true,
): string {
  const numbering = createNumbering(look, lineCount(exchanges));
  const numbered = (line: Code): string =>
    `<span class="coq-number" style="user-select:none;${colour('comment')}">${numbering.next().padStart(numbering.width)} </span>${codeHtml(line, link)}`;
  const blocks = exchanges.map(({ code, replies }) => {
    const lines =
      code.length === 0 ? '' : numbering.width > 0 ? splitLines(code).map(numbered).join('\n') : codeHtml(code, link);
    // An answer is a block, so it needs no line end after it.
    return (
      lines +
      (lines && replies.length > 0 ? '\n' : '') +
      replies.map((reply) => replyHtml(reply, link, isInPre)).join('')
    );
  });
  return blocks.map((html, at) => (exchanges[at - 1]?.replies.length === 0 ? `\n${html}` : html)).join('');
}

/** The tags to put around a block that has a caption or a label. `caption` is HTML. */
export function figureTags(label: string | undefined, caption: string | undefined): [string, string] {
  if (label === undefined && caption === undefined) return ['', ''];
  const id = label === undefined ? '' : ` id="${escapeHtml(label)}"`;
  return [
    `<figure class="coq-figure"${id} style="margin:1em 0">${caption ? `<figcaption>${caption}</figcaption>` : ''}`,
    '</figure>',
  ];
}

const pageStyle = `body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.6 system-ui, sans-serif; color: #1f2328; background: #fff }
pre { padding: .7rem 1rem; overflow-x: auto; border-radius: 6px; line-height: 1.45; background: #f6f8fa }
pre, code { font-family: ui-monospace, monospace; font-size: .9em }
pre code { font-size: inherit }
pre a:not(:hover, :focus) { text-decoration: none }
figcaption { font-style: italic }
code a { text-decoration-color: #8c959f }
img { max-width: 100% }
table { border-collapse: collapse }
td, th { padding: .2rem .7rem; border: 1px solid #d0d7de }`;

export function standalonePage(title: string, body: string, moreStyle = ''): string {
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>
${pageStyle}
${moreStyle}</style>
</head>
<body>
<main>
${body}</main>
</body>
</html>
`;
}
