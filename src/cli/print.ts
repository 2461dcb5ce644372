import { formatDiagnostic, hasErrors, type Diagnostic } from '../source/diagnostic.js';

/** Thrown once `--help` has been printed: the call is over, with exit code 0. */
export class HelpShown extends Error {}

/** Whether a stream gets colour: a terminal does, unless NO_COLOR is set. */
export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb';
}

export function colourSeverity(text: string): string {
  return text.replace(/^(?:Error|Warning):/m, (word) => `\x1b[1;${word === 'Error:' ? 31 : 33}m${word}\x1b[0m`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const text = formatDiagnostic(diagnostic);
    process.stderr.write(`${hasColour(process.stderr) ? colourSeverity(text) : text}\n`);
  }
}

export const exitCodeOf = (diagnostics: readonly Diagnostic[]): number => (hasErrors(diagnostics) ? 1 : 0);
