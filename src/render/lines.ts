import type { Code } from '../document/tree.js';

/** The tokens of each line, with tabs expanded. A token that spans lines is cut; its first part keeps the anchors. */
export function splitLines(code: Code): Code[] {
  const lines: Code[] = [[]];
  let column = 0;
  for (const token of code) {
    if (!/[\n\t]/.test(token.text)) {
      lines.at(-1)!.push(token);
      column += token.text.length;
      continue;
    }
    token.text.split('\n').forEach((part, index) => {
      if (index > 0) {
        lines.push([]);
        column = 0;
      }
      let text = '';
      for (const piece of part.split(/(\t)/))
        text += piece === '\t' ? ' '.repeat(8 - ((column + text.length) % 8)) : piece;
      column += text.length;
      const anchors = index === 0 ? token.anchors : undefined;
      if (text || anchors) lines.at(-1)!.push({ text, style: token.style, link: token.link, anchors });
    });
  }
  return lines;
}
