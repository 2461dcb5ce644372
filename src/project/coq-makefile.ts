// The command by which a Makefile from coq_makefile runs coqc, and the variables that have a say in it.
import type { Diagnostic, Location } from '../source/diagnostic.js';
import { valueCounts } from './coqc-flags.js';
import type { Argument } from './flags.js';
import { shellWords, type Assignment } from './make-syntax.js';
import { unknown, type MakeVariables } from './make-variables.js';

/** They stand for the project's `-arg` flags and for its load paths while the command is expanded. */
export const placeholders = { flags: '\u{f8fd}', loadPaths: '\u{f8fe}' };

/** A generated Makefile gives them values that depend on the installation. */
const installationVariables = `COQLIB COQCORELIB COQMF_COQLIB COQMF_COQCORELIB COQ_VERSION COQMAKEFILE_VERSION
  COQMF_COQ_NATIVE_COMPILER_DEFAULT HASNATDYNLINK`.split(/\s+/);

/** It sets these itself after it has read the project file's variables. */
const overwritten = ['OTHERFLAGS', 'COQLIBS', 'COQMF_OTHERFLAGS'];

/** Gives `make` the variables of a project file, as the `.conf` that is generated from it would. */
export function configure(make: MakeVariables, assignments: readonly Assignment[], diagnostics: Diagnostic[]): void {
  make.set('COQMF_COQLIBS', '=', placeholders.loadPaths);
  for (const assignment of assignments) {
    if (!overwritten.includes(assignment.name)) make.assign(assignment);
    else {
      const message = `${assignment.name} has no effect here, because the generated Makefile sets it afresh. Use -arg, -Q or -R.`;
      diagnostics.push({ severity: 'warning', message, location: assignment.location() });
    }
  }
  make.set('COQMF_OTHERFLAGS', '=', placeholders.flags);
}

/**
 * What coqc gets before the source's name, once `make` has read the `.conf`. `makefile` is the name of the generated
 * Makefile, which reads `NAME.local` before it sets its defaults and `NAME.local-late` after.
 */
export function coqcArguments(
  make: MakeVariables,
  makefile: string | undefined,
  diagnostics: Diagnostic[],
): Argument[] {
  for (const name of installationVariables) make.set(name, ':=', unknown);
  make.set('OTHERFLAGS', ':=', '$(COQMF_OTHERFLAGS)');
  make.set('COQLIBS', ':=', '$(COQMF_COQLIBS)');
  if (makefile !== undefined) make.read(`${makefile}.local`);
  make.set('COQC', '?=', 'coqc');
  for (const name of ['COQBIN', 'COQDEBUG', 'COQEXTRAFLAGS', 'COQNATIVEFLAG']) make.set(name, '?=', '');
  make.set('COQFILTEREDEXTRAFLAGS', ':=', '$(COQEXTRAFLAGS)');
  make.set('COQFLAGS', '?=', '$(OTHERFLAGS) $(COQFILTEREDEXTRAFLAGS)');
  if (makefile !== undefined) make.read(`${makefile}.local-late`);

  // COQC names a program, which may have a wrapper before it and flags after it.
  const program = shellWords(make.expand('$(COQC)'));
  const afterName = program.slice(program.findLastIndex((word) => /\b(?:coqc|rocq)[.\w]*$/.test(word)) + 1);
  const firstFlag = afterName.findIndex((word) => word.startsWith('-'));
  const ownFlags = firstFlag < 0 || afterName.length === program.length ? [] : afterName.slice(firstFlag);
  const words = [...ownFlags, ...shellWords(make.expand('$(COQDEBUG) $(COQFLAGS) $(COQLIBS)'))];

  const bearsOnFlags = ({ name }: Assignment): boolean => make.used.has(name) || name === 'COQC';
  const warn = ({ name, location }: Assignment, fault: string): void => {
    const message = `${name} reaches coqc under make, but ${fault} Give the flags that checking needs with -arg.`;
    diagnostics.push({ severity: 'warning', message, location: location() });
  };
  for (const assignment of make.skipped.filter(bearsOnFlags)) {
    warn(assignment, 'this line is not followed: it is for some files only, or its condition takes make to decide.');
  }
  const assignments = make.followed.filter(bearsOnFlags);
  const culprit = assignments.findLast(({ value, operator }) => operator === '!=' || /[$`]/.test(value));
  const known = withoutUnknown(words);
  if (culprit && known.length < words.length)
    warn(culprit, 'a part that needs make, the shell or the environment is left out.');
  return known
    .filter((text) => text !== '-q')
    .map((text) => ({ text, location: () => placeOf(text, assignments.length > 0 ? assignments : make.followed) }));
}

/** Drops each flag of which any part is unknown, with its values. */
function withoutUnknown(words: readonly string[]): string[] {
  const groups: string[][] = [];
  for (const word of words) {
    const last = groups.at(-1);
    const count = last ? (valueCounts.get(last[0]!) ?? 0) : 0;
    if (last && last.length <= count) last.push(word);
    else groups.push([word]);
  }
  return groups.filter((group) => !group.some((word) => word.includes(unknown) || /`|\$[({]/.test(word))).flat();
}

function placeOf(word: string, assignments: readonly Assignment[]): Location {
  return (assignments.findLast(({ value }) => value.includes(word)) ?? assignments.at(-1)!).location();
}
