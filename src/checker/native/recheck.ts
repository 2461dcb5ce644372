import { InputError } from '../../source/diagnostic.js';
import { loadPathArguments } from '../arguments.js';
import type { Recheck, RecheckJob } from '../types.js';
import { findCompanion, type Installation } from './installation.js';
import type { Processes } from './processes.js';
import { recheckers } from './versions.js';

/** Runs Coq's independent checker, which reads the .vo files again with the kernel alone. */
export async function recheck(installation: Installation, processes: Processes, job: RecheckJob): Promise<Recheck> {
  const candidates = recheckers(installation.version);
  const checker = findCompanion(installation, candidates);
  if (!checker) {
    throw new InputError(
      `Coq's independent checker, ${candidates[0]!.name}, is neither beside ${installation.program} nor on PATH. Install it.`,
    );
  }
  const args = [
    ...checker.subcommand,
    '-silent',
    ...loadPathArguments(job.loadPaths),
    ...(job.flags ?? []).filter((flag) => flag === '-impredicative-set' || flag === '-indices-matter'),
    ...(job.showAssumptions ? ['-o'] : []),
    ...(job.admit ?? []).flatMap((library) => ['-admit', library]),
    ...(job.norec ?? []).flatMap((library) => ['-norec', library]),
    ...job.libraries,
  ];
  const { child, ended } = processes.start(checker.program, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => (output += text));
  }
  const { code, description } = await ended;
  if (code === undefined) output += `\n${checker.program} ${description}.`;
  return { accepted: code === 0, output: output.trim() };
}
