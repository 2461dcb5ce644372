// From a term as it was typed to a pattern: what its names, notations and numerals mean.
import { baseName, cached, endsWithName, Problem } from './helpers.js';
import type { Language, Meaning } from './language.js';
import { numeralPatterns, numeralScopes } from './numerals.js';
import { castKey, type Phrase } from './parser.js';
import { applied, either, hole, instantiate, templateOf, type Template, type Value } from './template.js';
import type { Abbreviation, Pattern } from './types.js';

export interface Context {
  /** Whether a symbol may have any of its meanings, not only that in force. */
  anyMeaning: boolean;
  /** For each `%key` around the term, from the inside out, the scopes that have the key. */
  scopes: string[][];
  /** The variables that the pattern binds. */
  bound: ReadonlyMap<string, Pattern>;
}

const sorts = ['Prop', 'SProp', 'Set', 'Type'];
const maxDigits = 40;

export class Expander {
  private readonly templates = new Map<Meaning | Abbreviation, Template>();
  private variableCount = 0;

  constructor(
    private readonly language: Language,
    private readonly isGlobal: (name: string) => boolean,
  ) {}

  /** Whether the name can stand in a pattern. */
  knows(name: string): boolean {
    return sorts.includes(name) || this.isGlobal(name) || this.abbreviations(name, true).length > 0;
  }

  expand(phrase: Phrase, context: Context): Pattern {
    switch (phrase.kind) {
      case 'hole':
        return hole;
      case 'meta':
        return { kind: 'same', name: phrase.text, onlyVariable: false };
      case 'number':
        return this.numeral(phrase.text, context);
      case 'name':
        return this.call(phrase, [], context);
      case 'scoped':
        return this.expand(phrase.body, { ...context, scopes: [this.scopesOf(phrase.key), ...context.scopes] });
      case 'notation':
        return this.notation(phrase.key, phrase.operands, context);
      case 'application': {
        // A function may give its arguments a scope of their own, which no `%key` further out changes.
        const inArguments = context.anyMeaning ? { ...context, scopes: [] } : context;
        const args = phrase.args.map((arg) => this.expand(arg, inArguments));
        const { head } = phrase;
        return head.kind === 'name' ? this.call(head, args, context) : applied(this.expand(head, context), args);
      }
    }
  }

  private scopesOf(key: string): string[] {
    const scopes = this.language.syntax.delimiters.filter((each) => each.key === key).map(({ scope }) => scope);
    if (scopes.length === 0) throw new Problem(`No scope has the key “%${key}”.`);
    return scopes;
  }

  private template(source: Meaning | Abbreviation): Template {
    return cached(this.templates, source, () => templateOf(source.body, 'pieces' in source ? source.pieces : []));
  }

  private abbreviations(name: string, inAnyModule: boolean): Abbreviation[] {
    return (this.language.abbreviations.get(baseName(name)) ?? []).filter(
      (each) => endsWithName(name, each.name) || (inAnyModule && endsWithName(each.name, name)),
    );
  }

  private call({ text, explicit }: Phrase & { kind: 'name' }, args: Pattern[], context: Context): Pattern {
    const variable = context.bound.get(text);
    if (variable) return applied(variable, args);
    if (sorts.includes(text)) return applied({ kind: 'other', label: text, subterms: [] }, args);
    if (!this.knows(text)) {
      const hint = text.length <= 2 ? ` For any term, write _ or ?${text}.` : '';
      throw new Problem(`No statement mentions “${text}”, and nothing defines it.${hint}`);
    }
    const expansions = this.abbreviations(text, context.anyMeaning).map((abbreviation) => {
      const { parameters } = abbreviation;
      const operands = new Map(parameters.map((name, at) => [name, [{ pattern: args[at] ?? hole }]]));
      const head = instantiate(this.template(abbreviation), operands);
      return applied(head, args.slice(parameters.length));
    });
    return either([{ kind: 'global', name: text, explicit, args }, ...expansions]);
  }

  private numeral(digits: string, context: Context): Pattern {
    if (digits.length > maxDigits) throw new Problem('A number in the pattern is too long.');
    const notations = (this.language.meanings.get(digits) ?? []).map((meaning) => ({
      ...meaning,
      patterns: [instantiate(this.template(meaning), new Map())],
    }));
    const encodings = numeralScopes.map((scope) => ({
      scope,
      inForce: scope === this.language.syntax.numerals,
      patterns: numeralPatterns(digits, [scope]),
    }));
    // Even under a key, an operator may take a number of another type, as the exponent of a real is a `nat`.
    const meanings = chosen([...notations, ...encodings], context.anyMeaning ? { ...context, scopes: [] } : context);
    const isKeyed = context.scopes.length > 0 && !context.anyMeaning;
    const primitive: Pattern[] = isKeyed ? [] : [{ kind: 'other', label: digits, subterms: [] }];
    return either([...meanings.flatMap(({ patterns }) => patterns), ...primitive]);
  }

  private notation(key: string, operands: Phrase[][], context: Context): Pattern {
    const meanings = chosen(this.language.meanings.get(key)!, context);
    const namesOf = ({ pieces }: Meaning) => pieces.flatMap((piece) => (piece.kind === 'symbol' ? [] : piece.name));
    const binds = (at: number) => meanings.some((meaning) => this.template(meaning).binders.has(namesOf(meaning)[at]!));

    const bound = new Map(context.bound);
    for (const binder of operands.filter((_, at) => binds(at)).flat()) {
      const [name] = withoutCast(binder);
      if (name.kind !== 'name') continue;
      bound.set(name.text, { kind: 'same', name: String(this.variableCount++), onlyVariable: true });
    }
    const valueOf = (phrase: Phrase): Value => {
      const [pattern, type] = withoutCast(phrase).map((part) => this.expand(part, { ...context, bound }));
      return { pattern: pattern!, type };
    };
    const values = operands.map((members) => members.map(valueOf));
    const patterns = meanings.map((meaning) =>
      instantiate(this.template(meaning), new Map(namesOf(meaning).map((name, at) => [name, values[at]!]))),
    );
    const negated = key === '- _' ? operands[0]![0]! : undefined;
    if (negated?.kind === 'number') patterns.push(this.numeral(`-${negated.text}`, context));
    return either(patterns);
  }
}

/** A term, and its type if that is given. */
const withoutCast = (phrase: Phrase): [Phrase, ...Phrase[]] =>
  phrase.kind === 'notation' && phrase.key === castKey ? [phrase.operands[0]![0]!, phrase.operands[1]![0]!] : [phrase];

/** The meanings of the nearest `%key` that has any, or else those in force, or else all. */
function chosen<T extends { scope: string; inForce: boolean }>(meanings: T[], { scopes, anyMeaning }: Context): T[] {
  const keyed = scopes.map((names) => meanings.filter(({ scope }) => names.includes(scope)));
  const inForce = anyMeaning ? [] : meanings.filter((meaning) => meaning.inForce);
  return [...keyed, inForce].find((some) => some.length > 0) ?? meanings;
}
