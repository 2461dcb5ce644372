import { show } from '../commands/show/index.js';
import { harmless } from '../render/text/index.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { createCommand, parseArguments } from './options.js';
import { exitCodeOf, hasColour, printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

interface Flags extends CheckerOptions {
  project?: string;
  check: boolean;
  json?: boolean;
}

export async function main(args: string[]): Promise<number> {
  const command = addCheckerOptions(
    createCommand('show', '<name> [options]', "Prints a module's or a definition's interface."),
  )
    .argument('<name>', 'such as Lib.Module or Lib.Module.name; a unique ending is enough')
    .option('--project <path>', 'the project to look in (default: the nearest one)')
    .option('--no-check', 'run no checker, and so show no inferred types')
    .option('--json', 'print JSON');
  const { options, operands } = parseArguments<Flags>(command, args);
  const { stdout } = process;
  const terminal = options.json ? {} : { colour: hasColour(stdout), width: Math.min(stdout.columns || 80, 100) };
  const bar = progressBar();
  const { diagnostics, ...shown } = await show(operands[0]!, {
    ...options,
    ...terminal,
    path: options.project,
    onProgress: bar.show,
  }).finally(bar.clear);
  printDiagnostics(diagnostics);
  const heading = harmless(`${shown.name} (${shown.kind}, in ${shown.file})`);
  stdout.write(options.json ? `${JSON.stringify(shown, undefined, 2)}\n` : `${heading}\n\n${shown.text}\n`);
  return exitCodeOf(diagnostics);
}
