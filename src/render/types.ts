import type { Diagnostic } from '../source/diagnostic.js';

/** `path` is relative to the output folder, with `/`. */
export interface OutputFile {
  path: string;
  content: string | Uint8Array;
}

/** What a renderer returns. */
export interface Rendered {
  files: OutputFile[];
  diagnostics: Diagnostic[];
}
