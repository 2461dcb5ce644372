import type { ExampleScope } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { warningAt } from '../source/position.js';
import type { Span } from '../source/source.js';
import { obligations } from '../syntax/keywords.js';
import type { Prose } from '../syntax/markup/tree.js';
import { plainText } from '../syntax/markup/walk.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { withFindings } from './asides.js';
import { mentionsHidden } from './concealed.js';
import { withoutDividers } from './dividers.js';
import { readContents, type PageContents } from './entries.js';
import { codeText, colourCode, colourSpan, type SharedTokens } from './highlight.js';
import type { Assembly, LibraryInput, Secrets, WrittenProse } from './input.js';
import { layOut } from './layout.js';
import { findMembers, memberLists, type Members } from './members.js';
import { splitIntoParts, type Part, type SplitFile, type Splitting } from './parts.js';
import type { PrintingTable } from './printing.js';
import { headingNamer, linkProse, type ProseContext } from './prose.js';
import { quotePath } from './quoted-paths.js';
import { relationLists } from './relations.js';
import { createTermPainter, type TermPainter } from './terms.js';
import type { Code, Page, ProseBlock, Text } from './tree.js';
import { trustOf, withTrustNotes } from './trust-notes.js';
import type { Trusted } from './trust.js';

/** A file with its prose parsed, ready for any view. */
export interface Library {
  input: LibraryInput;
  parts: Part[];
  /** What no view shows. */
  hidden: Span[];
  subtitle: string | undefined;
  shared: SharedTokens;
  painter: TermPainter;
  members: Members;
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
  let unquoted: Diagnostic | undefined;
  const quote: ProseContext['quote'] = (quotes) => {
    const found = quotePath(quotes.path, input, painter);
    const message = `The path "${quotes.path}" finds nothing in this file or in Coq's output for it, so it is shown as typed.`;
    if (!found) unquoted ??= warningAt(input.parsed.source, quotes, message);
    return found;
  };
  const common = {
    path,
    options,
    examples: findings?.examples,
    painter,
    nameHeading,
    definitions: symbols.definitions,
    quote,
  };
  const split = splitWithProse(input, assembly, (blocks, { body }, printing) => {
    const resolve = (name: string, example?: ExampleScope) => input.findInProse(body.start, name, example);
    return linkProse(blocks, { printing, resolve, ...common });
  });
  const { hidden, subtitle } = split;
  const diagnostics = split.diagnostics.concat(unquoted ?? []);
  const shared = { plain: new Map(), styled: new Map() };
  const members = findMembers(input, assembly);
  return { input, parts: withFindings(input, split, painter), hidden, subtitle, shared, painter, members, diagnostics };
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
  link: (blocks: Prose[], written: WrittenProse, printing: PrintingTable) => ProseBlock[],
): SplitFile & { subtitle: string | undefined } {
  const diagnostics: Diagnostic[] = [];
  let subtitle: string | undefined;
  const split = splitIntoParts(parsed, {
    printing,
    skipsCode,
    keepsComments: options.comments !== 'dropped',
    allowsRules: !options.safe,
    readProse(written, printing) {
      const prose = parseProse(parsed.source, written);
      for (const diagnostic of prose.diagnostics) diagnostics.push(diagnostic);
      const [first] = prose.blocks;
      if (options.subtitles && subtitle === undefined && first?.kind === 'heading' && first.level === 1) {
        subtitle = subtitleIn(
          plainText(first.content, ({ text }) => text),
          library,
        );
        if (subtitle !== undefined) return link(prose.blocks.slice(1), written, printing);
      }
      return link(prose.blocks, written, printing);
    },
  });
  return { ...split, subtitle, diagnostics: diagnostics.concat(split.diagnostics) };
}

/** What follows the library's name in a heading such as `Stack: last in, first out`. */
function subtitleIn(heading: string, library: string): string | undefined {
  const [, name, subtitle] = /^([^\s:]+)\s*:\s*(.*)$/.exec(heading) ?? [];
  return name && `.${library}`.endsWith(`.${name}`) ? subtitle : undefined;
}

/** Adds the lists of members and of instances, each after the notes on its sentence. */
function withLists(library: Library, parts: readonly Part[], assembly: Assembly, secrets: Secrets | undefined): Part[] {
  const { input, members, painter } = library;
  const lists = [memberLists({ input, members, painter, assembly, secrets }), relationLists(input, assembly)];
  const lasts = new Map<Sentence, Part>();
  for (const part of parts) {
    if (part.sentence && !part.sentence.stepOf && (part.kind === 'code' || lasts.has(part.sentence)))
      lasts.set(part.sentence, part);
  }
  const all: Part[] = [];
  for (const part of parts) {
    all.push(part);
    if (part.sentence && lasts.get(part.sentence) === part) for (const list of lists) all.push(...list(part.sentence));
  }
  return all;
}

/** The page for the parts that a view has kept. `secrets` are given if it is the interface view. `described` is what its glossaries say. */
export function libraryPage(
  library: Library,
  kept: readonly Part[],
  assembly: Assembly,
  {
    trusted,
    secrets,
    described,
  }: { trusted: readonly Trusted[]; secrets: Secrets | undefined; described: ReadonlyMap<string, Text> },
): { page: Page; contents: PageContents } {
  const { input, subtitle, members } = library;
  const { parsed, path, findings } = input;
  const { symbols } = members;
  const parts = withTrustNotes(withLists(library, kept, assembly, secrets), input, trusted, secrets);
  const { options } = assembly;
  const { text } = parsed.source;

  const colour = (part: Extract<Part, { kind: 'code' | 'comment' }>): Code => {
    if (part.kind === 'comment') {
      if (part.remark) return remarkTokens(part.remark);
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
  const blocks = layOut(text, withoutDividers(text, parts), colour, failed?.start);
  const contents = readContents(parsed, symbols, parts, {
    withBinders: options.binderEntries ?? false,
    isPlumbing: members.isPlumbing,
  });
  const { anchors, entries } = contents;
  for (const entry of described.size > 0 ? entries : []) {
    const summary = described.get(entry.name);
    if (summary && entry.summary.length === 0) Object.assign(entry, { summary, isInGlossary: true });
  }
  for (const entry of input.listing ? entries : []) {
    const type = members.listedAs(entry)?.type;
    if (type && !(secrets && mentionsHidden(type, secrets))) entry.type = type;
  }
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
      isDependency: input.isDependency,
      trust: trustOf(input, trusted, entries),
    },
    contents,
  };
}

/** For the formats that set it as a comment. */
const remarkTokens = (remark: Text): Code => [{ text: `(* ${plainText(remark, codeText)} *)`, style: 'comment' }];
