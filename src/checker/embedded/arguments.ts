import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { flagTable } from '../../project/coqc-flags.js';
import { requiringFlags } from '../../project/requirements.js';
import { loadPathArguments, overruledFlags, widthArguments } from '../arguments.js';
import type { Environment } from '../types.js';
import { aliasedRoots, withOldRoot } from './aliases.js';
import type { StartOptions } from './coq/start.js';
import { Stopped, useNative } from './failures.js';
import { coqVersion } from './installation.js';
import { innerPath } from './paths.js';

/** Coq reads these itself. */
const honoured = flagTable(
  '-noinit -nois -impredicative-set -indices-matter -type-in-type -allow-sprop -disallow-sprop -unicode -profile-ltac',
  '-w -W -set -unset -compat -mangle-names -exclude-dir -profile-ltac-cutoff',
);

const olderSpellings: Record<string, string> = { '-require': '-load-vernac-object', '-require-from': '-rfrom' };

/** These change what coqc writes, or how fast it is, but not what it accepts. */
const withoutEffect = new Map([
  ...overruledFlags,
  ...flagTable(
    '-q -silent -bt -async-proofs-full',
    `-I -include -d -D -bytecode-compiler -native-output-dir -nI -async-proofs-j -async-proofs-tac-j
     -async-proofs-cache -async-proofs-worker-priority -async-proofs-delegation-threshold`,
  ),
]);

/** The command line for the embedded Coq. Throws `Stopped` for a flag that it cannot honour. */
export function coqArguments(environment: Environment): Pick<StartOptions, 'args' | 'laterArgs'> {
  const { flags, loadPaths, width } = environment;
  const args = ['-bytecode-compiler', 'no', '-native-compiler', 'no', ...widthArguments(width)];
  for (let at = 0; at < flags.length;) {
    const flag = flags[at++]!;
    const count = honoured.get(flag) ?? requiringFlags.get(flag) ?? withoutEffect.get(flag);
    if (count === undefined) {
      throw new Stopped(
        `The embedded checker (Coq ${coqVersion}) cannot honour the flag "${flag}". Leave it out, or ${useNative}.`,
      );
    }
    const values = flags.slice(at, (at += count));
    if (values.length < count) throw new Stopped(`The flag ${flag} lacks a value. Add it in the project file.`);
    // Compatibility with its own version changes nothing, but would load a file that this build lacks.
    if (flag === '-compat' && coqVersion.startsWith(`${values[0]}.`)) continue;
    if (honoured.has(flag)) args.push(flag, ...values);
    else if (requiringFlags.has(flag)) {
      const names = values.map((name) => withOldRoot(name, aliasedRoots(environment)));
      args.push(olderSpellings[flag] ?? flag, ...names);
    }
  }
  const paths = loadPathArguments(loadPaths, innerPath);
  return needsLoadPathsFirst(environment) ? { args: [...paths, ...args], laterArgs: [] } : { args, laterArgs: paths };
}

/** They may hold the prelude or what a flag requires, or a flag may make an error of a warning about them. */
function needsLoadPathsFirst({ flags, loadPaths }: Environment): boolean {
  return (
    loadPaths.some(({ prefix, directory }) => (prefix ? /^Coq\b/.test(prefix) : existsSync(join(directory, 'Coq')))) ||
    flags.some((flag) => requiringFlags.has(flag) || flag.includes('+'))
  );
}
