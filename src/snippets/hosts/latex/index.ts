import { basename } from 'node:path';
import { codeText } from '../../../document/highlight.js';
import type { Code } from '../../../document/tree.js';
import { unmappedWarnings } from '../../../render/latex/escape.js';
import { layOut } from '../../../render/latex/layout.js';
import type { Diagnostic } from '../../../source/diagnostic.js';
import { isBlank, lineEndAt } from '../../../source/lines.js';
import { warningAt } from '../../../source/position.js';
import type { Source, Span } from '../../../source/source.js';
import type { Example, Host, Part, Reply, ReplyPart, Woven } from '../../example.js';
import { createNumbering } from '../../look.js';
import { inkOf } from '../../palette.js';
import { lineCount, partsOfReply } from '../../present.js';
import { splice, type Edit } from '../../splice.js';
import { writeTokens, type Typesetting } from './code.js';
import { findLatexExamples } from './find.js';
import type { LatexFound } from './setup.js';
import { styleFile, wovenMacros } from './style.js';

/** LaTeX, with coq-tex's environments. The result needs no package, and every line keeps its number. */
export const latexHost: Host<Example, LatexFound> = {
  find: findLatexExamples,
  write({ source, found }, woven, { link, edits: inclusions = [], whole, renamed }) {
    const { characters, packages } = found.setup;
    const typesetting: Typesetting = { link, unmapped: new Set(), characters };
    const diagnostics: Diagnostic[] = [];
    const hidden = woven.filter(({ exchanges }) => exchanges.length === 0).map(({ example }) => example);
    const isShown = ({ example }: Woven): boolean =>
      !hidden.some(({ start, end }) => start < example.start && example.end < end);
    const edits = woven
      .filter(isShown)
      .flatMap((each) =>
        piecesOf(each, typesetting).map(({ pieces, ...span }) => inLines(source, span, pieces, diagnostics)),
      );
    const shown = (whole ?? (found.bodyStart === undefined ? [] : woven)).filter(
      ({ exchanges }) => exchanges.length > 0,
    );
    if (shown.length > 0) edits.unshift(macrosEdit({ source, found }, woven));
    edits.push(...inclusions, ...found.includeOnly.map((list) => renameChapters(list, renamed)));
    const remedy = ' To give it one, put \\DeclareUnicodeCharacter in the preamble.';
    return {
      content: splice(source, edits),
      diagnostics: [...diagnostics, ...unmappedWarnings(typesetting.unmapped, remedy, remedy)],
      companion:
        whole && packages.has('tsqdoc') ? { name: 'tsqdoc.sty', content: styleFile(whole, characters) } : undefined,
    };
  },
};

/** The macros stand on a line that is there already: that of `\begin{document}`, or else the first that is no comment. */
function macrosEdit({ source, found: { bodyStart } }: Part<LatexFound>, woven: readonly Woven[]): Edit {
  const isEarly = woven.some(({ example }) => example.role !== 'term' && example.start < bodyStart!);
  const start = bodyStart === undefined || isEarly ? /^(?:%.*\n)*/.exec(source.text)![0].length : bodyStart;
  return { start, end: start, text: wovenMacros() };
}

function renameChapters(list: Span & { text: string }, renamed: ReadonlySet<Part> = new Set()): Edit {
  const names = [...renamed].map(({ source }) => basename(source.path, '.tex'));
  return {
    ...list,
    text: list.text.replace(/[^\s,%]+/g, (name) =>
      names.includes(basename(name, '.tex')) ? `${name.replace(/\.tex$/, '')}.v` : name,
    ),
  };
}

