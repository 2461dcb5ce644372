const references: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Safe as content, and inside an attribute with double quotes. */
export function escapeHtml(text: string): string {
  // Most tokens need nothing, and a test is much cheaper than a replacement.
  return /[&<>"]/.test(text) ? text.replace(/[&<>"]/g, (character) => references[character]!) : text;
}

export function linkTo(href: string, text: string): string {
  return `<a href="${escapeHtml(href)}">${escapeHtml(text)}</a>`;
}
