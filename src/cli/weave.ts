import { buffer } from 'node:stream/consumers';
import { Option } from 'commander';
import { hostWords } from '../commands/papers/hosts.js';
import { usualWidth } from '../commands/papers/surroundings.js';
import { weave, type WeaveOptions, type WeaveResult } from '../commands/papers/weave.js';
import { UsageError } from '../source/diagnostic.js';
import { addCheckerOptions } from './checker-options.js';
import { createCommand, parseArguments, positiveInteger } from './options.js';
import { printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

export const weaveCommand = () =>
  addCheckerOptions(
    createCommand('weave', 'FILE... [-o FILE] [options]', "Check the Coq in a document, and put Coq's answers into it.")
      .argument('<file...>', 'a .tex, .md, .rst, .html or .typ file, a folder of them, or - for standard input')
      .option(
        '-o, --output <file>',
        'a file, a folder for several, or - for standard output (default: paper.v.tex for paper.tex)',
      )
      .option('--listings', 'check the Coq in lstlisting and minted too')
      .option('--watch', 'weave again whenever the document or the project changes')
      .option('--project <path>', 'the project to Require and quote (default: the nearest one above the document)')
      .option('--site <url>', "link the names in the examples to the project's site at this address")
      .option('--printing', 'apply printing rules, such as forall as ∀')
      .option('--toplevel', "show goals and remarks in the toplevel's words")
      .option('--width <columns>', "the greatest line width of Coq's answers", positiveInteger, usualWidth)
      .option('--html', 'in Markdown and reST, write the examples as HTML')
      .option('--separate', 'weave each file by itself')
      .addOption(new Option('--host <kind>', 'the kind of document, if no extension says it').choices(hostWords)),
  );

export async function main(args: string[]): Promise<number> {
  const { options, operands: inputs } = parseArguments<WeaveOptions & { watch?: boolean }>(weaveCommand(), args);
  const isFilter = inputs.includes('-');
  const output = options.output ?? (isFilter ? '-' : undefined);
  if (output === '') throw new UsageError('-o needs the name of a file, or - for standard output.');
  if (isFilter && !options.host)
    throw new UsageError('Standard input has no extension. Name its kind, as in --host markdown.');
  if (options.watch && (isFilter || output === '-'))
    throw new UsageError('--watch reads and writes files. Leave out the -.');

  const bar = progressBar();
  const settings = {
    ...options,
    output: output === '-' ? undefined : output,
    beside: output === undefined,
    onProgress: bar.show,
  };
  if (options.watch) {
    const { watchWeave } = await import('../commands/papers/watch.js');
    const onWoven = ({ diagnostics, written }: WeaveResult): void => {
      bar.clear();
      printDiagnostics(diagnostics);
      process.stdout.write(
        `${written ? `Wrote ${written.join(', ') || 'nothing'}` : 'Nothing was written'}. Watching until Ctrl-C.\n`,
      );
    };
    // The watcher keeps the process alive.
    await watchWeave(inputs, { ...settings, onWoven });
    return 0;
  }
  const given = isFilter ? { content: await buffer(process.stdin) } : {};
  const { content, diagnostics } = await weave(inputs, { ...settings, ...given }).finally(bar.clear);
  printDiagnostics(diagnostics);
  if (content && output === '-') process.stdout.write(content);
  return content ? 0 : 1;
}
