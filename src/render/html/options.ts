import type { KnownExternal } from '../router.js';
import type { OutputFile } from '../types.js';
import type { TemplateData } from './template-data.js';

export interface HtmlOptions {
  /** From `loadTheme`. */
  theme: Theme;
  /** Where other libraries' pages are. The standard library is linked only if it is among them. */
  externals?: readonly KnownExternal[];
  /** Other libraries' names have hover cards too. */
  hasOutsideCards?: boolean;
  /** Names of shiki themes, which replace the theme's colours for code. */
  colors?: { light?: string; dark?: string };
  /** The URL of the project's root on its forge, or a pattern with `{path}` and `{line}`. */
  sourceUrl?: string;
  /** Replaces the site's own title. */
  title?: string;

  /** Its pages are a whole project, so it has one for the hierarchy and one for the assumptions. */
  ofProject?: boolean;
  /** Whether to write the table of contents. Default: true. */
  toc?: boolean;
  /** The deepest level of heading that it lists. Default: all. */
  tocDepth?: number;
  /** Whether to write the index. Default: true. */
  index?: boolean;
  /** The index's file name, without `.html`. If it is given, no home page is made up for `index.html`. */
  indexName?: string;
  /** One page of the index for each kind and letter. */
  multiIndex?: boolean;

  /** A word to put before each library's title, such as "Library". */
  libName?: string;
  /** No titles on pages. */
  short?: boolean;
  /** Show the built-in symbols: → for `->`. */
  utf8?: boolean;
  /** The character set that pages declare. In any but UTF-8 they are written in ASCII, with character references. */
  charset?: string;
  /** Pages hold their content alone, to be included in others. */
  bodyOnly?: boolean;
  /** HTML to put before the content. If it opens a document, it replaces the theme's frame and navigation. */
  header?: string;
  /** HTML to put after the content. */
  footer?: string;
  /** Write no folder: style sheets, scripts and fonts lie among the pages. The theme must have no `files`. */
  flat?: boolean;
}

export interface Theme {
  renderPage(data: TemplateData): string;
  /** Tells the user's templates from others. */
  templatesDigest: string;
  /** All style sheets, joined. */
  style: string;
  /** The browser's script. */
  script: string;
  /** What the style sheets refer to. Paths are relative to the joined style sheet. */
  files: OutputFile[];
  /** KaTeX's style sheet, and the fonts that it names. */
  loadMath(): { style: string; fonts: OutputFile[] };
}
