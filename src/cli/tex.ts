import { basename, dirname, resolve } from 'node:path';
import { refuseOverwriting, writeDocuments } from '../commands/papers/output.js';
import { usualWidth, type CoqOptions } from '../commands/papers/surroundings.js';
import { coqTex } from '../commands/papers/weave-tex.js';
import { isFile } from '../project/folders.js';
import { shellWords, withToplevelFlags } from '../project/toplevel-flags.js';
import { InputError, UsageError } from '../source/diagnostic.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { createCommand, parseArguments, positiveInteger } from './options.js';
import { printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

interface Options extends CheckerOptions {
  o?: string;
  n: number;
  image?: string;
  w?: boolean;
  v?: boolean;
  sl?: boolean;
  hrule?: boolean;
  small?: boolean;
  strict?: boolean;
  project?: string;
}

/** coq-tex writes these with one dash. */
const oneDash = /^-(?:image|sl|hrule|small|help)$/;

export const texCommand = () =>
  addCheckerOptions(
    createCommand('tex', '[options] FILE...', "coq-tex's job: put Coq's answers into LaTeX files.")
      .argument('<file...>', 'the documents; file.tex gives file.v.tex')
      .option('-o <file>', 'where to write; - is standard output')
      .option('-n <columns>', "the line width of Coq's answers", positiveInteger, usualWidth)
      .option('--image <command>', '(or -image) the coqtop whose Coq is to run, with its flags')
      .option('-w', 'fold answers at spaces where Coq leaves them too long')
      .option('-v', 'print the phrases and answers as well')
      .option('--sl', '(or -sl) slant the answers')
      .option('--hrule', '(or -hrule) put examples between two rules')
      .option('--small', '(or -small) use a smaller font')
      .option('--strict', 'make a failing phrase an error')
      .option('--project <path>', 'the project to Require and quote (default: the nearest one above the document)'),
  );

export async function main(args: string[]): Promise<number> {
  const spelled = args.map((arg) => (oneDash.test(arg) ? `-${arg}` : arg));
  const { options, operands: inputs } = parseArguments<Options>(texCommand(), spelled);
  if (options.o !== undefined && options.o !== '-' && inputs.length > 1) {
    throw new UsageError('-o names one output, and there are several inputs. Leave it out, or run tex once for each.');
  }
  const outputOf = (input: string): string => options.o ?? `${input.replace(/\.tex$/, '')}.v.tex`;
  if (options.o !== '-') for (const input of inputs) refuseOverwriting(inputs, outputOf(input));
  const style = { slanted: options.sl, width: options.n, foldAt: options.w ? options.n : undefined };
  const settings = { ...options, ...style, ...(options.image !== undefined && readImage(options.image, options)) };

  const bar = progressBar();
  let failed = false;
  for (const input of inputs) {
    try {
      const { content, diagnostics, turns } = await coqTex(input, { ...settings, onProgress: bar.show }).finally(
        bar.clear,
      );
      const said = options.v ? turns.flatMap(({ input, answer }) => [...input, ...answer]) : [];
      (options.o === '-' ? process.stderr : process.stdout).write(said.map((line) => `${line}\n`).join(''));
      printDiagnostics(diagnostics);
      if (!content) failed = true;
      else if (options.o === '-') process.stdout.write(content);
      else writeDocuments([{ path: outputOf(input), content }]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printDiagnostics([error.diagnostic]);
      failed = true;
    }
  }
  return failed ? 1 : 0;
}

/** coq-tex hands the image to a shell. Here it only says which Coq runs, and with what flags. */
function readImage(image: string, given: CheckerOptions): CoqOptions {
  const [program = '', ...rest] = isFile(image) ? [image] : shellWords(image);
  const name = basename(program);
  const hasFolder = name !== program;
  if (hasFolder && !isFile(program) && !isFile(`${program}.exe`)) {
    throw new InputError(`There is no program ${program}. Give -image the path of a coqtop or rocq, or leave it out.`);
  }
  if (!/^(?:coqtop|coqc|rocq)(?:\.(?:opt|byte))?(?:\.exe)?$/.test(name)) {
    const remedy = 'Name a coqtop or rocq, and put the flags after it: -image "coqtop -R src MyLib".';
    throw new InputError(`tsqdoc cannot drive "${program}" as a toplevel. ${remedy}`);
  }
  if (name.startsWith('rocq') && /^(?:repl|top)$/.test(rest[0] ?? '')) rest.shift();
  return { ...withToplevelFlags(given, rest, '.'), coqbin: hasFolder ? resolve(dirname(program)) : undefined };
}
