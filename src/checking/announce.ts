import { formatDiagnostic, type Diagnostic } from '../source/diagnostic.js';

/** Passes on what has been found. It may be given the same diagnostic many times. */
export type Announce = (diagnostics: readonly Diagnostic[]) => void;

/** Calls `listener` once for each distinct diagnostic. */
export function announceTo(listener: ((diagnostic: Diagnostic) => void) | undefined): Announce | undefined {
  if (!listener) return undefined;
  const known = new Set<string>();
  return (diagnostics) => {
    for (const diagnostic of diagnostics) {
      const text = formatDiagnostic(diagnostic);
      if (known.has(text)) continue;
      known.add(text);
      listener(diagnostic);
    }
  };
}
