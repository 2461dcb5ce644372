import { existsSync } from 'node:fs';
import type { Analysis, LibraryFile } from '../checking/analysis.js';
import type { Declarations } from '../links/declarations.js';
import { readVoSummary } from '../project/vo.js';
import { readSaved } from '../source/source.js';
import { changeMarkAt } from '../store/files.js';
import type { Summary } from '../summary/summary.js';
import type { FindInstalled, Summaries } from './summaries.js';

/** An installed library's source, with its glob data if that is there. `stem` is their path without an extension. */
export function installedFile(library: string, stem: string): LibraryFile {
  const glob = `${stem}.glob`;
  return {
    path: `${library.replaceAll('.', '/')}.v`,
    library,
    saved: readSaved(`${stem}.v`),
    savedGlob: existsSync(glob) ? { path: glob, mark: changeMarkAt(glob) } : undefined,
    compiledAgainst: readVoSummary(`${stem}.vo`)?.requires,
  };
}

export const finderOfInstalled =
  ({ findCompiled }: Pick<Analysis, 'findCompiled'>): FindInstalled =>
  (library) => {
    const stem = findCompiled?.(library)?.slice(0, -'.vo'.length);
    return stem !== undefined && existsSync(`${stem}.v`) ? installedFile(library, stem) : undefined;
  };

/** The libraries whose modules a file includes, applies or seals with. With no glob data, any that it requires may be one. */
function moduleSourcesOf({ statements }: Declarations, { savedGlob, compiledAgainst }: LibraryFile): string[] {
  const modules = statements.flatMap(({ includes = [], module }) => [
    ...includes,
    ...(module ? [module.sealedBy, ...module.body] : []),
  ]);
  if (savedGlob || !compiledAgainst) return modules.flatMap((name) => name?.cited?.library ?? []);
  const passesOn = statements.some(({ imports }) => imports?.some(({ opens }) => opens === 'Export'));
  return passesOn || modules.some(Boolean) ? compiledAgainst : [];
}

/** The summaries of the installed libraries in which the members of a project's modules are written, however indirectly. */
export async function outsideSummaries(summaries: Summaries, own: readonly Summary[]): Promise<Summary[]> {
  const { findInstalled } = summaries;
  if (!findInstalled) return [];
  const seen = new Set(own.map(({ declarations }) => declarations.library));
  const all = own.map((summary) => ({ summary, file: summaries.files.get(summary.declarations.path)! }));
  for (const from of all) {
    for (const library of moduleSourcesOf(from.summary.declarations, from.file)) {
      const file = seen.has(library) ? undefined : findInstalled(library);
      seen.add(library);
      if (file) all.push({ summary: await summaries.readOutside(file), file });
    }
  }
  return all.slice(own.length).map(({ summary }) => summary);
}
