import { serve } from '../commands/serve/index.js';
import { startAnnouncer, type Announcer } from './announcer.js';
import { addSiteOptions, toBuildOptions, type SiteFlags } from './build-options.js';
import { addPortOption, createCommand, parseArguments } from './options.js';
import { saveReport, summary } from './report.js';

export async function main(args: string[]): Promise<number> {
  const command = addSiteOptions(
    createCommand('serve', '[path] [options]', 'Builds a site, serves it, and rebuilds when a source changes.'),
  );
  addPortOption(command);
  const { options: flags, operands } = parseArguments<SiteFlags>(command, args);
  let announcer: Announcer | undefined;
  const { url } = await serve({
    ...toBuildOptions(flags, operands[0]),
    onBuilding() {
      // The build before it may have been called off.
      announcer?.finish([]);
      announcer = startAnnouncer();
    },
    onProgress: (progress) => announcer?.onProgress(progress),
    onDiagnostic: (diagnostic) => announcer?.onDiagnostic(diagnostic),
    onBuilt(report) {
      announcer?.finish(report.diagnostics);
      announcer = undefined;
      saveReport(flags.report, report);
      process.stdout.write(`${flags.check ? summary(report) : 'Built.'}\n`);
    },
  });
  process.stdout.write(`Serving at ${url} until Ctrl-C.\n`);
  // The server keeps the process alive.
  return 0;
}
