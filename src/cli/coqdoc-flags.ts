import { basename, dirname, resolve } from 'node:path';
import type { CoqdocFormat, CoqdocOptions } from '../commands/coqdoc/options.js';
import { UsageError } from '../source/diagnostic.js';
import { didYouMean } from '../source/suggest.js';

export interface CoqdocCall extends CoqdocOptions {
  verbose?: boolean;
  show?: 'help' | 'version';
}

/** What a flag changes in the call so far. */
type Effect = Partial<CoqdocCall> | ((values: [string, string], call: CoqdocCall) => Partial<CoqdocCall>);

/** Its spellings and then its values, as the help shows them; its help; its effect; spellings that the help omits. */
type Flag = [usage: string, help: string, effect: Effect, older?: string];

const format = (format: CoqdocFormat): Effect => ({ format });

const loadPath =
  (flag: 'Q' | 'R'): Effect =>
  ([directory, prefix], { loadPaths = [] }) => ({
    loadPaths: [...loadPaths, { flag, directory: resolve(directory), prefix }],
  });

export const flagGroups: Record<string, Flag[]> = {
  Input: [
    [
      '--vernac-file <file>',
      'take the file as Coq, whatever its name',
      ([path], { inputs }) => ({ inputs: [...inputs, { path, kind: 'coq' }] }),
      '--vernac',
    ],
    [
      '--tex-file <file>',
      'take the file as LaTeX, whatever its name',
      ([path], { inputs }) => ({ inputs: [...inputs, { path, kind: 'tex' }] }),
      '--tex',
    ],
    [
      '--files-from <file>',
      'read more file names from the file',
      ([listIn], { inputs }) => ({ inputs: [...inputs, { listIn }] }),
      '--files',
    ],
    ['-Q <dir> <lib>', 'map a folder to a logical name', loadPath('Q')],
    ['-R <dir> <lib>', 'the same', loadPath('R')],
    ['--latin1', 'the sources are Latin-1', { latin1: true, utf8: false }],
    ['--utf8', 'the sources are UTF-8; show -> as → in HTML', { utf8: true, latin1: false }],
  ],
  Output: [
    ['--html', 'write HTML (the default)', format('html')],
    ['--latex', 'write LaTeX', format('latex')],
    ['--pdf', 'write PDF, by running pdflatex', format('pdf')],
    ['--dvi', 'write DVI, by running latex', format('dvi')],
    ['--ps', 'write PostScript, by running latex and dvips', format('ps')],
    ['--texmacs', 'write Coq with comments for TeXmacs', format('texmacs')],
    ['--raw', 'write plain text', format('raw')],
    ['-d, --directory <dir>', 'write into this folder', ([directory]) => ({ directory })],
    [
      '-o, --output <file>',
      'write one document, to this file',
      ([file]) =>
        file === '-' ? { stdout: true } : { directory: dirname(file), output: basename(file), stdout: false },
    ],
    ['--stdout', 'write one document, to standard output', { stdout: true }],
    [
      '--body-only',
      'write the content alone, to include in a document',
      { bodyOnly: true },
      '--bodyonly --no-preamble --nopreamble',
    ],
  ],
  Content: [
    ['-g, --gallina', 'leave out proofs', (_, { view }) => ({ view: view ?? 'gallina' })],
    ['-l, --light', 'also leave out Require, Ltac, Hint and their like', { view: 'light' }],
    ['--parse-comments', 'show ordinary comments too', { parseComments: true }],
    ['--plain-comments', 'read only headings, verbatim text and links as markup', { plainComments: true }],
    ['--safe', 'show #HTML# and %LaTeX% escapes as text', { safe: true }],
    ['-t, --title <text>', 'the title of the document', ([title]) => ({ title })],
    ['-s, --short', 'no title for each file', { short: true }],
    ['--lib-name <word>', 'the word before the name of a file (default: Library)', ([libName]) => ({ libName })],
    ['--no-lib-name', 'no such word', { libName: '' }],
    ['--lib-subtitles', 'take a first (** * Name: text *) as the subtitle', { subtitles: true }],
    ['--toc', 'write a table of contents', { toc: true }, '--table-of-contents'],
    ['--toc-depth <n>', 'list headings down to this level', ([depth]) => ({ tocDepth: wholeNumber(depth) })],
    ['--no-index', 'write no index', { index: false }, '--noindex'],
    ['--binder-index', 'put bound variables in the index', { binderIndex: true }],
  ],
  Links: [
    ['--glob-from <file>', 'read all glob data from this file', ([glob]) => ({ glob })],
    ['--no-glob', 'read no glob data', { glob: false }],
    [
      '--external <url> <lib>',
      'where the pages of another library are',
      ([url, prefix], { externals = [] }) => ({ externals: [...externals, { url, prefix }] }),
    ],
    ['--coqlib_url <url>', 'where those of the standard library are', ([coqlibUrl]) => ({ coqlibUrl })],
    ['--corelib_url <url>', "where those of Rocq's Corelib are", ([corelibUrl]) => ({ corelibUrl })],
    ['--no-externals', 'no links to other libraries', { noExternals: true }, '--noexternals'],
    // Before Coq 8.14 this flag took the URL.
    [
      '--coqlib <dir>',
      'no effect: no file of Coq is read. A URL means --coqlib_url',
      ([place]) => (/^[a-z]+:\/\//.test(place) ? { coqlibUrl: place } : {}),
      '--coqlib_path',
    ],
    ['--interpolate', 'no effect: names in [code] are always linked', {}],
  ],
  HTML: [
    ['--theme <name|dir>', 'default, book, coqdoc, or a folder of your own', ([theme]) => ({ theme })],
    [
      '--index <name>',
      'the name of the index page (default: index)',
      ([indexName]) => ({ indexName: fileName(indexName) }),
    ],
    ['--multi-index', 'split the index by kind and letter', { multiIndex: true }],
    ['--with-header <file>', 'start each page with this HTML', ([header]) => ({ header, bodyOnly: false })],
    ['--with-footer <file>', 'end each page with this HTML', ([footer]) => ({ footer, bodyOnly: false })],
    ['--charset <name>', 'the character set that pages declare', ([charset]) => ({ charset })],
    ['--inline-notmono', 'set [code] in the font of the prose', { proportionalCode: true }],
    ['--raw-comments', 'no effect: prose is never wrapped in a box to omit', {}],
  ],
  LaTeX: [
    [
      '-p, --preamble <text>',
      'add a line to the preamble',
      ([line], { preamble = [] }) => ({ preamble: [...preamble, line] }),
    ],
    ['--inputenc <name>', 'the option of the package inputenc', ([inputenc]) => ({ inputenc })],
  ],
  Other: [
    ['-q, --quiet', 'print only warnings and errors (the default)', { verbose: false }],
    ['-v, --verbose', 'name each file written', { verbose: true }],
    ['-V, --version', 'print the version', { show: 'version' }],
    ['-h, --help', 'print this help', { show: 'help' }, '-?'],
  ],
};

const flagsBySpelling = new Map(
  Object.values(flagGroups)
    .flat()
    .flatMap(([usage, , effect, older = '']) => {
      const words = `${usage} ${older}`.split(/[, ]+/);
      const flag = { effect, values: words.filter((word) => word.startsWith('<')) };
      return words.filter((word) => word.startsWith('-')).map((spelling) => [spelling, flag] as const);
    }),
);

/** A long flag may have one hyphen, as coq_makefile writes them. */
const flagNamed = (word: string) => flagsBySpelling.get(word) ?? flagsBySpelling.get(`-${word}`);

/** Flags take effect from left to right, as in coqdoc. */
export function parseCoqdocCall(args: readonly string[]): CoqdocCall {
  const call: CoqdocCall = { inputs: [] };
  for (let at = 0; at < args.length; at++) {
    const word = args[at]!;
    if (!word.startsWith('-')) {
      call.inputs.push(word);
      continue;
    }
    const flag = flagNamed(word);
    if (!flag) {
      const suggestion = didYouMean(word, [...flagsBySpelling.keys()]);
      const remedy = 'See "tsqdoc coqdoc --help", or use "tsqdoc build" to check the files too.';
      throw new UsageError(`coqdoc has no flag ${word}.${suggestion} ${remedy}`);
    }
    const values = args.slice(at + 1, at + 1 + flag.values.length);
    if (values.length < flag.values.length) throw new UsageError(`${word} needs ${flag.values.join(' ')} after it.`);
    at += values.length;
    Object.assign(
      call,
      typeof flag.effect === 'function' ? flag.effect(values as [string, string], call) : flag.effect,
    );
  }
  return call;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new UsageError(`--toc-depth needs a whole number, not "${text}".`);
  return Number(text);
}

function fileName(text: string): string {
  if (!/^[^/\\]+$/.test(text)) throw new UsageError(`--index needs a name without a folder, not "${text}".`);
  return text;
}
