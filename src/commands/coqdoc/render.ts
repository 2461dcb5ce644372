import { dirname } from 'node:path';
import type { Site } from '../../document/tree.js';
import type { External } from '../../project/types.js';
import type { HtmlOptions } from '../../render/html/options.js';
import type { Rendered } from '../../render/types.js';
import { readSource } from '../../source/source.js';
import type { TexFile } from './inputs.js';
import type { CoqdocFormat, CoqdocOptions } from './options.js';

export interface Rendering extends CoqdocOptions {
  format: CoqdocFormat;
  externals: External[];
  /** The name of the one document, if there is to be one. */
  fileName: string | undefined;
  texFiles: TexFile[];
}

/** For all but a site in HTML. It loads the one renderer that is needed. The one document, if there is one, is the first of the files. */
export async function render(site: Site, rendering: Rendering): Promise<Rendered> {
  const { format, fileName } = rendering;
  if (format === 'html') return html(site, rendering);
  if (format === 'raw') return (await import('../../render/text/index.js')).renderRaw(site, { fileName });
  if (format === 'texmacs') return (await import('../../render/texmacs/index.js')).renderTexmacs(site, { fileName });
  return latex(site, rendering, format);
}

const proportionalCodeStyle = '\nmain :not(pre) > code { font-family: inherit; font-size: inherit; }\n';

async function html(site: Site, rendering: Rendering): Promise<Rendered> {
  const { renderSingleDocument } = await import('../../render/html/single.js');
  return renderSingleDocument(site, rendering.fileName!, await htmlOptions(rendering));
}

export async function htmlOptions(rendering: Rendering): Promise<HtmlOptions> {
  const { loadTheme } = await import('../../pipeline/theme.js');
  const { latin1, bodyOnly, header, footer, toc = false, libName = 'Library', indexName = 'index' } = rendering;
  const read = (path: string | undefined) => (path === undefined ? undefined : readSource(path, path, { latin1 }).text);
  const theme = loadTheme(rendering.theme);
  if (rendering.proportionalCode) theme.style += proportionalCodeStyle;
  // A whole page is best in UTF-8, but a part must fit the author's document around it.
  const charset = rendering.charset ?? (latin1 && (bodyOnly || header) ? 'iso-8859-1' : undefined);
  // coq_makefile's install-doc copies the files of html/, but not its folders.
  const flat = theme.files.length === 0;
  return { ...rendering, theme, charset, toc, libName, indexName, flat, header: read(header), footer: read(footer) };
}

async function latex(site: Site, rendering: Rendering, format: 'latex' | 'pdf' | 'dvi' | 'ps'): Promise<Rendered> {
  const [{ renderLatex }, { loadLatexStyle, runTex }] = await Promise.all([
    import('../../render/latex/index.js'),
    import('../tex.js'),
  ]);
  const { latin1, bodyOnly, fileName, texFiles, directory = '.' } = rendering;
  const inputenc = rendering.inputenc ?? (latin1 && bodyOnly ? 'latin1' : undefined);
  const options = { ...rendering, inputenc, style: loadLatexStyle() };
  if (format === 'latex') return renderLatex(site, options);
  const { files, diagnostics } = renderLatex(site, { ...options, fileName: 'document.tex' });
  const searchFolders = ['.', directory, ...texFiles.map(({ path }) => dirname(path))];
  return { files: [{ path: fileName!, content: await runTex(files, { format, searchFolders }) }], diagnostics };
}
