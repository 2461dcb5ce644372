import type { Listing } from '../answers/listing.js';
import type { PrintedMessage } from '../checker/types.js';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import type { Cache } from '../store/cache.js';
import type { Sentence } from '../syntax/outline.js';
import type { Compiled } from './compile.js';
import type { Setting } from './compiler.js';
import type { ExampleGroup } from './examples.js';
import { unpack, type Recording } from './recording.js';
import type { Unit } from './unit.js';

/** What came of one unit. It has no `compiled` if it could not be given to the checker. */
export interface Outcome {
  compiled?: Compiled;
  /** The dependency that kept it from the checker. */
  blockedBy?: Unit;
  recorded?: Recorded;
  /** The name in the cache of its library's listing, and why that is absent or has gaps. */
  listed?: { file?: string | undefined; trouble?: string | undefined };
  groups: readonly ExampleGroup[];
  /** Something that it requires, however indirectly, is the user's own .vo. */
  restsOnTrust?: boolean;
  /** Whether a checker ran on it, rather than the cache answering. */
  ran: boolean;
}

/** How a recording ended, and the name in the cache of the rest, which is too large to keep in memory. */
export interface Recorded extends Pick<Recording, 'stopped' | 'isWhole'> {
  file: string;
}

export interface Outcomes {
  of: Map<Unit, Outcome>;
  diagnostics: Diagnostic[];
  /** Whether the unit's .vo, or one that it rests on, is the user's own. */
  isTrusted(unit: Unit): boolean;
  /** For a job that requires `needs`, all of which have compiled. */
  setting(needs: readonly Unit[], library: string): Setting;
}

export interface Progress {
  done: number;
  total: number;
  /** The paths of the files that the checker is at. */
  running: string[];
}

export const recordingOf = (cache: Cache, { recorded }: Outcome): Recording | undefined =>
  recorded && (readStored(cache, recorded.file) as Recording);

export const readListing = (cache: Cache, file: string): Listing => readStored(cache, file) as Listing;

export const listingOf = (cache: Cache, { listed }: Outcome): Listing | undefined =>
  listed?.file === undefined ? undefined : readListing(cache, listed.file);

function readStored(cache: Cache, file: string): unknown {
  const content = cache.getFile(file);
  if (!content) throw new InputError(`${cache.pathOf(file)} was changed during this run. Run again.`);
  return JSON.parse(content.toString());
}

/** Each step's messages: a session's where one ran, since it says more than coqc. */
export function messagesOf(
  compiled: Compiled | undefined,
  recording: Recording | undefined,
  recorded = recording && unpack(recording),
): [number, PrintedMessage[]][] {
  const said = new Map(recorded?.messages());
  const rest = (compiled?.messages ?? []).filter(([step]) => step >= (recording?.length ?? 0) && !said.has(step));
  return [...said, ...rest].sort(([a], [b]) => a - b);
}

/** The statement of a proof that nothing ends, or else the opening of such a section or module. */
export function leftOpen({ parsed }: Unit): Sentence | undefined {
  const proof = parsed.proofs.find(({ ending }) => ending === 'open');
  if (proof) return parsed.sentences[proof.statement ?? proof.first];
  return parsed.sentences.findLast(({ delimits }) => delimits && delimits.close === undefined);
}
