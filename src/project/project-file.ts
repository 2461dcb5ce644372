import { basename, extname, resolve } from 'node:path';
import { InputError } from '../source/diagnostic.js';
import { encodingWarnings, lineAt, locate, warningAt } from '../source/position.js';
import type { Source, Span } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { configure, coqcArguments, placeholders } from './coq-makefile.js';
import { flagTable, valueCounts } from './coqc-flags.js';
import { emptyDescription, parseLoadPath, siftFlags, type Argument } from './flags.js';
import { isFolder } from './folders.js';
import type { Assignment } from './make-syntax.js';
import { MakeVariables } from './make-variables.js';
import type { Description } from './types.js';

/** Rocq prefers the first. */
export const projectFileNames = ['_RocqProject', '_CoqProject'];

/** Options that only concern a Makefile or an installation. */
const makefileOptions = flagTable(
  '--legacy-support --no-rocq-package-warning',
  '-docroot -native-compiler -generate-meta-for-package -coqlib --rocq-package --package-version --description',
);

const options = ['-Q', '-R', '-I', '-arg', '-package', ...makefileOptions.keys()];

const pluginSource = /^META\.|\.(?:ml|mli|mlg|mllib|mlpack)$/;

type Word = Argument & Span;

/** What a project file holds, sorted by kind. */
interface Items {
  listed: Argument[];
  /** The words of `-arg`. */
  flags: Argument[];
  /** The words of `-Q`, `-R`, `-I` and `-package`, in the order in which coqc gets them. */
  loadPaths: Argument[];
  assignments: Assignment[];
}

/** Where the Makefile that is generated from a project file stands. */
export interface MakefileContext {
  /** Messages show paths from here. */
  root?: string;
  /** Its name, after which the files that extend it are named. */
  makefile?: string | undefined;
}

/** Reads a `_CoqProject` or `_RocqProject`, whose paths start from `folder`. */
export function parseProjectFile(
  source: Source,
  folder: string,
  { root, makefile }: MakefileContext = {},
): Description {
  const description: Description = { ...emptyDescription(), diagnostics: encodingWarnings(source) };
  const items = readItems(source, folder, description);
  const make = new MakeVariables(folder, root);
  configure(make, items.assignments, description.diagnostics);
  const command = coqcArguments(make, makefile, description.diagnostics).flatMap((word) =>
    word.text === placeholders.flags ? items.flags : word.text === placeholders.loadPaths ? items.loadPaths : word,
  );
  const flags = siftFlags(command, folder, description);
  const entries = items.listed.map(({ text, location }) => ({ path: resolve(folder, text), flags, location }));
  return { ...description, flags, entries };
}

/** Warnings go into `description`. */
function readItems(source: Source, folder: string, description: Description): Items {
  const words = splitProjectFile(source);
  const items: Items = { listed: [], flags: [], loadPaths: [], assignments: [] };
  // coq_makefile and the editors give Coq every -Q before the first -R.
  const paths: Record<string, Argument[]> = { '-I': [], '-package': [], '-Q': [], '-R': [] };
  for (let at = 0; at < words.length;) {
    const word = words[at++]!;
    const { text, location } = word;
    const operand = (): Word => words[at++] ?? reject(word, `${text} needs an argument after it.`);
    if (text === '-Q' || text === '-R') {
      if (!isFolder(parseLoadPath(word, words.slice(at, at + 2), folder).directory)) {
        const message = `There is no folder "${words[at]!.text}", so this load path maps nothing.`;
        description.diagnostics.push(warningAt(source, words[at]!, message));
      }
      paths[text]!.push(word, operand(), operand());
    } else if (text === '-I' || text === '-package') paths[text]!.push(word, operand());
    else if (makefileOptions.has(text)) {
      if (makefileOptions.get(text)) operand();
    } else if (words[at]?.text === '=' && words[at + 1]) {
      // make reads the value as a line of its own, which a # ends.
      items.assignments.push({ name: text, operator: '=', value: words[at + 1]!.text.replace(/#.*/, ''), location });
      at += 2;
    } else if (text === '-arg') for (const flag of splitFlags(operand())) items.flags.push(flag);
    else if (text.startsWith('-')) {
      rejectIfMistaken(word);
      const end = endOfOperands(source, folder, words, at);
      description.diagnostics.push(warningAt(source, word, unknownOption(text, words.slice(at, end))));
      at = end;
    } else if (/^(?:\.vi?)?$/i.test(extname(text)) && !text.includes('=')) items.listed.push(word);
    else if (isFolder(resolve(folder, text))) items.listed.push(word);
    else if (pluginSource.test(basename(text))) description.buildCommand = 'make';
    else reject(word, unknownWord(text));
  }
  return { ...items, loadPaths: Object.values(paths).flat() };
}

/**
 * Where the operands of an unknown option end, if they start at `start`. They are the words on its line, and then any
 * that could only be a fault, up to a source, a variable or a known option.
 */
function endOfOperands(source: Source, folder: string, words: readonly Word[], start: number): number {
  const line = lineAt(source, words[start - 1]!.start);
  for (let at = start; at < words.length; at++) {
    const { text, start: offset } = words[at]!;
    const isItem = options.includes(text) || /^\S*\.vi?$/i.test(text) || pluginSource.test(basename(text));
    if (isItem || words[at + 1]?.text === '=') return at;
    if (lineAt(source, offset) > line && (text.startsWith('-') || isFolder(resolve(folder, text)))) return at;
  }
  return words.length;
}

function reject(word: Argument, message: string): never {
  throw new InputError(message, word.location());
}

/** No later version will give these a meaning, and passing over them would change what is checked. */
function rejectIfMistaken(word: Argument): void {
  const { text } = word;
  if (text === '-f' || text === '-o') reject(word, `${text} is for coq_makefile's command line. Remove it from here.`);
  const fault = `A project file has no option ${text}.`;
  if (/^--?args?(?:$|\W)/i.test(text)) reject(word, `${fault} Did you mean "-arg"?`);
  if (/^-(?:[QRI]|[ri]$|-[QRI]$)/.test(text)) {
    reject(word, `${fault} Did you mean "-${/\w/.exec(text)![0].toUpperCase()}", with a space after it?`);
  }
  if (valueCounts.has(text)) reject(word, `${fault} To pass a flag to Coq, write "-arg ${text}".`);
}

function unknownOption(option: string, operands: readonly Argument[]): string {
  const also = operands.length > 0 ? `, with "${operands.map(({ text }) => text).join(' ')}"` : '';
  const hint =
    didYouMean(
      option,
      options.filter(({ length }) => length > 2),
    ) || ` If it is a flag for Coq, write "-arg ${option}".`;
  return `tsqdoc does not know the option ${option}, and passes over it${also}.${hint}`;
}

function unknownWord(text: string): string {
  const hint = text.includes('=') ? ' To set a variable, write "NAME = value", with spaces.' : '';
  return `"${text}" is not an option, a source file or a folder.${hint}`;
}

/** A word ends at white space or `#`. Double quotes count only at the start of a word, and nothing escapes them. */
function splitProjectFile(source: Source): Word[] {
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
