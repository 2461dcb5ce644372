import type { Diagnostic } from '../source/diagnostic.js';
import type { OutputFile } from '../source/write.js';

export type { OutputFile };

/** What a renderer returns. */
export interface Rendered {
  files: OutputFile[];
  diagnostics: Diagnostic[];
}
