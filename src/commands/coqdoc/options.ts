import type { External, LoadPath } from '../../project/types.js';

export type CoqdocFormat = 'html' | 'latex' | 'pdf' | 'dvi' | 'ps' | 'texmacs' | 'raw';

export const coqdocChoices = {
  format: ['html', 'latex', 'pdf', 'dvi', 'ps', 'texmacs', 'raw'],
  view: ['full', 'gallina', 'light'],
};

/** A file to document. A name alone goes by its extension; `listIn` is a file that holds more names. */
export type CoqdocInput = string | { path: string; kind: 'coq' | 'tex' } | { listIn: string };

/** What coqdoc's flags say: docs/from-coqdoc.md describes each. Paths are relative to the current folder. */
export interface CoqdocOptions {
  /** In reading order. */
  inputs: CoqdocInput[];
  loadPaths?: LoadPath[];
  /** The sources are Latin-1. */
  latin1?: boolean;
  /** `false` for no links, or the one file that holds all glob data. By default, the .glob beside each source. */
  glob?: false | string;

  /** Default: `html`. */
  format?: CoqdocFormat;
  /** Default: the current folder. */
  directory?: string;
  /** The name, in `directory`, of one document for all inputs. By default each input has its own. */
  output?: string;
  /** Return one document instead of writing it. PDF, DVI and PostScript do so unless they have an `output`. */
  stdout?: boolean;

  view?: 'full' | 'gallina' | 'light';
  parseComments?: boolean;
  plainComments?: boolean;
  safe?: boolean;

  externals?: External[];
  noExternals?: boolean;
  coqlibUrl?: string;
  corelibUrl?: string;

  title?: string;
  short?: boolean;
  /** The word before a library's name. Default: "Library". */
  libName?: string;
  subtitles?: boolean;
  toc?: boolean;
  tocDepth?: number;
  /** Default: true. */
  index?: boolean;
  indexName?: string;
  multiIndex?: boolean;
  binderIndex?: boolean;
  bodyOnly?: boolean;

  theme?: string;
  utf8?: boolean;
  charset?: string;
  /** A file of HTML. */
  header?: string;
  /** A file of HTML. */
  footer?: string;
  proportionalCode?: boolean;

  preamble?: string[];
  inputenc?: string;
}
