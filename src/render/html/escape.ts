const references: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const special = /["&<>]/;

/** Safe as content, and inside an attribute with double quotes. */
export function escapeHtml(text: string): string {
  // Most texts need nothing, and testing is much cheaper than replacing.
  return special.test(text) ? text.replace(/["&<>]/g, (character) => references[character]!) : text;
}

/** The same markup in ASCII, for a page in any character set. */
export function asciiHtml(html: string): string {
  return html.replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`);
}

export function linkTo(href: string, text: string): string {
  return `<a href="${escapeHtml(href)}">${escapeHtml(text)}</a>`;
}
