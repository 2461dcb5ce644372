import { existsSync } from 'node:fs';
import type { LoadPath } from '../../project/types.js';
import type { Environment } from '../types.js';
import type { Installation } from './installation.js';

/** A project's flags that would change what Coq writes or how it reports, with the number of values that each takes. */
const overruledFlags = new Map([
  ...['-noglob', '-no-glob', '-vos', '-vok', '-vio', '-quick', '-beautify'].map((flag) => [flag, 0] as const),
  ...['-verbose', '-time', '-emacs', '-quiet', '-m', '--memory', '-output-context'].map((flag) => [flag, 0] as const),
  ...['-o', '-dump-glob', '-time-file', '-color', '-diffs', '-top', '-topfile'].map((flag) => [flag, 1] as const),
  ...['-async-proofs', '-native-compiler'].map((flag) => [flag, 1] as const),
]);

/** What the compiler and the IDE server both get. */
export function commonArguments(installation: Installation, environment: Environment): string[] {
  const { flags, loadPaths, pluginPaths, width } = environment;
  // `native_compute` still works "on demand", without OCaml being run for every file.
  const onDemand = ['-w', '-deprecated-native-compiler-option', '-native-compiler', 'ondemand'];
  return [
    '-q',
    ...(installation.precompiles ? onDemand : []),
    ...(width === undefined ? [] : ['-set', `Printing Width=${width}`]),
    ...pluginPaths.flatMap((folder) => ['-I', folder]),
    ...loadPathArguments(loadPaths),
    ...keptFlags(flags),
  ];
}

/** A folder that does not exist yet has nothing to load, and Coq would warn of it. */
export function loadPathArguments(loadPaths: readonly LoadPath[]): string[] {
  return loadPaths
    .filter(({ directory }) => existsSync(directory))
    .flatMap(({ flag, directory, prefix }) => [`-${flag}`, directory, prefix]);
}

function keptFlags(flags: readonly string[]): string[] {
  const kept: string[] = [];
  for (let at = 0; at < flags.length; at++) {
    const values = overruledFlags.get(flags[at]!);
    if (values === undefined) kept.push(flags[at]!);
    else at += values;
  }
  return kept;
}
