import { codeText } from '../../document/highlight.js';
import type { CodeToken } from '../../document/tree.js';
import { escapeHtml } from '../../render/html/escape.js';
import { limits } from '../../source/limits.js';
import type { Exchange, Linker, Reply } from '../example.js';
import { inkOf, palette, type Ink } from '../palette.js';

/** A page changes a colour by setting its variable, such as `--coq-keyword`. */
const colour = (ink: Ink): string => `color:var(--coq-${ink},#${palette[ink]})`;

function tokenHtml(token: CodeToken, link: Linker | undefined): string {
  const ink = inkOf(token.style);
  const url = token.link && token.text && link?.(token.link);
  const text = escapeHtml(token.text);
  if (url) return `<a href="${escapeHtml(url)}" style="${ink ? colour(ink) : 'color:inherit'}">${text}</a>`;
  return ink && text ? `<span class="coq-${ink}" style="${colour(ink)}">${text}</span>` : text;
}

function replyHtml({ kind, code }: Reply, link: Linker | undefined): string {
  const box = 'display:inline-block;margin:.2em 0 .4em 1em;padding-left:.7em;border-left:2px solid;font:inherit';
  const isLong = codeText(code).split('\n').length > limits.answerLines / 2;
  const style = `${box};${isLong ? 'max-height:30em;overflow:auto;' : ''}${colour(inkOf(kind)!)}`;
  const html = code.map((token) => tokenHtml(token, link)).join('');
  return `<samp class="coq-${kind}" style="${style}"${isLong ? ' tabindex="0"' : ''}>${html}</samp>`;
}

/** The content of a `<pre>`. */
export function exchangesHtml(exchanges: readonly Exchange[], link: Linker | undefined): string {
  const parts = exchanges.flatMap(({ code, replies }) => [
    code.map((token) => tokenHtml(token, link)).join(''),
    ...replies.map((reply) => replyHtml(reply, link)),
  ]);
  return parts.filter(Boolean).join('\n');
}

const pageStyle = `body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.6 system-ui, sans-serif; color: #1f2328; background: #fff }
pre { padding: .7rem 1rem; overflow-x: auto; border-radius: 6px; line-height: 1.45; background: #f6f8fa }
pre, code { font-family: ui-monospace, monospace; font-size: .9rem }
pre a:not(:hover, :focus) { text-decoration: none }
img { max-width: 100% }
table { border-collapse: collapse }
td, th { padding: .2rem .7rem; border: 1px solid #d0d7de }`;

export function standalonePage(title: string, body: string): string {
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>
${pageStyle}
</style>
</head>
<body>
<main>
${body}</main>
</body>
</html>
`;
}
