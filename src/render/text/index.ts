import type { Block, Site } from '../../document/tree.js';
import { pageFiles, type TextOptions } from '../page-files.js';
import type { Rendered } from '../types.js';
import { writeBlocks, type Look, type Role } from './prose.js';

/** coqdoc's `--raw`: the code as it is, and the prose as plain text in comments. */
export function renderRaw(site: Site, options: TextOptions = {}): Rendered {
  const look: Look = {
    markup: true,
    clean: (text) => text,
    paint: (role, text) => (role === 'emphasis' || role === 'strong' ? `_${text}_` : text),
  };
  return pageFiles(site, options, '.txt', ({ blocks }) => `${writeBlocks(blocks, look)}\n`);
}

/** The parameters of the escape sequences that start and end a look, and the roles that have it. */
const looks: [start: string, end: string, roles: Role[]][] = [
  ['1;35', '22;39', ['command']],
  ['1', '22', ['heading', 'strong']],
  ['2', '22', ['muted', 'comment']],
  ['3', '23', ['emphasis']],
  ['9', '29', ['strike']],
  ['31', '39', ['error']],
  ['32', '39', ['definition', 'lemma', 'instance', 'method', 'projection', 'abbreviation']],
  ['33', '39', ['constructor', 'string', 'number', 'axiom', 'warning']],
  ['34', '39', ['inductive', 'record', 'class']],
  ['35', '39', ['keyword']],
  ['36', '39', ['tactic', 'tactic-keyword', 'library', 'module', 'module-type', 'section', 'verbatim']],
];

function paintAnsi(role: Role, text: string): string {
  const [start, end] = looks.find(([, , roles]) => roles.includes(role)) ?? [];
  return start && text ? `\x1b[${start}m${text}\x1b[${end}m` : text;
}

/** Shows by their codes the characters that a terminal would obey: controls, and those that reorder text. */
export function harmless(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => `<U+${control.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}>`,
  );
}

export interface TerminalOptions {
  colour?: boolean;
  /** Where prose wraps: 80 unless given. Code never does. */
  width?: number;
}

/** Blocks as text for a terminal, without a final line end. */
export function renderTerminal(blocks: readonly Block[], { colour, width = 80 }: TerminalOptions = {}): string {
  return writeBlocks(blocks, { clean: harmless, paint: colour ? paintAnsi : (_, text) => text, width });
}