/** A caption stays where it is written, and the woven text stands on both sides of it. */
function piecesOf({ example, exchanges }: Woven, typesetting: Typesetting): (Span & { pieces: string[] })[] {
  const { start, end, look = {} } = example;
  if (exchanges.length === 0) return [{ start, end, pieces: [] }];
  if (example.role === 'term') {
    const code = exchanges[0]!.code.map((token) => ({ ...token, text: token.text.replace(/\s+/g, ' ') }));
    const latex = writeTokens(code, typesetting, { keepsColumns: false });
    const bookmark = codeText(code).replace(/[^A-Za-z\d .]/gu, (other) => `\\tsqUnicode{${other.codePointAt(0)}}`);
    return [{ start, end, pieces: [`\\NoCaseChange{\\tsqTerm{${latex}}{${bookmark}}}`] }];
  }
  const { caption, label, overlay } = look;
  const numbering = createNumbering(look, lineCount(exchanges));
  const onSlides = (command: string, slides: string, lines: string[]): string[] =>
    look.steps && lines.length > 0 ? [`\\tsqOn{${command}}{${slides}}{`, ...lines, '}'] : lines;
  const lines = exchanges.flatMap(({ code, replies }) => {
    const own = (code.length > 0 ? layOut(code) : []).map(({ indent, tokens }) => {
      const number = numbering.next();
      return tokens.length > 0 || number
        ? `\\tsqLine{${number}}{${indent}}{${writeTokens(tokens, typesetting)}}`
        : '\\tsqBlank';
    });
    // A goal gives way to the next, so that a proof fits on its slide.
    const said = replies.flatMap((reply) =>
      onSlides(
        reply.kind === 'goals' ? 'only' : 'uncover',
        own.length === 0 ? '+' : reply.kind === 'goals' ? '.' : '.-',
        writeReply(reply, typesetting),
      ),
    );
    return [...onSlides('uncover', '+-', own), ...said];
  });
  const opening = `\\tsqBegin{${overlay ?? ''}}`;
  const body = [`\\tsqCode{${numbering.width}}`, ...lines, `\\tsqEnd{${overlay ?? ''}}`];
  const heading = `${opening}\\tsqCaption{${label ? `\\label{${label}}` : ''}}{`;
  if (!caption) return [{ start, end, pieces: [label ? `${heading}}` : opening, ...body] }];
  return [
    { start, end: caption.start, pieces: [heading] },
    { start: caption.end, end, pieces: ['}', ...body] },
  ];
}

const mostKeptTogether = 16;

function writeReply(reply: Reply, typesetting: Typesetting): string[] {
  const ink = inkOf(reply.kind);
  const linesOf = (code: Code): string[] =>
    layOut(code).map(({ indent, tokens }) => `\\tsqSaid{${ink}}{${indent}}{${writeTokens(tokens, typesetting)}}`);
  const writePart = ({ kind, code, narrower = [] }: ReplyPart): string[] => {
    if (kind === 'rule') return [`\\tsqRule{${writeTokens(code, typesetting)}}`];
    const [next, ...rest] = narrower;
    if (!next) return linesOf(code);
    const width = Math.max(
      ...codeText(code)
        .split('\n')
        .map((line) => [...line].length),
    );
    return [`\\tsqIfFits{${width}}{`, ...linesOf(code), '}{', ...writePart({ kind, code: next, narrower: rest }), '}'];
  };
  // A page breaks inside a goal or a message only if that is long.
  let sinceStart = 0;
  const keptTogether = (line: string): string =>
    /^\\tsq(?:Said|Rule)/.test(line) && (sinceStart++ < mostKeptTogether || line.startsWith('\\tsqRule'))
      ? `\\nobreak${line}`
      : line;
  const lines = partsOfReply(reply).flatMap((part) => {
    if (part.startsNextGoal) sinceStart = 0;
    return [...(part.startsNextGoal ? ['\\tsqNextGoal'] : []), ...writePart(part).map(keptTogether)];
  });
  return ['\\tsqAnswer', ...lines, '\\tsqAnswered'];
}

/** TeX reads at most 200,000 characters in a line. */
const longestLine = 100_000;

/** Deals the pieces out to as many lines as the span has. */
function inLines(source: Source, span: Span, pieces: readonly string[], diagnostics: Diagnostic[]): Edit {
  const { text } = source;
  const count = text.slice(span.start, span.end).split('\n').length;
  const share = Math.min(pieces.join('').length / count, longestLine);
  const lines = [''];
  for (const piece of pieces) {
    const { length } = lines.at(-1)!;
    if (length >= longestLine || (length >= share && lines.length < count)) lines.push('');
    lines[lines.length - 1] += piece;
  }
  if (lines.length > count) {
    const message =
      'This block is too long for its lines, so the later lines of the woven file have other numbers. Add blank lines to it.';
    diagnostics.push(warningAt(source, span, message));
  }
  // The last piece stays on the last line, where the author's text goes on.
  const all = [...Array<string>(Math.max(count - lines.length, 0)).fill(''), ...lines];
  // A line that has become empty must not end the paragraph.
  const endsLine = pieces.length === 0 && isBlank(text.slice(span.end, lineEndAt(text, span.end)));
  const last = !endsLine ? '' : /\S/.test(text[span.start - 1] ?? '') ? '{}' : '%';
  return { start: span.start, end: span.end, text: all.join('%\n') + last };
}
