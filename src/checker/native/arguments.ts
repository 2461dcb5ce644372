import { loadPathArguments, overruledFlags, widthArguments } from '../arguments.js';
import type { Environment } from '../types.js';
import type { Installation } from './installation.js';

/** What the compiler and the IDE server both get. */
export function commonArguments(installation: Installation, environment: Environment): string[] {
  const { flags, loadPaths, pluginPaths, skippedFolders = [], width } = environment;
  // `native_compute` still works "on demand", without OCaml being run for every file.
  const onDemand = ['-w', '-deprecated-native-compiler-option', '-native-compiler', 'ondemand'];
  return [
    '-q',
    ...(installation.precompiles ? onDemand : []),
    ...widthArguments(width),
    ...pluginPaths.flatMap((folder) => ['-I', folder]),
    ...skippedFolders.flatMap((name) => ['-exclude-dir', name]),
    ...loadPathArguments(loadPaths),
    ...keptFlags(flags),
  ];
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
