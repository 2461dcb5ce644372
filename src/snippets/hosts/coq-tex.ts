import { escapeTypewriter, type Unmapped } from '../../render/latex/escape.js';
import type { Source } from '../../source/source.js';
import { showsAnswers, showsPhrases } from '../../syntax/markup/example-options.js';
import { splitEntries } from '../../syntax/entries.js';
import type { Example } from '../example.js';
import { isBlank } from '../../source/lines.js';
import type { Transcript } from '../present.js';
import { erasure, splice, type Edit } from '../splice.js';
import { toplevelAnswer } from '../toplevel.js';

/** coq-tex's flags for the look of an example. */
export interface CoqTexStyle {
  /** Answers are slanted. */
  slanted?: boolean;
  /** Examples stand between two rules. */
  hrule?: boolean;
  small?: boolean;
  /** Lines of an answer that Coq left longer than this are folded at a space. */
  foldAt?: number;
}

/** What one types at a prompt, with the prompt, and Coq's answer. */
export interface Turn {
  input: string[];
  answer: string[];
}

export function turnsOf({ code, phrases }: Transcript): Turn[] {
  return splitEntries(code, phrases).map((entry) => {
    const lines = code.slice(entry.start, entry.end).split('\n');
    const typed = lines.slice(lines.findIndex((line) => !isBlank(line)));
    return {
      input: typed.map((line, index) => (index === 0 ? 'Coq < ' : '      ') + line),
      answer: toplevelAnswer(code, entry).split('\n').filter(Boolean),
    };
  });
}

/** The document with its examples as a toplevel's transcript, in LaTeX that needs no package. */
export function writeCoqTex(
  source: Source,
  examples: readonly { example: Example; turns: Turn[] }[],
  style: CoqTexStyle,
  unmapped: Unmapped,
): Buffer {
  const { text } = source;
  const groups: { start: number; end: number; isShown: boolean; turns: string[] }[] = [];
  for (const { example, turns } of examples) {
    const { start, end, options } = example;
    const isShown = options.display !== 'none';
    const last = groups.at(-1);
    // Environments that follow one another make one display.
    const continues = isShown && last?.isShown && /^[ \t]*\n[ \t]*$/.test(text.slice(last.end, start));
    if (!continues) groups.push({ start, end, isShown, turns: [] });
    const group = groups.at(-1)!;
    group.end = end;
    for (const { input, answer } of turns) {
      const typed = showsPhrases(options) ? input.map((line) => typewrite(line, false)) : [];
      const folded = showsAnswers(options) ? answer.flatMap((line) => fold(line, style)) : [];
      group.turns.push([...typed, ...folded.map((line) => typewrite(line, style.slanted))].join(''));
    }
  }
  const edits = groups.map((group): Edit => {
    if (!group.isShown) return erasure(text, group);
    const rule = style.hrule ? '\\hrulefill\\\\\n' : '';
    const turns = withUnicode(group.turns.join('\\medskip\n'), source, unmapped);
    const display = `\\begin{flushleft}\n${rule}${turns}${rule}\\end{flushleft}`;
    return { ...group, text: style.small ? `\\begin{small}\n${display}\n\\end{small}` : display };
  });
  return splice(source, edits);
}

/** A word is never cut, and a line with carets stays under the line that it points at. */
function fold(line: string, { foldAt = Infinity }: CoqTexStyle): string[] {
  if (line.length <= foldAt || line.startsWith('> ')) return [line];
  const lines: string[] = [];
  for (const word of line.trimEnd().split(/(?<=[^ ])(?= )/)) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length <= foldAt) lines[lines.length - 1] += word;
    else lines.push(lines.length > 0 ? word.trimStart() : word);
  }
  return lines;
}

/** Characters stay as typed, for the author's own set-up to show. Those that it lacks are defined on the spot. */
function withUnicode(latex: string, { encoding }: Source, unmapped: Unmapped): string {
  const spelled = (character: string): string => escapeTypewriter(character, unmapped);
  if (encoding === 'latin1') return latex.replace(/[^\0-\xff]/gu, spelled);
  const definitions = [...new Set(latex.match(/\P{ASCII}/gu))].map((character) => {
    const name = `u8:\\detokenize{${character}}\\endcsname`;
    return `\\ifcsname ${name}\\else\\expandafter\\def\\csname ${name}{${spelled(character)}}\\fi\n`;
  });
  return definitions.join('') + latex;
}

const escapes: Record<string, string> = {
  ' ': '~',
  '\t': '~~',
  _: '{\\char`\\_}',
  '\\': "{\\char'134}",
  '^': "{\\char'136}",
  '~': "{\\char'176}",
  '<': '{<}',
  '>': '{>}',
  "'": '{\\textquotesingle}',
  '`': '\\`{}',
};

function typewrite(line: string, slanted: boolean | undefined): string {
  const escaped = line
    .replace(/[ \t_\\^~<>'`{}&%#$]/g, (mark) => escapes[mark] ?? `\\${mark}`)
    .replace(/\p{Cc}/gu, '?');
  return slanted ? `\\texttt{\\textit{${escaped}}}\\\\\n` : `\\texttt{${escaped}}\\\\\n`;
}
