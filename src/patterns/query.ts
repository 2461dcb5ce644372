// Cuts a query into the items of Coq's `Search`.
import { Problem } from './helpers.js';
import type { Language } from './language.js';
import { topLevel } from './levels.js';
import { bareQuery } from './looks.js';
import { argumentLevel, Parser, type Parsed, type Phrase } from './parser.js';
import { syntaxProblem, tokenise, type Token } from './tokens.js';

const places = ['head', 'hyp', 'concl', 'headhyp', 'headconcl'] as const;
export type Place = (typeof places)[number] | 'anywhere';

export type Item =
  | { kind: 'term'; place: Place; phrase: Phrase }
  /** A part of a name, or a notation with perhaps its scope's key. */
  | { kind: 'string'; place: Place; text: string; key?: string }
  | { kind: 'inside'; modules: string[] }
  | { kind: 'not'; item: Item }
  | { kind: 'any'; groups: Item[][] };

/** These bound the depth of every recursion over a pattern. */
const maxLength = 600;
const maxTokens = 150;

/** The ways to read a query, the likeliest first. There is at least one. */
export function readQuery(query: string, language: Language, isConstant: (word: string) => boolean): Item[][] {
  const tokens = query.length > maxLength ? undefined : tokenise(bareQuery(query), language.symbols);
  if (!tokens || tokens.length > maxTokens) throw new Problem('The pattern is too long.');
  if (tokens.length === 0) throw new Problem('The pattern is empty.');
  const isKeyword = (word: string) =>
    (language.continuations.has(word) || ['forall', 'fun'].includes(word)) && !isConstant(word);
  const reader = (part: Token[], level: number) => new ItemReader(part, language, isKeyword, level);

  const isWord = (token: Token) => token.kind === 'word' && token.text !== '_';
  const onlyWords = tokens.every((token) => token.kind === 'string' || (isWord(token) && !isKeyword(token.text)));
  const greedy = reader(tokens, topLevel);
  const readings = [onlyWords ? undefined : greedy.all(), reader(tokens, argumentLevel).all()];
  // A word may stand after or before a pattern that has no brackets around it.
  for (const cut of onlyWords ? [] : [tokens.length - 1, 1]) {
    const word = tokens[cut === 1 ? 0 : cut]!;
    const [before, after] = [tokens.slice(0, cut), tokens.slice(cut)].map((part) => reader(part, topLevel).all());
    if (isWord(word) && tokens[cut]?.afterSpace && before && after) readings.push([...before, ...after]);
  }
  const found = readings.filter((reading) => reading !== undefined);
  if (found.length === 0) throw greedy.problem();
  return [...new Map(found.map((reading) => [JSON.stringify(reading), reading])).values()];
}

class ItemReader {
  private readonly parser: Parser;
  private readonly itemStarts: Set<number>;

  /** `level` is how much a term takes in: all that it can, or only one argument's worth. */
  constructor(
    private readonly tokens: readonly Token[],
    private readonly language: Language,
    isKeyword: (word: string) => boolean,
    private readonly level: number,
  ) {
    this.itemStarts = this.findItemStarts();
    // No term takes in a string, so none runs on into the next item.
    const forTerms = tokens.map((token, at): Token =>
      this.itemStarts.has(at) ? { ...token, kind: 'string', text: '""' } : token,
    );
    this.parser = new Parser(forTerms, language, isKeyword);
  }

  all(): Item[] | undefined {
    const { value, end } = this.items(0, this.level);
    return end === this.tokens.length && value.length > 0 ? value : undefined;
  }

  problem(): Problem {
    return syntaxProblem(this.tokens, this.parser.furthest, this.language.symbols);
  }

  /** Outside brackets: `inside`, `outside`, `head:` and the like, and a minus that negates. */
  private findItemStarts(): Set<number> {
    const starts = new Set<number>();
    let depth = 0;
    this.tokens.forEach(({ kind, text, afterSpace }, at) => {
      const next = this.tokens[at + 1];
      const isNegatable = next?.kind === 'word' ? next.text !== '_' : next?.text === '(' || next?.text === '[';
      const negates = next?.kind === 'string' || (afterSpace && isNegatable && !next?.afterSpace);
      const isModifier = this.placeAt(at) !== 'anywhere' || (/^(in|out)side$/.test(text) && next?.kind === 'word');
      if (depth === 0 && (text === '-' ? negates : isModifier)) starts.add(at);
      if (kind === 'symbol') depth += text.split(/[([{]/).length - text.split(/[)\]}]/).length;
    });
    return starts;
  }

  private placeAt(at: number): Place {
    const place = places.find((each) => each === this.tokens[at]?.text);
    return place && this.tokens[at + 1]?.text === ':' ? place : 'anywhere';
  }

  private items(at: number, level: number): Parsed<Item[]> {
    const value: Item[] = [];
    let end = at;
    for (let item = this.item(end, level); item; item = this.item(end, level)) {
      value.push(item.value);
      end = item.end;
    }
    return { value, end };
  }

  private item(start: number, level: number): Parsed<Item> | undefined {
    const first = this.tokens[start]?.text;
    if (first === '-' && (this.itemStarts.has(start) || level === argumentLevel)) {
      const negated = this.item(start + 1, argumentLevel);
      return negated && { value: { kind: 'not', item: negated.value }, end: negated.end };
    }
    if (this.itemStarts.has(start) && (first === 'inside' || first === 'outside')) return this.modules(start);
    const choice = first === '[' ? this.choice(start) : undefined;
    if (choice) return choice;

    const place = this.placeAt(start);
    const at = place === 'anywhere' ? start : start + 2;
    if (this.tokens[at]?.kind === 'string') {
      const key = this.tokens[at + 1]?.text === '%' ? this.tokens[at + 2]?.text : undefined;
      return {
        value: { kind: 'string', place, text: this.tokens[at].text.slice(1, -1), key },
        end: at + (key ? 3 : 1),
      };
    }
    const term = this.parser.term(at, level);
    // A hole among several items would say nothing: it is an argument.
    if (!term || (level === argumentLevel && ['hole', 'meta'].includes(term.value.kind))) return undefined;
    return { value: { kind: 'term', place, phrase: term.value }, end: term.end };
  }

  private modules(start: number): Parsed<Item> {
    let end = start + 1;
    while (this.tokens[end]?.kind === 'word' && !this.itemStarts.has(end)) end++;
    const inside: Item = { kind: 'inside', modules: this.tokens.slice(start + 1, end).map(({ text }) => text) };
    return { value: this.tokens[start]!.text === 'inside' ? inside : { kind: 'not', item: inside }, end };
  }

  /** `[a b | c]`, unless that is a notation. */
  private choice(start: number): Parsed<Item> | undefined {
    if (this.parser.term(start, 0)) return undefined;
    const groups: Item[][] = [];
    let end = start;
    do {
      const group = this.items(end + 1, argumentLevel);
      if (group.value.length === 0) return undefined;
      groups.push(group.value);
      end = group.end;
    } while (this.tokens[end]?.text === '|');
    return this.tokens[end]?.text === ']' ? { value: { kind: 'any', groups }, end: end + 1 } : undefined;
  }
}
