import { isImplementingCommand } from '../interfaces/implementation.js';
import { privateSentences } from '../interfaces/privacy.js';
import type { LibraryName } from '../project/names.js';
import type { Sources } from '../project/read.js';
import { findRequirements } from '../project/requirements.js';
import { inFile, type Diagnostic } from '../source/diagnostic.js';
import { pause } from '../source/pause.js';
import { errorAt } from '../source/position.js';
import type { Span } from '../source/source.js';
import { ownKey, stored, type Store } from '../store/store.js';
import { isUndone } from '../syntax/command.js';
import { enclosing, type ParsedFile } from '../syntax/outline.js';
import { parseSaved } from '../syntax/recent.js';
import { findRegions } from '../syntax/regions.js';

/** What it takes to plan the checking of a file, so that one which has not changed is not parsed. It is plain JSON. */
export interface Scan {
  /** One that stands under `Fail` is not expected to be there. */
  requires: (LibraryName & { span: Span; isExpected: boolean })[];
  /** What it names in `Declare ML Module`. */
  plugins: string[];
  /** Whether it has a `Load`. */
  loads: boolean;
  /** Whether it has a `Use`, `Prove` or `Provide`. */
  implements: boolean;
  mayHaveExamples: boolean;
  hasPrivate: boolean;
  /** These three name no file. */
  syntaxFaults: Diagnostic[];
  regionFaults: Diagnostic[];
  admitted: Diagnostic[];
}

export const hasFence = (text: string): boolean =>
  /(?:```|~~~|:::)\s*\{?\.?(?:coq|rocq)|\.\.\s+(?:coq|rocq)::.*\n(?:\s*:.*\n)*\s*(?![\s:]|\|?\*\))/i.test(text);

/** By the files' paths. */
export type Scans = ReadonlyMap<string, Scan>;

export async function scanAll({ files }: Sources, store: Store): Promise<Scans> {
  const scans = new Map<string, Scan>();
  for (const { path, saved } of files) {
    await pause();
    scans.set(
      path,
      stored(store, ownKey('scan', saved.digest), () => scanFile(parseSaved(saved))),
    );
  }
  return scans;
}

export function scanFile(file: ParsedFile): Scan {
  const { text } = file.source;
  const requirements = findRequirements(file, { failing: true });
  return {
    requires: requirements
      .filter((requirement) => requirement.kind === 'require')
      .map(({ from, name, span, sentence }) => ({
        from,
        name,
        span,
        isExpected: !sentence.command.controls.includes('Fail'),
      })),
    plugins: requirements.filter(({ kind }) => kind === 'plugin').map(({ name }) => name),
    loads: file.sentences.some(({ command }) => command.keyword === 'Load'),
    implements: file.sentences.some(isImplementingCommand),
    mayHaveExamples: hasFence(text),
    hasPrivate: privateSentences(file).size > 0,
    syntaxFaults: inFile('', file.diagnostics),
    regionFaults: text.includes('private') ? inFile('', findRegions(file, 'private').diagnostics) : [],
    admitted: inFile('', admittedErrors(file)),
  };
}

/** An error at each `Admitted` outside a module type, where it only states an obligation. */
function admittedErrors({ sentences, source }: ParsedFile): Diagnostic[] {
  const admits = sentences.filter(
    ({ command, scope }) =>
      (command.keyword === 'Admitted' || command.keyword === 'Admit Obligations') &&
      !isUndone(command) &&
      !enclosing(scope).some(({ kind }) => kind === 'module-type'),
  );
  return admits.map((sentence) => {
    const name = sentences[sentence.stepOf?.statement ?? -1]?.names[0]?.name;
    return errorAt(
      source,
      sentence,
      `${name ? `The proof of "${name}"` : 'This proof'} is admitted, which --no-admitted forbids. Finish it.`,
    );
  });
}
