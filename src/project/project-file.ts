import { basename, extname, resolve } from 'node:path';
import { InputError } from '../source/diagnostic.js';
import { encodingWarnings, locate, warningAt } from '../source/position.js';
import type { Source } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { emptyDescription, parseLoadPath, siftFlags, type Argument } from './flags.js';
import { isFolder } from './folders.js';
import type { Description } from './types.js';

/** Rocq prefers the first. */
export const projectFileNames = ['_RocqProject', '_CoqProject'];

/** Options, each of one argument, that only concern a Makefile or an installation. */
const makefileOptions = ['-docroot', '-native-compiler', '-generate-meta-for-package', '-coqlib'];

const pluginSource = /^META\.|\.(?:ml|mli|mlg|mllib|mlpack)$/;

/** Reads a `_CoqProject` or `_RocqProject`, whose paths start from `folder`. */
export function parseProjectFile(source: Source, folder: string): Description {
  const description = { ...emptyDescription(), diagnostics: encodingWarnings(source) };
  const words = splitProjectFile(source);
  const listed: Argument[] = [];
  const passed: Argument[] = [];
  for (let at = 0; at < words.length;) {
    const word = words[at++]!;
    const { text } = word;
    const operand = (): Argument => words[at++] ?? reject(word, `${text} needs an argument after it.`);
    if (text === '-Q' || text === '-R') {
      const loadPath = parseLoadPath(word, words.slice(at, at + 2), folder);
      description.loadPaths.push(loadPath);
      if (!isFolder(loadPath.directory)) {
        const message = `There is no folder "${words[at]!.text}", so this load path maps nothing.`;
        description.diagnostics.push(warningAt(source, words[at]!, message));
      }
      at += 2;
    } else if (text === '-I') description.pluginPaths.push(resolve(folder, operand().text));
    else if (makefileOptions.includes(text)) operand();
    else if (words[at]?.text === '=' && words[at + 1]) at += 2;
    else if (text === '-arg') for (const flag of splitFlags(operand())) passed.push(flag);
    else if (text.startsWith('-')) reject(word, unknownOption(text));
    else if (/^(?:\.vi?)?$/.test(extname(text)) && !text.includes('=')) listed.push(word);
    else if (isFolder(resolve(folder, text))) listed.push(word);
    else if (!pluginSource.test(basename(text))) reject(word, unknownWord(text));
  }
  // coq_makefile and the editors give Coq every -Q before the first -R.
  description.loadPaths.sort((a, b) => Number(a.flag === 'R') - Number(b.flag === 'R'));
  const flags = siftFlags(passed, folder, description);
  const entries = listed.map((word) => ({ path: resolve(folder, word.text), flags, location: word.location }));
  return { ...description, flags, entries };
}

function reject(word: Argument, message: string): never {
  throw new InputError(message, word.location());
}

function unknownOption(option: string): string {
  if (option === '-f' || option === '-o') return `${option} is for coq_makefile's command line. Remove it from here.`;
  const hint = option.length > 2 ? didYouMean(option, ['-arg', ...makefileOptions]) : '';
  return `A project file has no option ${option}.${hint} To pass a flag to Coq, write "-arg ${option}".`;
}

function unknownWord(text: string): string {
  const hint = text.includes('=') ? ' To set a variable, write "NAME = value", with spaces.' : '';
  return `"${text}" is not an option, a source file or a folder.${hint}`;
}

/** A word ends at white space or `#`. Double quotes count only at the start of a word, and nothing escapes them. */
function splitProjectFile(source: Source): (Argument & { start: number; end: number })[] {
  return [...source.text.matchAll(/#[^\n]*|"([^"]*)("?)|[^ \t\n#]+/g)].flatMap((match) => {
    const [written, quoted, closing] = match;
    const span = { start: match.index, end: match.index + written.length };
    if (closing === '') {
      throw new InputError('This string is never closed.', locate(source, { ...span, end: span.start + 1 }));
    }
    return written.startsWith('#') ? [] : { ...span, text: quoted ?? written, location: () => locate(source, span) };
  });
}

/** The value of `-arg` splits at spaces, except between single quotes. */
function splitFlags({ text, location }: Argument): Argument[] {
  return [...text.matchAll(/(?:'[^']*'?|[^ ']+)+/g)].map(([flag]) => ({ text: flag.replaceAll("'", ''), location }));
}
