import type { Definition, FileSymbols } from '../links/types.js';
import { isInterface } from '../project/names.js';
import { formatLocation } from '../source/diagnostic.js';
import { locate } from '../source/position.js';
import type { Span } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { classifyComment } from '../syntax/markup/comments.js';
import { isPlainName, type Quote } from '../syntax/markup/example-options.js';
import { lastPart } from '../syntax/names.js';
import type { ParsedFile } from '../syntax/outline.js';
import { findNotations } from './declared.js';
import { excerpt, type Excerpt } from './excerpt.js';

export interface QuotableFile {
  path: string;
  library: string;
  parsed: ParsedFile;
}

/** What is known of a project's names, by the paths of its files. */
export interface QuotableNames {
  /** Each with the modules around it, and whether it is a section or a module itself. */
  definitionsOf(path: string): { definition: Definition; modules: string[]; opensScope: boolean }[];
  symbolsOf(path: string): Promise<FileSymbols>;
}

/** A part of a project's file, as a block shows it. */
export interface Quotation<File extends QuotableFile = QuotableFile> extends Excerpt {
  file: File;
  /** Absent for a snippet and a notation. */
  definition?: Definition | undefined;
}

/** Why nothing is quoted. `isUnknown` says that nothing has the name. */
export interface Refusal {
  problem: string;
  isUnknown?: boolean;
}

interface Candidate<File> {
  file: File;
  definition?: Definition;
  /** The full names that it answers to, or to any end of. The first is the one to suggest. */
  names: string[];
  /** Where it is named, for a message. */
  at: Span;
  /** What a quotation of it shows, or why there is none. */
  spans(): Span[] | string;
}

/** Finds what blocks quote. A name may have as much of its qualifier as it takes to be unique. */
export function createQuoter<File extends QuotableFile>(
  files: readonly File[],
  table: QuotableNames,
): (quote: Quote) => Promise<Quotation<File> | Refusal> {
  const known: Partial<Record<Quote['kind'] | 'proof', Candidate<File>[]>> = {};
  return async (quote) => {
    const { kind, name } = quote;
    const withProof = quote.kind === 'definition' && quote.proof;
    const isNotation = kind === 'definition' && !isPlainName(name);
    const candidates = isNotation
      ? notationsIn(files, name)
      : (known[withProof ? 'proof' : kind] ??=
          kind === 'snippet' ? files.flatMap(snippetsIn) : definitionsIn(files, table, withProof));
    const exact = isNotation ? candidates : candidates.filter(({ names }) => names.includes(name));
    const found =
      exact.length > 0 ? exact : candidates.filter(({ names }) => names.some((full) => full.endsWith(`.${name}`)));
    const [first, second] = found;
    if (!first) {
      const hint = hintFor(
        name,
        candidates.map(({ names }) => names[0]!),
      );
      const remedy = kind === 'snippet' && ` Mark one with (* begin snippet ${name} *) and (* end snippet ${name} *).`;
      return { problem: `The project has no ${kind} "${name}".${hint || remedy || ''}`, isUnknown: true };
    }
    if (second) {
      const places = found.slice(0, 10).map(({ file, names, at }) => `\n  ${names[0]} (${placeOf(file, at)})`);
      return {
        problem: `"${name}" names ${found.length} ${kind}s. Write more of the one that you mean:${places.join('')}`,
      };
    }
    const spans = first.spans();
    if (typeof spans === 'string') return { problem: spans };
    const { file, definition } = first;
    return { file, definition, ...excerpt(file.parsed, spans, await table.symbolsOf(file.path)) };
  };
}

/** A sentence that suggests one of the full names, or nothing. */
export function hintFor(name: string, fullNames: readonly string[]): string {
  const parts = name.split('.').length;
  const sameEnd = fullNames.find((full) => full.endsWith(`.${lastPart(name)}`));
  const near = fullNames.map((full) => full.split('.').slice(-parts).join('.'));
  return sameEnd ? ` Did you mean "${sameEnd}"?` : didYouMean(name, near);
}

