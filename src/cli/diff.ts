import { diff } from '../commands/diff/index.js';
import { harmless } from '../render/text/index.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { createCommand, parseArguments } from './options.js';
import { exitCodeOf, printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

interface Flags extends CheckerOptions {
  project?: string;
  assumptions?: boolean;
  json?: boolean;
  failOnBreak?: boolean;
}

export async function main(args: string[]): Promise<number> {
  const command = createCommand('diff', '<old> <new> [options]', "Lists what has changed in a project's interface.")
    .argument('<old>', 'a project folder, a git revision of this project, or an inventory')
    .argument('<new>', 'the same');
  addCheckerOptions(command, { usesUserCache: true })
    .option('--project <path>', 'the project whose revisions are meant (default: the nearest one)')
    .option('--assumptions', 'also compare what each public proof rests on')
    .option('--json', 'print JSON in place of Markdown')
    .option('--fail-on-break', 'exit with 1 if a client could stop compiling');
  const { options, operands } = parseArguments<Flags>(command, args);
  const bar = progressBar();
  const { changes, breaks, markdown, diagnostics } = await diff(operands[0]!, operands[1]!, {
    ...options,
    path: options.project,
    onProgress: bar.show,
  }).finally(bar.clear);
  printDiagnostics(diagnostics);
  process.stdout.write(options.json ? `${JSON.stringify({ breaks, changes }, undefined, 2)}\n` : harmless(markdown));
  return options.failOnBreak && breaks ? 1 : exitCodeOf(diagnostics);
}
