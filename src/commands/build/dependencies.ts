import type { Analysis } from '../../checking/analysis.js';
import type { CheckedProject } from '../../checking/check.js';
import { InstalledLibraries } from '../../pipeline/installed.js';
import { coversLibrary } from '../../render/router.js';
import { listInstalled } from '../libraries.js';
import type { BuildOptions } from './options.js';

/** The project, followed by the installed libraries that it needs, however indirectly, but for those with an `externals` entry. */
export async function withDependencies(checked: CheckedProject, options: BuildOptions): Promise<Analysis> {
  const { compiler, sources, files, diagnostics } = checked;
  const { loadPaths, pluginPaths } = sources.project;
  const elsewhere = [...(options.externals ?? []), ...(sources.settings.externals ?? [])];
  const own = new Set(files.map(({ library }) => library));
  const installed = new InstalledLibraries(compiler.checker, compiler.cache, { ...options, loadPaths, pluginPaths });
  try {
    const needed = (await checked.outsideNames!.closure())
      .filter((library) => installed.all.has(library) && !own.has(library))
      .filter((library) => !elsewhere.some(({ prefix }) => coversLibrary(prefix, library)))
      .sort();
    const listed = await listInstalled(installed, needed, options);
    const added = listed.files.map((file) => ({
      ...file,
      path: `installed/${file.path}`,
      requires: [],
      isDependency: true,
    }));
    return { ...checked, files: [...files, ...added], diagnostics: [...diagnostics, ...listed.diagnostics] };
  } finally {
    installed.close();
  }
}
