import { clausesOf, spanOfWords } from '../syntax/bodies.js';
import { argumentsOf, type Sentence } from '../syntax/outline.js';
import type { Part } from '../syntax/script.js';
import { groupEnd, wordsOf, type Word } from '../syntax/words.js';
import {
  findItem,
  isAvailable,
  isPresent,
  markPresent,
  preambleFor,
  requireDependencies,
  signaturesFor,
  type Found,
  type Implementation,
} from './implementation.js';
import { withoutPrivate } from './text.js';
import { Refusal, type Library, type Surroundings } from './types.js';

/** A sentence of plain Coq. The `main` ones are what the command stands for; the others prepare or check. */
export interface Expanded {
  parts: Part[];
  main: boolean;
  /** How a page shows it, if not as it is run. */
  shown?: string;
  /** It waits for the end of the proof that the command opens. */
  afterProof?: boolean;
}

export interface Context {
  implementation: Implementation;
  user: Library;
  sentence: Sentence;
  surroundings: Surroundings;
}

export function isImplementingCommand({ command, stepOf }: Sentence): boolean {
  return !stepOf && (command.modifiers.includes('Provide') || /^(?:Use|UseAll|Prove)$/.test(command.keyword));
}

/** The plain Coq for a `Use`, `UseAll`, `Prove` or `Provide`, without control words. Throws a `Refusal`. */
export function expandCommand(context: Context): Expanded[] {
  const { command } = context.sentence;
  if (command.modifiers.includes('Provide')) return provide(context);
  const words = argumentsOf(context.user.parsed, context.sentence);
  const hasFrom = words.at(-2)?.text === 'From';
  const from = hasFrom ? words.at(-1)!.text : undefined;
  const names = hasFrom ? words.slice(0, -2) : words;
  if (words.some(({ kind }) => kind !== 'name')) throw new Refusal(usage[command.keyword]);
  if (command.keyword === 'Prove') return prove(context, names, from);
  return command.keyword === 'Use' ? use(context, names, from) : useAll(context, names, from);
}

const usage: Record<string, string> = {
  Use: 'Use takes names: "Use x y." or "Use x From T."',
  UseAll: 'Write "UseAll From T." or "UseAll Available From T."',
  Prove: 'Prove takes one name: "Prove x." or "Prove Instance x."',
};

const aside = (text: string): Expanded => ({ parts: [text], main: false });

/** The sentences, after their preamble, and in a section if that must not outlast them. */
function inContext(
  { implementation, user, sentence, surroundings }: Context,
  found: Found,
  text: string,
  make: (isolated: boolean) => Expanded[],
): Expanded[] {
  const { texts, isolated } = preambleFor(implementation, found, text, user, sentence, surroundings);
  const inner = [...texts.map(aside), ...make(isolated)];
  return isolated ? [aside('Section as_in_the_interface.'), ...inner, aside('End as_in_the_interface.')] : inner;
}

function use(context: Context, names: readonly Word[], from: string | undefined): Expanded[] {
  if (names.length === 0) throw new Refusal(usage['Use']);
  const found = names.map(({ text }) => findItem(context.implementation, text, from, 'definition'));
  const position = ({ signature, item }: Found): number => signature.items.indexOf(item);
  const distinct = found.filter(({ item }, at) => found.findIndex((other) => other.item === item) === at);
  return distinct.toSorted((a, b) => position(a) - position(b)).flatMap((each) => takeOver(context, each));
}

function useAll(context: Context, words: readonly Word[], from: string | undefined): Expanded[] {
  const { implementation } = context;
  const onlyAvailable = words[0]?.text === 'Available';
  if (words.length > Number(onlyAvailable)) throw new Refusal(usage['UseAll']);
  return signaturesFor(implementation, from).flatMap((signature) =>
    signature.items.flatMap((item) => {
      if (item.kind !== 'definition' || isPresent(implementation, item)) return [];
      if (onlyAvailable && !isAvailable(implementation, signature, item)) return [];
      if (item.names[0]) findItem(implementation, item.names[0], from, 'definition');
      return takeOver(context, { signature, item });
    }),
  );
}

function takeOver(context: Context, found: Found): Expanded[] {
  const { item } = found;
  if (item.kind === 'parameter') {
    throw new Refusal(`"${item.names[0]}" has no definition in ${found.signature.name} to use. Provide or Prove it.`);
  }
  // A setting may have come along with an earlier item.
  if (item.kind === 'setting' && isPresent(context.implementation, item)) return [];
  const text = item.texts.join(' ');
  requireDependencies(context.implementation, found, text);
  const expanded = inContext(context, found, text, (isolated) =>
    item.texts.map((each, at) => ({
      // An instance would end with the section.
      parts: [isolated && each.startsWith('Instance ') ? `#[export] ${each}` : each],
      main: at === 0 || item.sentence.delimits !== undefined,
    })),
  );
  markPresent(context.implementation, item);
  return expanded;
}

/** What follows the name in a declaration of the item, and what must come before that declaration. */
function statementOf(context: Context, found: Found): { before: Expanded[]; binders: string; type: string } {
  const { statement, names } = found.item;
  if (!statement)
    throw new Refusal(`"${names[0]}" is not a parameter or an axiom of ${found.signature.name}. Take it with Use.`);
  const text = `${statement.binders} ${statement.type}`;
  requireDependencies(context.implementation, found, text);
  let result = statement;
  const before = inContext(context, found, text, (isolated) => {
    if (!isolated) return [];
    // The author's text is read in the author's context, so only the elaborated type crosses over.
    const holder = `type_of_${names[0]}_${context.sentence.index}`;
    result = { binders: '', type: `ltac:(let type := eval cbv delta [${holder}] in ${holder} in exact type)` };
    return [aside(`Local Definition ${holder} := ${closedType(statement)}.`)];
  });
  return { before, ...result };
}

