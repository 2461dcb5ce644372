import type { Definition, FileSymbols, Target } from '../links/types.js';
import { append } from '../source/group.js';
import { endOfText, lastAtOrBefore, lineAt } from '../source/position.js';
import type { Span } from '../source/source.js';
import { openingParagraph } from '../syntax/markup/walk.js';
import type { ParsedFile } from '../syntax/outline.js';
import { deprecationOf, isOpaque, namesMadeOpaque } from '../syntax/opacity.js';
import { lineBreaks } from './layout.js';
import type { Part } from './parts.js';
import type { Code, Entry, Text } from './tree.js';

type CodePart = Extract<Part, { kind: 'code' }>;

/** A hover card shows the start of a long definition. */
const longestStatement = 600;
const mostPieces = 40;

export interface PageContents {
  anchors: Set<string>;
  entries: Entry[];
  /** For each definition of the page, what its visible text links to. */
  uses: { user: string; targets: Set<Target> }[];
}

/** Reads a page's anchors and entries off the parts that its view shows, once they are coloured. */
export function readContents(
  file: ParsedFile,
  symbols: FileSymbols,
  parts: readonly Part[],
  { withBinders, isPlumbing }: { withBinders: boolean; isPlumbing(definition: Definition): boolean },
): PageContents {
  const anchors = new Set<string>();
  const targetsOf = new Map<number, Set<Target>>();
  /** Where each sentence's parts are. */
  const positions = new Map<number, number[]>();
  const listed: Entry[] = [];
  parts.forEach((part, position) => {
    if (part.kind === 'aside') for (const entry of part.entries ?? []) listed.push(entry);
    if (part.kind !== 'code') return;
    const { index, stepOf } = part.sentence;
    const owner = stepOf?.statement ?? index;
    if (!targetsOf.has(owner)) targetsOf.set(owner, new Set());
    const targets = targetsOf.get(owner)!;
    for (const token of part.tokens!) {
      if (token.anchors) for (const name of token.anchors) anchors.add(name);
      if (token.link && token.style !== 'binder') targets.add(token.link);
    }
    append(positions, index, position);
  });

  const contents: PageContents = { anchors, entries: [], uses: [] };
  const inCode = symbols.definitions.filter(
    ({ name, kind }) => (withBinders || kind !== 'binder') && anchors.has(name),
  );
  const members = new Set(
    file.sentences.flatMap(({ names }) => names.filter(({ role }) => role !== 'main').map(({ start }) => start)),
  );
  const madeOpaque = namesMadeOpaque(file);
  let lastUser = -1;
  let whole: Code = [];
  inCode.forEach((definition, at) => {
    const own = positions.get(definition.sentence);
    if (!own) return;
    const sentence = file.sentences[definition.sentence]!;
    const isMember = !definition.generated && members.has(definition.start);
    const next = inCode[at + 1]?.sentence === definition.sentence ? inCode[at + 1] : undefined;
    const holder = own[lastAtOrBefore(own, definition.start, (position) => parts[position]!.start)] ?? own[0]!;
    if (inCode[at - 1]?.sentence !== definition.sentence)
      whole = statement(own.slice(0, mostPieces).map((position) => parts[position] as CodePart));
    // The start of a long sentence says nothing of a name that comes late in it.
    const isLate = !definition.generated && definition.start - parts[own[0]!]!.start > longestStatement;
    contents.entries.push({
      name: definition.name,
      label: definition.label,
      kind: definition.kind,
      generated: definition.generated,
      isPlumbing: isPlumbing(definition),
      isOpaque: !isMember && !definition.generated && (isOpaque(sentence) || madeOpaque.has(definition.label)),
      deprecation: deprecationOf(file, sentence),
      line: lineAt(file.source, definition.start),
      statement: isMember || isLate ? memberStatement(tokensFrom(parts, own, holder, next), definition, next) : whole,
      summary: isMember
        ? memberSummary(file, parts, holder, { start: definition.start, end: next?.start ?? endOfText })
        : summaryOf(file, parts, own, sentence.names.length > 1),
    });
    if (lastUser === definition.sentence || definition.generated || definition.kind === 'binder') return;
    lastUser = definition.sentence;
    contents.uses.push({
      user: definition.name,
      targets: targetsOf.get(definition.sentence) ?? new Set(),
    });
  });
  for (const { name } of listed) anchors.add(name);
  if (listed.length > 0) contents.entries = [...contents.entries, ...listed].sort((a, b) => a.line - b.line);
  return contents;
}

