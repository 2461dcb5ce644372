import type { Site } from '../../document/tree.js';
import type { External } from '../../project/types.js';
import type { OutputFile } from '../../render/types.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import type { Sources } from '../sources.js';
import type { BuildOptions } from './build.js';
import { themeFolder } from './theme-folder.js';

type Renderer = (
  sites: Site[],
  externals: External[],
  images: OutputFile[],
) => Promise<{ files: OutputFile[]; entry?: string; diagnostics: Diagnostic[] }>;

/** Call it before anything is checked, so that a wrong theme is reported at once. */
export function prepareRenderer(options: BuildOptions, sources: Sources): Promise<Renderer> {
  return (options.format ?? 'html') === 'html' ? htmlRenderer(options, sources) : latexRenderer(options, sources);
}

async function htmlRenderer(options: BuildOptions, sources: Sources): Promise<Renderer> {
  const [{ loadTheme }, { renderHtml }] = await Promise.all([
    import('./theme.js'),
    import('../../render/html/index.js'),
  ]);
  const { settings } = sources;
  const theme = loadTheme(options.theme ?? themeFolder(undefined, sources) ?? settings.theme);
  return async (sites, externals, images) => {
    const { colors, sourceUrl } = settings;
    const { files, diagnostics } = await renderHtml(sites, { theme, externals, colors, sourceUrl });
    return { files: [...files, ...images], entry: 'index.html', diagnostics };
  };
}

async function latexRenderer({ format, safe }: BuildOptions, { project }: Sources): Promise<Renderer> {
  const [{ loadLatexStyle, runTex }, { renderLatex }] = await Promise.all([
    import('../tex.js'),
    import('../../render/latex/index.js'),
  ]);
  const style = loadLatexStyle();
  return async (sites, externals, images) => {
    const files = new Map(images.map((file) => [file.path, file]));
    const diagnostics: Diagnostic[] = [];
    let entry: string | undefined;
    for (const [index, site] of sites.entries()) {
      const stem = `${project.name.replace(/[^\w.-]+/g, '_')}${index > 0 ? '-interface' : ''}`;
      const made = renderLatex(site, { style, fileName: `${stem}.tex`, title: site.title, toc: true, externals, safe });
      diagnostics.push(...made.diagnostics);
      for (const file of made.files) files.set(file.path, file);
      const path = `${stem}.${format === 'pdf' ? 'pdf' : 'tex'}`;
      try {
        if (format === 'pdf') files.set(path, { path, content: await runTex([...made.files, ...images], { format }) });
        entry ??= path;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        diagnostics.push(error.diagnostic);
      }
    }
    return { files: [...files.values()], entry, diagnostics };
  };
}
