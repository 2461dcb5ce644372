// Starts Coq once in a thread, and gives each job a fresh copy of it.
import { readFileSync } from 'node:fs';
import type { Installation } from '../installation.js';
import { File, Folder, libraryFolder, scratchFolder } from '../runtime/files.js';
import { compileProgram, Machine, type Program } from '../runtime/machine.js';
import { type Bindings, Ocaml } from '../runtime/ocaml.js';
import type { System } from '../runtime/wasi.js';
import { zipMembers } from '../runtime/zip.js';
import { innerPath, installedFolder, workFolder } from '../paths.js';
import { bindCoq, type Coq } from './fields.js';
import { primitives } from './primitives.js';

const variables = {
  // In words: the minor heap, the collector's slack in percent, the steps of the major heap, the limit of the stack.
  OCAMLRUNPARAM: 's=2M,o=200,i=2M,l=4M',
  COQLIB: installedFolder,
  OCAMLFIND_CONF: `${installedFolder}/findlib.conf`,
  HOME: workFolder,
  PWD: workFolder,
  PATH: '',
};

/** All the state of a running Coq. */
export interface Memory {
  memory: Uint8Array;
  bindings: Bindings;
}

export interface Image {
  program: Program;
  installed: Folder;
  /** Coq with its modules initialised, before it has read any argument or library. It is made on first use. */
  booted(): Memory;
}

export function loadImage(installation: Installation): Image {
  const program = compileProgram(installation);
  const installed = installedFiles(installation);
  let booted: Memory | undefined;
  return { program, installed, booted: () => (booted ??= boot(program, installed, installation)) };
}

function boot(program: Program, installed: Folder, installation: Installation): Memory {
  const bytecode = readFileSync(installation.bytecode);
  const machine = new Machine(program, createSystem(installed), primitives);
  const { bindings } = new Ocaml(machine, { path: `${installedFolder}/coq.bc`, bytecode });
  // A linked library turns backtraces on, which slows every exception.
  machine.call('caml_record_backtrace', 1);
  return { memory: new Uint8Array(machine.memory), bindings };
}

/** A new Coq, as it is after booting or from a later snapshot. */
export function resume(image: Image, system: System, { memory, bindings }: Memory = image.booted()): Coq {
  return bindCoq(new Ocaml(new Machine(image.program, system, primitives, memory), bindings));
}

/** The real folders that a job is shown. */
export interface HostFolders {
  libraries: readonly string[];
  scratch: string;
  /** Where Coq runs: a path from `scratch`, with `/`. */
  working: string;
}

export function createSystem(installed: Folder, host?: HostFolders): System {
  // Writable, for `Extraction "../x.ml"`.
  const root = new Folder(true);
  root.put(installedFolder, installed);
  root.put(workFolder, host ? scratchFolder(host.scratch) : new Folder());
  // One that lies in another is then reached through that one.
  const innerFirst = host?.libraries.toSorted((a, b) => b.length - a.length) ?? [];
  for (const folder of innerFirst) root.put(innerPath(folder), libraryFolder(folder));
  return { root, variables, output: new File(), errors: new File(), visited: new Set() };
}

/** Laid out as an installation of Coq is, so that Coq sets up its own load paths. */
function installedFiles({ archives, bytecode }: Installation): Folder {
  const folder = new Folder();
  folder.put('coq.bc', new File(() => readFileSync(bytecode)));
  folder.put('findlib.conf', new File(() => Buffer.from('path=""')));
  for (const [path, file] of archives.flatMap((archive) => [...zipMembers(archive)])) {
    if (path.endsWith('.cma')) folder.put(path.replace(/^Coq/, 'plugins'), file);
    else if (path.endsWith('.vo'))
      folder.put(path.replace(/^Coq/, 'theories').replace(/^Ltac2/, 'user-contrib/$&'), file);
  }
  return folder;
}
