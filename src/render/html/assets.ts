import type { OutputFile } from '../types.js';
import { assetFile } from './addresses.js';
import { colorRules } from './colors.js';
import { isScripted } from './frame.js';
import type { HtmlOptions } from './options.js';

export const styleOf = async ({ theme, colors }: HtmlOptions): Promise<string> =>
  theme.style + (await colorRules(colors));

/** tsqdoc's own style sheet and script, and KaTeX's if the site `hasMath`. */
export async function renderAssets(options: HtmlOptions, hasMath: boolean): Promise<OutputFile[]> {
  const style = await styleOf(options);
  const { theme } = options;
  const assets: OutputFile[] = [{ path: 'style.css', content: `@charset "utf-8";\n${style}` }];
  if (isScripted(options)) assets.push({ path: 'main.js', content: theme.script });
  if (hasMath) {
    const math = theme.loadMath();
    const mathStyle = options.flat
      ? math.style.replaceAll('url(fonts/', `url(${assetFile('katex/fonts/', options)}`)
      : math.style;
    const mathFiles = [{ path: 'katex.css', content: mathStyle }, ...math.fonts];
    assets.push(...mathFiles.map(({ path, content }) => ({ path: `katex/${path}`, content })));
  }
  const files = assets.map(({ path, content }) => ({ path: assetFile(path, options), content }));
  // A header that was written for coqdoc links to the style sheet that coqdoc leaves beside its pages.
  if (/["'](?:\.\/)?coqdoc\.css["']/.test(options.header ?? '')) {
    files.push({ path: 'coqdoc.css', content: `@import "${assetFile('style.css', options)}";\n` });
  }
  return files;
}