/** An interface file speaks for its library. */
function notationsIn<File extends QuotableFile>(files: readonly File[], wanted: string): Candidate<File>[] {
  const all = files.flatMap((file) => findNotations(file.parsed, wanted).map((found) => ({ file, ...found })));
  return all
    .filter(
      ({ file }) =>
        isInterface(file) || !all.some((each) => each.file.library === file.library && isInterface(each.file)),
    )
    .map(({ file, sentence, label }) => ({ file, names: [`"${label}"`], at: sentence, spans: () => [sentence] }));
}

const placeOf = ({ parsed: { source } }: QuotableFile, span: Span): string => formatLocation(locate(source, span));

const unquotable = new Set<Definition['kind']>(['binder', 'variable', 'library', 'notation']);

function definitionsIn<File extends QuotableFile>(
  files: readonly File[],
  table: QuotableNames,
  withProof: boolean,
): Candidate<File>[] {
  const byName = new Map<string, Candidate<File> & { rank: number }>();
  for (const file of files) {
    for (const { definition, modules, opensScope } of table.definitionsOf(file.path)) {
      if (unquotable.has(definition.kind) || definition.isUncited) continue;
      const anchored = `${file.library}.${definition.name}`;
      // Once its sections are closed, a definition is known without their names.
      const closed = [file.library, ...modules, definition.label].join('.');
      const names = definition.generated ? [anchored] : [closed, anchored];
      // A term comes before a section of its name. An interface file has the statement, and its `.v` the proof.
      const isSecondBest = definition.generated || isInterface(file) === withProof;
      const rank = Number(opensScope) * 2 + Number(isSecondBest);
      const spans = () => declarationSpans(file.parsed, definition.sentence, withProof);
      if (rank < (byName.get(names[0]!)?.rank ?? Infinity))
        byName.set(names[0]!, { file, definition, names, at: definition, spans, rank });
    }
  }
  return [...byName.values()];
}

/** A sentence, or a module or section up to its `End`. Obligations count as the proof of their `Program` command. */
function declarationSpans({ sentences, proofs }: ParsedFile, declaring: number, withProof: boolean): Span[] {
  const sentence = sentences[declaring]!;
  const close = sentence.delimits?.close ?? sentence.index;
  const shown = sentences
    .slice(sentence.index, close + 1)
    .filter(({ stepOf, index }) => withProof || !stepOf || index === sentence.index);
  for (const { statement, first, last } of withProof && close === sentence.index ? proofs : []) {
    if (statement === sentence.index) for (let at = first; at <= last; at++) shown.push(sentences[at]!);
  }
  const spans: Span[] = [];
  shown.forEach(({ index, start, end }, at) => {
    if (shown[at - 1]?.index === index - 1) spans.at(-1)!.end = end;
    else spans.push({ start, end });
  });
  return spans;
}

function snippetsIn<File extends QuotableFile>(file: File): Candidate<File>[] {
  const { source, tokens } = file.parsed;
  if (!source.text.includes('snippet')) return [];
  const candidates: Candidate<File>[] = [];
  const open: { name: string; start: number; end?: number }[] = [];
  for (const token of tokens.comments()) {
    const comment = classifyComment(source.text, token);
    if (!('region' in comment) || comment.region !== 'snippet') continue;
    const name = comment.argument;
    if (comment.kind === 'end') {
      const index = open.findLastIndex((region) => name === '' || region.name === name);
      if (index >= 0) open.splice(index, 1)[0]!.end = token.start;
      continue;
    }
    const region: (typeof open)[number] = { name, start: comment.block ? token.start : token.end };
    open.push(region);
    const spans = () =>
      region.end === undefined
        ? `This snippet is never closed (${placeOf(file, token)}). End it with (* end snippet ${name} *).`
        : [{ start: region.start, end: region.end }];
    candidates.push({ file, names: [`${file.library}.${name}`], at: token, spans });
  }
  return candidates;
}
