import { writeAtomically } from '../build/store/files.js';
import type { Report } from '../build/site/build.js';
import { hasErrors, InputError } from '../source/diagnostic.js';
import { printDiagnostics } from './print.js';
import { progressBar, type ProgressBar } from './progress.js';

const reportVersion = 1;

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export function saveReport(file: string | undefined, { checked, reused, diagnostics }: Report): void {
  if (file)
    writeAtomically(
      file,
      `${JSON.stringify({ version: reportVersion, checked, reused, diagnostics }, undefined, 2)}\n`,
    );
}

/** Runs a job under a progress bar, prints its diagnostics, and writes `--report` even if the job throws. */
export async function runReported<Result extends Report>(
  reportFile: string | undefined,
  job: (onProgress: ProgressBar['show']) => Promise<Result>,
): Promise<Result> {
  const bar = progressBar();
  const result = await job(bar.show)
    .finally(bar.clear)
    .catch((error: unknown) => {
      if (error instanceof InputError)
        saveReport(reportFile, { checked: [], reused: [], diagnostics: [error.diagnostic] });
      throw error;
    });
  printDiagnostics(result.diagnostics);
  saveReport(reportFile, result);
  return result;
}

/** Such as "Checked 3 files, 4 from the cache, with 1 error." */
export function summary({ checked, reused, diagnostics }: Report): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const cached = reused.length > 0 ? ` (${reused.length} from the cache)` : '';
  return `Checked ${count(checked.length + reused.length, 'file')}${cached}${errors > 0 ? `, with ${count(errors, 'error')}` : ''}.`;
}

export const exitCodeOf = ({ diagnostics }: Report): number => Number(hasErrors(diagnostics));
