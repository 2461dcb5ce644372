import type { ExampleScope } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import type { Span } from '../source/source.js';
import { obligations } from '../syntax/keywords.js';
import type { Prose } from '../syntax/markup/tree.js';
import { plainText } from '../syntax/markup/walk.js';
import type { ParsedFile } from '../syntax/outline.js';
import { withFindings } from './asides.js';
import { readContents, type PageContents } from './entries.js';
import { colourCode, colourSpan, type SharedTokens } from './highlight.js';
import type { Assembly, LibraryInput } from './input.js';
import { layOut } from './layout.js';
import { splitIntoParts, type Part, type SplitFile, type Splitting } from './parts.js';
import type { PrintingTable } from './printing.js';
import { headingNamer, linkProse } from './prose.js';
import { createTermPainter, type TermPainter } from './terms.js';
import type { Code, Page, ProseBlock } from './tree.js';

/** A file with its prose parsed, ready for any view. */
export interface Library {
  input: LibraryInput;
  parts: Part[];
  /** The `hide` regions, which no view shows. */
  hidden: Span[];
  subtitle: string | undefined;
  shared: SharedTokens;
  painter: TermPainter;
  diagnostics: Diagnostic[];
}

export function readLibrary(input: LibraryInput, assembly: Assembly): Library {
  const { options } = assembly;
  const { path, symbols, findings } = input;
  const taken = new Set(
    symbols.definitions.flatMap(({ name, aliases = [], kind }) => (kind === 'binder' ? [] : [name, ...aliases])),
  );
  const painter = createTermPainter((global) => assembly.findGlobal(global, path), symbols);
  let headings = input.headingsBefore;
  const nameHeading = headingNamer(taken, () => ++headings);
  const split = splitWithProse(input, assembly, (blocks, offset, printing) => {
    const resolve = (name: string, example?: ExampleScope) => input.findInProse(offset, name, example);
    return linkProse(blocks, { path, options, printing, examples: findings?.examples, resolve, painter, nameHeading });
  });
  const { hidden, subtitle, diagnostics } = split;
  const shared = { plain: new Map(), styled: new Map() };
  return { input, parts: withFindings(input, split, options, painter), hidden, subtitle, shared, painter, diagnostics };
}

/** Cuts a file into parts. `link` gets the parsed prose of each comment that is not hidden, less the subtitle. */
export function splitWithProse(
  {
    library,
    parsed,
    printing,
    skipsCode,
  }: { library: string; parsed: ParsedFile } & Pick<Splitting, 'printing' | 'skipsCode'>,
  { options, parseProse }: Pick<Assembly, 'options' | 'parseProse'>,
  link: (blocks: Prose[], offset: number, printing: PrintingTable) => ProseBlock[],
): SplitFile & { subtitle: string | undefined } {
  const diagnostics: Diagnostic[] = [];
  let subtitle: string | undefined;
  const split = splitIntoParts(parsed, {
    printing,
    skipsCode,
    keepsComments: options.comments !== 'dropped',
    allowsRules: !options.safe,
    readProse({ kind, body }, printing) {
      const prose = parseProse(parsed.source, body, kind);
      for (const diagnostic of prose.diagnostics) diagnostics.push(diagnostic);
      const [first] = prose.blocks;
      if (options.subtitles && subtitle === undefined && first?.kind === 'heading' && first.level === 1) {
        subtitle = subtitleIn(
          plainText(first.content, ({ text }) => text),
          library,
        );
        if (subtitle !== undefined) prose.blocks.shift();
      }
      return link(prose.blocks, body.start, printing);
    },
  });
  return { ...split, subtitle, diagnostics: diagnostics.concat(split.diagnostics) };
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
  const { input, subtitle } = library;
  const { parsed, path, findings, symbols } = input;
  const { options } = assembly;
  const { text } = parsed.source;

  const colour = (part: Extract<Part, { kind: 'code' | 'comment' }>): Code => {
    if (part.kind === 'comment') {
      const comment = text.slice(part.start, part.end);
      if (options.comments !== 'linked') return [{ text: comment, style: 'comment' }];
      const colouring = { printing: part.printing, resolve: (name: string) => input.findInProse(part.start, name) };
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
