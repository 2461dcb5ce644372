import { resolve } from 'node:path';
import type { GuideInput } from '../../document/input.js';
import { Helper } from '../../pipeline/helper.js';
import type { InstalledLibraries } from '../../pipeline/installed.js';
import { loadFormat } from '../../pipeline/load-format.js';
import { homeOf, plannedLibrary, type SitePlan } from '../../pipeline/site-plan.js';
import { writeSite, type WrittenSite } from '../../pipeline/site.js';
import { Summaries } from '../../pipeline/summaries.js';
import { loadTheme } from '../../pipeline/theme.js';
import { standardLibraries } from '../../render/router.js';
import { Ledger } from '../../store/ledger.js';
import { OutputFolder } from '../../store/output.js';
import type { BuildOptions } from '../build/options.js';
import { listInstalled } from '../libraries.js';

export interface InstalledSite extends Pick<BuildOptions, 'theme' | 'externals' | 'onProgress'> {
  title: string;
  outDir: string;
  libraries: readonly string[];
  /** For a site that makes any other library's page when it is asked for: its front page, if it has one. */
  onDemand?: { front: GuideInput | undefined };
}

/** Writes both views of some installed libraries. Its diagnostics are about those that Coq could not load. */
export async function writeInstalledSite(installed: InstalledLibraries, site: InstalledSite): Promise<WrittenSite> {
  const { title, outDir, libraries, theme, onDemand } = site;
  const { cache, checker } = installed;
  const externals = [
    ...(site.externals ?? []),
    ...(onDemand ? [{ prefix: '', url: '.' }] : standardLibraries(checker.version)),
  ];
  const planned = { kind: 'html', theme, options: { externals, ofProject: true, hasOutsideCards: true } } as const;
  const { findInstalled } = installed;
  const loaded = await loadTheme(theme);

  const { files, diagnostics } = await listInstalled(installed, libraries, site);
  const coq = installed.namesOutside(files);
  const format = await loadFormat(planned, { theme: loaded, outside: { coq, findInstalled } });
  const guides = onDemand?.front ? [onDemand.front] : [];
  const plan: SitePlan = {
    title,
    views: ['full', 'interface'],
    home: homeOf(guides),
    sources: [...guides.map(({ kind, name, path }) => ({ kind, name, path })), ...files.map(plannedLibrary)],
    format: planned,
  };
  // Their comments are not the reader's own, so raw HTML in those is shown as text.
  const summaries = new Summaries(files, cache, { safe: true }, findInstalled);
  const ledger = new Ledger(cache, new OutputFolder(outDir), resolve(outDir));
  const { entry } = await writeSite({ plan, guides, summaries, helper: new Helper(summaries, 1), format, ledger });
  return { entry: entry && resolve(outDir, entry), diagnostics };
}
