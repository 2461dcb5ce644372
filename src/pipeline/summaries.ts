import type { LibraryFile } from '../checking/analysis.js';
import { scanFile, type Scan } from '../checking/scan.js';
import type { DocumentOptions } from '../document/input.js';
import { loadProseParser } from '../document/prose-parser.js';
import { packMentions, unpackMentions, type Mentions, type PackedMentions } from '../links/declarations.js';
import { parseGlob } from '../links/glob.js';
import { placeSavedGlob } from '../links/saved-glob.js';
import type { GlobEntry } from '../links/types.js';
import type { Source } from '../source/source.js';
import { readIfPresent } from '../store/files.js';
import { ownKey, type Store } from '../store/store.js';
import { packSummary, unpackSummary, type PackedSummary } from '../summary/packing.js';
import { summarise, type Summary } from '../summary/summary.js';
import type { ParsedFile } from '../syntax/outline.js';
import { expectFiles, parseSaved } from '../syntax/recent.js';

/** A file's summary, with what else came to light as it was read. */
export interface Reading {
  summary: Summary;
  glob: 'used' | 'missing' | 'outdated';
  /** The libraries that its glob data names. */
  cited: string[];
  /** Of a file that was not checked. */
  scan?: Scan;
}

type StoredReading = Omit<Reading, 'summary'> & { summary: PackedSummary };

const unpacked = (stored: StoredReading): Reading => ({ ...stored, summary: unpackSummary(stored.summary) });

/** Gives the source of a library from outside the project, if that is installed. */
export type FindInstalled = (library: string) => LibraryFile | undefined;

/** The first stage of a site: each file's summary, from that file alone. */
export class Summaries {
  readonly files: ReadonlyMap<string, LibraryFile>;
  readonly #keys = new Map<string, string>();
  readonly #readings = new Map<string, Reading>();
  /** They last as long as their file's tree. */
  readonly #mentions = new WeakMap<ParsedFile, Mentions>();

  constructor(
    files: readonly LibraryFile[],
    readonly store: Store,
    readonly options: DocumentOptions,
    readonly findInstalled?: FindInstalled,
  ) {
    expectFiles(files);
    this.files = new Map(files.map((file) => [file.path, file]));
  }

  keyOf(path: string): string {
    if (!this.#keys.has(path)) {
      const { library, saved, savedGlob, results } = this.files.get(path)!;
      const { prose = 'coqdoc', literate, comments, safe, plainComments, subtitles, binderEntries } = this.options;
      const flags = [safe, plainComments, subtitles, binderEntries].map(Boolean);
      const glob = results?.globKey ?? [savedGlob?.mark, savedGlob?.renamed];
      this.#keys.set(path, ownKey('summary', path, library, saved.digest, glob, prose, literate, comments, flags));
    }
    return this.#keys.get(path)!;
  }

  /** Undefined if it is yet to be made. */
  find(path: string): Reading | undefined {
    const stored = this.#readings.has(path) ? undefined : this.store.get<StoredReading>(this.keyOf(path));
    if (stored) this.#readings.set(path, unpacked(stored));
    return this.#readings.get(path);
  }

  async read(path: string): Promise<Reading> {
    if (!this.find(path)) await this.#make(path);
    return this.#readings.get(path)!;
  }

  /** Of a file that is not among these. */
  async readOutside(file: LibraryFile): Promise<Summary> {
    const { summary } = await new Summaries([file], this.store, {}).read(file.path);
    expectFiles([...this.files.values()]);
    return summary;
  }

  async mentionsOf(path: string, parsed: ParsedFile): Promise<Mentions> {
    const known = this.#mentions.get(parsed);
    if (known) return known;
    const packed = this.store.get<PackedMentions>(this.#mentionsKey(path));
    return packed ? unpackMentions(packed, this.files.get(path)!.library) : this.#make(path);
  }

  /** Tells the store that all are in use, whichever have been read. */
  keep(): void {
    this.store.keep([...this.files.keys()].flatMap((path) => [this.keyOf(path), this.#mentionsKey(path)]));
  }

  #mentionsKey(path: string): string {
    return ownKey('mentions', this.keyOf(path));
  }

  async #make(path: string): Promise<Mentions> {
    const { store, options } = this;
    const file = this.files.get(path)!;
    const parsed = parseSaved(file.saved);
    const parseProse = await loadProseParser([parsed.source], options);
    const { entries, glob } = file.results
      ? { entries: file.results.entries(), glob: 'used' as const }
      : savedEntries(file, parsed.source);
    const { summary, mentions } = summarise(
      { path, library: file.library, parsed, entries, listing: file.results?.listing?.() },
      { options, parseProse },
    );
    const cited = [...new Set(entries?.filter(({ kind }) => kind === 'lib').map(({ library }) => library))];
    const scan = file.results ? undefined : scanFile(parsed);
    const reading: StoredReading = { summary: packSummary(summary), glob, cited, scan };
    store.put(this.#mentionsKey(path), packMentions(mentions));
    const json = JSON.stringify(reading);
    store.putJson(this.keyOf(path), json);
    this.#mentions.set(parsed, mentions);
    // The copy has no slices of the file's text, which would keep all of that alive.
    this.#readings.set(path, unpacked(JSON.parse(json) as StoredReading));
    return mentions;
  }
}

/** From the .glob file beside its source. */
export function savedEntries(
  { savedGlob }: LibraryFile,
  source: Source,
): { entries?: GlobEntry[]; glob: Reading['glob'] } {
  const data = savedGlob && (savedGlob.own ?? readIfPresent(savedGlob.path));
  if (!data) return { glob: 'missing' };
  const entries = placeSavedGlob(source, parseGlob(data));
  if (entries && savedGlob.renamed?.length) {
    const renamed = new Map(savedGlob.renamed);
    for (const entry of entries) entry.library = renamed.get(entry.library) ?? entry.library;
  }
  return { entries, glob: entries ? 'used' : 'outdated' };
}
