import type { Checker } from '../../checker/types.js';
import type { Site } from '../../document/tree.js';
import type { External } from '../../project/types.js';
import type { HtmlOptions } from '../../render/html/options.js';
import type { Overview } from '../../render/html/revise.js';
import type { OutputFile } from '../../render/types.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import type { Sources } from '../../project/read.js';
import type { BuildOptions } from './index.js';
import { externalsOf, htmlOptions } from './stage-options.js';

type Renderer = (
  sites: Site[],
  images: OutputFile[],
) => Promise<{ files: OutputFile[]; entry?: string; overview?: Overview; diagnostics: Diagnostic[] }>;

/** Call it before anything is checked, so that a wrong theme is reported at once. */
export function prepareRenderer(
  options: BuildOptions,
  sources: Sources,
  checker: Checker | undefined,
): Promise<Renderer> {
  return (options.format ?? 'html') === 'html'
    ? htmlRenderer(htmlOptions(options, sources, checker))
    : latexRenderer(options, sources, externalsOf(options, sources, checker));
}

async function htmlRenderer(options: HtmlOptions): Promise<Renderer> {
  const { renderHtml } = await import('../../render/html/index.js');
  return async (sites, images) => {
    const rendered = await renderHtml(sites, options);
    return { ...rendered, files: [...rendered.files, ...images], entry: 'index.html' };
  };
}

async function latexRenderer(
  { format, safe }: BuildOptions,
  { project }: Sources,
  externals: External[],
): Promise<Renderer> {
  const [{ loadLatexStyle, runTex }, { renderLatex }] = await Promise.all([
    import('../tex.js'),
    import('../../render/latex/index.js'),
  ]);
  const style = loadLatexStyle();
  return async (sites, images) => {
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
