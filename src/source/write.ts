import { randomBytes } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeFailure, InputError } from './diagnostic.js';
import { orUndefined } from './read.js';

/** `path` is relative to the output folder, with `/`. */
export interface OutputFile {
  path: string;
  content: string | Uint8Array;
}

/** Runs something that writes at `path`, and turns its failure into a message for the user. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot write ${path}: ${describeFailure(error)}.`);
  }
}

/** Tells this thread's temporary files from those of others. */
const ownMark = randomBytes(6).toString('hex');

/** A reader sees the old file or the new one, never a part, even if the process is killed. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${ownMark}.tmp`;
  writing(path, () => {
    try {
      inFolder(temporary, () => writeFileSync(temporary, content));
      renameSync(temporary, path);
    } catch (error) {
      orUndefined(() => rmSync(temporary, { force: true }));
      throw error;
    }
  });
}

/** Runs something that creates the file at `path`, and makes its folder if that turns out to be missing. */
export function inFolder<T>(path: string, create: () => T): T {
  try {
    return create();
  } catch {
    mkdirSync(dirname(path), { recursive: true });
    return create();
  }
}