const closedType = ({ binders, type }: { binders: string; type: string }): string =>
  binders ? `forall ${binders}, ${type}` : type;

/** The sentence's attributes and modifiers, less its control words and `Provide`. */
function prefixOf({ user: { parsed }, sentence }: Context): Part[] {
  const words = wordsOf(parsed.source.text, parsed.tokens, sentence).filter(
    ({ start }) => start < sentence.command.keywordStart,
  );
  const first = words.find(({ text }) => text === '#[' || sentence.command.modifiers.includes(text));
  const provide = words.find(({ text }) => text === 'Provide');
  const end = sentence.command.keywordStart;
  const spans = provide
    ? [
        { start: first!.start, end: provide.start },
        { start: words[words.indexOf(provide) + 1]?.start ?? end, end },
      ]
    : [{ start: first?.start ?? end, end }];
  return spans.flatMap((span) => withoutPrivate(parsed, sentence, span));
}

function prove(context: Context, words: readonly Word[], from: string | undefined): Expanded[] {
  const isInstance = words.length === 2 && words[0]!.text === 'Instance';
  if (words.length !== 1 && !isInstance) throw new Refusal(usage['Prove']);
  const name = words.at(-1)!;
  const found = findItem(context.implementation, name.text, from, 'parameter');
  const { before, binders, type } = statementOf(context, found);
  const { attributes, modifiers } = context.sentence.command;
  const hasLocality = [...modifiers, ...attributes.map((attribute) => attribute.name)].some((word) =>
    /^(?:local|global|export)$/i.test(word),
  );
  const keyword = isInstance ? 'Instance ' : 'Lemma ';
  context.implementation.present.add(name.text);
  const written = { file: context.user.parsed, start: name.start, end: name.end };
  const parts = [
    isInstance && !hasLocality ? '#[export] ' : '',
    ...prefixOf(context),
    keyword,
    written,
    `${binders && ' '}${binders} : ${type}.`,
  ];
  const { statement } = found.item;
  return [...before, { parts, main: true, shown: `${keyword}${name.text} : ${closedType(statement!)}.` }];
}

function provide(context: Context): Expanded[] {
  const { implementation, user, sentence } = context;
  const file = user.parsed;
  const clauses = clausesOf(file, sentence);
  if (clauses.length === 0)
    throw new Refusal('Provide goes before a declaration with a name: "Provide Definition x := b."');
  const founds = clauses.map(({ name }) => findItem(implementation, name.text, undefined, 'parameter'));
  const defined = founds.find(({ item }) => item.kind !== 'parameter');
  if (defined)
    throw new Refusal(`"${defined.item.names[0]}" is defined in ${defined.signature.name} already. Take it with Use.`);
  const statements = founds.map((found) => (found.item.statement ? statementOf(context, found) : undefined));
  const before = statements.flatMap((statement) => statement?.before ?? []);
  for (const { name } of sentence.names) implementation.present.add(name);

  const shown = founds
    .flatMap(({ item }) => (item.statement ? [`${item.names[0]} : ${closedType(item.statement)}`] : []))
    .join('\n');
  const place = (words: readonly Word[]): Part => ({ file, ...spanOfWords(words) });
  const [{ name, binders, type, body }] = clauses as [(typeof clauses)[number]];
  const { keyword, keywordStart } = sentence.command;
  const isSimple =
    (keyword === 'Definition' || (keyword === 'Fixpoint' && body.length > 0)) &&
    clauses.length === 1 &&
    binders[0]?.text !== '@';
  if (isSimple && statements[0] && (body.length > 0 || binders.length + type.length === 0)) {
    // One sentence both defines and checks, so that `Fail` sees the check, and the body is typed against the promise.
    const head: Part[] = [...prefixOf(context), 'Definition ', place([name]), ` : ${closedType(statements[0])}`];
    const parameters = explicit(binders, place);
    const result: Part[] =
      body.length === 0 ? [] : type.length > 0 ? ['(', place(body), ' : ', place(type), ')'] : [place(body)];
    const value: Part[] =
      keyword === 'Fixpoint'
        ? [`fix ${name.text} `, ...parameters, ...(type.length > 0 ? [' : ', place(type)] : []), ' := ', place(body)]
        : binders.length > 0
          ? ['fun ', ...parameters, ' => ', ...result]
          : result;
    return [...before, { parts: [...head, ...(value.length > 0 ? [' := ', ...value] : []), '.'], main: true, shown }];
  }
  const checks = statements.flatMap((statement, at) =>
    statement ? [{ ...aside(`Check (@${clauses[at]!.name.text} : ${closedType(statement)}).`), afterProof: true }] : [],
  );
  return [
    ...before,
    { parts: [...prefixOf(context), { file, start: keywordStart, end: sentence.end }], main: true, shown },
    ...checks,
  ];
}

/** The binders, with nothing marked as implicit: that is for the interface to say. */
function explicit(binders: readonly Word[], place: (words: readonly Word[]) => Part): Part[] {
  const parts: Part[] = [];
  for (let at = 0, end; at < binders.length; at = end) {
    end = groupEnd(binders, at);
    const inner = binders.slice(at + 1, end - 1);
    const isImplicit = /^[{[]$/.test(binders[at]!.text) && inner.length > 0 && inner[0]!.text !== 'struct';
    const hasBrackets = inner.some(({ text }) => text === ':') || binders[at - 1]?.text === '`';
    if (at > 0 && binders[at - 1]!.end < binders[at]!.start) parts.push(' ');
    if (!isImplicit) parts.push(place(binders.slice(at, end)));
    else parts.push(hasBrackets ? '(' : ' ', place(inner), hasBrackets ? ')' : ' ');
  }
  return parts;
}
