import type { Checker } from '../../checker/types.js';
import type { DocumentOptions } from '../../document/input.js';
import type { External } from '../../project/types.js';
import type { HtmlOptions } from '../../render/html/options.js';
import { standardLibraries } from '../../render/router.js';
import type { Sources } from '../../project/read.js';
import type { BuildOptions } from './index.js';
import { themeFolder } from './theme-folder.js';
import { loadTheme } from './theme.js';
import type { UrlLocator } from './urls.js';

/* What a build's options and the project's settings mean to each stage. */

export function documentOptions({ safe }: BuildOptions, { settings }: Sources, locator: UrlLocator): DocumentOptions {
  return { prose: settings.prose, safe, locateUrl: locator.locateUrl };
}

export function externalsOf(options: BuildOptions, { settings }: Sources, checker: Checker | undefined): External[] {
  return [...(options.externals ?? []), ...(settings.externals ?? []), ...standardLibraries(checker?.version)];
}

export function htmlOptions(options: BuildOptions, sources: Sources, checker: Checker | undefined): HtmlOptions {
  const { theme, colors, sourceUrl } = sources.settings;
  return {
    theme: loadTheme(options.theme ?? themeFolder(undefined, sources) ?? theme),
    externals: externalsOf(options, sources, checker),
    colors,
    sourceUrl,
  };
}
