import { fileStem } from '../../document/page-names.js';
import type { Page, Site } from '../../document/tree.js';
import type { External } from '../../project/types.js';
import { movedWarnings } from '../page-files.js';
import { byAddress } from '../prose-links.js';
import { createRouter } from '../router.js';
import type { OutputFile, Rendered } from '../types.js';
import { writeChapter, type ChapterOptions } from './chapter.js';
import type { Document } from './context.js';
import { escapeBookmark, provideCharacter, replaceUnicode, unmappedWarnings, type Unmapped } from './escape.js';
import { writeText } from './inline.js';
import { collectIndex, writeIndex } from './names.js';

export interface LatexOptions extends ChapterOptions {
  /** The text of the style file; see `loadLatexStyle`. */
  style: string;
  /** The one document to write. Without it, each page is a file `<name>.tex`, with no title, contents or index. */
  fileName?: string;
  /** For a title page. There is none without it. */
  title?: string;
  toc?: boolean;
  tocDepth?: number;
  /** True unless given. A body has no index: the document around it may have its own. */
  index?: boolean;
  /** Lines for the end of the preamble. */
  preamble?: readonly string[];
  /** The option of the package inputenc: `utf8` unless given. */
  inputenc?: string;
  /** The author's LaTeX, for the one document. `before` is the index of the page that it precedes, or their count. */
  texFiles?: readonly { before: number; text: string }[];
  externals?: readonly External[];
  /** Shows as text each formula that has a command which is not known to be harmless. */
  safe?: boolean;
}

/** The style goes by coqdoc's name, which is the one that existing documents load. */
const styleFileName = 'coqdoc.sty';

/** The .tex files, then the style file. */
export function renderLatex(site: Site, options: LatexOptions): Rendered {
  const unmapped: Unmapped = new Set();
  const shared = {
    safe: options.safe,
    site,
    unmapped,
    router: createRouter(site, options.externals ?? []),
    reachable: byAddress(site.pages),
  };
  const writeAlone = (page: Page): OutputFile => {
    // Bodies may be included side by side, and then link to one another.
    const reachable = options.bodyOnly ? shared.reachable : byAddress([page]);
    const alone = { ...options, title: undefined, toc: false, index: false, texFiles: [] };
    return { path: `${fileStem(page)}.tex`, content: writeFile([page], { ...shared, reachable }, alone) };
  };
  const files =
    options.fileName === undefined
      ? site.pages.map(writeAlone)
      : [{ path: options.fileName, content: writeFile(site.pages, shared, options) }];
  const remedy = ' To give it one, add a printing rule, or \\DeclareUnicodeCharacter in the preamble.';
  return {
    files: [...files, { path: styleFileName, content: options.style }],
    diagnostics: [
      ...(options.fileName === undefined ? movedWarnings(site, '.tex') : []),
      ...unmappedWarnings(unmapped, remedy),
    ],
  };
}

function writeFile(pages: readonly Page[], shared: Omit<Document, 'indexed' | 'raw'>, options: LatexOptions): string {
  const { site, unmapped } = shared;
  const { bodyOnly, inputenc = 'utf8', texFiles = [] } = options;
  const index = options.index === false || bodyOnly ? [] : collectIndex(site, pages);
  // The author's LaTeX stays as it is, verbatim parts and file names included, and LaTeX is taught its characters.
  // In another input encoding, whose bytes these would not be, they are replaced.
  const rawCharacters = new Set<string>();
  const raw = (latex: string): string => {
    if (inputenc !== 'utf8') return replaceUnicode(latex, unmapped);
    for (const [character] of latex.matchAll(/\P{ASCII}/gu)) rawCharacters.add(character);
    return latex;
  };
  const document: Document = { ...shared, indexed: new Set(index.map(({ label }) => label)), raw };
  const texBefore = (place: number): string =>
    texFiles.map(({ before, text }) => (Math.min(before, pages.length) === place ? `${raw(text)}\n` : '')).join('');
  const body = [
    options.title && !bodyOnly ? `\\tsqdoctitle{${writeText(options.title, document)}}\n` : '',
    options.toc ? '\\tableofcontents\n' : '',
    ...pages.map((page, place) => texBefore(place) + writeChapter(page, document, options)),
    texBefore(pages.length),
    writeIndex(index, document),
  ].join('');
  const characters = [...rawCharacters].map((character) => `${provideCharacter(character, unmapped)}%\n`).join('');
  const notice = '% Written by tsqdoc. Changes to this file are lost when it runs again.\n';
  if (bodyOnly) return notice + additions(options.style) + characters + body;
  const preamble = writePreamble(options.title ?? site.title, options);
  return `${notice}${preamble}\\begin{document}\n${characters}${body}\\end{document}\n`;
}

/**
 * The part of the style that coqdoc's own lacks. A body carries it, because the document around it may well load
 * coqdoc's file, or an edited copy of that.
 */
function additions(style: string): string {
  const part = /^% BEGIN ADDITIONS$(.*)^% END ADDITIONS$/ms.exec(style)?.[1] ?? '';
  const definitions = part.split(/\r?\n/).filter((line) => line !== '' && !line.startsWith('%'));
  return `\\makeatletter\n${definitions.join('\n')}\n\\makeatother\n`;
}

function writePreamble(title: string, { preamble = [], inputenc = 'utf8', tocDepth }: LatexOptions): string {
  // LaTeX rejects new options for a package that is loaded already, so the author's are announced first.
  const announced = [
    ...preamble.join('\n').matchAll(/^[^%\n]*?\\usepackage\s*\[([^\]]*)\]\s*\{(xcolor|hyperref|amsmath)\}/gm),
  ];
  const lines = [
    ...announced.map(([, options, name]) => `\\PassOptionsToPackage{${options}}{${name}}`),
    '\\documentclass[11pt]{report}',
    '\\ifdefined\\Umathcode\\else',
    ...(preamble.some((line) => line.includes('{inputenc}')) ? [] : [`  \\usepackage[${inputenc}]{inputenc}`]),
    '  \\usepackage[T1]{fontenc}',
    '  \\usepackage{lmodern}',
    '\\fi',
    '\\usepackage{amsmath,amssymb}',
    '\\usepackage[color]{coqdoc}',
    '\\tsqdoclayout',
    `\\hypersetup{pdftitle={${escapeBookmark(title.slice(0, 300))}}}`,
    ...(tocDepth === undefined ? [] : [`\\setcounter{tocdepth}{${tocDepth}}`]),
    ...preamble,
  ];
  return `${lines.join('\n')}\n`;
}
