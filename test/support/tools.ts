import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The full path of a program on PATH, or undefined. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** For `describe.skipIf`: true if a tool is absent. CI sets TSQDOC_FORBID_SKIPS, and then that is an error. */
export function lacks(tool, present) {
  if (!present && process.env.TSQDOC_FORBID_SKIPS) throw new Error(`${tool} is not installed, and skips are forbidden`);
  return !present;
}

export const lacksProgram = (...names) => lacks(names[0], findProgram(...names));
export const lacksNativeCoq = () => lacksProgram('coqc', 'rocq');
