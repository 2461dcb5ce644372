import { errorAt, warningAt } from '../../source/position.js';
import type { Source, Span } from '../../source/source.js';
import { lex } from '../../syntax/lexer.js';
import { parseExampleOptions, type Display } from '../../syntax/markup/example-options.js';
import type { Example, Found } from '../example.js';
import { lineEndAt, startsLine } from '../../source/lines.js';

const displays: Record<string, Display> = {
  coq_example: 'all',
  'coq_example*': 'in',
  'coq_example#': 'out',
  coq_eval: 'none',
};

/** The environments of the usual packages whose content LaTeX does not read. */
const verbatimEnvironments = `verbatim spverbatim verbatimtab boxedverbatim Verbatim BVerbatim LVerbatim SaveVerbatim
  VerbatimOut lstlisting minted tcblisting comment filecontents`.split(/\s+/);

const coqMark = /\\(begin|end)[ \t]*\{(coq_example[*#]?|coq_eval)\}/g;
const landmark = new RegExp(
  [
    String.raw`%.*`,
    String.raw`\\(?<mark>begin|end)[ \t]*\{(?<name>[^{}\n\\]*)\}`,
    String.raw`\\(?<inline>(?:verb|Verb|lstinline|url|path|href)(?![a-zA-Z])\*?|mint(?:inline)?(?![a-zA-Z]))`,
    String.raw`\\(?:lstnewenvironment|(?:Define|Custom)VerbatimEnvironment|excludecomment|newtcblisting)\s*\{(?<own>[^{}\\]*)\}`,
    String.raw`\\newminted(?:\[(?<minted>\w+)\])?\{(?<language>\w+)\}`,
    String.raw`\\[\\%]`,
  ].join('|'),
  'g',
);

/** Finds coq-tex's environments wherever LaTeX would read them: not in comments, nor in verbatim text. */
export function findLatexExamples(source: Source): Found<Example> {
  const { text } = source;
  const found: Found<Example> = { examples: [], diagnostics: [] };
  const verbatim = new Set(verbatimEnvironments);
  for (let at = 0; at < text.length && !isHopeless(found);) {
    landmark.lastIndex = at;
    const match = landmark.exec(text);
    if (!match) break;
    at = landmark.lastIndex;
    const span = { start: match.index, end: at };
    const { mark, name = '', inline, own, minted, language } = match.groups!;
    if (inline) at = inlineVerbatimEnd(text, at, inline);
    else if (own ?? language) verbatim.add(own ?? minted ?? `${language}code`);
    else if (mark === 'end' && name === 'document' && startsLine(text, span.start)) break;
    else if (mark === 'begin' && verbatim.has(name.replace(/\*$/, ''))) {
      at = indexOrEnd(text, `\\end{${name}}`, at);
    } else if (Object.hasOwn(displays, name) && text[at] !== '}') {
      // Before a closing brace, the mark is part of a macro's definition.
      if (mark === 'begin') at = readEnvironment(source, span, name, found);
      else found.diagnostics.push(errorAt(source, span, `This \\end{${name}} has no \\begin{${name}} before it.`));
    }
  }
  return found;
}

const mostFaults = 100;

/** After so many faults, more of them help nobody. */
const isHopeless = ({ diagnostics }: Found<Example>): boolean =>
  diagnostics.length >= mostFaults && diagnostics.at(-1)!.severity === 'error';

function indexOrEnd(text: string, wanted: string, from: number): number {
  const index = text.indexOf(wanted, from);
  return index < 0 ? text.length : index;
}

/** Skips the argument of `\verb` and its like, which ends with its line at the latest. */
function inlineVerbatimEnd(text: string, start: number, command: string): number {
  const settings = command.startsWith('mint') ? /(?:\[[^\][\n]*\])?\{\w+\}/y : /\[[^\][\n]*\]/y;
  settings.lastIndex = start;
  const isVerb = command.startsWith('verb');
  let at = !isVerb && settings.test(text) ? settings.lastIndex : start;
  const closer = text[at] === '{' && !isVerb ? '}' : text[at];
  if (closer === '\n' || (!isVerb && closer === '}' && text[at] === '}')) return at;
  do at++;
  while (at < text.length && text[at] !== closer && text[at] !== '\n');
  return at + 1;
}

/** Adds the environment that `opening` begins, or its fault, and gives the offset at which to go on. */
function readEnvironment(source: Source, opening: Span, name: string, found: Found<Example>): number {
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
  const [head = '', brackets = '', words = ''] = /^([ \t]*\[([^\]]*)\])?(?:[ \t]*(?:%.*)?\n)?/.exec(inside)!;
  const header = { start: opening.start, end: opening.end + brackets.length };
  const parsed = parseExampleOptions(words, name === 'coq_example' ? undefined : displays[name]);
  if (!brackets && /^[ \t]*\[/.test(inside)) {
    refuse({ start: opening.start, end: lineEndAt(text, opening.end) }, 'These options are never closed. Add "]".');
  } else if ('problem' in parsed) {
    refuse(header, parsed.problem);
  } else {
    const code = inside.slice(head.length).trimEnd();
    const place = (offset: number): number => opening.end + head.length + offset;
    found.examples.push({ start: opening.start, end, header, options: parsed.options, code, place });
  }
  return end;
}

/** No real example quotes more marks, and looking no further keeps a file from being read once for each mark. */
const mostQuotedMarks = 50;

/** The next mark of a Coq environment, unless it stands in mid-line, in one of the example's strings or comments. */
function findClosing(text: string, start: number): RegExpExecArray | null {
  coqMark.lastIndex = start;
  const first = coqMark.exec(text);
  if (!first || startsLine(text, first.index) || !lex(text.slice(start, first.index)).unclosed) return first;
  for (let count = 0, mark; count < mostQuotedMarks && (mark = coqMark.exec(text)); count++) {
    if (startsLine(text, mark.index)) return mark;
  }
  return first;
}
