import { coqdoc } from '../commands/coqdoc/index.js';
import { UsageError } from '../source/diagnostic.js';
import { packageVersion } from '../source/package.js';
import { flagGroups, parseCoqdocCall } from './coqdoc-flags.js';
import { exitCodeOf, printDiagnostics } from './print.js';

export async function main(args: string[]): Promise<number> {
  const call = parseCoqdocCall(args);
  if (call.show) {
    process.stdout.write(call.show === 'help' ? help() : `tsqdoc ${packageVersion()}\n`);
    return 0;
  }
  const isBinary = call.format === 'pdf' || call.format === 'dvi';
  if (isBinary && (call.stdout || call.output === undefined) && process.stdout.isTTY) {
    throw new UsageError(`--${call.format} writes to standard output, which is a terminal. Name a file with -o.`);
  }
  const { written, document, diagnostics } = await coqdoc(call);
  printDiagnostics(diagnostics);
  if (call.verbose) for (const path of written) process.stderr.write(`Wrote ${path}\n`);
  if (document !== undefined) process.stdout.write(document);
  return exitCodeOf(diagnostics);
}

function help(): string {
  const groups = Object.entries(flagGroups).map(
    ([title, flags]) => `${title}:\n${flags.map(([usage, text]) => `  ${usage.padEnd(24)}${text}\n`).join('')}`,
  );
  return [
    'Usage: tsqdoc [flags] FILE...\n',
    "Does coqdoc's job: documents .v files, with links from their .glob files. It runs no checker.",
    'A long flag may have one hyphen, as in -toc.\n',
    ...groups,
  ].join('\n');
}