function statement(pieces: readonly CodePart[]): Code {
  const [first] = pieces;
  if (pieces.length === 1 && first!.end - first!.start <= longestStatement) return first!.tokens!;
  return abridged(
    pieces.flatMap(({ tokens, start, sentence }, at) =>
      at > 0 && start < sentence.end - 1
        ? [{ text: '\n  ' }, ...tokens!.slice(0, longestStatement)]
        : tokens!.slice(0, longestStatement),
    ),
  );
}

function abridged(code: Code): Code {
  let length = 0;
  const cut = code.findIndex(({ text }) => (length += text.length) > longestStatement);
  return cut < 0 ? code : [...code.slice(0, cut), { text: ' …' }];
}

/** Those of the part at `holder`, and of the sentence's further pieces up to where the `next` member starts. */
function tokensFrom(
  parts: readonly Part[],
  own: readonly number[],
  holder: number,
  next: Definition | undefined,
): Code {
  const first = lastAtOrBefore(own, holder, (position) => position);
  const pieces = own.slice(first, first + mostPieces).map((position) => parts[position] as CodePart);
  const reached = pieces.filter(({ start }, at) => at === 0 || start <= (next?.start ?? Infinity));
  const isWhole = reached.length === 1 || reached[1]!.end - reached[1]!.start === 1;
  return isWhole
    ? pieces[0]!.tokens!
    : reached.flatMap(({ tokens }, at) => [...(at > 0 ? [{ text: ' ' }] : []), ...tokens!]);
}

const anchorPositions = new WeakMap<Code, Map<string, number>>();

/** A constructor's or a field's own words. */
function memberStatement(tokens: Code, { name }: Definition, next: Definition | undefined): Code {
  let positions = anchorPositions.get(tokens);
  if (!positions) {
    positions = new Map(tokens.flatMap(({ anchors = [] }, at) => anchors.map((anchor) => [anchor, at] as const)));
    anchorPositions.set(tokens, positions);
  }
  const start = positions.get(name) ?? 0;
  const own = tokens
    .slice(start, Math.max(start + 1, positions.get(next?.name ?? '') ?? tokens.length))
    .filter(({ style }) => style !== 'comment');
  // What follows the last word separates it from the next member.
  const last = own.findLastIndex(({ style, text }) => style !== undefined && text !== 'with');
  const tail = own
    .slice(last + 1)
    .map(({ text }) => text)
    .join('')
    .replace(/\s*(?:[|;{]|\}?\s*(?:\.|with))?\s*\}?\.?\s*$/, '');
  return abridged([...own.slice(0, last + 1), ...(tail ? [{ text: tail }] : [])]);
}

/** `own` are the places of its sentence's parts. A remark after a sentence with members is about the last of those. */
function summaryOf(file: ParsedFile, parts: readonly Part[], own: readonly number[], hasMembers: boolean): Text {
  const above = summaryAbove(parts, own[0]!);
  return (above.length === 0 && !hasMembers && remarkAfter(file, parts, own.at(-1)!)) || above;
}

/** The remark on the line where a part ends. */
function remarkAfter({ source }: ParsedFile, parts: readonly Part[], position: number): Text | undefined {
  let next = position + 1;
  while (parts[next]?.kind === 'aside') next++;
  const part = parts[next];
  const remark = part?.kind === 'comment' ? part.remark : undefined;
  return remark && lineBreaks(source.text, { start: parts[position]!.end, end: part!.start }) === 0
    ? remark
    : undefined;
}

/** The first paragraph of the comment just above, after any heading in it. */
function summaryAbove(parts: readonly Part[], position: number): Text {
  const above = parts[position - 1];
  if (above?.kind !== 'prose' || above.proof !== undefined || above.isBox) return [];
  return openingParagraph(above.blocks) ?? [];
}

/** The comment that ends the member's line, or else one on a line of its own above it. */
function memberSummary(file: ParsedFile, parts: readonly Part[], holder: number, member: Span): Text {
  const { source } = file;
  const remark = member.end > parts[holder]!.end && remarkAfter(file, parts, holder);
  if (remark) return remark;
  const trails = (position: number): boolean =>
    parts[position]?.kind === 'prose' &&
    lineBreaks(source.text, { start: parts[position - 1]!.end, end: parts[position]!.start }) === 0;
  if (member.end > parts[holder]!.end && trails(holder + 1)) return summaryAbove(parts, holder + 2);
  const isFirst = /^[|;{\s]*$/.test(source.text.slice(parts[holder]!.start, member.start));
  return isFirst && parts[holder - 1]?.sentence && !trails(holder - 1) ? summaryAbove(parts, holder) : [];
}
