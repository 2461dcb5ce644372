import { isBlank, linesOf } from '../../source/lines.js';
import type { Span } from '../../source/source.js';
import { readBlockFlags, readFlagComment, type FlagComment } from './display-flags.js';
import type { PrintingRule } from './tree.js';

export type RegionName = 'hide' | 'show' | 'details' | 'private' | 'snippet';

/** `(** … *)`, `(*| … |*)`, and Rocqnavi's `(**md … *)` and `(**r … *)`. */
export type Dialect = 'doc' | 'literate' | 'markdown' | 'remark';

/** What a comment means to tsqdoc. */
export type Comment =
  | { kind: 'plain' }
  /** `body` leaves the delimiters out. `block` has the flags that a literate comment sets for the code after it. */
  | { kind: Dialect; body: Span; block?: FlagComment }
  /** A literate comment with no prose, such as `(*| .. coq:: none |*)` or `(*||*)`. */
  | { kind: 'block'; block: FlagComment }
  /** `argument` is a summary for `details`, and a name for `snippet`, which may have flags too. */
  | { kind: 'begin' | 'end'; region: RegionName; argument: string; block?: FlagComment }
  /** No rule means `remove printing`. */
  | { kind: 'printing'; token: string; rule: PrintingRule | undefined }
  /** `(* .unfold -.h#H *)`. If none of its flags can be read, it is shown as an ordinary comment. */
  | ({ kind: 'flags' } & FlagComment);

// Each is matched against what stands between the comment's marks, trimmed.
const region =
  /^(begin|end)\s+(?:(hide|show|private)|(details)(?:\s*:([^]*))?|(snippet)(?:\s+(\S+?)(?:\s*::([^]*))?)?)$/;
const removePrinting = /^remove\s+printing\s+(\S+)$/;
const printing = /^printing\s+(\S+)\s+(?=[%$#])(?:%([^%]*)%|\$([^$]*)\$)?\s*(?:#((?:[^#]|(?<=&)#)*)#)?$/;

export function classifyComment(text: string, { start, end }: Span): Comment {
  const comment = text.slice(start, end);
  if (!comment.endsWith('*)')) return { kind: 'plain' };
  // Alectryon does not insist on the closing bar. But `(*| A => 0 *)` is a branch that is commented out.
  if (/^\(\*\|(?:[^]*\|\*\)$|[ \t]*(?:\n\s*(?![\s|])|\.\.\s+coq::))/i.test(comment))
    return literateComment(text, { start: start + 3, end: end - (/.{3}\|\*\)$/s.test(comment.slice(-6)) ? 3 : 2) });
  const [opening, mode] = /^\(\*\*(\*?md|r)\s/.exec(comment) ?? [];
  if (opening)
    return { kind: mode === 'r' ? 'remark' : 'markdown', body: { start: start + opening.length - 1, end: end - 2 } };
  // A row of dashes is coqdoc's rule.
  if (isDivider(comment) && !comment.includes('-')) return { kind: 'plain' };
  if (/^\(\*\*\s/.test(comment) || (/^\(\*\*[^*)]/.test(comment) && followsDocumentation(text, start))) {
    let bodyEnd = end - 2;
    while (text[bodyEnd - 1] === '*') bodyEnd--;
    const body = { start: start + 3, end: bodyEnd };
    return printingDirective(text.slice(body.start, body.end).trim()) ?? { kind: 'doc', body };
  }
  const inside = comment.slice(2, -2).trim();
  const marker = region.exec(inside);
  if (marker) {
    const [, kind, simple, details, summary, snippet, name, flags] = marker;
    const argument = (summary ?? name ?? '').trim();
    const flagsStart = start + 2 + comment.slice(2, -2).trimEnd().length - (flags?.length ?? 0);
    const block = kind === 'begin' && flags ? { block: readBlockFlags(flags, flagsStart) } : {};
    return { kind: kind as 'begin' | 'end', region: (simple ?? details ?? snippet) as RegionName, argument, ...block };
  }
  const flags = readFlagComment(text, { start: start + 2, end: end - 2 });
  return flags ? { kind: 'flags', ...flags } : { kind: 'plain' };
}

/**
 * What opens the code after a comment, in reST or in MyST. Its flags may go on in the lines right below. Only its fields
 * may follow, and the end of its fence.
 */
const blockHeader =
  /^[ \t]*(?:\.\.\s+(?:coq|rocq)::|(?:`{3,}|:{3,})\{(?:coq|rocq)\})(.*(?:\n[ \t]+(?![\s:])[^\n]*[^\s.][ \t]*(?=\n|$))*)(?:\s*\n[ \t]*:[\w-]+:(?:[ \t].*)?)*(?:\s*\n[ \t]*(?:`{3,}|:{3,}))?\s*$/i;

/** Its body is without the lines that open the code after it, and the fence that closes the code before it. */
function literateComment(text: string, whole: Span): Comment {
  const inside = text.slice(whole.start, whole.end);
  const last = linesOf(inside).findLast((line) => /^\s*(?:\.\.\s+|[`:]{3,}\{)(?:coq|rocq)[:}]/i.test(line.text));
  const rest = last ? inside.slice(last.start) : '';
  const flags = rest.length < 2000 ? blockHeader.exec(rest)?.[1] : undefined;
  const block =
    flags === undefined ? undefined : readBlockFlags(flags, whole.start + last!.start + rest.indexOf(flags));
  const footer = /^\s*(?:`{3,}|:{3,})[ \t]*(?=\n|$)/.exec(inside)?.[0];
  const isFooter = footer && followsOpenFence(text, whole.start - 3, footer.trim().slice(-3));
  const body = {
    start: whole.start + (isFooter ? footer.length : 0),
    end: block ? whole.start + last!.start : whole.end,
  };
  if (isBlank(text.slice(body.start, body.end))) return { kind: 'block', block: block ?? { flags: [], problems: [] } };
  return { kind: 'literate', body, ...(block && { block }) };
}

/** Whether the last such `fence` before `offset` is MyST's for Coq. */
function followsOpenFence(text: string, offset: number, fence: string): boolean {
  const at = text.lastIndexOf(fence, offset);
  return at >= 0 && /^\{(?:coq|rocq)\}/i.test(text.slice(at + 3, at + 9));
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

/** Whether it is only a row of one sign, such as `(* ===== *)`. */
export const isDivider = (comment: string): boolean =>
  /^\(\*(?:\*{4,}|\**[ \t]*([^\p{L}\p{N}\s.?!])(?: ?\1){4,}[ \t]*\**)\*\)$/u.test(comment.length > 400 ? '' : comment);
