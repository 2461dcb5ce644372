import { resolve } from 'node:path';
import type { Selection } from '../../checker/select.js';
import { relativePath } from '../../project/folders.js';
import type { LibraryName } from '../../project/names.js';
import type { Resolver } from '../../project/resolve.js';
import { readGuides } from '../read-guides.js';
import { defaultCacheDir, defaultOutDir, fromCurrentFolder, type Sources } from '../sources.js';
import { Cache } from '../store/cache.js';
import type { BuildOptions, BuildReport } from './build.js';
import { filesState, librariesState, setUpState, textState } from './state.js';

/** What a build did, and what it read and wrote beyond the sources. */
export interface Made {
  /** Its `entry` is relative to the output folder. */
  report: BuildReport;
  /** The libraries that it looked for. Undefined if it read more than can be listed here. */
  required: LibraryName[] | undefined;
  /** The files that prose names, relative to the project. */
  mentioned: string[];
  outputs: string[];
  /** What it leaves for a retouch, by the name of the part. */
  keep?(): Record<string, Uint8Array>;
}

/** A note in the cache, one for each output folder, of the inputs that gave the output that is there. */
export interface Stamp {
  /** The last build, if its output is whole, and nothing has changed since but perhaps the texts of Coq files. */
  last: LastBuild | undefined;
  /** After a retouch, what it has not replaced of the last build's still holds. */
  save(made: Made, by: 'retouch' | 'full build'): void;
}

export interface LastBuild extends Omit<Made, 'keep'> {
  /** The paths of the Coq files whose texts have changed. */
  edited: string[];
  /** A part of what was kept. Undefined if it is missing or damaged. */
  kept(part: string): Buffer | undefined;
}

interface Note extends Omit<Made, 'keep' | 'required'> {
  required: LibraryName[];
  state: { setUp: string; texts: string[]; libraries: string; files: string };
  /** The hash of each kept part. */
  parts: Record<string, string>;
}

export function findStamp(options: BuildOptions, sources: Sources, selection: Selection, resolver: Resolver): Stamp {
  const { root } = sources.project;
  const outDir = resolve(options.outDir ?? defaultOutDir);
  const cache = new Cache(options.cacheDir ?? defaultCacheDir);
  const key = Cache.key('stamp', outDir);
  const setUp = setUpState(options, sources, selection);
  const texts = sources.files.map(({ source }) => textState(source));

  const stored = cache.get<Note>(key);
  const holds =
    stored?.state.setUp === setUp &&
    stored.state.files === filesState(root, outDir, stored) &&
    stored.state.libraries === librariesState(resolver, stored.required);
  const note = holds ? stored : undefined;

  return {
    last: note && {
      ...note,
      report: { ...note.report, diagnostics: note.report.diagnostics.map((each) => fromCurrentFolder(root, each)) },
      edited: sources.files.filter((_, at) => texts[at] !== note.state.texts[at]).map(({ path }) => path),
      kept: (part) => cache.getBytes(Cache.key(key, part), note.parts[part]),
    },
    save(made, by) {
      const report = reportToRepeat(made.report, sources);
      if (!report || !made.required) return;
      const earlier = by === 'retouch' ? note : undefined;
      const required = [
        ...new Map(made.required.map(({ from, name }) => [`${from} ${name}`, { from, name }])).values(),
      ];
      const parts = { ...earlier?.parts };
      for (const [part, bytes] of Object.entries(made.keep?.() ?? {}))
        parts[part] = cache.putBytes(Cache.key(key, part), bytes);
      const libraries = earlier?.state.libraries ?? librariesState(resolver, required);
      const state = { setUp, texts, libraries, files: filesState(root, outDir, made) };
      cache.put(key, {
        report,
        required,
        mentioned: made.mentioned,
        outputs: made.outputs,
        state,
        parts,
      } satisfies Note);
    },
  };
}

/** What a build with the same inputs would report, with paths from the project's root. */
function reportToRepeat(
  { checked, reused, diagnostics, entry }: BuildReport,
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
    skipped: [],
    diagnostics: diagnostics.map((each) => ({
      ...each,
      location: { ...each.location!, file: relativePath(sources.project.root, resolve(each.location!.file)) },
    })),
    entry,
  };
}
