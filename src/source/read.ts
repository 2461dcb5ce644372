import { closeSync, openSync, readSync } from 'node:fs';
import { describeFailure, InputError } from './diagnostic.js';

/** Runs something that reads `path`, and turns its failure into a message for the user. */
export function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot read ${path}: ${describeFailure(error)}.`);
  }
}

/** For where what cannot be read counts as absent. */
export function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** `size` bytes of a file from `start` on, or fewer if it ends before. */
export function readRange(path: string, start: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  const descriptor = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, size, start));
  } finally {
    closeSync(descriptor);
  }
}
