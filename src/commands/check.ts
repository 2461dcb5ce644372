import { describeChecker } from '../checker/select.js';
import type { Recheck, RecheckJob } from '../checker/types.js';
import { hasErrors, InputError } from '../source/diagnostic.js';
import type { TheoremAssumptions } from '../checking/assumptions.js';
import {
  checkProject,
  skippedPaths,
  trustedPaths,
  type CheckedProject,
  type CheckOptions,
  type Needs,
} from '../checking/check.js';
import { providersOf } from '../checking/unit.js';
import { linkChecked } from '../pipeline/linked.js';
import { privacyErrors } from '../pipeline/privacy.js';
import type { Report } from './build/options.js';
import { timingOf, type Timing } from './timing.js';
import { refuseInvalidOptions } from './valid-options.js';

export interface VerifyOptions extends CheckOptions {
  /** Records the proof states of one share of the files, counted from 1, for a later `build` to find in the cache. */
  shard?: Needs['shard'];
  /** Compiles every file anew, and measures it. */
  timing?: boolean;
  /** Runs Coq's independent checker on the result. With `norec`, only on those libraries. */
  recheck?: Pick<RecheckJob, 'norec' | 'admit' | 'showAssumptions'>;
}

export interface CheckReport extends Report {
  /** Empty unless `assumptions` was asked for. */
  assumptions: TheoremAssumptions[];
  timing?: Timing;
  recheck?: Recheck;
}

/** Checks a project, its examples, and its clients against the implementations of their interfaces. */
export async function check(options: VerifyOptions = {}): Promise<CheckReport> {
  refuseInvalidOptions(options);
  const { shard, timing } = options;
  const project = await checkProject(options, {
    record: shard ? 'goals' : 'examples',
    namesOf: shard || options.assumptions || options.forbidAdmitted ? 'all' : [],
    shard,
    link: true,
    fresh: timing,
    verdict: !shard,
  });
  try {
    const { checked, reused, diagnostics, assumptions, outcomes, compiler } = project;
    const ofPrivacy = await privacyErrors(project, () => linkChecked(project));
    for (const error of ofPrivacy) options.onDiagnostic?.(error);
    diagnostics.push(...ofPrivacy);
    const prover = describeChecker(compiler.checker);
    const report: CheckReport = { checked, reused, skipped: skippedPaths(project), prover, diagnostics, assumptions };
    Object.assign(report, trustedPaths(project));
    if (timing) report.timing = timingOf(outcomes, prover);
    if (options.recheck && !hasErrors(diagnostics)) report.recheck = await recheck(project, options.recheck);
    if (report.recheck?.accepted === false) {
      diagnostics.push({
        severity: 'error',
        message: `Coq's independent checker rejects the project:\n${report.recheck.output.trim()}`,
      });
    }
    return report;
  } finally {
    await project.close();
  }
}

function recheck({ compiler, linked }: CheckedProject, job: NonNullable<VerifyOptions['recheck']>): Promise<Recheck> {
  if (!compiler.checker.recheck) {
    throw new InputError(
      'Rechecking needs coqchk, which comes with native Coq; the embedded checker has none. Install Coq or Rocq.',
    );
  }
  const units = [...providersOf(compiler.plan.units, 'linked').values()];
  const { loadPaths, flags } = compiler.environment(linked.setting(units, 'Top'));
  const libraries = job.norec?.length
    ? []
    : units.map(({ library }) => library).filter((library) => !job.admit?.includes(library));
  return compiler.checker.recheck({ ...job, libraries, loadPaths, flags });
}
