import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, resolve } from 'node:path';
import type { LoadPath } from '../../project/types.js';
import { InputError } from '../../source/diagnostic.js';
import { compilers, defaultLoadPaths, fullVersion } from './versions.js';

/** A Coq or Rocq on this machine. */
export interface Installation {
  /** The full path of `rocq` or `coqc`, and the arguments that make it compile. */
  program: string;
  subcommand: string[];
  version: string;
  installed: LoadPath[];
  /** Whether it translates every file to OCaml, for `native_compute`, unless told otherwise. */
  precompiles: boolean;
}

const pathFolders = (): string[] => (process.env.PATH ?? '').split(delimiter).filter(Boolean);

/** Looks in `coqbin` alone if that is given; else under COQBIN, then along PATH. Throws if what it finds is broken. */
export async function findInstallation(
  coqbin: string | undefined,
  warn: (message: string) => void,
): Promise<Installation | undefined> {
  const variable = process.env.COQBIN;
  let found = compilerIn(coqbin !== undefined ? [coqbin] : variable ? [variable] : []);
  if (!found && coqbin === undefined) {
    if (variable) warn(`COQBIN is ${variable}, which holds no rocq or coqc, so it is ignored. Correct or unset it.`);
    found = compilerIn(pathFolders());
  }
  if (!found) return undefined;
  const { program, subcommand } = found;
  const ask = (...queries: string[]) => outputOf(program, [...subcommand, ...queries]);
  const versionIn = (output: string) => /^(\d+\.\d+\S*) \d/m.exec(output)?.[1];
  const config = await ask('-config', '-print-version');
  // Old versions answer only the first query.
  const printed = versionIn(config) ?? versionIn(await ask('-print-version'));
  const coqlib = /^(?:COQ|ROCQ)LIB=(.+)$/m.exec(config)?.[1];
  if (!printed || !coqlib) throw new InputError(`${program} does not say which Coq it is. Reinstall it.`);
  const version = fullVersion(printed);
  const installed = defaultLoadPaths(version, coqlib, homedir(), process.env)
    .map((path) => ({ ...path, directory: resolve(path.directory) }))
    .filter(({ directory }) => existsSync(directory));
  return { program, subcommand, version, installed, precompiles: /NATIVE_COMPILER_DEFAULT=yes/.test(config) };
}

/** Another program of the same installation: beside the compiler, beside what that links to, or else on PATH. */
export function findCompanion<T extends { name: string }>(
  { program }: Installation,
  candidates: readonly T[],
): (T & { program: string }) | undefined {
  return firstProgram([dirname(program), dirname(realpathSync(program)), ...pathFolders()], candidates);
}

const compilerIn = (folders: readonly string[]) => firstProgram(folders, compilers);

function firstProgram<T extends { name: string }>(folders: readonly string[], candidates: readonly T[]) {
  for (const folder of folders) {
    for (const candidate of candidates) {
      const program = resolve(folder, candidate.name + (process.platform === 'win32' ? '.exe' : ''));
      if (isExecutable(program)) return { ...candidate, program };
    }
  }
  return undefined;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function outputOf(program: string, args: string[]): Promise<string> {
  return new Promise((succeed, fail) => {
    execFile(program, args, { timeout: 60_000, windowsHide: true }, (error, stdout, stderr) => {
      if (!error) return succeed(stdout);
      const reason = stderr.trim() || error.message.trim();
      fail(new InputError(`${program} does not run (${reason}). Repair that installation, or take it off PATH.`));
    });
  });
}
