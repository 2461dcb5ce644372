import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '../../source/diagnostic.js';
import { packageFile } from '../../source/package.js';

/** The one build that coq/fields.ts describes. */
const jscoqVersion = '0.17.1';
export const coqVersion = '8.17.1';

/** The files of jscoq and of its dependencies that the checker runs. */
export interface Installation {
  /** OCaml's bytecode interpreter, as WebAssembly. */
  interpreter: string;
  /** The C parts of OCaml libraries, as WebAssembly shared objects. */
  sharedObjects: string[];
  /** Coq, as OCaml bytecode. */
  bytecode: string;
  /** Zip files of the compiled standard library and plugins. */
  archives: string[];
}

const archives = ['init', 'coq-base', 'coq-collections', 'coq-arith', 'coq-reals', 'ltac2'];

const unusable = (cause: string) =>
  new InputError(
    `The embedded checker cannot start: ${cause}. ` +
      `Install it with \`npm install jscoq@${jscoqVersion}\`, or install Coq or Rocq and put it on PATH.`,
  );

function packageFolder(name: string, dependent: string): string {
  try {
    return dirname(createRequire(join(dependent, 'package.json')).resolve(`${name}/package.json`));
  } catch {
    throw unusable(`the optional package ${name} is not installed`);
  }
}

/** Looks each package up from the one that depends on it, so that any layout of node_modules works. */
export function findInstallation(from = packageFile()): Installation {
  const jscoq = packageFolder('jscoq', from);
  const { version } = JSON.parse(readFileSync(join(jscoq, 'package.json'), 'utf8')) as { version: string };
  if (version !== jscoqVersion) throw unusable(`the package jscoq has version ${version}`);
  const runtime = packageFolder('wacoq-deps', jscoq);
  const binaries = (name: string, ...files: string[]) =>
    files.map((file) => join(packageFolder(name, runtime), 'bin', `${file}.wasm`));
  return {
    interpreter: binaries('ocaml-wasm', 'ocamlrun')[0]!,
    sharedObjects: [
      ...binaries('ocaml-wasm', 'dllcamlstr', 'dllunix', 'dllthreads'),
      ...binaries('@ocaml-wasm/4.12--zarith', 'dllzarith'),
      ...binaries('@ocaml-wasm/4.12--janestreet-base', 'dllbase_stubs', 'dllbase_internalhash_types_stubs'),
      join(jscoq, 'backend', 'wasm', 'dllcoqrun_stubs.wasm'),
    ],
    bytecode: join(jscoq, 'backend', 'wasm', 'wacoq_worker.bc'),
    archives: archives.map((name) => join(jscoq, 'coq-pkgs', `${name}.coq-pkg`)),
  };
}

/** Changes when one of the files does. */
export function fingerprint({ interpreter, sharedObjects, bytecode, archives }: Installation): string {
  const files = [interpreter, ...sharedObjects, bytecode, ...archives].map((path) => statSync(path));
  return files.map(({ size, mtimeMs }) => `${size} ${mtimeMs}`).join();
}
