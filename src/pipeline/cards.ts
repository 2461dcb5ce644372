import { cardsFile, cardsScript } from '../render/html/cards.js';
import { fileIn } from '../render/html/navigation.js';
import type { HtmlOptions } from '../render/html/options.js';
import { append } from '../source/group.js';
import { memoise } from '../source/memoise.js';
import { pause } from '../source/pause.js';
import { hashOf } from '../store/files.js';
import type { Ledger } from '../store/ledger.js';
import { digestOfPart } from '../store/store.js';
import type { ViewResult, ViewResults } from './make-page.js';
import { bytesOf } from './parts.js';

/** A page's hover cards list the users of its definitions, and so depend on the pages of those. */
export async function writeCards(
  { navigation, pages }: ViewResults,
  options: HtmlOptions,
  ledger: Ledger,
): Promise<void> {
  const usersOf = new Map<string, ViewResult[]>();
  for (const page of pages) for (const library of page.uses) append(usersOf, library, page);
  const digests = new Map(pages.map((page) => [page, digestOfPart(page.parts.uses!)]));
  const usesOf = memoise((user: ViewResult) => linesOf(bytesOf(ledger.store, user.parts.uses)));

  for (const { summary, parts } of pages) {
    const path = cardsFile(summary, options);
    const users = (summary.kind === 'library' && usersOf.get(summary.name)) || [];
    const key = hashOf(digestOfPart(parts.cards!) + users.map((user) => digests.get(user)).join());
    await ledger.run(navigation.folder + path, key, () => {
      const uses = users.map((user) => usesOf(user)[user.uses.indexOf(summary.name)]!);
      return { files: [fileIn(navigation, path, cardsScript(bytesOf(ledger.store, parts.cards), uses))], result: null };
    });
    await pause();
  }
}

function linesOf(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  let start = 0;
  for (let end; (end = bytes.indexOf(10, start)) >= 0; start = end + 1) lines.push(bytes.subarray(start, end));
  return [...lines, bytes.subarray(start)];
}
