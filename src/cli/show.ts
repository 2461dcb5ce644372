import { show } from '../build/show.js';
import { harmless, renderTerminal } from '../render/text/index.js';
import { hasErrors } from '../source/diagnostic.js';
import { addCheckerOptions, createCommand, parseArguments, type CheckerOptions } from './options.js';
import { hasColour, printDiagnostics } from './print.js';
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
  const bar = progressBar();
  const { blocks, diagnostics, ...shown } = await show(operands[0]!, {
    ...options,
    path: options.project,
    onProgress: bar.show,
  }).finally(bar.clear);
  printDiagnostics(diagnostics);

  const { stdout } = process;
  if (options.json) stdout.write(`${JSON.stringify({ ...shown, text: renderTerminal(blocks) }, undefined, 2)}\n`);
  else {
    const text = renderTerminal(blocks, { colour: hasColour(stdout), width: Math.min(stdout.columns || 80, 100) });
    stdout.write(`${harmless(`${shown.name} (${shown.kind}, in ${shown.file})`)}\n\n${text}\n`);
  }
  return Number(hasErrors(diagnostics));
}
