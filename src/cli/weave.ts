import { extname } from 'node:path';
import { usualWidth, weave } from '../commands/papers/weave.js';
import { UsageError } from '../source/diagnostic.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { createCommand, parseArguments, positiveInteger } from './options.js';
import { printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

interface Options extends CheckerOptions {
  output?: string;
  project?: string;
  site?: string;
  width: number;
}

export const weaveCommand = () =>
  addCheckerOptions(
    createCommand('weave', 'FILE [-o FILE] [options]', 'Evaluate the Coq examples in a .tex, .md, .rst or .html file.')
      .argument('<file>', 'the document')
      .option('-o, --output <file>', 'where to write; - is standard output (default: paper.v.tex for paper.tex)')
      .option('--project <path>', 'the project to Require and quote (default: the nearest one above the document)')
      .option('--site <url>', "link the names in the examples to the project's site at this address")
      .option('--width <columns>', "the line width of Coq's answers", positiveInteger, usualWidth),
  );

export async function main(args: string[]): Promise<number> {
  const { options, operands } = parseArguments<Options>(weaveCommand(), args);
  const input = operands[0]!;
  if (options.output === '') throw new UsageError('-o needs the name of a file, or - for standard output.');
  const extension = extname(input);
  const output = options.output ?? `${input.slice(0, input.length - extension.length)}.v${extension}`;
  const bar = progressBar();
  const settings = { ...options, output: output === '-' ? undefined : output, onProgress: bar.show };
  const { content, diagnostics } = await weave(input, settings).finally(bar.clear);
  printDiagnostics(diagnostics);
  if (content && output === '-') process.stdout.write(content);
  return content ? 0 : 1;
}
