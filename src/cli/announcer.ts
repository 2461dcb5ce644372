import type { Progress } from '../checking/outcome.js';
import { formatDiagnostic, type Diagnostic } from '../source/diagnostic.js';
import { withoutFloods } from './floods.js';
import { printDiagnostics } from './print.js';
import { progressBar, progressLine } from './progress.js';

/** A run that is over sooner prints all at its end, where the errors can come last. */
const quietSeconds = 3;
const secondsBetweenLines = 10;

/** Tells on standard error how one run goes. */
export interface Announcer {
  onProgress(progress: Progress): void;
  onDiagnostic(diagnostic: Diagnostic): void;
  /** Prints what is left to print of the run's diagnostics. Without them, of those that were found so far. */
  finish(diagnostics?: readonly Diagnostic[]): void;
}

/** Errors are printed as they are found. Warnings wait for the end, where it is known which of them are a flood. */
export function startAnnouncer(): Announcer {
  const bar = progressBar();
  const started = Date.now();
  const found: Diagnostic[] = [];
  const printed = new Set<string>();
  let progress: Progress | undefined;
  let isQuiet = true;

  const printErrors = (diagnostics: readonly Diagnostic[]): void => {
    for (const error of diagnostics.filter(({ severity }) => severity === 'error')) {
      const text = formatDiagnostic(error);
      if (printed.has(text)) continue;
      printed.add(text);
      bar.clear();
      printDiagnostics([error]);
    }
  };
  const printAboveBar = (diagnostics: readonly Diagnostic[]): void => {
    printErrors(diagnostics);
    if (progress) bar.show?.(progress);
  };
  const printProgress = (): void => {
    if (!bar.show) process.stderr.write(`${progressLine(progress, (Date.now() - started) / 1000)}\n`);
  };
  const endQuiet = (): void => {
    isQuiet = false;
    printAboveBar(found);
  };
  const quiet = setTimeout(endQuiet, quietSeconds * 1000).unref();
  const ticker = setInterval(printProgress, secondsBetweenLines * 1000).unref();

  const finish = (diagnostics: readonly Diagnostic[] = found): void => {
    clearTimeout(quiet);
    clearInterval(ticker);
    process.off('exit', onStopped);
    bar.close();
    const warnings = withoutFloods(diagnostics.filter(({ severity }) => severity === 'warning'));
    printDiagnostics(warnings);
    // Only the end of the output stays on a screen.
    if (process.stderr.isTTY && warnings.length > 0) printed.clear();
    printErrors(diagnostics);
  };
  // A signal ends the process through `process.exit`.
  const onStopped = (): void => {
    finish();
    process.stderr.write(`Stopped${progress ? ` after ${progress.done} of ${progress.total} files` : ''}.\n`);
  };
  process.on('exit', onStopped);

  return {
    onProgress(latest) {
      progress = latest;
      bar.show?.(latest);
    },
    onDiagnostic(diagnostic) {
      found.push(diagnostic);
      if (!isQuiet && diagnostic.severity === 'error') printAboveBar([diagnostic]);
    },
    finish,
  };
}
