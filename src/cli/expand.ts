import { expand } from '../commands/expand.js';
import { hasErrors } from '../source/diagnostic.js';
import { addLoadPathOptions, createCommand, parseArguments, type LoadPathOptions } from './options.js';
import { printDiagnostics } from './print.js';
import { count } from './report.js';

export async function main(args: string[]): Promise<number> {
  const command = addLoadPathOptions(
    createCommand('expand', '[path] -d <dir> [options]', 'Writes a project as plain Coq, for coqc and editors.'),
  )
    .argument('[path]', 'a folder, a project file or a .v file', '.')
    .requiredOption('-d, --directory <dir>', 'where to write');
  const { options, operands } = parseArguments<LoadPathOptions & { directory: string }>(command, args);
  const { files, diagnostics } = await expand({ ...options, path: operands[0], outDir: options.directory });
  printDiagnostics(diagnostics);
  if (hasErrors(diagnostics)) return 1;
  process.stdout.write(`Wrote ${count(files.length, 'file')} and a _CoqProject into ${options.directory}\n`);
  return 0;
}
