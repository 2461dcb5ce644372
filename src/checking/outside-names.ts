import { join } from 'node:path';
import { oneLine } from '../answers/listing.js';
import type { Answer } from '../checker/types.js';
import { typeSpanIn } from '../interfaces/questions.js';
import type { SymbolKind } from '../links/types.js';
import { fullName } from '../project/names.js';
import type { Store } from '../store/store.js';
import type { Compiler } from './compiler.js';
import { printedIn, printWhole } from './listing/in-file.js';
import type { Outcomes } from './outcome.js';

/** What Coq says of a name. An abbreviation has no type, and `meaning` is what it stands for. */
export interface Described {
  kind: SymbolKind;
  type?: string;
  meaning?: string;
}

interface Known {
  /** Every library that gets loaded. */
  loaded: string[];
  /** By full name; null for one that Coq does not know. */
  names: Record<string, Described | null>;
}

/** Asks one Coq, which has imported all that a project requires from outside, about names of those libraries. */
export class OutsideNames {
  /** One question at a time, since each adds to what is stored. */
  #latest: Promise<unknown> = Promise.resolve();

  /** `key` changes whenever one of `libraries`, or what they require, does. */
  constructor(
    private readonly libraries: readonly string[],
    readonly key: string,
    private readonly store: Store,
    private readonly compile: (sentences: string[]) => Promise<{ answers: Answer[] }>,
  ) {}

  async describe(fullNames: readonly string[]): Promise<Known['names']> {
    return (await this.#learn(fullNames)).names;
  }

  /** Those libraries, and all that they need. */
  async closure(): Promise<string[]> {
    return (await this.#learn([])).loaded;
  }

  #learn(fullNames: readonly string[]): Promise<Known> {
    const learnt = this.#latest.then(async () => {
      const stored = this.store.get<Known>(this.key);
      const missing = [...new Set(fullNames)].filter((name) => !stored || !Object.hasOwn(stored.names, name));
      if (stored && missing.length === 0) return stored;
      const { texts, isWhole } = await this.#ask(['Print Libraries.', ...missing.map((name) => `About ${name}.`)]);
      const known: Known = { loaded: texts[0]?.match(/(?<=^|\s)[^\s:]+\.[^\s:]+/g) ?? [], names: { ...stored?.names } };
      missing.forEach((name, at) => (known.names[name] = describedIn(texts[at + 1] ?? '')));
      if (isWhole) this.store.put(this.key, known);
      return known;
    });
    this.#latest = learnt.catch(() => undefined);
    return learnt;
  }

  /** A sentence that fails is left out: libraries that the project requires apart need not load together. */
  async #ask(questions: readonly string[]): Promise<{ texts: string[]; isWhole: boolean }> {
    const opening = [...this.libraries.map((library) => `Require Import ${library}.`), ...printWhole];
    const sentences = [...opening, ...questions];
    for (let tries = 0; tries < mostTries; tries++) {
      const { answers } = await this.compile(sentences);
      const last = answers.at(-1);
      if (!last || last.fatal) break;
      if (!last.error) return { texts: answers.slice(opening.length).map(printedIn), isWhole: true };
      sentences[answers.length - 1] = 'Comments.';
    }
    return { texts: [], isWhole: false };
  }
}

const mostTries = 10;

export function outsideNamesOf(compiler: Compiler, outcomes: Outcomes): OutsideNames {
  const { units } = compiler.plan;
  const libraries = [...new Set(units.flatMap(({ outside }) => outside.map(fullName)))].sort();
  const flags = units[0]?.flags ?? [];
  const key = compiler.key(
    'outside names',
    flags,
    libraries,
    libraries.map((name) => compiler.installed.library({ name })),
  );
  return new OutsideNames(libraries, key, compiler.cache, (sentences) =>
    compiler.withEnvironment({ ...outcomes.setting([], 'Tsqdoc_outside'), flags }, (environment) =>
      compiler.checker.compile({ environment, sentences, voPath: join(environment.scratch, 'outside.vo') }),
    ),
  );
}

function describedIn(about: string): Described | null {
  const word = /^Expands to:\s+(\w+)/m.exec(about)?.[1];
  if (word === undefined) return null;
  if (word === 'Notation' || word === 'Abbreviation')
    return { kind: 'abbreviation', meaning: oneLine(about.split(/\nExpands to/)[0]!) };
  const span = typeSpanIn(about);
  const constant = / is opaque$/m.test(about) ? 'lemma' : 'definition';
  const kind = word === 'Inductive' ? 'inductive' : word === 'Constructor' ? 'constructor' : constant;
  return { kind, type: span && oneLine(about.slice(span.start, span.end)) };
}
