// These questions need no answer of one another, so they can stand at the end of a library's own script. That costs a
// few milliseconds, where a second Coq would take as long to load the library as the first took to compile it.
import { oneLine, type Listed, type Listing, type Relation } from '../../answers/listing.js';
import type { Answer } from '../../checker/types.js';
import { typeSpanIn } from '../../interfaces/questions.js';
import { packTypes } from '../../patterns/packed.js';
import { readSyntax, syntaxQuestions } from '../../patterns/syntax.js';
import { compareText } from '../../project/folders.js';
import { groupBy } from '../../source/group.js';
import { lastPart, prefixesOf, qualifierOf } from '../../syntax/names.js';
import type { Subject } from './subject.js';

export const printWhole = [
  'Local Set Printing Width 100000000.',
  'Local Set Printing Depth 100000.',
  'Local Unset Printing Universes.',
];

const madeUpByCoq = /_(?:rect|ind|rec|sind|(?:obligation|instance)_\d+|sub(?:proof|term)\w*)$|\bUnnamed_thm\d*$/;

/** The sentences to run, and a function from what each has printed to the library's listing. */
export interface Questionnaire {
  sentences: string[];
  read(answers: readonly string[]): Draft;
}

export interface Draft {
  listing: Listing;
  /** It has gaps that only a session can fill. */
  needsClient: boolean;
}

export const printedIn = ({ messages }: Answer): string =>
  messages.flatMap(({ level, text }) => (level === 'warning' ? [] : text)).join('\n');

/** Only a client can restrict a search to the library, which Coq does not know as a module before its end. */
export function questionsAbout(subject: Subject, { asClient = false } = {}): Questionnaire {
  const { library, inductives, abbreviations, localScopes, mayHave, needsClient } = subject;
  const sentences = [...printWhole, ...localScopes.map((scope) => `Local Close Scope ${scope}.`)];
  /** Gives the index of the answer. */
  const ask = (sentence: string): number => sentences.push(sentence) - 1;
  const about = (name: string): number => ask(`About ${library}.${name}.`);
  const askTypes = () => ({ constants: ask(`Print Namespace ${library}.`), inductives: inductives.map(about) });
  const askIf = (may: boolean, sentence: string): number => (may && !needsClient ? ask(sentence) : -1);

  const search = (query: string): string => `Search ${query}${asClient ? ` inside ${library}` : ''}.`;

  const libraries = ask('Print Libraries.');
  const shown = askTypes();
  ask('Local Set Printing All.');
  const plain = askTypes();
  const syntax = subject.hasOwnSyntax ? syntaxQuestions.map(ask) : undefined;
  const abbreviated = abbreviations.map(about);
  ask('Local Set Search Output Name Only.');
  const flags = askIf(true, 'Print Typing Flags.');
  const instances = askIf(mayHave.instance, search('is:Instance'));
  const coercions = askIf(mayHave.coercion, search('is:Coercion'));
  const canonical = askIf(mayHave.canonical, 'Print Canonical Projections.');

  function read(answers: readonly string[]): Draft {
    const textAt = (at: number): string => answers[at] ?? '';
    const wordsAt = (at: number): string[] => textAt(at).split(/\s+/);
    // The namespace has the libraries in a folder of the same name too.
    const loaded = new Set(wordsAt(libraries));
    const isOwn = (name: string): boolean =>
      !prefixesOf(qualifierOf(name)).some((at) => loaded.has(`${library}.${at}`));
    const typesIn = (asked: typeof shown): Map<string, string> =>
      new Map([
        ...constantsIn(textAt(asked.constants)).filter(([name]) => isOwn(name)),
        ...asked.inductives.flatMap((at, index): [string, string][] =>
          inductiveKindIn(textAt(at)) ? [[inductives[index]!, typeIn(textAt(at))]] : [],
        ),
      ]);
    const kinds = new Map(inductives.map((name, index) => [name, inductiveKindIn(textAt(shown.inductives[index]!))]));
    const names = [...typesIn(shown)]
      .map(([name, type]): Listed => ({ name, type, kind: kinds.get(name) }))
      .sort((a, b) => compareText(a.name, b.name));

    const byLabel = groupBy(names, ({ name }) => lastPart(name));
    /** Coq prints the shortest name that is not ambiguous. */
    const called = (printed: string): Listed[] =>
      byLabel.get(lastPart(printed))?.filter(({ name }) => `.${library}.${name}`.endsWith(`.${printed}`)) ?? [];
    const theOne = (printed: string): Listed | undefined => {
      const all = called(printed);
      return all.length === 1 ? all[0] : all.find(({ name }) => name === printed);
    };
    const declared = new Set(subject.instances);
    for (const each of names) if (declared.has(each.name) || /_instance_\d+$/.test(each.name)) relate(each, 'instance');
    for (const printed of wordsAt(instances)) relate(theOne(printed), 'instance');
    for (const printed of wordsAt(coercions)) relate(theOne(printed), 'coercion');
    for (const { structure, key } of canonicalIn(textAt(canonical))) relate(theOne(structure), 'canonical', key);

    const plainTypes = typesIn(plain);
    // Only a client can tell an axiom. Any constant that the text does not account for may be one.
    const mayAssume =
      subject.showsTrust ||
      names.some(({ name, kind }) => !kind && !subject.written.has(name) && !madeUpByCoq.test(name)) ||
      /check_(?:guarded|positive): false/.test(textAt(flags));
    return {
      listing: {
        names,
        types: packTypes(names.map(({ name }) => plainTypes.get(name) ?? '')),
        syntax: syntax && readSyntax(syntax.map(textAt), abbreviated.map(textAt)),
        assumed: [],
        isWhole: !needsClient,
      },
      needsClient: needsClient || mayAssume,
    };
  }
  return { sentences, read };
}

export function relate(listed: Listed | undefined, relation: Relation, key?: string): void {
  if (!listed) return;
  if (!listed.relations?.includes(relation)) (listed.relations ??= []).push(relation);
  if (key && !listed.keys?.includes(key)) (listed.keys ??= []).push(key);
}

/** Each starts a line with its name and a colon. Its type is in parentheses unless it is one word. */
function constantsIn(namespace: string): [name: string, type: string][] {
  return namespace.split(/\n(?=\S)/).flatMap((item): [string, string][] => {
    const [, name, type = ''] = /^([^\s:]+):\s+(\S[^]*)$/.exec(item) ?? [];
    return name ? [[name, withoutParentheses(oneLine(type))]] : [];
  });
}

function withoutParentheses(type: string): string {
  let depth = 0;
  for (let at = 0; at < type.length; at++) {
    depth += type[at] === '(' ? 1 : type[at] === ')' ? -1 : 0;
    if (depth === 0) return at > 0 && at === type.length - 1 ? type.slice(1, -1) : type;
  }
  return type;
}

/** From an answer to `About`. */
export function typeIn(about: string): string {
  const span = typeSpanIn(about);
  return span ? oneLine(about.slice(span.start, span.end)) : '';
}

export function inductiveKindIn(about: string): 'inductive' | 'constructor' | undefined {
  const word = /^Expands to:\s+(Inductive|Constructor)/m.exec(about)?.[1];
  return word === undefined ? undefined : word === 'Inductive' ? 'inductive' : 'constructor';
}

/** Each line of `Print Canonical Projections` reads `key <- projection ( structure )`. */
export function canonicalIn(answer: string): { key: string; structure: string }[] {
  return [...answer.matchAll(/(\S+)\s+<-\s+\S+\s+\(\s+(\S+)\s+\)/g)].map(([, key, structure]) => ({
    key: key!,
    structure: structure!,
  }));
}
