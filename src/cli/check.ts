import { InvalidArgumentError } from 'commander';
import type { TheoremAssumptions } from '../checking/assumptions.js';
import { writeAtomically } from '../source/write.js';
import { compareTimings, readTiming } from '../commands/timing.js';
import { check, type VerifyOptions } from '../commands/check.js';
import { UsageError } from '../source/diagnostic.js';
import { addProjectOptions, type ProjectFlags } from './build-options.js';
import { collect, createCommand, parseArguments } from './options.js';
import { exitCodeOf } from './print.js';
import { count, runReported, summary } from './report.js';
import { comparisonTables, timingTables } from './timing-tables.js';

interface Flags extends ProjectFlags, Pick<VerifyOptions, 'shard' | 'timing'> {
  saveTiming?: string;
  compareTiming?: string;
  recheck?: boolean;
  norec?: string[];
  admit?: string[];
  outputContext?: boolean;
}

export async function main(args: string[]): Promise<number> {
  const description =
    'Checks a project and its examples, and links clients with the implementations of their interfaces.';
  const command = addProjectOptions(
    createCommand('check', '[path] [options]', description),
    'list what each public theorem rests on',
  )
    .option('--shard <i/n>', 'also record the proof states of share i of n, for a later build', parseShard)
    .option('--timing', 'compile anew; print time and memory by file, and the slowest sentences')
    .option('--save-timing <file>', 'as --timing, and save the figures')
    .option('--compare-timing <file>', 'as --timing, beside the saved figures')
    .option('--recheck', "run Coq's independent checker, coqchk, on the result")
    .option('--norec <library>', 'recheck this library alone, trusting what it requires (or -norec)', collect)
    .option('--admit <library>', 'in rechecking, trust this library and what it requires (or -admit)', collect)
    .option('-o, --output-context', 'after rechecking, list the axioms and unsafe features in use');
  const { options: flags, operands } = parseArguments<Flags>(
    command,
    args.map((arg) => arg.replace(/^-(?:norec|admit)$/, '-$&')),
  );
  const { norec, admit, outputContext } = flags;
  if (!flags.recheck && (norec || admit || outputContext))
    throw new UsageError('--norec, --admit and -o go with --recheck.');

  const before = flags.compareTiming === undefined ? undefined : readTiming(flags.compareTiming);
  const options: VerifyOptions = {
    ...flags,
    path: operands[0],
    forbidAdmitted: !flags.admitted,
    timing: flags.timing ?? (flags.saveTiming ?? flags.compareTiming) !== undefined,
    recheck: flags.recheck ? { norec, admit, showAssumptions: outputContext } : undefined,
  };
  const report = await runReported(flags.report, (listeners) => check({ ...options, ...listeners }));

  const { timing, recheck } = report;
  if (timing && flags.saveTiming) writeAtomically(flags.saveTiming, `${JSON.stringify(timing)}\n`);
  const sections = [
    flags.assumptions && listAssumptions(report.assumptions),
    timing && (before ? comparisonTables(compareTimings(timing, before)) : timingTables(timing)),
    recheck?.accepted && `${recheck.output.trim()}\nCoq's independent checker accepts the project.\n`.trimStart(),
    `${summary(report)}\n`,
  ];
  process.stdout.write(sections.filter(Boolean).join('\n'));
  return exitCodeOf(report.diagnostics);
}

function parseShard(text: string): VerifyOptions['shard'] {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) throw new InvalidArgumentError('It must be I/N with I from 1 to N, such as 2/4.');
  return { index, count };
}

function listAssumptions(theorems: readonly TheoremAssumptions[]): string {
  // A theorem that both an interface and its implementation state is listed once.
  const all = [...new Map(theorems.map(({ theorem, assumptions }) => [theorem, assumptions]))];
  const resting = all.filter(([, assumptions]) => assumptions.length > 0);
  const lines = resting.flatMap(([theorem, assumptions]) => [
    `${theorem} rests on`,
    ...assumptions.map((name) => `  ${name}`),
  ]);
  return [
    ...lines,
    `Of ${count(all.length, 'public theorem')}, ${resting.length} rest${resting.length === 1 ? 's' : ''} on an axiom or an admitted proof.\n`,
  ].join('\n');
}
