import type { Sentence } from '../syntax/outline.js';
import type { Part } from '../syntax/script.js';
import { dependenciesOf, entriesCalled } from './catalogue.js';
import { foreignContext, withoutLocality } from './foreign.js';
import type { Found, Implementation } from './implementation.js';
import { freeRoots } from './names.js';
import type { Item } from './signature.js';
import { addItem, available } from './stock.js';
import type { Library, Surroundings } from './types.js';

/** Where a `Use`, `Prove` or `Provide` stands. Expanding it moves the `implementation` on. */
export interface Context {
  implementation: Implementation;
  user: Library;
  sentence: Sentence;
  surroundings: Surroundings;
}

/** The plain Coq for one item of a signature, in the order in which it runs. */
export interface Expansion {
  before: string[];
  /** The sentences that the command stands for. */
  main: Part[][];
  /** Runs after the first of `main`, where that opens a module. */
  inside?: string[];
  /** The indices in `main` of what is run but not offered, such as a proof from the signature. */
  unshown?: ReadonlySet<number>;
  /** Ends what `before` began. */
  after: string[];
  /** Waits for the end of the proof that `main` opens. */
  afterProof?: string[];
  /** What a page shows, if not `main`. */
  shown?: string;
  /** What `Fail` judges, if not the first of `main`. */
  trial?: Part[] | undefined;
}

/** What must surround an item's text for it to be read as in its signature. `isolated` says that this is a section. */
export function frameFor(
  { implementation, user, sentence, surroundings }: Context,
  found: Found,
  text: string,
): Pick<Expansion, 'before' | 'inside' | 'after'> & { isolated: boolean } {
  const { stock } = implementation;
  const { signature, item, position } = found;
  const mentioned = [...freeRoots(text)].filter((name) => entriesCalled(signature, name).length === 0);
  // A module of one sentence has no inside to hold them.
  const foreign =
    item.sentence.module && !item.sentence.delimits
      ? []
      : foreignContext(item, user, sentence, mentioned, surroundings);
  const settings = [...available(stock, signature, 'settings', position)].map((entry) => entry.item);
  if (foreign.length === 0) return { before: takeSettings(implementation, settings), after: [], isolated: false };

  for (const setting of settings) if (outlastsSection.test(setting.sentence.command.keyword)) addItem(stock, setting);
  const texts = [
    ...foreign,
    ...ownAliases(implementation, found, text),
    ...settings.flatMap((setting) => setting.texts.map(withoutLocality)),
  ];
  // A module cannot stand in a section, but it can keep these to itself.
  if (item.sentence.module) return { before: [], inside: texts.map(madeLocal), after: [], isolated: false };
  return { before: ['Section as_in_the_interface.', ...texts], after: ['End as_in_the_interface.'], isolated: true };
}

/** These may not be said twice. */
const outlastsSection = /Coercion|Canonical|Scheme|Universe|Constraint/;

/** The texts of some settings, which the module then has. */
export function takeSettings({ stock }: Implementation, settings: readonly Item[]): string[] {
  for (const setting of settings) addItem(stock, setting);
  return settings.flatMap(({ texts }) => texts);
}

/** The other file's imports could shadow the module's own members. */
function ownAliases({ stock, name: module }: Implementation, found: Found, text: string): string[] {
  const { signature } = found;
  const isModule = (name: string): boolean => entriesCalled(signature, name).some(({ item }) => item.sentence.module);
  return dependenciesOf(signature, found, text)
    .filter((name) => stock.names.has(name) && !isModule(name))
    .map((name) => `Notation ${name} := ${module}.${name} (only parsing).`);
}

const madeLocal = (text: string): string =>
  /^(?:Notation|Infix|Tactic|Ltac|Open|Close|Set|Unset|Hint|Arguments|Generalizable) /.test(text)
    ? `Local ${text}`
    : text;
