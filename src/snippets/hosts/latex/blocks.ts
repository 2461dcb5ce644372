// Reads one of coq-tex's environments, a term, or a listing.
import { lineEndAt, startsLine } from '../../../source/lines.js';
import { errorAt, warningAt } from '../../../source/position.js';
import type { Source, Span } from '../../../source/source.js';
import { lex } from '../../../syntax/lexer.js';
import type { Display } from '../../../syntax/markup/example-options.js';
import type { Found } from '../../example.js';
import { parseBlockOptions } from '../../look.js';
import { rewrite } from '../../place.js';
import { termAt } from '../../terms.js';
import { argumentAt, argumentsAt } from './arguments.js';

export const displays: Record<string, Display> = {
  coq_example: 'all',
  'coq_example*': 'in',
  'coq_example#': 'out',
  coq_eval: 'none',
};

export const coqMark = /\\(begin|end)[ \t]*\{(coq_example[*#]?|coq_eval)\}/g;

/** Adds the environment that `opening` begins, or its fault, and gives the offset at which to go on. */
export function readEnvironment(source: Source, opening: Span, name: string, found: Found): number {
  const { text } = source;
  const refuse = (span: Span, message: string): void => void found.diagnostics.push(errorAt(source, span, message));
  const closing = findClosing(text, opening.end);
  if (closing?.[1] !== 'end') {
    refuse(opening, `This ${name} environment is never closed. End it with \\end{${name}}.`);
    return closing?.index ?? text.length;
  }
  const end = closing.index + closing[0].length;
  if (closing[2] !== name) {
    const message = `This ends an environment that began as ${name}. Write \\end{${name}}.`;
    found.diagnostics.push(warningAt(source, { start: closing.index, end }, message));
  }

  const inside = text.slice(opening.end, closing.index);
  const [before = '', overlay] = /^(?:[ \t]*<([\w ,+.()|:-]+)>)?/.exec(inside)!;
  const hasOptions = /^[ \t]*\[/.test(inside.slice(before.length));
  const brackets = hasOptions ? bracketsAt(inside, before.length) : undefined;
  const headerLength = brackets?.after ?? before.length;
  const header = { start: opening.start, end: opening.end + headerLength };
  const parsed = parseBlockOptions(brackets?.text ?? '', {
    usual: name === 'coq_example' ? undefined : displays[name],
  });
  if (hasOptions && !brackets) {
    refuse({ start: opening.start, end: lineEndAt(text, opening.end) }, 'These options are never closed. Add "]".');
  } else if ('problem' in parsed) {
    refuse(header, parsed.problem);
  } else {
    const codeStart = headerLength + /^(?:[ \t]*(?:%.*)?\n)?/.exec(inside.slice(headerLength))![0].length;
    const code = inside.slice(codeStart).trimEnd();
    const place = (offset: number): number => opening.end + codeStart + offset;
    const { options, look } = parsed;
    const shift = opening.end + (brackets?.start ?? 0);
    const caption = look.caption && {
      ...look.caption,
      start: shift + look.caption.start,
      end: shift + look.caption.end,
    };
    found.examples.push({
      source,
      start: opening.start,
      end,
      header,
      options,
      code,
      place,
      look: { ...look, caption, overlay },
    });
  }
  return end;
}

/** A flag such as `-.s(1%Z)` may hold what TeX would take for a comment. */
function bracketsAt(text: string, at: number): { start: number; text: string; after: number } | undefined {
  const [whole, plain] = /^[ \t]*\[([^\]{\n]*)\]/.exec(text.slice(at)) ?? [];
  if (whole) return { start: at + whole.indexOf('[') + 1, text: plain!, after: at + whole.length };
  const argument = argumentAt(text, at, '[');
  return (
    argument && {
      ...argument,
      text: argument.text.replace(/(\\[^])|%.*/g, (all, escaped?: string) => escaped ?? ' '.repeat(all.length)),
    }
  );
}

/** No real example quotes more marks, and looking no further keeps a file from being read once for each mark. */
const mostQuotedMarks = 50;

/** The next mark of a Coq environment, unless it stands in mid-line, in one of the example's strings or comments. */
export function findClosing(text: string, start: number): RegExpExecArray | null {
  coqMark.lastIndex = start;
  const first = coqMark.exec(text);
  if (!first || startsLine(text, first.index) || !lex(text.slice(start, first.index)).unclosed) return first;
  for (let count = 0, mark; count < mostQuotedMarks && (mark = coqMark.exec(text)); count++) {
    if (startsLine(text, mark.index)) return mark;
  }
  return first;
}

/** Adds the term after `command`, or its fault, and gives the offset at which to go on. */
export function readTerm(source: Source, command: Span, found: Found): number {
  const { values, after } = argumentsAt(source.text, command.end, 'om');
  const [binders, term] = values;
  if (!term?.text.trim() || /(?<!\\)%|\n\s*\n/.test(term.text)) {
    const message = 'This macro takes a term in braces. In it, write \\%, \\# and a lone \\{ or \\} with a backslash.';
    found.diagnostics.push(errorAt(source, command, message));
    return command.end;
  }
  const unescaped = (latex: string) =>
    rewrite(
      latex,
      [...latex.matchAll(/\\([%#_{}&$])/g)].map(({ 1: text, index }) => ({
        start: index,
        end: index + 2,
        text: text!,
      })),
    );
  const { text: code, place } = unescaped(term.text);
  const example = termAt(source, { start: command.start, end: after }, term);
  found.examples.push({
    ...example,
    code,
    place: (offset) => term.start + place(offset),
    binders: unescaped(binders?.text ?? '').text,
  });
  return after;
}
