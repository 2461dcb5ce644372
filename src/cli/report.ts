import { writeAtomically } from '../source/write.js';
import type { Report } from '../commands/build/index.js';
import { InputError } from '../source/diagnostic.js';
import { startAnnouncer, type Announcer } from './announcer.js';

const reportVersion = 1;

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export function saveReport(file: string | undefined, { checked, reused, trusted, skipped, diagnostics }: Report): void {
  if (file)
    writeAtomically(
      file,
      `${JSON.stringify({ version: reportVersion, checked, reused, trusted, skipped, diagnostics }, undefined, 2)}\n`,
    );
}

/** Runs a job, prints its progress and its diagnostics, and writes `--report` even if the job throws. */
export async function runReported<Result extends Report>(
  reportFile: string | undefined,
  job: (listeners: Pick<Announcer, 'onProgress' | 'onDiagnostic'>) => Promise<Result>,
): Promise<Result> {
  const { finish, ...listeners } = startAnnouncer();
  const result = await job(listeners).catch((error: unknown) => {
    finish();
    if (error instanceof InputError)
      saveReport(reportFile, { checked: [], reused: [], skipped: [], diagnostics: [error.diagnostic] });
    throw error;
  });
  finish(result.diagnostics);
  saveReport(reportFile, result);
  return result;
}

/** Such as "Checked 7 files (4 from the cache) with Coq 8.16.1: 1 error, 2 files skipped." */
export function summary({ checked, reused, trusted = [], skipped, prover, diagnostics }: Report): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const isTrusted = new Set(trusted);
  const cached = reused.filter((path) => !isTrusted.has(path)).length;
  const origins = [
    cached > 0 && `${cached} from the cache`,
    trusted.length > 0 && `${trusted.length} taken on trust from the project's own build`,
  ].filter(Boolean);
  const remark = origins.length > 0 ? ` (${origins.join(', ')})` : '';
  const faults = [
    errors > 0 && count(errors, 'error'),
    skipped.length > 0 && `${count(skipped.length, 'file')} skipped`,
  ].filter(Boolean);
  const done = `Checked ${count(checked.length + reused.length, 'file')}${remark}${prover ? ` with ${prover}` : ''}`;
  return faults.length > 0 ? `${done}: ${faults.join(', ')}.` : `${done}.`;
}
