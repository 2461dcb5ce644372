import type { Token } from 'markdown-it';
import { limits } from '../../source/limits.js';
import { applyRole } from './roles.js';
import type { Inline } from './tree.js';
import { plainText } from './walk.js';

/** Gives what stands for the mark `[^label]`. */
export type NoteAt = (label: string) => Inline;

const containers: Record<string, 'emphasis' | 'strong' | 'strike' | 'footnote'> = {
  em_open: 'emphasis',
  strong_open: 'strong',
  s_open: 'strike',
  note_open: 'footnote',
};

/** Folds markdown-it's flat list of inline tokens into a tree. */
export function inlinesOf(tokens: readonly Token[], noteAt: NoteAt): Inline[] {
  const open: Inline[][] = [[]];
  let excessDepth = 0;
  for (const token of tokens) {
    const siblings = open.at(-1)!;
    if (token.nesting === 0) {
      append(siblings, leafOf(token, noteAt));
    } else if (excessDepth > 0 || (token.nesting > 0 && open.length > limits.nesting)) {
      excessDepth += token.nesting;
      append(siblings, { kind: 'text', text: token.tag === 'a' ? '' : token.markup });
    } else if (token.nesting > 0) {
      const content: Inline[] = [];
      const kind = containers[token.type];
      siblings.push(kind ? { kind, content } : { kind: 'link', url: String(token.attrGet('href')), content });
      open.push(content);
    } else open.pop();
  }
  return open[0]!;
}

function append(siblings: Inline[], node: Inline): void {
  const last = siblings.at(-1);
  if (node.kind === 'text' && last?.kind === 'text') last.text += node.text;
  else if (node.kind !== 'text' || node.text) siblings.push(node);
}

function leafOf(token: Token, noteAt: NoteAt): Inline {
  const { content } = token;
  switch (token.type) {
    case 'code_inline':
      return { kind: 'code', code: { text: content } };
    case 'math':
      return { kind: 'math', tex: content };
    case 'role': {
      const [applied] = applyRole({ base: token.info, options: new Map() }, content, { start: 0, end: 0 }) ?? [];
      return applied ?? { kind: 'verbatim', text: content };
    }
    case 'softbreak':
      return { kind: 'text', text: '\n' };
    case 'hardbreak':
      return { kind: 'break' };
    case 'html_inline':
      return /^<br\s*\/?>$/i.test(content) ? { kind: 'break' } : { kind: 'raw', format: 'html', text: content };
    case 'footnote_ref':
      return noteAt(labelOf(token));
    case 'image': {
      const description = plainText(inlinesOf(token.children ?? [], noteAt), ({ text }) => text);
      return { kind: 'image', url: String(token.attrGet('src')), description };
    }
    default:
      return { kind: 'text', text: content };
  }
}

export function labelOf(token: Token): string {
  return (token.meta as { label: string }).label;
}
