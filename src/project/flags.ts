import { resolve } from 'node:path';
import { InputError, type Location } from '../source/diagnostic.js';
import { fileFlags, flagTable, outputFlags } from './coqc-flags.js';
import { isLogicalName } from './names.js';
import { packageLoadPaths } from './packages.js';
import type { Description, LoadPath } from './types.js';

/** A word of a project's description. Its place is worked out only if a message needs it. */
export interface Argument {
  text: string;
  location(): Location;
}

/** A project may not choose what Coq writes, nor have it write anywhere else. */
const refusedFlags = new Map([
  ...outputFlags,
  ...flagTable('', '-profile -native-output-dir -output-directory -output-dir'),
]);

export function parseLoadPath(flag: Argument, rest: readonly Argument[], folder: string): LoadPath {
  const [directory, name] = rest;
  if (!directory || !name) {
    const message = `${flag.text} needs a folder and a logical name, as in "${flag.text} theories MyLib".`;
    throw new InputError(message, flag.location());
  }
  const prefix = name.text === '<>' ? '' : name.text;
  if (!isLogicalName(prefix)) {
    const message = `"${prefix}" is not a logical name. After the folder, write identifiers joined by periods, or "".`;
    throw new InputError(message, name.location());
  }
  return { flag: flag.text === '-Q' ? 'Q' : 'R', directory: resolve(folder, directory.text), prefix };
}

/**
 * The flags to pass on to Coq, out of those that a project in `folder` gives. Load paths among them go into
 * `description`, as do warnings about those that are dropped.
 */
export function siftFlags(words: readonly Argument[], folder: string, description: Description): string[] {
  const flags: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    const { text } = word;
    if (text === '-Q' || text === '-R') {
      description.loadPaths.push(parseLoadPath(word, words.slice(at + 1, at + 3), folder));
      at += 2;
    } else if ((text === '-I' || text === '-include') && words[at + 1]) {
      description.pluginPaths.push(resolve(folder, words[++at]!.text));
    } else if (text === '-package' && words[at + 1]) {
      addPackage(words[++at]!, description);
    } else if (text === '-native-compiler') {
      at++;
    } else if (refusedFlags.has(text)) {
      const message = `The flag ${text} is not passed on: tsqdoc chooses what Coq writes, and where.`;
      description.diagnostics.push({ severity: 'warning', message, location: word.location() });
      at += refusedFlags.get(text)!;
    } else if (fileFlags.has(text) && words[at + 1]) {
      flags.push(text, resolve(folder, words[++at]!.text));
    } else flags.push(text);
  }
  return flags;
}

/** Maps the libraries of an installed package. They go first, so that they hide nothing of the project's. */
function addPackage({ text, location }: Argument, description: Description): void {
  const found = packageLoadPaths(text);
  const isNew = ({ directory }: LoadPath): boolean => !description.loadPaths.some((old) => old.directory === directory);
  if (found) description.loadPaths.unshift(...found.filter(isNew));
  else {
    const message = `ocamlfind does not find the package ${text}. Install it, or map its libraries with -Q.`;
    description.diagnostics.push({ severity: 'warning', message, location: location() });
  }
}

export function emptyDescription(): Description {
  return { loadPaths: [], pluginPaths: [], entries: [], flags: [], diagnostics: [] };
}

/** Those of coqc's flags that switch a check of the kernel off; undefined if none does. */
export function unsafeAmong(flags: readonly string[]): string[] | undefined {
  const unsafe = flags.flatMap((flag, at) => {
    const switched = /^(?:Guard|Positivity|Universe) Checking\b/.test(flags[at + 1] ?? '') ? flags[at + 1]! : '';
    const isOff = flag === '-unset' ? switched !== '' : flag === '-set' && switched.endsWith('=false');
    return isOff ? `${flag} "${switched}"` : flag === '-type-in-type' ? flag : [];
  });
  return unsafe.length > 0 ? [...new Set(unsafe)] : undefined;
}
