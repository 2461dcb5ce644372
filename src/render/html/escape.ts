const references: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Safe as content, and inside an attribute with double quotes. */
export function escapeHtml(text: string): string {
  // Most texts are tokens of a few characters that need nothing, for which a loop is much cheaper than a pattern.
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 34 || code === 38 || code === 60 || code === 62) {
      return text.replace(/["&<>]/g, (character) => references[character]!);
    }
  }
  return text;
}

/** The same markup in ASCII, for a page in any character set. */
export function asciiHtml(html: string): string {
  return html.replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`);
}

export function linkTo(href: string, text: string): string {
  return `<a href="${escapeHtml(href)}">${escapeHtml(text)}</a>`;
}
