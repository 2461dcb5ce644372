import { InputError } from '../../src/source/diagnostic.js';

/** The diagnostic of the InputError that `action` throws; undefined if it succeeds. Any other error goes on. */
export function failure(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}
