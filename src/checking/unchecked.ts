import { parseGlob } from '../links/glob.js';
import { placeSavedGlob } from '../links/saved-glob.js';
import { buildSymbolTable } from '../links/symbols.js';
import type { GlobEntry } from '../links/types.js';
import { privacyErrors } from '../interfaces/privacy.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { warningAt } from '../source/position.js';
import { admittedErrors } from './assumptions.js';
import { libraryInput, type Analysis, type CheckOptions } from './check.js';
import { readIfPresent } from '../store/files.js';
import { uncheckedGuide } from './check-guide.js';
import { readGuides } from './read-guides.js';
import { isInterface, planUnits, type Unit } from './plan.js';
import { builtFile } from './prebuilt.js';
import type { Sources } from '../project/read.js';

const note = 'Not checked: no Coq ran when this page was made.';

/** Reads a project without a checker. Links come from the .glob files of the user's own build. */
export function readUnchecked(sources: Sources, { forbidAdmitted }: CheckOptions = {}): Analysis {
  const { units } = planUnits(sources, []);
  const found = readGuides(sources);
  const diagnostics: Diagnostic[] = [
    ...sources.diagnostics,
    ...found.diagnostics,
    ...units.flatMap(({ parsed }) => parsed.diagnostics),
  ];
  const withoutGlob: string[] = [];

  const entriesOf = (unit: Unit): GlobEntry[] | undefined => {
    const { source } = unit.parsed;
    const data = readIfPresent(builtFile(sources.project.root, unit.path, 'glob') ?? '');
    if (!data && !isInterface(unit)) withoutGlob.push(source.path);
    const entries = data && placeSavedGlob(source, parseGlob(data));
    if (data && !entries) {
      const message =
        "This file's .glob was made from another text (its digest does not match), so its names are not linked. Compile it again.";
      diagnostics.push(warningAt(source, { start: 0, end: 0 }, message));
    }
    return entries;
  };
  const symbols = buildSymbolTable(
    units.map((unit) => ({ path: unit.path, library: unit.library, parsed: unit.parsed, entries: entriesOf(unit) })),
  );
  if (withoutGlob.length > 0) {
    const which = withoutGlob.length === 1 ? withoutGlob[0] : `${withoutGlob[0]} and ${withoutGlob.length - 1} more`;
    diagnostics.push({
      severity: 'warning',
      message: `There is no .glob file for ${which}, so names there are not linked. Compile the project first, or leave --no-check out.`,
    });
  }
  return {
    sources,
    symbols,
    libraries: units.map((unit) => libraryInput(unit, { kind: 'unchecked', note })),
    guides: found.guides.map((guide) => uncheckedGuide(guide, note).input),
    diagnostics: [
      ...diagnostics,
      ...privacyErrors(units, symbols),
      ...(forbidAdmitted ? units.flatMap(admittedErrors) : []),
    ],
    checked: [],
    reused: [],
  };
}
