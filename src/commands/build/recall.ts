import type { Checker } from '../../checker/types.js';
import type { LibraryInput } from '../../document/input.js';
import { loadProseParser } from '../../document/prose.js';
import type { SameCode } from '../../document/reassemble.js';
import { movedProseResolver, moveSymbols, type MovedFile } from '../../links/moved.js';
import type { FileSymbols } from '../../links/types.js';
import { createResolver } from '../../project/resolve.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { parseFile } from '../../syntax/outline.js';
import { compareCode } from '../../syntax/same-code.js';
import { diagnosticsOf } from '../../checking/diagnostics.js';
import { findExampleGroups } from '../../checking/examples.js';
import { findingsOf } from '../../checking/findings.js';
import { createUnits, type Unit } from '../../checking/plan.js';
import type { Recording } from '../../checking/record.js';
import type { Outcome } from '../../checking/schedule.js';
import type { Sources } from '../../project/read.js';
import type { Cache } from '../../store/cache.js';
import { askedOfCoq, unpacker, unpackFile } from './kept.js';
import type { LastBuild } from './stamp.js';

export interface Recalled extends SameCode {
  /** Those of syntax and of Coq, for the edited files. */
  diagnostics: Diagnostic[];
}

/** Gives what checking and linking would, from what the last build kept. Undefined if an edit has touched any code. */
export async function recall(
  sources: Sources,
  { installed }: Checker,
  cache: Cache,
  last: LastBuild,
  editedPaths: readonly string[],
): Promise<Recalled | undefined> {
  const files = unpacker(last, 'files')?.();
  if (!files) return undefined;
  const units = new Map(
    createUnits(sources, createResolver(sources.project, installed)).map((unit) => [unit.path, unit]),
  );
  const symbols = new Map<string, FileSymbols>();
  const moved = new Map<string, MovedFile>();

  const recallUnit = async (unit: Unit): Promise<{ input: LibraryInput; outcome: Outcome } | undefined> => {
    const { path, library, parsed } = unit;
    const file = unpackFile(files, path);
    if (!file) return undefined;
    const earlier = file.text === parsed.source.text ? parsed : parseFile({ ...parsed.source, text: file.text });
    const shift = compareCode(earlier, parsed);
    if (!shift || !moveSymbols(file.symbols, shift)) return undefined;
    const groups = findExampleGroups(unit, await loadProseParser([parsed.source], sources.settings));
    const recording = file.recordingKey === undefined ? undefined : cache.get<Recording>(file.recordingKey);
    if (askedOfCoq(unit, groups) !== file.asked || (file.recordingKey && !recording)) return undefined;

    symbols.set(path, file.symbols);
    moved.set(path, { earlier, shift });
    const { status, requires, compiled, assumptions } = file;
    const outcome: Outcome = { compiled, recording, groups, ran: false };
    const findings = findingsOf(unit, outcome, assumptions);
    return { input: { kind: 'library', path, library, parsed, status, requires, findings }, outcome };
  };

  // The page of a `.v` and that of its `.vi` each say what the other lacks.
  const libraries = new Set(editedPaths.map((path) => units.get(path)!.library));
  const edited = new Map<string, LibraryInput>();
  const diagnostics: Diagnostic[] = [];
  for (const unit of [...units.values()].filter(({ library }) => libraries.has(library))) {
    const recalled = await recallUnit(unit);
    if (!recalled) return undefined;
    edited.set(unit.path, recalled.input);
    diagnostics.push(...diagnosticsOf(unit, recalled.outcome));
  }
  const scopes = unpacker(last, 'scopes');
  return (
    scopes && {
      edited: new Set(edited.keys()),
      read: async (path) => edited.get(path) ?? (await recallUnit(units.get(path)!))?.input,
      table: { files: symbols, resolveProse: movedProseResolver(scopes, (path) => moved.get(path)!) },
      diagnostics,
    }
  );
}
