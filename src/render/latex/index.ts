import { fileStem } from '../../document/page-names.js';
import type { Page, Site } from '../../document/tree.js';
import type { External } from '../../project/types.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { movedWarnings } from '../page-files.js';
import { addressFinder, spotsOfPage } from '../prose-links.js';
import { createRouter } from '../router.js';
import type { OutputFile, Rendered } from '../types.js';
import { writeChapter, type ChapterOptions } from './chapter.js';
import type { Surroundings } from './context.js';
import { escapeBookmark, provideCharacter, replaceUnicode, unmappedWarnings, type Unmapped } from './escape.js';
import { writeText } from './inline.js';
import { collectIndex, writeIndex, type IndexEntry } from './names.js';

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

/** A page's LaTeX, with what the document around it must know. It is plain JSON. */
export interface Chapter {
  latex: string;
  index: IndexEntry[];
  /** The characters that have no LaTeX, and those in the author's own. */
  unmapped: string[];
  rawCharacters: string[];
}

/** The .tex files, then the style file. */
export function renderLatex(site: Site, options: LatexOptions): Rendered {
  const { pages, libraries } = site;
  const router = createRouter(site, options.externals ?? []);
  const whole: Surroundings = {
    libraries,
    router,
    findAddress: addressFinder(pages, spotsOfPage),
    reachesOthers: true,
  };
  const { fileName } = options;
  if (fileName !== undefined) {
    const chapters = pages.map((page) => renderChapter(page, whole, options));
    return renderDocument(chapters, site.title, { ...options, fileName });
  }
  const unmapped: Unmapped = new Set();
  const alone = { ...options, title: undefined, toc: false, index: false, texFiles: [] };
  const files = pages.map((page): OutputFile => {
    // Bodies may be included side by side, and then link to one another.
    const around = options.bodyOnly
      ? whole
      : { ...whole, findAddress: addressFinder([page], spotsOfPage), reachesOthers: false };
    const content = writeFile([renderChapter(page, around, alone)], site.title, unmapped, alone);
    return { path: `${fileStem(page)}.tex`, content };
  });
  return withStyle(files, unmapped, options, movedWarnings(site, '.tex'));
}

export function renderChapter(page: Page, around: Surroundings, options: Omit<LatexOptions, 'style'>): Chapter {
  const index = options.index === false || options.bodyOnly ? [] : collectIndex(around, page);
  const unmapped: Unmapped = new Set();
  const { raw, rawCharacters } = rawWriter(options, unmapped);
  const indexed = new Set(index.map(({ label }) => label));
  const latex = writeChapter(page, { ...around, indexed, unmapped, raw, safe: options.safe }, options);
  return { latex, index, unmapped: [...unmapped], rawCharacters: [...rawCharacters] };
}

/** The one document, then the style file. */
export function renderDocument(
  chapters: readonly Chapter[],
  title: string,
  options: LatexOptions & { fileName: string },
): Rendered {
  const unmapped: Unmapped = new Set();
  return withStyle(
    [{ path: options.fileName, content: writeFile(chapters, title, unmapped, options) }],
    unmapped,
    options,
    [],
  );
}

function withStyle(
  files: OutputFile[],
  unmapped: Unmapped,
  { style }: LatexOptions,
  diagnostics: Diagnostic[],
): Rendered {
  const remedy = ' To give it one, add a printing rule, or \\DeclareUnicodeCharacter in the preamble.';
  return {
    files: [...files, { path: styleFileName, content: style }],
    diagnostics: [...diagnostics, ...unmappedWarnings(unmapped, remedy, ' A printing rule can change that.')],
  };
}

/**
 * The author's LaTeX stays as it is, verbatim parts and file names included, and LaTeX is taught its characters. In
 * another input encoding, whose bytes these would not be, they are replaced.
 */
function rawWriter({ inputenc = 'utf8' }: Pick<LatexOptions, 'inputenc'>, unmapped: Unmapped) {
  const rawCharacters = new Set<string>();
  const raw = (latex: string): string => {
    if (inputenc !== 'utf8') return replaceUnicode(latex, unmapped);
    for (const [character] of latex.matchAll(/\P{ASCII}/gu)) rawCharacters.add(character);
    return latex;
  };
  return { raw, rawCharacters };
}

function writeFile(chapters: readonly Chapter[], siteTitle: string, unmapped: Unmapped, options: LatexOptions): string {
  const { bodyOnly, texFiles = [] } = options;
  const { raw, rawCharacters } = rawWriter(options, unmapped);
  const texBefore = (place: number): string =>
    texFiles.map(({ before, text }) => (Math.min(before, chapters.length) === place ? `${raw(text)}\n` : '')).join('');
  const take = (chapter: Chapter): string => {
    for (const character of chapter.unmapped) unmapped.add(character);
    for (const character of chapter.rawCharacters) rawCharacters.add(character);
    return chapter.latex;
  };
  const body = [
    options.title && !bodyOnly ? `\\tsqdoctitle{${writeText(options.title, { unmapped })}}\n` : '',
    options.toc ? '\\tableofcontents\n' : '',
    ...chapters.map((chapter, place) => texBefore(place) + take(chapter)),
    texBefore(chapters.length),
    writeIndex(
      chapters.flatMap(({ index }) => index),
      { unmapped },
    ),
  ].join('');
  const characters = [...rawCharacters].map((character) => `${provideCharacter(character, unmapped)}%\n`).join('');
  const notice = '% Written by tsqdoc. Changes to this file are lost when it runs again.\n';
  if (bodyOnly) return notice + additions(options.style) + characters + body;
  const preamble = writePreamble(options.title ?? siteTitle, options);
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
