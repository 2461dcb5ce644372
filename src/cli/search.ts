import { Option } from 'commander';
import { search, type SearchResult } from '../commands/search.js';
import { harmless } from '../render/text/index.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { collect, createCommand, parseArguments } from './options.js';
import { exitCodeOf, printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

interface Flags extends CheckerOptions {
  project?: string;
  in?: string[];
  check: boolean;
  json?: boolean;
}

export async function main(args: string[]): Promise<number> {
  const command = addCheckerOptions(
    createCommand(
      'search',
      '<query> [options]',
      'Finds names by a part of them, by words, or by a pattern for their types.',
    ),
  )
    .argument('<query...>', "such as add_comm, or '?x + 0 = ?x'")
    .option('--project <path>', 'the project to look in (default: the nearest one)')
    .addOption(
      new Option('--in <library>', 'look in this installed library instead, such as stdpp')
        .argParser(collect)
        .conflicts('project'),
    )
    .option('--no-check', 'run no checker, and so search no types')
    .option('--json', 'print JSON');
  const { options, operands } = parseArguments<Flags>(command, args);
  const query = operands.join(' ');
  const bar = progressBar();
  const { results, diagnostics } = await search(query, {
    ...options,
    path: options.project,
    onProgress: bar.show,
  }).finally(bar.clear);
  printDiagnostics(diagnostics);
  const text = results.length > 0 ? results.map(lineOf).join('') : harmless(`Nothing matches "${query}".\n`);
  process.stdout.write(options.json ? `${JSON.stringify({ results }, undefined, 2)}\n` : text);
  return exitCodeOf(diagnostics);
}

const lineOf = ({ name, type }: SearchResult): string => `${harmless(name)}\n  ${harmless(type)}\n`;
