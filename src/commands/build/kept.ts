import { deserialize, serialize } from 'node:v8';
import type { Findings, LibraryInput } from '../../document/input.js';
import { withoutContent, type Skeleton } from '../../document/reassemble.js';
import type { Assembled } from '../../document/site.js';
import type { ProjectScopes } from '../../links/moved.js';
import type { FileSymbols } from '../../links/types.js';
import type { Overview } from '../../render/html/revise.js';
import { Cache } from '../../store/cache.js';
import type { CheckedProject } from '../../checking/check.js';
import type { Compiled } from '../../checking/compile.js';
import { diagnosticsOf } from '../../checking/diagnostics.js';
import { groupContent, type ExampleGroup } from '../../checking/examples.js';
import type { Unit } from '../../checking/plan.js';
import type { LastBuild } from './stamp.js';
import type { ShownImages } from './urls.js';

/* What a build of a site leaves in the cache for a retouch. Each part is a structured clone, read only on need. */

export interface Kept {
  site: Omit<Skeleton, 'courses'> & { images: ShownImages };
  /** The only part that a retouch changes. */
  outline: { courses: Skeleton['courses']; overview: Overview };
  /** A clone of each `KeptFile`, by its path. A file that cannot be retouched has none. */
  files: Map<string, Buffer>;
  scopes: ProjectScopes;
}

/** A file as it was at the last full build. */
export interface KeptFile extends Pick<LibraryInput, 'status' | 'requires'> {
  text: string;
  symbols: FileSymbols;
  /** From `askedOfCoq`. */
  asked: string;
  compiled: Compiled;
  recordingKey: string | undefined;
  assumptions: Findings['assumptions'];
}

/** A digest of the unit's sentences and examples. */
export function askedOfCoq({ script }: Unit, groups: readonly ExampleGroup[]): string {
  return Cache.key(
    script.steps.map(({ text }) => text),
    groups.map(groupContent),
  );
}

export const packOutline = (outline: Kept['outline']): Buffer => serialize(outline);

/** For a project without errors. */
export function packAll(
  project: CheckedProject,
  { sites, secrets, courses }: Assembled,
  { overview, images }: { overview: Overview; images: ShownImages },
): Partial<Record<keyof Kept, Buffer>> {
  const { libraries, outcomes, symbols } = project;
  const inputs = new Map(libraries.map((input) => [input.path, input]));
  const entangled = entangledLibraries(project);
  const files: Kept['files'] = new Map();
  for (const [unit, { compiled, recordingKey, groups }] of outcomes.of) {
    if (entangled.has(unit.library)) continue;
    const { path, parsed, status, requires, findings } = inputs.get(unit.path)!;
    const file: KeptFile = {
      status,
      requires,
      text: parsed.source.text,
      symbols: symbols.files.get(path)!,
      asked: askedOfCoq(unit, groups),
      compiled: compiled!,
      recordingKey,
      assumptions: findings!.assumptions,
    };
    files.set(path, serialize(file));
  }
  try {
    return {
      site: serialize({ sites: sites.map(withoutContent), secrets, images } satisfies Kept['site']),
      outline: packOutline({ courses, overview }),
      files: serialize(files),
      scopes: serialize(symbols.scopes()),
    };
  } catch (error) {
    // Modules that nest or include each other too deeply to be cloned only make the next build a full one.
    if (error instanceof RangeError) return {};
    throw error;
  }
}

/** A warning on a `Use` may point into another library's text. Then neither can be done again without the other. */
function entangledLibraries({ outcomes }: CheckedProject): Set<string | undefined> {
  const libraryAt = new Map([...outcomes.of.keys()].map(({ parsed, library }) => [parsed.source.path, library]));
  const pairs = [...outcomes.of].flatMap(([unit, outcome]) =>
    diagnosticsOf(unit, outcome).map(({ location }) => [unit.library, libraryAt.get(location!.file)]),
  );
  return new Set(pairs.filter(([own, other]) => own !== other).flat());
}

/** A function that gives the part, or undefined if the cache has lost it. */
export function unpacker<Part extends keyof Kept>({ kept }: LastBuild, part: Part): (() => Kept[Part]) | undefined {
  const bytes = kept(part);
  return bytes && (() => deserialize(bytes) as Kept[Part]);
}

export function unpackFile(files: Kept['files'], path: string): KeptFile | undefined {
  const bytes = files.get(path);
  return bytes && (deserialize(bytes) as KeptFile);
}
