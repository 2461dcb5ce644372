import { isDeepStrictEqual } from 'node:util';
import type { Diagnostic } from '../../source/diagnostic.js';
import type { Argument } from '../flags.js';
import type { Reading } from './types.js';

export const buildFirst = 'Run "dune build" first.';

/** Adds a diagnostic, once: an `env` or a rule is read again for each theory that it bears on. */
export function report(reading: Reading, severity: Diagnostic['severity'], at: Argument, message: string): void {
  const location = at.location();
  const isSame = (other: Diagnostic): boolean =>
    other.message === message && isDeepStrictEqual(other.location, location);
  if (!reading.diagnostics.some(isSame)) reading.diagnostics.push({ severity, message, location });
}
