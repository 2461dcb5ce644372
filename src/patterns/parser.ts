// Reads a term by a site's notations. Of the rules that fit at a place, the one that reads furthest wins.
import { cached } from './helpers.js';
import type { Language, Rule } from './language.js';
import { binderLevel, topLevel } from './levels.js';
import type { Piece } from './shape.js';
import type { Token } from './tokens.js';

/** A term as it was typed. */
export type Phrase =
  | { kind: 'hole' }
  | { kind: 'meta' | 'number'; text: string }
  | { kind: 'name'; text: string; explicit: boolean }
  | { kind: 'application'; head: Phrase; args: Phrase[] }
  | { kind: 'scoped'; key: string; body: Phrase }
  /** Each operand is a list, which has one member unless the notation is recursive. */
  | { kind: 'notation'; key: string; operands: Phrase[][] };

export interface Parsed<T = Phrase> {
  value: T;
  /** The index of the next token. */
  end: number;
}

export const argumentLevel = 9;
export const castKey = '_ : _';

export class Parser {
  /** The furthest token that was not what a rule needed. */
  furthest = 0;
  private readonly terms = new Map<string, Parsed | undefined>();

  constructor(
    private readonly tokens: readonly Token[],
    private readonly language: Language,
    private readonly isKeyword: (word: string) => boolean,
  ) {}

  term(at: number, level: number): Parsed | undefined {
    return cached(this.terms, `${at} ${level}`, () => {
      let term = this.start(at, level);
      for (let longer = term; longer; longer = this.extension(longer, level)) term = longer;
      return term;
    });
  }

  private textAt(at: number): string | undefined {
    return this.tokens[at]?.text;
  }

  private has(at: number, text: string): boolean {
    this.furthest = Math.max(this.furthest, at);
    return this.textAt(at) === text;
  }

  private start(at: number, level: number): Parsed | undefined {
    this.furthest = Math.max(this.furthest, at);
    // As in Coq, `_ = ~ _` needs no brackets, but `f - x` is no application.
    const rules = (this.language.prefixRules.get(this.textAt(at) ?? '') ?? []).filter(
      ({ levels }) => level > argumentLevel || levels[0]! <= level,
    );
    return longest([this.atom(at), ...rules.map((rule) => this.notation(rule, at))]);
  }

  private atom(at: number): Parsed | undefined {
    const explicit = this.textAt(at) === '@';
    const end = explicit ? at + 2 : at + 1;
    const token = this.tokens[end - 1];
    if (!token) return undefined;
    const { kind, text } = token;
    if (text === '_') return { value: { kind: 'hole' }, end };
    if (kind === 'meta' || kind === 'number') return { value: { kind, text }, end };
    return kind === 'word' && !this.isKeyword(text) ? { value: { kind: 'name', text, explicit }, end } : undefined;
  }

  /** The term with one more operator, argument or scope key. */
  private extension(left: Parsed, level: number): Parsed | undefined {
    const { value, end } = left;
    const next = this.tokens[end];
    if (!next) return undefined;
    const key = this.tokens[end + 1];
    if (next.text === '%' && key?.kind === 'word' && key.text !== '_') {
      return { value: { kind: 'scoped', key: key.text.replace(/^_/, ''), body: value }, end: end + 2 };
    }
    const rules = (this.language.infixRules.get(next.text) ?? []).filter(({ levels }) => levels[0]! <= level);
    const operation = longest(rules.map((rule) => this.notation(rule, end, value)));
    if (operation || level <= argumentLevel) return operation;
    const args = this.list(end, argumentLevel, []);
    return args && { value: { kind: 'application', head: value, args: args.value }, end: args.end };
  }

  private notation({ key, pieces, levels }: Rule, start: number, left?: Phrase): Parsed | undefined {
    const operands = left ? [[left]] : [];
    let end = start;
    for (const piece of pieces.slice(operands.length)) {
      if (piece.kind === 'symbol') {
        if (!this.has(end++, piece.text)) return undefined;
        continue;
      }
      const operand = this.operand(piece, end, levels[operands.length + 1] ?? topLevel);
      if (!operand) return undefined;
      operands.push(operand.value);
      end = operand.end;
    }
    return { value: { kind: 'notation', key, operands }, end };
  }

  private operand(piece: Piece, at: number, level: number): Parsed<Phrase[]> | undefined {
    if (level === binderLevel) return this.binders(at);
    if (piece.kind === 'list') return this.list(at, level, piece.separator);
    const term = this.term(at, level);
    return term && { value: [term.value], end: term.end };
  }

  private list(at: number, level: number, separator: readonly string[]): Parsed<Phrase[]> | undefined {
    const value: Phrase[] = [];
    let end = at;
    for (let term = this.term(at, level); term; term = this.term(end + separator.length, level)) {
      value.push(term.value);
      end = term.end;
      if (!separator.every((symbol, offset) => this.has(end + offset, symbol))) break;
    }
    return value.length > 0 ? { value, end } : undefined;
  }

  /** `x y : T` or `x (y z : T)`. A binder with a type is given as a cast. */
  private binders(at: number): Parsed<Phrase[]> | undefined {
    const value: Phrase[] = [];
    for (let end = at; ;) {
      const closer = this.has(end, '(') ? ')' : this.has(end, '{') ? '}' : undefined;
      const group = this.typedNames(closer ? end + 1 : end);
      if (!group || (closer && !this.has(group.end, closer))) return value.length > 0 ? { value, end } : undefined;
      value.push(...group.value);
      end = closer ? group.end + 1 : group.end;
    }
  }

  private typedNames(at: number): Parsed<Phrase[]> | undefined {
    const names: Phrase[] = [];
    let end = at;
    for (let name = this.atom(end); name; name = this.atom(end)) {
      names.push(name.value);
      end = name.end;
    }
    if (names.length === 0) return undefined;
    const type = this.has(end, ':') ? this.term(end + 1, topLevel) : undefined;
    if (!type) return { value: names, end };
    const typed = (name: Phrase): Phrase => ({ kind: 'notation', key: castKey, operands: [[name], [type.value]] });
    return { value: names.map(typed), end: type.end };
  }
}

/** Of two that are equally long, the one with fewer operands has matched more symbols. */
function longest(candidates: (Parsed | undefined)[]): Parsed | undefined {
  const operandCount = ({ value }: Parsed) => (value.kind === 'notation' ? value.operands.length : 0);
  return candidates
    .filter((candidate) => candidate !== undefined)
    .sort((one, other) => other.end - one.end || operandCount(one) - operandCount(other))[0];
}
