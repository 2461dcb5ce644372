import type { AnalysedFile, Analysis, LibraryFile } from '../checking/analysis.js';
import { uncheckedGuide } from '../checking/check-guide.js';
import { admittedErrors, regionErrors } from '../checking/diagnostics.js';
import { planUnits } from '../checking/plan.js';
import { builtFile } from '../checking/prebuilt.js';
import { readGuides } from '../checking/read-guides.js';
import { unsafeAmong } from '../project/flags.js';
import { isInterface } from '../project/names.js';
import type { Sources } from '../project/read.js';
import { inFile, type Diagnostic } from '../source/diagnostic.js';
import { changeMarkAt } from '../store/files.js';
import type { Summaries } from './summaries.js';

const note = 'Not checked: no Coq ran when this page was made.';
const noteWithGlob = "Not checked by tsqdoc. Its links are from the project's own build.";

/** A project's files, each with the .glob file of the user's own build. */
export function withSavedGlobs({ project, files }: Sources): LibraryFile[] {
  return files.map(({ path, library, saved }) => {
    const glob = builtFile(project.root, path, 'glob');
    return {
      path,
      library,
      saved,
      savedGlob: glob === undefined ? undefined : { path: glob, mark: changeMarkAt(glob) },
    };
  });
}

/** What can be said of a project without a checker. `summaries` are those of `withSavedGlobs`, and must all be made. */
export function analyseUnchecked(sources: Sources, summaries: Summaries, { forbidAdmitted = false } = {}): Analysis {
  const scans = new Map(sources.files.map(({ path }) => [path, summaries.find(path)!.scan!]));
  const { units } = planUnits(sources, scans, [], summaries.store);
  const found = readGuides(sources);
  const withGlob = (state: string) => units.filter(({ path }) => summaries.find(path)!.glob === state);
  const outdated = withGlob('outdated').map(({ saved }): Diagnostic => ({
    severity: 'warning',
    message:
      "This file's .glob was made from another text (its digest does not match), so its names are not linked. Compile it again.",
    location: { file: saved.path, line: 1, start: 0, end: 0 },
  }));
  const withoutGlob = withGlob('missing').flatMap((unit) => (isInterface(unit) ? [] : unit.saved.path));
  return {
    files: units.map(({ path, requires, scan, flags }): AnalysedFile => ({
      ...summaries.files.get(path)!,
      status: { kind: 'unchecked', note: summaries.find(path)!.glob === 'used' ? noteWithGlob : note },
      requires: [...requires.keys()],
      hasPrivate: scan.hasPrivate,
      unsafeFlags: unsafeAmong(flags),
    })),
    guides: found.guides.map((guide) => uncheckedGuide(guide, note).input),
    diagnostics: [
      ...sources.diagnostics,
      ...found.diagnostics,
      ...units.flatMap(({ saved, scan }) => inFile(saved.path, scan.syntaxFaults)),
      ...outdated,
      ...missingGlobWarning(withoutGlob),
      ...units.flatMap(regionErrors),
      ...(forbidAdmitted ? units.flatMap(admittedErrors) : []),
    ],
  };
}

function missingGlobWarning([first, ...others]: readonly string[]): Diagnostic[] {
  if (first === undefined) return [];
  const which = others.length === 0 ? first : `${first} and ${others.length} more`;
  const message = `There is no .glob file for ${which}, so names there are not linked. Compile the project first, or leave --no-check out.`;
  return [{ severity: 'warning', message }];
}
