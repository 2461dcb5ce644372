import { clausesOf, spanOfWords, type Clause } from '../syntax/bodies.js';
import { declaredNames } from '../syntax/declarations.js';
import { inductives } from '../syntax/keywords.js';
import { argumentsOf } from '../syntax/outline.js';
import type { Part } from '../syntax/script.js';
import { groupEnd, wordsOf, type Word } from '../syntax/words.js';
import { frameFor, type Context, type Expansion } from './expansion.js';
import { findItem, requireDependencies, type Found } from './implementation.js';
import { implicitsOf } from './implicits.js';
import { closedType, type Statement } from './signature.js';
import { addName } from './stock.js';
import { withoutPrivate } from './text.js';
import { Refusal } from './types.js';

/** `Prove x.` and `Prove Instance x.` */
export function prove(context: Context, name: Word, isInstance: boolean, from: string | undefined): Expansion {
  const found = findItem(context.implementation, name.text, from, 'parameter');
  const { item, signature } = found;
  if (!item.statement) {
    throw new Refusal(
      item.kind === 'parameter'
        ? `"${name.text}" is stated in ${item.sentence.command.keyword} ${item.sentence.names[0]!.name} of ${signature.name}. ` +
            'Open one of that name here, and Prove it inside.'
        : `"${name.text}" is not a parameter or an axiom of ${signature.name}. Take it with Use.`,
    );
  }
  const { before, statement, afterProof } = promised(context, found, item.statement);
  addName(context.implementation.stock, name.text);

  const keyword = isInstance ? 'Instance ' : 'Lemma ';
  const { universes, binders, type } = statement;
  const main: Part[] = [
    isInstance && !hasPrefix(context, /^(?:local|global|export)$/i) ? '#[export] ' : '',
    ...prefixOf(context, statement),
    keyword,
    placeOf(context, [name]),
    `${universes}${binders && ' '}${binders} : ${type}.`,
  ];
  return {
    before,
    main: [main],
    after: [],
    afterProof,
    shown: `${keyword}${name.text} : ${closedType(item.statement)}.`,
  };
}

/** `Provide` before a declaration. */
export function provide(context: Context): Expansion {
  const { implementation, user, sentence } = context;
  const { keyword, keywordStart } = sentence.command;
  // The outline gives no names to a sentence under `Fail`.
  const names = declaredNames(keyword, argumentsOf(user.parsed, sentence));
  const clauses = clausesOf(user.parsed, { ...sentence, names });
  if (clauses.length === 0)
    throw new Refusal('Provide goes before a declaration with a name: "Provide Definition x := b."');

  const promises = clauses.flatMap((clause) => {
    const found = findItem(implementation, clause.name.text, undefined, 'parameter');
    const { item, signature } = found;
    if (item.kind !== 'parameter')
      throw new Refusal(`"${clause.name.text}" is defined in ${signature.name} already. Take it with Use.`);
    if (!item.statement) return [];
    const shown = `${clause.name.text} : ${closedType(item.statement)}`;
    return [{ clause, shown, ...promised(context, found, item.statement) }];
  });
  for (const { name } of names) addName(implementation.stock, name);
  const frame = {
    before: promises.flatMap(({ before }) => before),
    after: [],
    afterProof: promises.flatMap(({ afterProof }) => afterProof),
    shown: promises.map(({ shown }) => shown).join('\n'),
  };

  const single = clauses.length === 1 ? promises[0] : undefined;
  const definition = single && checkedDefinition(context, single.clause, single.statement);
  if (definition) return { ...frame, main: [definition] };
  // A statement's own universes cannot be named outside it, so those types wait for the module's `End`.
  const checkable = promises.filter(({ statement }) => !statement.universes);
  return {
    ...frame,
    main: [[...prefixOf(context), { file: user.parsed, start: keywordStart, end: sentence.end }]],
    afterProof: [
      ...checkable.map(({ clause, statement }) => `Check (@${clause.name.text} : ${closedType(statement)}).`),
      ...frame.afterProof,
    ],
    trial: single && checkable.length > 0 ? comparison(context, single.clause, single.statement) : undefined,
  };
}

/** An item's statement as it can be written here, and what must run before and after its declaration. */
interface Promised {
  before: string[];
  statement: Statement;
  afterProof: string[];
}

function promised(context: Context, found: Found, statement: Statement): Promised {
  const type = closedType(statement);
  requireDependencies(context.implementation, found, type);
  const { before, after, isolated } = frameFor(context, found, type);
  if (!isolated) return { before, statement, afterProof: [] };
  // The author's text is read in the author's context, so only the elaborated type crosses over.
  const holder = `type_of_${found.item.names[0]}_${context.sentence.index}`;
  const polymorphic = statement.polymorphic ? 'Polymorphic ' : '';
  // The holder takes further universes, such as that of the type itself.
  const universes = statement.universes.replace(/\s*\+?\s*(?:\|.*)?\}$/, ' +}');
  return {
    before: [...before, `Local ${polymorphic}Definition ${holder}${universes} := ${type}.`, ...after],
    afterProof: implicitsOf(found.item.names[0]!, type, before),
    statement: {
      ...statement,
      universes: '',
      binders: '',
      type: `ltac:(let type := eval cbv delta [${holder}] in ${holder} in exact type)`,
    },
  };
}

