import { join, resolve } from 'node:path';
import type { Selection } from '../../checker/select.js';
import { relativePath } from '../../project/folders.js';
import type { LibraryName } from '../../project/names.js';
import { readGuides } from '../../checking/read-guides.js';
import { defaultCacheDir, defaultOutDir, fromCurrentFolder, type Sources } from '../../project/read.js';
import { Cache } from '../../store/cache.js';
import { markAt } from '../../store/files.js';
import type { Marks } from '../../store/output.js';
import type { BuildOptions, BuildReport } from './index.js';
import { coqState, mentionedState, setUpState, textState } from './state.js';

/** What a build did, and what it read and wrote beyond the sources. */
export interface Made {
  /** Its `entry` is relative to the output folder. */
  report: BuildReport;
  /** The libraries that it looked for. Undefined if it read more than can be listed here. */
  required: LibraryName[] | undefined;
  /** The files that prose names, relative to the project. */
  mentioned: string[];
  outputs: Marks;
  /** What it leaves for a retouch, by the name of the part. */
  keep?(): Record<string, Uint8Array>;
}

export interface LastBuild extends Omit<Made, 'keep'> {
  /** A part of what was kept. Undefined if it is missing or damaged. */
  kept(part: string): Buffer | undefined;
}

interface Note extends Omit<Made, 'keep' | 'required'> {
  required: LibraryName[];
  state: { setUp: string; texts: string[]; coq: string; mentioned: string };
  /** The hash of each kept part. */
  parts: Record<string, string>;
}

/** A note in the cache, one for each output folder, of the inputs that gave the output that is there. */
export class Stamp {
  /** The paths of the Coq files whose texts have changed since. It counts only if there is a `lastBuild`. */
  readonly edited: string[];
  readonly #sources: Sources;
  readonly #outDir: string;
  readonly #cache: Cache;
  readonly #state: Pick<Note['state'], 'setUp' | 'texts'>;
  readonly #note: Note | undefined;

  constructor(options: BuildOptions, sources: Sources) {
    this.#sources = sources;
    this.#outDir = resolve(options.outDir ?? defaultOutDir);
    this.#cache = new Cache(options.cacheDir ?? defaultCacheDir);
    const { setUp, texts } = (this.#state = {
      setUp: setUpState(options, sources),
      texts: sources.files.map(({ source }) => textState(source)),
    });
    const note = this.#cache.get<Note>(this.#key());
    const holds =
      note?.state.setUp === setUp &&
      note.state.mentioned === mentionedState(sources.project.root, note.mentioned) &&
      Object.entries(note.outputs).every(([path, mark]) => markAt(join(this.#outDir, path)) === mark);
    this.#note = holds ? note : undefined;
    const changed = holds ? sources.files.filter((_, at) => texts[at] !== note.state.texts[at]) : [];
    this.edited = changed.map(({ path }) => path);
  }

  /** Undefined unless its output is whole, and nothing has changed but what is `edited`. */
  lastBuild(selection: Selection): LastBuild | undefined {
    const note = this.#note;
    if (!note || note.state.coq !== coqState(this.#sources, selection, note.required)) return undefined;
    const diagnostics = note.report.diagnostics.map((each) => fromCurrentFolder(this.#sources.project.root, each));
    return {
      ...note,
      report: { ...note.report, diagnostics },
      kept: (part) => this.#cache.getBytes(this.#key(part), note.parts[part]),
    };
  }

  saveBuild(made: Made, selection: Selection): void {
    if (!made.required) return;
    const required = [...new Map(made.required.map(({ from, name }) => [`${from} ${name}`, { from, name }])).values()];
    this.#save(made, required, coqState(this.#sources, selection, required), {});
  }

  /** The kept parts that the retouch has not replaced still hold. */
  saveRetouch(made: Made): void {
    const { required, state, parts } = this.#note!;
    this.#save(made, required, state.coq, { ...parts });
  }

  #save(made: Made, required: LibraryName[], coq: string, parts: Note['parts']): void {
    const report = reportToRepeat(made.report, this.#sources);
    if (!report) return;
    const state = { ...this.#state, coq, mentioned: mentionedState(this.#sources.project.root, made.mentioned) };
    for (const [part, bytes] of Object.entries(made.keep?.() ?? {}))
      parts[part] = this.#cache.putBytes(this.#key(part), bytes);
    const { mentioned, outputs } = made;
    this.#cache.put(this.#key(), { report, required, mentioned, outputs, state, parts } satisfies Note);
  }

  #key(part?: string): string {
    return Cache.key('stamp', this.#outDir, part);
  }
}

/** What a build with the same inputs would report, with paths from the project's root. */
function reportToRepeat(
  { checked, reused, trusted, diagnostics, entry }: BuildReport,
  sources: Sources,
): BuildReport | undefined {
  // An error, or a warning about no file, may come of the machine's state, and so may not come again.
  if (diagnostics.some(({ severity, location }) => severity === 'error' || !location)) return undefined;
  const served = new Set([...checked, ...reused]);
  return {
    checked: [],
    reused: [...sources.files, ...readGuides(sources).guides]
      .map(({ path }) => path)
      .filter((path) => served.has(path)),
    trusted,
    skipped: [],
    diagnostics: diagnostics.map((each) => ({
      ...each,
      location: { ...each.location!, file: relativePath(sources.project.root, resolve(each.location!.file)) },
    })),
    entry,
  };
}
