import type { Text } from '../../document/tree.js';
import type { RawFormat } from '../../syntax/markup/tree.js';
import { safeUrl } from '../router.js';
import { ownId } from './addresses.js';
import { renderCode } from './code.js';
import type { PageContext } from './context.js';
import { escapeHtml } from './escape.js';
import { withoutRemotePictures } from './raw-pictures.js';

const tags = { emphasis: 'em', strong: 'strong', strike: 's', subscript: 'sub', superscript: 'sup' };

export function renderText(text: Text, context: PageContext): string {
  return text.map((inline) => renderInline(inline, context)).join('');
}

function renderInline(inline: Text[number], context: PageContext): string {
  switch (inline.kind) {
    case 'text':
      return escapeHtml(inline.text);
    case 'emphasis':
    case 'strong':
    case 'strike':
    case 'subscript':
    case 'superscript':
      return `<${tags[inline.kind]}>${renderText(inline.content, context)}</${tags[inline.kind]}>`;
    case 'code':
      return `<code>${renderCode(inline.code, context)}</code>`;
    case 'verbatim':
      return `<code>${escapeHtml(inline.text)}</code>`;
    case 'link': {
      // Links do not nest, so the names in this one's label are not linked.
      const label = renderText(inline.content, {
        ...context,
        href: undefined,
        rendered: undefined,
        rawLinks: { open: 1 },
      });
      const url = context.redirect?.(inline.url) ?? safeUrl(inline.url);
      return url === undefined ? label : `<a href="${escapeHtml(url)}">${label}</a>`;
    }
    case 'image':
      return renderImage(inline.url, escapeHtml(inline.description), context);
    case 'footnote': {
      // Its number is taken first, since it may hold footnotes itself.
      const number = context.footnotes.push('');
      const [note, mark] = [`note${number}`, `mark${number}`].map((id) => escapeHtml(context.idPrefix + ownId(id)));
      const back = `<a class="footnote-back" href="#${mark}" aria-label="Back to the text"></a>`;
      context.footnotes[number - 1] = `<li id="${note}">${renderText(inline.content, context)} ${back}</li>\n`;
      return `<sup><a id="${mark}" href="#${note}" role="doc-noteref">${number}</a></sup>`;
    }
    case 'break':
      return '<br>\n';
    case 'math':
      return renderMath(inline.tex, false, context);
    case 'raw':
      return renderRawHtml(inline, context);
  }
}

const rawLink = /(<a\s(?:[^<>]{0,2000}?\s)?href=)(?:"([^"<>]*)"|'([^'<>]*)')/gi;

/** The author's own HTML. What is meant for another format is left out. */
export function renderRawHtml(raw: { format: RawFormat; text: string }, context: PageContext): string {
  if (raw.format !== 'html') return '';
  const { redirect } = context;
  const text = withoutRemotePictures(raw.text, (context.rawLinks ??= { open: 0 }));
  if (!redirect) return text;
  return text.replace(rawLink, (whole, start: string, double?: string, single?: string) => {
    const to = redirect(double ?? single!);
    return to === undefined ? whole : `${start}"${escapeHtml(to)}"`;
  });
}

/** A site loads nothing from the network, so a picture that lies elsewhere becomes a link to it. */
function renderImage(url: string, description: string, context: PageContext): string {
  if (/^data:image\//i.test(url)) return `<img src="${escapeHtml(url)}" alt="${description}">`;
  if (!url || safeUrl(url) === undefined) return description;
  if (/^\s*(?:[a-z][a-z\d+.-]*:|[/\\]{2})/i.test(url)) {
    const label = `<span class="picture">${description || escapeHtml(url)}</span>`;
    return context.href && !context.rawLinks?.open ? `<a href="${escapeHtml(url)}">${label}</a>` : label;
  }
  return `<img src="${escapeHtml((url.startsWith('/') ? '' : context.root) + url)}" alt="${description}">`;
}

export function renderMath(tex: string, display: boolean, { typeset, warn }: PageContext): string {
  const result = typeset?.(tex, display);
  if (result?.html) return `<span role="math" aria-label="${escapeHtml(tex)}">${result.html}</span>`;
  if (result) warn(`The formula $${tex}$ is shown as typed, because KaTeX cannot typeset it: ${result.error}`);
  const dollars = display ? '$$' : '$';
  return `<code class="math-source">${dollars}${escapeHtml(tex)}${dollars}</code>`;
}

export function renderFootnotes({ footnotes }: PageContext): string {
  return footnotes.length > 0 ? `<ol class="footnotes">\n${footnotes.join('')}</ol>\n` : '';
}