/**
 * One sentence that both defines and checks, so that the body is typed against the promise. Undefined for a declaration
 * that cannot be put so.
 */
function checkedDefinition(context: Context, clause: Clause, statement: Statement): Part[] | undefined {
  const { name, binders, type, body } = clause;
  const { keyword } = context.sentence.command;
  const isBare = binders.length + type.length + body.length === 0;
  const fits = body.length > 0 ? /^(?:Definition|Fixpoint)$/.test(keyword) : keyword === 'Definition' && isBare;
  // A reduction before the body, and universes of the author's own, have no place inside a term.
  if (!fits || binders[0]?.text.startsWith('@') || (body[0]?.text === 'Eval' && binders.length + type.length > 0))
    return undefined;
  const head: Part[] = [
    ...prefixOf(context, statement),
    'Definition ',
    placeOf(context, [name]),
    `${statement.universes} : ${closedType(statement)}`,
  ];
  if (isBare) return [...head, '.'];
  if (keyword === 'Definition') return [...head, ' := ', ...valueOf(context, clause), '.'];
  const result = type.length > 0 ? [' : ', placeOf(context, type)] : [];
  return [
    ...head,
    ` := fix ${name.text} `,
    ...explicit(context, binders),
    ...result,
    ' := ',
    placeOf(context, body),
    '.',
  ];
}

/** A sentence that fails if the type written in the clause is not the promised one. */
function comparison(context: Context, clause: Clause, statement: Statement): Part[] | undefined {
  const { binders, type, body } = clause;
  const { keyword } = context.sentence.command;
  if (type.length === 0 || inductives.has(keyword)) return undefined;
  if (body.length > 0 && body[0]!.text !== '{' && !keyword.endsWith('Fixpoint'))
    return ['Check ((', ...valueOf(context, clause), `) : ${closedType(statement)}).`];
  const quantified = binders.length > 0 ? ['forall ', ...explicit(context, binders), ', '] : [];
  return [
    'Check (fun provided : (',
    ...quantified,
    placeOf(context, type),
    `) => provided : ${closedType(statement)}).`,
  ];
}

/** The clause's body as a term: a function of its binders. */
function valueOf(context: Context, { binders, type, body }: Clause): Part[] {
  const result =
    type.length > 0 ? ['((', placeOf(context, body), ') : ', placeOf(context, type), ')'] : [placeOf(context, body)];
  return binders.length > 0 ? ['fun ', ...explicit(context, binders), ' => ', ...result] : result;
}

const placeOf = ({ user }: Context, words: readonly Word[]): Part => ({ file: user.parsed, ...spanOfWords(words) });

/** The binders, with nothing marked as implicit: that is for the interface to say. */
function explicit(context: Context, binders: readonly Word[]): Part[] {
  const parts: Part[] = [];
  for (let at = 0, end; at < binders.length; at = end) {
    end = groupEnd(binders, at);
    const inner = binders.slice(at + 1, end - 1);
    const isImplicit = /^[{[]$/.test(binders[at]!.text) && inner.length > 0 && inner[0]!.text !== 'struct';
    const hasBrackets = inner.some(({ text }) => text === ':') || binders[at - 1]?.text === '`';
    if (at > 0 && binders[at - 1]!.end < binders[at]!.start) parts.push(' ');
    if (!isImplicit) parts.push(placeOf(context, binders.slice(at, end)));
    else parts.push(hasBrackets ? '(' : ' ', placeOf(context, inner), hasBrackets ? ')' : ' ');
  }
  return parts;
}

function hasPrefix({ sentence: { command } }: Context, pattern: RegExp): boolean {
  return [...command.modifiers, ...command.attributes.map(({ name }) => name)].some((word) => pattern.test(word));
}

/** The sentence's attributes and modifiers, less its control words and `Provide`; polymorphic if `statement` is. */
function prefixOf(context: Context, statement?: Statement): Part[] {
  const { user, sentence } = context;
  const { keywordStart: end, modifiers } = sentence.command;
  const words = wordsOf(user.parsed.source.text, user.parsed.tokens, sentence).filter(({ start }) => start < end);
  const start = words.find(({ text }) => text === '#[' || modifiers.includes(text))?.start ?? end;
  const mark = words.findIndex(({ text }) => text === 'Provide');
  const spans =
    mark < 0
      ? [{ start, end }]
      : [
          { start, end: words[mark]!.start },
          { start: words[mark + 1]?.start ?? end, end },
        ];
  const inherits = statement?.polymorphic && !hasPrefix(context, /^(?:Polymorphic|Monomorphic|universes)$/);
  return [
    inherits ? '#[universes(polymorphic)] ' : '',
    ...spans.flatMap((span) => withoutPrivate(user.parsed, sentence, span)),
  ];
}
