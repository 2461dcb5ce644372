// The parts of Coq's command line that both checkers make alike.
import { existsSync } from 'node:fs';
import { flagTable, outputFlags } from '../project/coqc-flags.js';
import type { LoadPath } from '../project/types.js';

/** They would change what Coq writes or how it reports, so no checker passes them on. */
export const overruledFlags: ReadonlyMap<string, number> = new Map([
  ...outputFlags,
  ...flagTable(
    '-beautify -verbose -time -emacs -quiet -m --memory -output-context',
    '-color -diffs -async-proofs -native-compiler',
  ),
]);

export function widthArguments(width: number | undefined): string[] {
  return width === undefined ? [] : ['-set', `Printing Width=${width}`];
}

/** A folder that does not exist yet has nothing to load, and Coq would warn of it. `seenAs` is where Coq sees one. */
export function loadPathArguments(loadPaths: readonly LoadPath[], seenAs = (folder: string) => folder): string[] {
  return loadPaths
    .filter(({ directory }) => existsSync(directory))
    .flatMap(({ flag, directory, prefix }) => [`-${flag}`, seenAs(directory), prefix]);
}
