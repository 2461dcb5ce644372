import { extname } from 'node:path';
import type { Host } from '../../snippets/example.js';

const extensions = {
  latex: ['.tex', '.ltx', '.latex'],
  markdown: ['.md', '.markdown'],
  rest: ['.rst', '.rest'],
  html: ['.html', '.htm'],
  typst: ['.typ'],
};

export type HostName = keyof typeof extensions;

const names = Object.keys(extensions) as HostName[];

/** A host also goes by its usual extension. */
export const hostWords = [...new Set([...names, ...names.map((name) => usualExtension(name).slice(1))])];

export function usualExtension(name: HostName): string {
  return extensions[name][0]!;
}

export const hostNamed = (word: string): HostName | undefined =>
  names.find((name) => name === word || extensions[name].includes(`.${word}`));

export const hostOf = (path: string): HostName | undefined =>
  names.find((name) => extensions[name].includes(extname(path).toLowerCase()));

/** With `isPage`, Markdown becomes a whole web page. */
export async function loadHost(name: HostName, isPage: boolean): Promise<Host> {
  switch (name) {
    case 'latex':
      return (await import('../../snippets/hosts/latex/index.js')).latexHost;
    case 'rest':
      return (await import('../../snippets/hosts/rest.js')).restHost;
    case 'html':
      return (await import('../../snippets/hosts/html.js')).htmlHost;
    case 'typst':
      return (await import('../../snippets/hosts/typst.js')).typstHost;
    case 'markdown':
      return (await import('../../snippets/hosts/markdown.js'))[isPage ? 'markdownPageHost' : 'markdownHost'];
  }
}
