import type { Script } from '../interfaces/rewrite.js';
import type { LibraryName } from '../project/names.js';
import { isInterface } from '../project/names.js';
import type { SourceFile } from '../project/read.js';
import type { Project } from '../project/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { ParsedFile } from '../syntax/outline.js';
import type { Footprint } from './footprint.js';
import type { Scan } from './scan.js';

/** A compilation unit: a file of the project, with what it takes to check it. */
export interface Unit extends SourceFile {
  scan: Scan;
  /** For a `.v`, its `.vi`. */
  promised?: Unit;
  /** These two are made when they are needed, and dropped again. */
  readonly parsed: ParsedFile;
  readonly script: Script;
  /** Made on first use: only the checker needs it. */
  readonly facts: ScriptFacts;
  /** The project's libraries that it requires. Each can make an error at the first place where it does. */
  requires: Map<string, (message: string) => Diagnostic>;
  /** The other libraries that it names, by their full names if they are found. */
  outside: LibraryName[];
  /** What it names in `Declare ML Module`. */
  plugins: string[];
  /** It requires a name that would mean the file itself, if Coq could see that. */
  shadowsRequired: boolean;
  buildCommand: Project['buildCommand'];
}

/** All that it takes to find a script's results in the cache. */
export interface ScriptFacts {
  /** Of what Coq is given. */
  digest: string;
  length: number;
  /** The index of the last step of each kind, or -1. */
  last: Record<'inProof' | 'failing' | 'query' | 'question' | 'flagged' | 'ofPlugin', number>;
  /** Whether all of it comes from the unit's own file. */
  isSelfContained: boolean;
  footprint: Footprint;
}

/** Which unit stands for each library: its `.vi` when checking, and its implementation when linking. */
export type Providers = ReadonlyMap<string, Unit>;

export function providersOf(units: readonly Unit[], kind: 'interfaces' | 'linked'): Providers {
  const providers = new Map<string, Unit>();
  for (const unit of units) {
    if (!providers.has(unit.library) || isInterface(unit) === (kind === 'interfaces'))
      providers.set(unit.library, unit);
  }
  return providers;
}

export function dependenciesOf(unit: Unit, providers: Providers): Unit[] {
  return [...unit.requires.keys()].flatMap((library) => providers.get(library) ?? []);
}
