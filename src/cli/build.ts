import { Option } from 'commander';
import { build } from '../commands/build/index.js';
import { addSiteOptions, toBuildOptions, type SiteFlags } from './build-options.js';
import { createCommand, parseArguments } from './options.js';
import { exitCodeOf } from './print.js';
import { runReported, summary } from './report.js';

export async function main(args: string[]): Promise<number> {
  const command = addSiteOptions(
    createCommand('build', '[path] [options]', 'Checks a project and writes its documentation.'),
  );
  command.addOption(new Option('--format <format>', 'what to write').choices(['html', 'latex', 'pdf']).default('html'));
  const { options: flags, operands } = parseArguments<SiteFlags>(command, args);
  const options = toBuildOptions(flags, operands[0]);
  const report = await runReported(flags.report, (listeners) => build({ ...options, ...listeners }));
  const lines = [
    ...(flags.check ? [summary(report)] : []),
    ...(report.entry ? [`The documentation is at ${report.entry}`] : []),
  ];
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
  return exitCodeOf(report.diagnostics);
}
