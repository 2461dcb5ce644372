import type { Card } from '../client/data.js';
import { cardsScript } from '../render/html/cards.js';
import { append } from '../source/group.js';
import { hashOf } from '../store/files.js';
import { digestOfPart, type Store } from '../store/store.js';
import type { Uses } from '../summary/page-summary.js';
import type { ViewResult } from './make-page.js';
import { bytesOf, jsonOf } from './parts.js';

/** What a view's cards need of one of its pages. It is plain data, which another thread can be given. */
export interface CardSource extends Pick<ViewResult, 'uses' | 'parts'> {
  /** Of its cards, in the site. */
  path: string;
  href: string;
  /** Absent for a guide. */
  library?: string;
}

/** The files of hover cards. A page's cards list the users of its definitions, and so depend on the pages of those. */
export class CardFiles {
  /** By their paths: each page, and those of its view that use it. */
  readonly #files = new Map<string, { page: CardSource; users: CardSource[] }>();
  readonly #states = new Map<CardSource, string>();
  readonly #uses = new Map<CardSource, { bytes: Buffer; starts: number[] }>();

  constructor(
    views: readonly (readonly CardSource[])[],
    private readonly store: Store,
  ) {
    for (const pages of views) {
      const usersOf = new Map<string | undefined, CardSource[]>();
      for (const page of pages) for (const library of page.uses) append(usersOf, library, page);
      for (const page of pages) {
        this.#files.set(page.path, { page, users: usersOf.get(page.library) ?? [] });
        this.#states.set(page, hashOf(page.href + digestOfPart(page.parts.uses!)));
      }
    }
  }

  /** For each file, the hash of its inputs and how many pages go into it. */
  list(): { path: string; key: string; users: number }[] {
    return [...this.#files].map(([path, { page, users }]) => {
      const own = digestOfPart(page.parts.cardsHead!) + digestOfPart(page.parts.cards!);
      return { path, key: hashOf(own + users.map((user) => this.#states.get(user)).join()), users: users.length };
    });
  }

  make(path: string): Uint8Array {
    const { page, users } = this.#files.get(path)!;
    return cardsScript(
      bytesOf(this.store, page.parts.cardsHead),
      jsonOf(this.store, page.parts.cards) as Card[],
      users.map((user) => ({ href: user.href, uses: this.#usesIn(user, page.library!) })),
    );
  }

  #usesIn(user: CardSource, library: string): Uses {
    if (!this.#uses.has(user)) {
      const bytes = bytesOf(this.store, user.parts.uses);
      const starts = [0];
      for (let end; (end = bytes.indexOf(10, starts.at(-1))) >= 0;) starts.push(end + 1);
      this.#uses.set(user, { bytes, starts });
    }
    const { bytes, starts } = this.#uses.get(user)!;
    const line = user.uses.indexOf(library);
    return JSON.parse(bytes.toString('utf8', starts[line], starts[line + 1])) as Uses;
  }
}
