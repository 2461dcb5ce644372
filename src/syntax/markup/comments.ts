import type { Span } from '../../source/source.js';
import { readFlagComment, type FlagComment } from './display-flags.js';
import type { PrintingRule } from './tree.js';

export type RegionName = 'hide' | 'show' | 'details' | 'private' | 'snippet';

/** What a comment means to tsqdoc. */
export type Comment =
  | { kind: 'plain' }
  /** `(** … *)` is `doc`, and `(*| … |*)` is `literate`. `body` leaves the delimiters out. */
  | { kind: 'doc' | 'literate'; body: Span }
  /** `argument` is a summary for `details`, and a name for `snippet`. */
  | { kind: 'begin' | 'end'; region: RegionName; argument: string }
  /** No rule means `remove printing`. */
  | { kind: 'printing'; token: string; rule: PrintingRule | undefined }
  /** `(* .unfold -.h#H *)`. If none of its flags can be read, it is shown as an ordinary comment. */
  | ({ kind: 'flags' } & FlagComment);

// Each is matched against what stands between the comment's marks, trimmed.
const region = /^(begin|end)\s+(?:(hide|show|private)|(details)(?:\s*:([^]*))?|(snippet)(?:\s+(\S+))?)$/;
const removePrinting = /^remove\s+printing\s+(\S+)$/;
const printing = /^printing\s+(\S+)\s+(?=[%$#])(?:%([^%]*)%|\$([^$]*)\$)?\s*(?:#((?:[^#]|(?<=&)#)*)#)?$/;

export function classifyComment(text: string, { start, end }: Span): Comment {
  const comment = text.slice(start, end);
  if (!comment.endsWith('*)')) return { kind: 'plain' };
  if (comment.startsWith('(*|') && comment.endsWith('|*)') && comment.length >= 6) {
    return { kind: 'literate', body: { start: start + 3, end: end - 3 } };
  }
  if (/^\(\*\*\s/.test(comment) || (/^\(\*\*[^*)]/.test(comment) && followsDocumentation(text, start))) {
    let bodyEnd = end - 2;
    while (text[bodyEnd - 1] === '*') bodyEnd--;
    const body = { start: start + 3, end: bodyEnd };
    return printingDirective(text.slice(body.start, body.end).trim()) ?? { kind: 'doc', body };
  }
  const inside = comment.slice(2, -2).trim();
  const marker = region.exec(inside);
  if (marker) {
    const [, kind, simple, details, summary, snippet, name] = marker;
    const argument = (summary ?? name ?? '').trim();
    return { kind: kind as 'begin' | 'end', region: (simple ?? details ?? snippet) as RegionName, argument };
  }
  const flags = readFlagComment(text, { start: start + 2, end: end - 2 });
  return flags ? { kind: 'flags', ...flags } : { kind: 'plain' };
}

/** Whether it tells tsqdoc what to do, and is not for the reader. */
export const isDirective = (comment: Comment): boolean => comment.kind !== 'plain' && !('body' in comment);

/** coqdoc reads such a comment as going on with the one before, so it needs no space after its `(**`. */
function followsDocumentation(text: string, start: number): boolean {
  let end = start;
  while (/\s/.test(text.charAt(end - 1))) end--;
  const previous = text.endsWith('*)', end) ? text.lastIndexOf('(*', end - 1) : -1;
  return previous >= 0 && /^\(\*\*\s/.test(text.slice(previous, previous + 4));
}

function printingDirective(body: string): Comment | undefined {
  const removed = removePrinting.exec(body)?.[1];
  if (removed) return { kind: 'printing', token: removed, rule: undefined };
  const [, token, latex, math, html] = printing.exec(body) ?? [];
  if (!token || (latex ?? math ?? html) === undefined) return undefined;
  return { kind: 'printing', token, rule: { latex: math === undefined ? latex : `\\ensuremath{${math}}`, html } };
}
