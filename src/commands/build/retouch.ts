import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Checker } from '../../checker/types.js';
import { reassemble } from '../../document/reassemble.js';
import { reviseHtml } from '../../render/html/revise.js';
import { hasErrors } from '../../source/diagnostic.js';
import { inFileOrder } from '../../checking/diagnostics.js';
import { defaultCacheDir, defaultOutDir, type Sources } from '../../project/read.js';
import { Cache } from '../../store/cache.js';
import { updateOutput } from '../../store/output.js';
import type { BuildOptions } from './index.js';
import { packOutline, unpacker } from './kept.js';
import { recall } from './recall.js';
import { documentOptions, htmlOptions } from './stage-options.js';
import type { LastBuild, Made } from './stamp.js';
import { createUrlLocator, shownImages } from './urls.js';

/**
 * Brings a site up to date after edits to comments and layout, by making only the pages that they change. The output
 * is that of a full build. Where it might not be, this writes nothing and gives undefined.
 */
export async function retouch(
  options: BuildOptions,
  sources: Sources,
  checker: Checker,
  last: LastBuild,
  editedPaths: readonly string[],
): Promise<Made | undefined> {
  const outDir = options.outDir ?? defaultOutDir;
  const recalled = await recall(sources, checker, new Cache(options.cacheDir ?? defaultCacheDir), last, editedPaths);
  const site = recalled && unpacker(last, 'site')?.();
  const outline = site && unpacker(last, 'outline')?.();
  if (!outline || hasErrors(recalled.diagnostics)) return undefined;

  const locator = createUrlLocator(sources);
  const assembled = await reassemble(
    { ...site, courses: outline.courses },
    recalled,
    documentOptions(options, sources, locator),
  );
  if (!assembled) return undefined;
  const images = shownImages(locator, assembled.sites, true);
  const imagesOf = (all: typeof images, path: string): string => JSON.stringify(all.get(path));
  if ([...recalled.edited].some((path) => imagesOf(images, path) !== imagesOf(site.images, path))) return undefined;

  const readOutput = (path: string): string => readFileSync(join(outDir, path), 'utf8');
  const revised = await reviseHtml(assembled, outline.overview, htmlOptions(options, sources, checker), readOutput);
  if (!revised || revised.diagnostics.length > 0) return undefined;
  const written = updateOutput(outDir, revised.files);

  const edited = new Set(
    sources.files.filter(({ path }) => recalled.edited.has(path)).map(({ source }) => source.path),
  );
  const fresh = [sources, recalled, assembled, locator].flatMap((stage) => stage.diagnostics);
  const diagnostics = inFileOrder(sources, [
    ...last.report.diagnostics.filter(({ location }) => !edited.has(location!.file)),
    ...fresh.filter(({ location }) => !location || edited.has(location.file)),
  ]);
  return {
    report: { ...last.report, diagnostics },
    required: last.required,
    mentioned: [...new Set([...last.mentioned, ...locator.mentioned])],
    outputs: { ...last.outputs, ...written },
    keep: () => ({ outline: packOutline({ courses: assembled.courses, overview: revised.overview }) }),
  };
}
