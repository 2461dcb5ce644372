import { codeText } from '../../document/highlight.js';
import type { Code, Output, Status, Text } from '../../document/tree.js';
import { plainText } from '../../syntax/markup/walk.js';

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

export const plainInlines = (content: Text): string => plainText(content, codeText);

/** A part of Coq's answer. The text of a `rule`, the bar of a goal, is its caption and may be empty. */
export interface OutputPart {
  kind: 'message' | 'warning' | 'error' | 'hypothesis' | 'rule' | 'conclusion' | 'remark';
  text: string;
}

/** Messages, then goals, in the order in which print and terminals show them. */
export function outputParts({ messages, goals }: Output): OutputPart[] {
  const parts = messages.map(({ level, text }): OutputPart => {
    if (level === 'error') return { kind: 'error', text: `Error: ${text}` };
    return level === 'warning' ? { kind: 'warning', text: `Warning: ${text}` } : { kind: 'message', text };
  });
  if (!goals) return parts;
  const { focused, background, shelved, abandoned } = goals;
  focused.forEach(({ name, hypotheses, conclusion }, index) => {
    for (const text of hypotheses) parts.push({ kind: 'hypothesis', text });
    const caption = [focused.length > 1 && `${index + 1}/${focused.length}`, name].filter(Boolean).join(' ');
    parts.push({ kind: 'rule', text: caption });
    if (conclusion) parts.push({ kind: 'conclusion', text: conclusion });
  });
  if (focused.length > 0) return parts;
  const waiting = Object.entries({ unfocused: background, shelved, 'given up': abandoned })
    .filter(([, { length }]) => length > 0)
    .map(([state, { length }]) => `${length} ${state}`);
  const text = waiting.length > 0 ? `No goal in focus (${waiting.join(', ')}).` : 'No more goals.';
  return [...parts, { kind: 'remark', text }];
}

export function describeStatus(status: Status): string {
  switch (status.kind) {
    case 'checked':
      return `Checked by ${status.prover}.`;
    case 'assumed':
      return `Assumed: nothing implements this interface. Checked by ${status.prover}.`;
    case 'failed':
      return `Checked by ${status.prover} only up to the error marked below.`;
    case 'unchecked':
      return status.note;
  }
}

/** An inference rule as it is typed: premises, a bar with the name, conclusions. */
export function inferenceLines(rule: { premises: string[]; name?: string; conclusions: string[] }): string[] {
  const width = [...rule.premises, ...rule.conclusions].reduce((most, { length }) => Math.max(most, length), 3);
  return [...rule.premises, `${'-'.repeat(Math.min(width, 72))} ${rule.name ?? ''}`.trimEnd(), ...rule.conclusions];
}
