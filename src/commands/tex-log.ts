import { harmless } from '../render/text/index.js';

const boilerplate =
  /^(?:See the .* (?:manual|documentation)|Type +[HX] |or enter new name|Enter file name|\s*\.\.\.\s*$|\s*$)/;

/** The first error of a TeX run as a message: TeX's words, the library that they are about, and a remedy. */
export function explainTexLog(program: string, log: string, document: string): string {
  const lines = log.split(/\r?\n/).filter((line) => !boilerplate.test(line));
  const start = lines.findIndex((line) => line.startsWith('!'));
  const rest = start < 0 ? lines.slice(-10) : lines.slice(start, start + 20);
  // The error ends with `l.N`, the text before the fault, and on the next line the text after it.
  const place = rest.findIndex((line) => /^l\.\d+/.test(line));
  const end = rest.findIndex((line) => line.startsWith('Here is how much'));
  const shown = rest.slice(0, Math.min(place < 0 ? 10 : place + 2, end < 0 ? Infinity : end));
  const excerpt = harmless(shown.map((line) => `  ${line.trimEnd()}`).join('\n'));
  const library = place < 0 ? undefined : libraryAt(document, parseInt(rest[place]!.slice(2)));
  return `${program} failed${library ? ` in ${library}` : ''}:\n${excerpt}\n${remedy(excerpt)}`;
}

/** From the label of the last chapter that starts before that line, in which a space stands for an underscore. */
function libraryAt(document: string, line: number): string | undefined {
  const before = document.split('\n', line).join('\n');
  const label = [...before.matchAll(/^\\(?:coqlibrary\{|tsqdocguide\{guide:)([^}:]*)/gm)].at(-1)?.[1];
  return label?.replaceAll(' ', '_');
}

function remedy(excerpt: string): string {
  const file = /File `([^']+)' not found/.exec(excerpt)?.[1] ?? /Font \S+=(\S+).* not loadable/.exec(excerpt)?.[1];
  if (file) {
    return (
      `TeX cannot find ${file}, or may not read it: a path must be relative and without "..". If it is part of TeX, ` +
      'install it; tsqdoc itself needs what Debian calls texlive-latex-recommended, texlive-fonts-recommended and lmodern.'
    );
  }
  return (
    'Text between $…$ or %…% in a comment, and printing rules, go to LaTeX as they are. Mend that text, write $$ or %% ' +
    'for the sign itself, or define what it needs in the preamble. Ask for LaTeX output to see the whole document.'
  );
}
