import type { FileSymbols, SymbolTable } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { Span } from '../source/source.js';
import { obligations } from '../syntax/keywords.js';
import { plainText } from '../syntax/markup/walk.js';
import { withFindings } from './asides.js';
import { readContents, type PageContents } from './entries.js';
import { colourCode, colourSpan, type SharedTokens } from './highlight.js';
import type { DocumentOptions, LibraryInput } from './input.js';
import { layOut } from './layout.js';
import { splitIntoParts, type Part } from './parts.js';
import type { PrintingTable } from './printing.js';
import { headingNamer, linkProse, type ProseParser } from './prose.js';
import type { Code, Page } from './tree.js';

/** A file with its prose parsed, ready for any view. */
export interface Library {
  input: LibraryInput;
  symbols: FileSymbols;
  parts: Part[];
  /** The `hide` regions, which no view shows. */
  hidden: Span[];
  subtitle: string | undefined;
  shared: SharedTokens;
}

/** What the files of one site share. `printing` and `headings` move on with each file. */
export interface Assembly {
  table: Pick<SymbolTable, 'files' | 'resolveProse'>;
  options: DocumentOptions;
  parseProse: ProseParser;
  printing: PrintingTable;
  headings: number;
  diagnostics: Diagnostic[];
}

export function readLibrary(input: LibraryInput, assembly: Assembly): Library {
  const { table, options } = assembly;
  const { path, parsed } = input;
  const symbols = table.files.get(path) ?? { definitions: [], references: [] };
  const taken = new Set(
    symbols.definitions.flatMap(({ name, aliases = [], kind }) => (kind === 'binder' ? [] : [name, ...aliases])),
  );
  const nameHeading = headingNamer(taken, () => ++assembly.headings);
  let subtitle: string | undefined;

  const split = splitIntoParts(parsed, {
    printing: assembly.printing,
    keepsComments: options.comments !== 'dropped',
    allowsRules: !options.safe,
    readProse({ kind, body }, printing) {
      const { blocks, diagnostics } = assembly.parseProse(parsed.source, body, kind);
      for (const diagnostic of diagnostics) assembly.diagnostics.push(diagnostic);
      const [first] = blocks;
      if (options.subtitles && subtitle === undefined && first?.kind === 'heading' && first.level === 1) {
        subtitle = subtitleIn(
          plainText(first.content, ({ text }) => text),
          input.library,
        );
        if (subtitle !== undefined) blocks.shift();
      }
      const resolve = (name: string) => table.resolveProse(path, body.start, name);
      return linkProse(blocks, { path, options, printing, examples: input.findings?.examples, resolve, nameHeading });
    },
  });
  assembly.printing = split.printing;
  for (const diagnostic of split.diagnostics) assembly.diagnostics.push(diagnostic);
  return {
    input,
    symbols,
    parts: withFindings(input, split, options),
    hidden: split.hidden,
    subtitle,
    shared: { plain: new Map(), styled: new Map() },
  };
}

/** What follows the library's name in a heading such as `Stack: last in, first out`. */
function subtitleIn(heading: string, library: string): string | undefined {
  const [, name, subtitle] = /^([^\s:]+)\s*:\s*(.*)$/.exec(heading) ?? [];
  return name && `.${library}`.endsWith(`.${name}`) ? subtitle : undefined;
}

/** The page for the parts that a view has kept. */
export function libraryPage(
  library: Library,
  parts: readonly Part[],
  assembly: Assembly,
): { page: Page; contents: PageContents } {
  const { input, symbols, subtitle } = library;
  const { parsed, path, findings } = input;
  const { table, options } = assembly;
  const { text } = parsed.source;
  const resolveAt = (name: string, offset: number) => table.resolveProse(path, offset, name);

  const colour = (part: Extract<Part, { kind: 'code' | 'comment' }>): Code => {
    if (part.kind === 'comment') {
      const comment = text.slice(part.start, part.end);
      if (options.comments !== 'linked') return [{ text: comment, style: 'comment' }];
      const colouring = { printing: part.printing, resolve: (name: string) => resolveAt(name, part.start) };
      return comment
        .split(/\[([^[\]]*)\]/)
        .flatMap((piece, at) => (at % 2 ? colourCode(piece, colouring) : [{ text: piece, style: 'comment' }]));
    }
    const { keyword, keywordStart } = part.sentence.command;
    const isCommand = part.sentence.stepOf ? obligations.has(keyword) : /^[A-Z]/.test(keyword);
    return (part.tokens ??= colourSpan(text, parsed.tokens, part, {
      symbols,
      printing: part.printing,
      shared: library.shared,
      commandEnd: isCommand ? keywordStart + keyword.length : 0,
    }));
  };

  const failed = findings?.failure && parsed.sentences[findings.failure.sentence];
  const blocks = layOut(text, parts, colour, failed?.start);
  const contents = readContents(parsed, symbols, parts, options.binderEntries ?? false);
  const { anchors, entries } = contents;
  const { library: name, status, requires } = input;
  return {
    page: {
      kind: 'library',
      name,
      title: name,
      subtitle,
      sourcePath: path,
      status,
      blocks,
      anchors,
      entries,
      requires,
    },
    contents,
  };
}
