// Hover cards for the names that a site's pages use from other projects.
import type { LibraryFile } from '../checking/analysis.js';
import type { Described, OutsideNames } from '../checking/outside-names.js';
import type { Card, CardsData } from '../client/data.js';
import { colourCode } from '../document/highlight.js';
import { describedByName } from '../document/glossary.js';
import { loadProseParser } from '../document/prose-parser.js';
import { notationLabel } from '../links/notations.js';
import { readNames } from '../links/read.js';
import type { SymbolKind, Target } from '../links/types.js';
import { cardsFile } from '../render/html/cards.js';
import { renderCode } from '../render/html/code.js';
import { escapeHtml } from '../render/html/escape.js';
import { dataScript } from '../render/html/frame.js';
import { fileIn } from '../render/html/navigation.js';
import type { HtmlOptions } from '../render/html/options.js';
import type { InventoryLibrary } from '../render/inventory.js';
import { anchorId } from '../render/router.js';
import { append } from '../source/group.js';
import { pause } from '../source/pause.js';
import type { Ledger } from '../store/ledger.js';
import { keyOf, ownKey, type Store } from '../store/store.js';
import { isNameOfTerm } from '../syntax/lexer.js';
import { findBoxes } from '../syntax/markup/boxes.js';
import { classifyComment } from '../syntax/markup/comments.js';
import { openingParagraph, plainText } from '../syntax/markup/walk.js';
import { parseSaved } from '../syntax/recent.js';
import type { ViewResults } from './make-page.js';
import type { FindInstalled } from './summaries.js';

/** All that a site can learn of other projects. */
export interface Outside {
  coq?: OutsideNames | undefined;
  findInstalled?: FindInstalled | undefined;
  /** By their names, the libraries of the inventories that `externals` name. */
  inventoried?: ReadonlyMap<string, InventoryLibrary>;
}

/** What a library's text says of a name. */
interface Written {
  kind: SymbolKind;
  statement?: string;
  summary?: string;
}

const longestStatement = 600;

export const askedOfCoq = (targets: readonly Target[]): string[] =>
  targets.map(({ library, name }) => `${library}.${name}`).filter(isNameOfTerm);

export async function writeOutsideCards(
  views: readonly ViewResults[],
  outside: Outside,
  options: HtmlOptions,
  ledger: Ledger,
): Promise<void> {
  const used = views.map(({ pages }) => {
    const byLibrary = new Map<string, string[]>();
    for (const line of new Set(pages.flatMap((page) => page.outside ?? []))) {
      const space = line.indexOf(' ');
      append(byLibrary, line.slice(0, space), line.slice(space + 1));
    }
    return byLibrary;
  });
  const targets = used.flatMap((byLibrary) =>
    [...byLibrary].flatMap(([library, names]) => names.map((name) => ({ library, name }))),
  );
  const pathOf = (library: string): string => cardsFile({ kind: 'library', name: library }, options);
  ledger.destination.expect(
    views.flatMap(({ navigation }, view) =>
      [...used[view]!.keys()].map((library) => navigation.folder + pathOf(library)),
    ),
  );
  const described = (targets.length > 0 && (await outside.coq?.describe(askedOfCoq(targets)))) || {};

  for (const [view, { navigation }] of views.entries()) {
    for (const [library, names] of used[view]!) {
      const path = pathOf(library);
      const file = outside.findInstalled?.(library);
      const listed = outside.inventoried?.get(library);
      const said = names.sort().map((name) => described[`${library}.${name}`] ?? undefined);
      await ledger.run(navigation.folder + path, keyOf(names, said, file?.saved.digest, listed), async () => {
        const written = file ? await writtenIn(file, ledger.store) : {};
        const data = cardsOf(library, names, said, written, listed);
        return { files: [fileIn(navigation, path, dataScript(JSON.stringify(data)))], result: null };
      });
      await pause();
    }
  }
}

function cardsOf(
  library: string,
  names: readonly string[],
  said: readonly (Described | undefined)[],
  written: Record<string, Written>,
  listed: InventoryLibrary | undefined,
): CardsData {
  const inventory = new Map(listed?.names.map((each) => [each.anchor ?? each.name, each]));
  const statementsHtml: string[] = [];
  const cards = names.map((name, at): Card => {
    const id = anchorId(name);
    const [coq, entry] = [said[at], inventory.get(id)];
    const text = Object.hasOwn(written, name) ? written[name] : undefined;
    const notation = /(?<=^|\.):[^:]*:[^:]*:.*/.exec(name)?.[0];
    const type = coq?.type ?? entry?.type;
    const statement =
      type === undefined ? (coq?.meaning ?? text?.statement ?? entry?.statement ?? '') : `${name} : ${type}`;
    statementsHtml.push(renderCode(colourCode(statement), { utf8: false }));
    const kind = text?.kind ?? entry?.kind ?? coq?.kind ?? (notation ? 'notation' : 'name');
    return [
      id,
      notation ? notationLabel(notation) : name,
      kind,
      0,
      at,
      escapeHtml(text?.summary ?? entry?.summary ?? ''),
    ];
  });
  return { library, isOutside: true, statementsHtml, cards, users: [] };
}

/** By anchor name. */
async function writtenIn({ path, library, saved }: LibraryFile, store: Store): Promise<Record<string, Written>> {
  const key = ownKey('written', library, saved.digest);
  const known = store.get<Record<string, Written>>(key);
  if (known) return known;
  const parsed = parseSaved(saved);
  const { source, sentences, tokens } = parsed;
  const parseProse = await loadProseParser([source], {});
  const summaryAbove = (sentence: number): string | undefined => {
    let at = sentences[sentence]!.firstToken - 1;
    while (at >= 0 && tokens.kindAt(at) === 'space') at--;
    const comment =
      at >= 0 && tokens.kindAt(at) === 'comment' ? classifyComment(source.text, tokens.at(at)) : undefined;
    if (!comment || !('body' in comment) || comment.kind === 'remark') return undefined;
    const content = openingParagraph(parseProse(source, comment).blocks);
    return content && plainText(content, ({ text }) => text);
  };
  const written: Record<string, Written> = {};
  const { definitions } = readNames({ path, library, parsed, entries: undefined }).declarations;
  const boxes = [...findBoxes(source.text, tokens.comments()).values()];
  const described = describedByName(
    boxes.flatMap((box) => parseProse(source, box).blocks),
    definitions,
  );
  for (const { name, kind, sentence } of definitions) {
    const { start, end } = sentences[sentence]!;
    const hasNoType = kind === 'notation' || kind === 'tactic' || kind === 'module' || kind === 'module-type';
    const statement = hasNoType ? source.text.slice(start, Math.min(end, start + longestStatement)) : undefined;
    if (!Object.hasOwn(written, name))
      written[name] = { kind, statement, summary: summaryAbove(sentence) ?? described.get(name) };
  }
  store.put(key, written);
  return written;
}
